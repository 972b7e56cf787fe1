import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seis_helpers._time import days_after, time_from_parts, to_span, to_time


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (1970, "1970-01-01"),
        (np.int64(19), "0019-01-01"),
        ("1107-02-12 03:00", "1107-02-12T03"),
        ("1976.07.28", "1976-07-28"),
        ("1976-07-28T03:42:54.5+08:00", "1976-07-27T19:42:54.5"),
        (datetime.date(1556, 2, 2), "1556-02-02"),
        (np.datetime64("1303"), "1303-01-01"),
        (pd.Timestamp("2000-01-01", tz="Asia/Taipei"), "1999-12-31T16"),
    ],
)
def test_to_time(value, expected):
    assert to_time(value, "start") == np.datetime64(expected)
    assert to_time(value, "start").dtype == "datetime64[us]"


@pytest.mark.parametrize(
    "value",
    [
        "01/02/1990",
        "1970.5",
        1970.5,
        "1990-02-30",
        "",
        "now",
        "today",
        "201205",
        True,
        None,
        pd.NaT,
        12345,
    ],
)
def test_a_doubtful_time_is_refused(value):
    with pytest.raises(ValueError, match="start must be a year or a date"):
        to_time(value, "start")


def test_an_empty_span_is_refused():
    with pytest.raises(ValueError, match="must come before"):
        to_span(1990, "1990-01-01")


@given(st.datetimes())
def test_parts_agree_with_the_standard_library(time):
    parts = (*time.timetuple()[:5], time.second + time.microsecond / 1e6)
    assert time_from_parts(*parts) == np.datetime64(time)
    assert time_from_parts(*([part] for part in parts)).tolist() == [time]


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ((1500, 0, 0), "1500-01-01"),
        ((-780, 6, 1), "-0780-06-01"),
        ((1999, 12, 31, 24), "2000-01-01"),
        ((1999, 12, 31, 23, 59, 60), "2000-01-01"),
        ((1900, 2, 29), "NaT"),
        ((1990, 13, 1), "NaT"),
        ((1990, 1, 1, 25), "NaT"),
        ((1990.5, 7, 2), "NaT"),
        ((np.nan, 1, 1), "NaT"),
        ((1990, 1, np.inf), "NaT"),
    ],
)
def test_odd_parts(parts, expected):
    np.testing.assert_equal(time_from_parts(*parts), np.array(expected, dtype="datetime64[us]"))


def test_days_after_rounds_down():
    times = days_after(np.datetime64("1500-01-01", "us"), [0.5, 1 - 1e-13])
    assert times.astype(str).tolist() == [
        "1500-01-01T12:00:00.000000",
        "1500-01-01T23:59:59.999999",
    ]

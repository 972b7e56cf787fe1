import datetime

import numpy as np
import pandas as pd
import pytest

from seis_helpers._checks import LIMITS
from seis_helpers._table import column, columns, source, surrogate_codes, wrap_longitude


def test_wrap_longitude_leaves_no_rounding_dust():
    wrapped = wrap_longitude(np.array([182.1, 360, -180, 180, 0.1 + 0.2, np.nan]))
    np.testing.assert_array_equal(wrapped, [-177.9, 0, -180, 180, 0.1 + 0.2, np.nan])


@pytest.mark.parametrize(
    ("times", "utc"),
    [
        (["1107-02-12T11:00:00+08:00"], "1107-02-12T03"),
        ([datetime.datetime(1107, 2, 12, 3)], "1107-02-12T03"),
        (np.array(["1107-02-12T03"], dtype="datetime64[s]"), "1107-02-12T03"),
        (np.array(["1976-07-27T19"], dtype="datetime64[ns]"), "1976-07-27T19"),
        (pd.DatetimeIndex(["1976-07-28 03:00"], tz="Asia/Shanghai"), "1976-07-27T19"),
    ],
)
def test_any_kind_of_time_becomes_utc_microseconds(times, utc):
    values = column(pd.DataFrame({"time": times}), "time")
    assert values.dtype == "datetime64[us]"
    assert values[0] == np.datetime64(utc)


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("time", [1990.5], "datetimes or ISO 8601"),
        ("time", ["01/02/1990"], "datetimes or ISO 8601"),
        ("time", ["1990-01-02", None], "1 event.* no time, the first at index 1"),
        ("magnitude", ["M5"], "must hold numbers"),
        ("magnitude", pd.array([5, None], dtype="Int64"), "no magnitude"),
        ("magnitude", [np.inf], "outside -10 to 11"),
        ("latitude", [104.0], "outside -90 to 90, such as 104"),
        ("depth", [], "no events"),
    ],
)
def test_bad_columns(name, values, message):
    with pytest.raises(ValueError, match=message):
        columns(pd.DataFrame({name: values}), [name])


def test_bad_tables(monkeypatch):
    table = pd.DataFrame([[1.0, 2.0, 3.0]] * 2, columns=["depth", "magnitude", "magnitude"])
    with pytest.raises(ValueError, match="not a str"):
        column("comcat", "time")
    for name in ("time", "magnitude"):
        with pytest.raises(ValueError, match=f"one column named '{name}'"):
            column(table, name)
    with pytest.raises(ValueError, match=r"only 2 event.* at least 3"):
        columns(table, ["depth"], least=3)
    monkeypatch.setitem(LIMITS, "events", 1)
    with pytest.raises(ValueError, match="past the limit"):
        column(table, "depth")


def test_surrogates_remember_the_empty_ones():
    table = pd.DataFrame({"surrogate": pd.Categorical([2, 0], categories=range(3))})
    assert [part.tolist() for part in surrogate_codes(table)] == [[2, 0], [0, 1, 2]]
    with pytest.raises(ValueError, match="gaps"):
        surrogate_codes(pd.DataFrame({"surrogate": [0, np.nan]}))


def test_source(comcat):
    assert [source(comcat), source(pd.DataFrame())] == ["comcat", "unnamed"]


@pytest.mark.parametrize("stray", ["now", "today", "2012.5", 2012.5, "201205"])
def test_text_that_pandas_would_take_for_a_time_is_refused(stray):
    with pytest.raises(ValueError, match="ISO 8601"):
        column(pd.DataFrame({"time": ["2001-02-03T04:05", stray]}), "time")

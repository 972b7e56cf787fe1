import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seis_helpers import select


@pytest.fixture
def events():
    times = ["2000-01-01", "1107-02-12", "1999-12-31T23:59:59.999999", "1990-01-01"]
    return pd.DataFrame(
        {
            "time": np.array(times, dtype="datetime64[us]"),
            "latitude": [10.0, 20.0, np.nan, 15.0],
            "longitude": [179.0, -179.0, 0.0, 100.0],
            "depth": [10.0, np.nan, 70.0, 70.1],
            "magnitude": [4.7, 7.0, 4.8, 4.6],
            "note": list("wxyz"),
        },
        index=list("abcd"),
    )


def test_sorts_keeps_labels_and_leaves_the_input_alone(events):
    events.attrs["name"] = "mine"
    before = events.copy()
    chosen = select(events)
    pd.testing.assert_frame_equal(chosen, before.loc[list("bdca")])
    assert chosen.attrs == {"name": "mine"}
    chosen.loc["a", "magnitude"] = 1.0
    pd.testing.assert_frame_equal(events, before)


def test_start_is_in_and_end_is_out(events):
    assert list(select(events, start=1990, end=2000).index) == ["d", "c"]
    assert list(select(events, end=1678).index) == ["b"]
    assert list(select(events, start="2000-01-01T08:00+08:00").index) == ["a"]
    assert select(events, start=2001).empty


@pytest.mark.parametrize("dtype", ["float64", "float32", "Float32", "object"])
def test_an_event_on_the_magnitude_cut_is_kept(events, dtype):
    events["magnitude"] = events.magnitude.astype(dtype)
    assert list(select(events, min_magnitude=4.7).index) == ["b", "c", "a"]
    assert list(select(events, min_magnitude=4.4 + 0.4).index) == ["b", "c"]


def test_unknown_values_are_counted_only_where_they_decide(events):
    with pytest.warns(UserWarning, match="1 event.* depth is unknown"):
        assert list(select(events, max_depth=70).index) == ["c", "a"]
    with pytest.warns(UserWarning, match="1 event.* position is unknown"):
        assert list(select(events, region=(179, -179, 10, 20)).index) == ["b", "a"]
    assert list(select(events, start=1990, max_depth=70).index) == ["c", "a"]


@settings(max_examples=15)
@given(st.integers(0, 1000), st.integers(1950, 2000), st.floats(4, 6), st.floats(10, 300))
def test_agrees_with_plain_comparisons_in_any_order(comcat, seed, year, least, deepest):
    table = comcat[::50].dropna(subset="depth").sample(frac=1, random_state=seed)
    least = round(least, 1)
    expected = table[
        table.time.dt.year.between(year, year + 19)
        & (table.magnitude >= least)
        & (table.depth <= deepest)
        & table.latitude.between(20, 40)
        & table.longitude.between(90, 125)
    ]
    cuts = {"min_magnitude": least, "max_depth": deepest}
    chosen = select(table, region=(90, 125, 20, 40), start=year, end=year + 20, **cuts)
    assert list(chosen.index) == sorted(expected.index)


@pytest.mark.parametrize(
    ("cuts", "message"),
    [
        ({"start": 2000, "end": 1990}, "must come before"),
        ({"end": "soon"}, "end must be a year or a date"),
        ({"min_magnitude": "4"}, "min_magnitude must be a finite number"),
        ({"max_depth": np.nan}, "max_depth must be a finite number"),
    ],
)
def test_bad_cuts(events, cuts, message):
    with pytest.raises(ValueError, match=message):
        select(events, **cuts)

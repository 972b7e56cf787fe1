import numpy as np
import pandas as pd
import pytest

import seis_helpers as sh
from seis_helpers._files import data_file
from seis_helpers.catalog.scale import on_one_scale

pytestmark = pytest.mark.filterwarnings("ignore::seis_helpers.SetAsideWarning")

LINES = data_file("catalogs.yml")["china"]["scale"]["lines"]
YEARS = [(1900, 1966), (1966, 1976), (1976, 2002)]


def written(ms, slope, intercept, until=None):
    return np.floor(10 * (slope * ms + intercept) + 0.5 + 1e-6) / 10


def events(year, magnitudes):
    time = pd.date_range(str(year), periods=len(magnitudes), freq="min")
    return pd.DataFrame({"time": time, "magnitude": magnitudes})


@pytest.fixture
def china(national):
    return sh.load_catalog("china"), sh.load_catalog("china_historical")


@pytest.mark.parametrize(("year", "line"), [(1950, LINES[0]), (1972, LINES[1])])
def test_rounding_makes_no_step_in_the_count_above_any_cut(year, line):
    ms = 4 + np.random.default_rng(0).exponential(0.54, 200_000) // 0.1 / 10
    converted = on_one_scale(events(year, written(ms, **line)), "china")["magnitude"]
    later = written(ms, **LINES[-1])
    for cut in np.arange(41, 60) / 10 - 0.01:
        assert (converted > cut).sum() == pytest.approx((later > cut).sum(), rel=0.035), cut


def test_only_early_magnitudes_fall_and_their_order_holds():
    sizes = np.arange(30, 87).repeat(20) / 10
    for year in (1900, 1965, 1966, 1975):
        converted = on_one_scale(events(year, sizes), "china")["magnitude"]
        assert (sizes - converted).round(1).between(0, 0.6).all()
        assert (converted[sizes >= 7.5] == sizes[sizes >= 7.5]).all()
        spans = converted.groupby(sizes).agg(["min", "max"])
        assert (spans["min"].to_numpy()[1:] >= spans["max"].to_numpy()[:-1]).all()
    assert (on_one_scale(events(1976, sizes), "china")["magnitude"] == sizes).all()


def test_it_says_what_it_did_and_does_it_once_whatever_the_selection():
    catalog = events(1972, [5.3] * 50)
    converted = on_one_scale(catalog, "china")
    assert set(converted["magnitude"]) == {4.9, 5.0}
    assert set(converted["file_magnitude"]) == set(catalog["magnitude"]) == {5.3}
    assert "before 1976" in converted.attrs["scale"] and not catalog.attrs
    assert on_one_scale(converted, "china").equals(converted)
    assert on_one_scale(catalog[::-3], "china").equals(converted[::-3])
    assert on_one_scale(catalog, "taiwan") is catalog


def test_no_other_line_explains_clearly_more_of_the_matched_events(china):
    mw, ms = china
    slopes, intercepts = np.meshgrid(np.arange(0.5, 1.1, 0.01), np.arange(0, 2.6, 0.01))
    for line, (start, end) in zip(LINES, YEARS, strict=True):
        period = sh.select(mw, start=start, end=end)
        pairs = sh.match_catalogs(period, ms)
        both = np.c_[ms.magnitude.iloc[pairs["second"]], period.magnitude.iloc[pairs["first"]]]
        both, counts = np.unique(both[both[:, 0] < 7], axis=0, return_counts=True)
        tried = written(both[:, 0], slopes[..., None], intercepts[..., None])
        exact = (written(both[:, 0], **line) == both[:, 1]) @ counts
        assert exact >= 0.99 * ((tried == both[:, 1]) @ counts).max()
        assert exact > 0.7 * counts.sum()


def test_the_step_of_1976_goes_against_ms_but_turns_over_against_comcat(china, comcat):
    def jump(catalog, other, region):
        ours = sh.select(catalog, region=region, start=1973, end=1986)
        pairs = sh.match_catalogs(ours, other)
        late = (ours["time"] >= "1976").to_numpy()[pairs["first"]]
        return pairs["magnitude_difference"].groupby(late).mean().diff().iloc[-1]

    mw, ms = china
    converted = on_one_scale(mw, "china")
    assert jump(mw, ms, "mainland_china") < -0.3
    assert abs(jump(converted, ms, "mainland_china")) < 0.05
    # This is why trends start in 1976, even on one scale.
    assert jump(mw, comcat, "west_china") < -0.15
    assert jump(converted, comcat, "west_china") > 0.2

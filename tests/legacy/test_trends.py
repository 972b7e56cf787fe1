from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import seis_helpers as sh
from seis_helpers.study import trend_claims, trend_holds, trends

PAPER = sh.study.published("sizer")
TIME = pd.date_range("1970-02-01", "2001-08-31", periods=100)
ETA = [0, 2 / 9, 4 / 9, 1 / 2, 2 / 3, 1]


def painted(narrow=0, wide=0):
    """A map whose two rows, at 1 and 10 years, have the colors given."""
    rows = np.array([np.resize(narrow, 100), np.resize(wide, 100)], dtype=float)
    coords = {"bandwidth": [365.25, 3652.5], "time": TIME}
    return xr.DataArray(rows, coords).expand_dims(eta=ETA)


def verdicts(tmp_path, trend, *, power, start=1970):
    report = sh.study.Report("study", tmp_path)
    events = pd.DataFrame({"time": TIME, "magnitude": 4.0})
    span = np.datetime64(str(start), "us"), np.datetime64("2001-08-31", "us")
    chosen = {"tibet": sh.study.Sample("tibet", "tibet", events, *span, 4.0)}
    maps = {"tibet": xr.Dataset({"trend": trend, "power": ("eta", [power] * 6), "alternates": 0})}
    trend_claims.record_claims(report, PAPER, maps, chosen)
    trend_holds.record_holds(report, PAPER, maps, chosen)
    report.save(xr.Dataset(attrs={"catalog": "simulated"}))
    tables = (
        pd.read_csv(report.folder / f"{name}.csv", index_col=0) for name in ("claims", "holds")
    )
    return tuple(table["verdict"]["Tibet falls in the long term"] for table in tables)


def test_the_rules_for_reading_a_map():
    assert trends.long_term(painted(narrow=1, wide=[-1, -1, 0]))[0] == -1
    assert trends.long_term(painted(narrow=1, wide=[-1, 0]))[0] == 0
    assert trends.alternates(painted(narrow=[1, np.nan, 0, -1]))[0]
    assert not trends.alternates(painted(narrow=np.repeat([1, -1], 50), wide=[1, -1]))[0]
    assert trends.colored_share(painted(narrow=np.nan, wide=[1, 0, 0, -1]))[0] == 0.5


@pytest.mark.parametrize(
    "wide, power, start, expected",
    [
        (-1, 0.1, 1970, ("reproduced", "survives")),
        (0, 0.1, 1970, ("differs", "undecided")),
        (0, 0.9, 1970, ("differs", "does not survive")),
        (1, 0.1, 1970, ("differs", "does not survive")),
        (-1, 0.9, 1990, ("not testable", "undecided")),
    ],
)
def test_a_patch_gets_its_verdicts(tmp_path, wide, power, start, expected):
    assert verdicts(tmp_path, painted(wide=wide), power=power, start=start) == expected


def test_calibration_finds_a_real_rise_and_measures_the_published_false_alarms():
    model = sh.Etas(mu=0.3, branching=0.6, alpha=1, c=0.1, p=1.4, beta=2.3, mc=3, max_magnitude=6)
    events = sh.simulate_etas(model, start=1990, end=2000, trend=4, rng=0).drop(columns="surrogate")
    span = np.datetime64("1990", "us"), np.datetime64("2000", "us")
    sample = sh.study.Sample("simulated", "taiwan", events, *span, 3.0)
    result = trends.calibrate(
        sample, replace(model, horizon=3652), eta=[0], bins=128, alpha=0.05, surrogates=19, seed=0
    )
    assert trends.long_term(result.trend) == 1
    assert result.p_value == 0.05
    assert result.false_alarms.sel(null="ETAS") > result.false_alarms.sel(null="Poisson")
    assert trends.patches_of(result.trend.isel(eta=0)).startswith("rises within 1990–")
    assert result.power > 0.5

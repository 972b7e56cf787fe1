import numpy as np
import pandas as pd
import pytest
import xarray as xr
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from seis_helpers.study.menyuan_setting import choose_setting
from seis_helpers.study.tally import Tally

import seis_helpers as sh
from seis_helpers._files import DATA
from seis_helpers.study import (
    menyuan,
    menyuan_alarms,
    menyuan_claims,
    menyuan_holds,
    menyuan_ordering,
)


def catalog(rows):
    table = pd.DataFrame(rows, columns=["time", "longitude", "latitude", "depth", "magnitude"])
    return table.astype({"time": "datetime64[us]"})


def random_file(n=600, start="1970", years=17, seed=0, lowest=2.0):
    """Simulate a reader's file of events in the Menyuan box."""
    rng = np.random.default_rng(seed)
    seconds = np.sort(rng.integers(years * 365 * 86400, size=n)).astype("timedelta64[s]")
    events = pd.DataFrame(
        {
            "time": np.datetime64(start, "us") + seconds,
            "longitude": rng.uniform(101.5, 103, n),
            "latitude": rng.uniform(37, 38, n),
            "depth": 10.0,
            "magnitude": (lowest + rng.exponential(0.5, n)).round(1),
        }
    )
    events.attrs.update(name="simulated", own_file=True)
    return events


def test_the_target_is_the_earliest_shallow_mainshock_nearest_in_size():
    events = catalog(
        [
            ("2005-12-31", 100, 30, 10, 6.4),  # too early
            ("2007-01-01", 105, 30, 90, 6.4),  # too deep
            ("2008-01-01", 110, 30, 10, 7.0),
            ("2008-01-02", 110, 30, 10, 6.4),  # an aftershock
            ("2009-01-01", 115, 30, np.nan, 6.5),
            ("2010-01-01", 120, 30, 10, 6.3),
        ]
    )
    assert menyuan.choose_target(events, record_start="1990-01-03").longitude == 115
    assert menyuan.choose_target(events, record_start=1995) is None


def test_the_box_keeps_its_size_in_km():
    assert menyuan.box_around(102.25, 37.5) == pytest.approx((101.5, 103, 37, 38))
    west, east, *_ = menyuan.box_around(0, -60)
    assert (east - west) * 111.2 / 2 == pytest.approx(132, abs=1)


@pytest.mark.parametrize("years", [4, 8, 16])
def test_windows_stop_before_the_targets_year(years):
    spans = menyuan.windows("1986-08-26", years)
    assert (spans.start.min().year, spans.end.max()) == (1986 - years, pd.Timestamp("1986"))
    assert spans.years[spans.closing].tolist() == [years, years // 2, years // 4, 1]
    assert (spans.years == 1).sum() == 2 * years - 1


def test_fall_needs_every_step_and_every_window():
    d = [[0.58, 0.54, 0.487, 0.42], [0.58, 0.4, 0.5, 0.42], [0.58, np.nan, 0.5, 0.42]]
    d = xr.DataArray([*d, d[0]], dims=("surrogate", "window")).expand_dims("min_magnitude")
    exists = xr.DataArray([[True] * 4] * 3 + [[True, False] * 2], dims=("surrogate", "window"))
    fall = menyuan.fall(xr.Dataset({"dimension": d, "exists": exists}))
    assert fall["size"].values == pytest.approx(0.16)
    assert fall.steady.values.tolist() == [True, False, False, True]
    assert fall.complete.values.tolist() == [True, False, False, False]


def test_over_a_fixed_range_thinned_random_times_follow_the_occupancy_formula():
    spans, events, k = menyuan.windows(1986)[:1], random_file(3000, years=16), np.arange(6, 11)
    for n in (50, 500):
        result = menyuan.measure(menyuan.thinned(events, n, 30, rng=0), spans, 2)
        expected = np.polyfit(k, np.log2(2.0**k * (1 - (1 - 0.5**k) ** n)), 1)[0]
        slope = menyuan.fixed_range_slope(result.isel(min_magnitude=0), 8)
        assert float(slope.mean()) == pytest.approx(expected, abs=0.02)


def test_the_rule_shrinks_a_true_difference_in_dimension():
    high, low = (np.median(menyuan.cantor_slopes(d, 500, rng=0)) for d in (0.58, 0.42))
    assert 0.42 < low < high - 0.05 < high < 0.58
    assert np.isnan(menyuan.cantor_slopes(0.6, 1, rng=0)).all()


def test_a_blunt_test_is_undecided():
    null = np.append(np.arange(99), np.nan)
    assert menyuan.p_value(null, 90) == 0.1
    cases = [(98, 0), (50, 98), (50, 60), (np.nan, 98), (50, np.nan)]
    assert [menyuan.survives(null, *case) for case in cases] == [True, False, None, None, None]
    assert menyuan.survives(null[:19], 99, 99) is None
    assert menyuan.survives(null, 90, 0, alpha=0.2) is True


def test_two_lines_share_the_fourth_of_six_groups():
    days = np.add.outer([0, 100, 180, 250, 310, 360], [0, 1, 4]).ravel()
    events = pd.DataFrame({"time": np.datetime64("2000") + days.astype("timedelta64[D]")})
    (early, _), (late, law) = menyuan_ordering.fit_across(menyuan_ordering.fit_groups(events, 6))
    assert early[-1] == late[0] == np.datetime64("2000") + np.timedelta64(252, "D")
    assert (law.first, law.n) == (4, 3)
    assert [law for _, law in menyuan_ordering.fit_groups(events[:2], 6)] == [None, None]
    assert menyuan_ordering.fit_across(menyuan_ordering.fit_groups(events[:0], 6)) == []


def test_random_r_is_that_of_the_fit():
    fits = [sh.fit_ordering_law(t).r for t in np.random.default_rng(3).random((5, 8))]
    assert menyuan_ordering.random_r([8], 5, rng=3) == pytest.approx(fits)


TARGETS = catalog([("1972-03-01", 102, 37.5, 9, 6), ("1980-07-01", 102, 37.5, 9, 6)])


def scores(events, targets=TARGETS):
    return menyuan_alarms.alarm_scores(events, targets, start=1970, end=1987, min_magnitude=2)


@settings(max_examples=8)
@given(st.integers(1975, 1985), st.integers(1, 99))
def test_changing_later_events_leaves_earlier_alarms_unchanged(year, seed):
    events, now = random_file(3000), np.datetime64(str(year), "us")
    future = random_file(2000, str(year), 1, seed)
    future.loc[0, ["time", "longitude", "latitude"]] = now, 102, 37.5
    before, after = scores(events), scores(pd.concat([events[events.time < now], future]))
    past = before.issued <= now
    assert np.isfinite(before.score[0, :, past]).any()
    xr.testing.assert_identical(before.score[..., past], after.score[..., past])
    assert not before.score[..., ~past].equals(after.score[..., ~past])


def test_a_score_is_the_fall_in_its_box_and_a_target_counts_under_the_alarm_before_it():
    events = random_file(3000)
    alarms = scores(events).isel(box=0)
    assert alarms.issued[alarms.targets > 0].values == [np.datetime64("1980-07-01")]
    assert alarms.attrs["targets_left_out"] == 1
    own = events[menyuan_alarms.grid_box(events) == int(alarms.box)]
    assert 0 < len(own) < len(events)
    direct = sh.time_dimension(own, start=[1970, 1979], end=1980, min_magnitude=2)
    (d, last_d), (n, last_n) = direct.dimension.values[:, 0], direct.events.values[:, 0]
    expected = [d - last_d, -np.inf, 1 - (last_n / 365) / (n / 3652)]
    assert alarms.score.sel(issued="1980-01-01").values == pytest.approx(expected)
    assert scores(events, TARGETS[:1]) is None


@pytest.mark.parametrize(("n", "skill", "verdict"), [(60, 9, True), (60, 0, False), (5, 0, None)])
def test_alarm_verdict(n, skill, verdict):
    targets = np.tile(np.arange(20) == 0, (n, 1)).astype(int)
    score = np.random.default_rng(0).random((3, n, 20)) + skill * targets
    score[1] = -np.inf
    alarms = xr.Dataset(
        {"score": (("rule", "box", "issued"), score), "targets": (("box", "issued"), targets)},
        {"rule": list(menyuan_alarms.RULES)},
    )
    curves = menyuan_alarms.score_rules(alarms, rng=0)
    assert len(curves) == 2 and menyuan_alarms.alarm_verdict(curves) is verdict
    # A guess's rank is uniform, and the rule is held to p = 0.025.
    needed = float(curves["fall in D"].skill_needed)
    assert needed == pytest.approx(0.5 + 1.96 / np.sqrt(12 * n), abs=0.008)


def test_a_long_record_is_scored_over_its_last_century():
    span = {"start": 1000, "end": 1987, "min_magnitude": 2}
    alarms = menyuan_alarms.alarm_scores(random_file(), TARGETS, **span)
    assert alarms.issued[0] == np.datetime64("1887") and alarms.targets.sum() == 2


def published_settings():
    given = yaml.safe_load((DATA.parent / "notebooks/parameters/menyuan_published.yml").read_text())
    return {name: given[name] for name in ("region", "target_time", "years", "min_magnitude")}


def test_the_published_parameters_give_the_papers_setting_on_a_readers_file():
    events = random_file()
    setting = choose_setting({"file": events}, **published_settings())
    assert setting.is_menyuan and len(setting.windows) == 38
    assert len(setting.sample.events) == (events.time < "1986").sum()


def test_an_empty_region_is_reported_and_the_rule_takes_over(comcat, capsys):
    setting = choose_setting({"taiwan": comcat}, **published_settings())
    said = capsys.readouterr().out
    assert "Menyuan" in said and "lowest cut is raised" in said
    assert not setting.is_menyuan and setting.target.magnitude == 6.4


def test_a_short_record_gets_shorter_windows_or_its_own_span(capsys):
    assert choose_setting({"file": random_file(years=10)}).years == 8
    assert "the windows span 8" in capsys.readouterr().out
    setting = choose_setting({"file": random_file(years=3)})
    assert setting.target_time is None and "not testable" in capsys.readouterr().out
    whole, *_ = events = menyuan.measure(setting.sample.events, setting.windows, 2).events[:, 0]
    assert whole == events[1:3].sum() == events[3:7].sum() == len(setting.record.events)


def test_a_target_with_too_few_events_before_it_is_passed_over():
    small = [(f"{year}-06-01", 100, 30, 10, 3.0) for year in (1883, 1884, 1899)]
    events = catalog([("1700-05-01", 100, 30, 10, 6.4), *small, ("1900-05-01", 100, 30, 10, 6.0)])
    found = [menyuan.choose_target(events, record_start=1600, least_events=n) for n in (0, 2, 3)]
    assert (found[0].magnitude, found[1].magnitude, found[2]) == (6.4, 6.0, None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"years": 10}, "quarters"),
        ({"target_time": "1999-01-01"}, "Give a region"),
        ({"target_time": random_file().time[0], "min_magnitude": 2}, "Too few events"),
        ({"region": ["menyuan", "taiwan"]}, "one region"),
    ],
)
def test_bad_settings_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        choose_setting({"file": random_file()}, **options)


def test_the_default_target_on_the_national_catalog(national):
    setting = choose_setting({"taiwan": sh.load_catalog("taiwan")})
    assert (str(setting.target_time)[:10], setting.sample.min_magnitude) == ("2010-03-04", 3.3)


def verdicts(tmp_path, setting):
    """Run the claims and the ETAS test, and give both tables."""
    report, paper = sh.study.Report("x", tmp_path), sh.study.published("menyuan")
    spans, events = setting.windows, setting.sample.events
    closing = menyuan.measure(events, spans[spans.closing], setting.sample.min_magnitude)
    levels, tests = menyuan_ordering.fit_levels(setting, 6), Tally(report, "simulated")
    change = paper["magnitude_error"]
    menyuan_claims.record_claims(report, paper, setting, closing, levels, events, change)
    chance = menyuan_holds.against_etas(setting, paper, (0.2, 0.8), 7, surrogates=5, rng=0)
    menyuan_holds.judge_fall(tests, chance, setting, paper, 0.05)
    menyuan_holds.judge_law(tests, levels, 19, 0, 0.05)
    menyuan_holds.judge_alarm(tests, {}, 0.05)
    report.save(closing)
    claims, holds = (pd.read_csv(report.folder / f"{name}.csv") for name in ("claims", "holds"))
    assert tests.comparisons == holds.comparisons.sum()
    return claims.set_index("claim").verdict, holds, menyuan_holds.answer(tests, setting, closing)


def test_random_times_in_the_papers_setting_give_its_count_but_no_dimension(tmp_path):
    setting = choose_setting({"file": random_file(470)}, **published_settings())
    claims, holds, answer = verdicts(tmp_path, setting)
    assert claims[menyuan_claims.COUNT] == "reproduced"
    assert claims[menyuan_claims.VALUES] == claims[menyuan_claims.EXISTS] == "differs"
    assert holds.comparisons.tolist() == [1, 1, 1, 1, 0] and set(holds.verdict) == {"undecided"}
    assert "untested" not in answer


def test_with_no_target_only_the_arithmetic_is_testable(tmp_path):
    claims, holds, answer = verdicts(tmp_path, choose_setting({"file": random_file(years=1)}))
    assert set(claims.drop(menyuan_claims.ERROR)) == {"not testable"}
    assert set(holds.verdict) == {"undecided"} and "cannot tell" in answer


def test_the_ordering_line_never_reaches_past_the_record():
    setting = choose_setting({"file": random_file()}, **published_settings())

    def landing(days):
        times = np.datetime64("1980", "us") + days * np.log([1, 2, 3]) * np.timedelta64(86400, "s")
        return menyuan_ordering.Levels([(times, sh.fit_ordering_law(times))], [], []).landing(
            setting
        )

    assert landing(2419 / np.log(4))[0] == "10 days early, with σ of 0 days"
    assert landing(3000 / np.log(4)) == ("past the record's end", None)

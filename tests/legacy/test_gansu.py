import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from seis_helpers.study.tally import Tally

import seis_helpers as sh
from seis_helpers.study import gansu, gansu_claims

PAPER = sh.study.published("gansu")
TABLE = sh.load_catalog("gansu")


def events(months, **columns):
    time = np.datetime64("2000-01-01", "us") + np.asarray(months) * gansu.MONTH
    return pd.DataFrame({"time": time, "longitude": 104, "latitude": 34} | columns)


def test_the_catalog_gives_the_papers_tables_and_periods():
    dated = TABLE[(TABLE.magnitude > 4) & (TABLE.date.str.len() > 4)]
    assert np.bincount(dated.time.dt.month)[1:].tolist() == PAPER["monthly_counts"]
    bins = np.searchsorted(PAPER["interval_edges"], TABLE.printed_interval_months.dropna())
    assert np.bincount(bins).tolist() == PAPER["interval_counts"]
    assert gansu.active_periods(TABLE[::-1], 3) == PAPER["active_periods"]


def test_the_readable_samples_give_nearly_the_published_spline():
    printed = PAPER["spline"]
    spline = sh.fit_spline(np.arange(1, 32), printed["samples"], knots=printed["knot"])
    assert_allclose(spline.coefficients, printed["coefficients"], rtol=0.05)


def test_waits_are_months_in_time_order():
    assert_allclose(gansu.waits(events([14, 0, 2])), [2, 12])


def test_one_response_is_as_likely_as_its_share_of_the_circle():
    # Three events with separate windows of 2 months, on a circle of 100.
    result = gansu.response_test(events([1, 50, 98]), events([0]), months=2)
    assert result == pytest.approx((1, 0.06, 0.06), abs=0.002)


def test_an_event_before_a_trigger_is_no_response():
    followed, _, p_value = gansu.response_test(events([0, 49]), events([1, 50]), months=5)
    assert (followed, p_value) == (0, 1)


def test_magnitudes_are_matched_by_time_and_place():
    ours = events([0, 5, 9], magnitude=[5.0, 6.0, 7.0], latitude=[34, 34, np.nan])
    theirs = events([0, 0.01, 5, 9], magnitude=[4.0, 4.7, 6, 7], longitude=[104, 104, 110, 104])
    assert_allclose(gansu.magnitude_differences(ours, theirs), [0.3])
    with pytest.raises(ValueError, match="share no event"):
        gansu.magnitude_differences(ours, theirs[2:])


def test_a_difference_within_chance_decides_nothing():
    cases = [(1, 2, 0.01), (2, 1, 0.01), (1, 2, 0.2)]
    assert [gansu.beats(*case, alpha=0.05) for case in cases] == [True, False, None]


def test_the_histogram_spline_is_in_months():
    spline, _, counts = gansu.histogram_spline(np.linspace(0, 60, 3200))
    assert counts.sum() == 3200
    assert spline.cumulative_probability(15, end=60) == pytest.approx(0.25, abs=0.001)


def test_a_rerun_takes_the_latest_events_in_time_order(monkeypatch):
    monkeypatch.setattr(gansu, "MOST_EVENTS", 30)
    run = gansu.rerun(TABLE[::-1], max_delay=2, draws=19, rng=0)
    assert_allclose(np.exp(run.model.x), TABLE.magnitude[5:-5])
    assert run.rolling.position.size == 10
    for bad, message in ((TABLE[:10], "at least 25"), (TABLE.assign(magnitude=-1), "above 0")):
        with pytest.raises(ValueError, match=message):
            gansu.rerun(bad, max_delay=2, draws=19, rng=0)


def test_warnings_become_sentences(monkeypatch):
    monkeypatch.setattr(gansu, "say", (said := []).append)
    with gansu.said_warnings():
        for _ in range(2):
            warnings.warn("Too few.", stacklevel=1)
    assert said == ["**Warning.** Too few."]


def test_a_rerun_forecasts_its_last_five_events_without_seeing_them():
    changed = TABLE.assign(magnitude=[*TABLE.magnitude[:-5], 7, 6, 8, 5, 7.5])
    one, other = (gansu.rerun(rows, max_delay=2, draws=19, rng=0) for rows in (TABLE, changed))
    assert one.interval.equals(other.interval)
    assert one.model.x.size + one.interval.step.size == len(TABLE)


def judged(tmp_path, threshold):
    report, x = sh.study.Report("x", tmp_path), np.log(TABLE.magnitude.to_numpy())
    with warnings.catch_warnings(action="ignore"):
        model = sh.fit_setar(x, delay=7, orders=(1, 3), threshold=threshold)
    belt = pd.DataFrame(PAPER["qilian_haiyuan"]).assign(time=lambda rows: pd.to_datetime(rows.date))
    counts = PAPER | {"interval_counts": [1, 2]}
    gansu_claims.record_history(
        report, PAPER, [[1920, 1991]], gansu.clusters(TABLE, belt, PAPER), counts
    )
    gansu_claims.record_model(report, PAPER, model, model)
    spline = sh.fit_spline(np.arange(1, 32), PAPER["spline"]["samples"], knots=12)
    gansu_claims.record_spline(report, gansu.spline_table(PAPER["spline"], spline), same_knot=True)
    report.save(model.forecast_interval(1, draws=50, rng=0).assign_attrs(catalog="gansu"))
    return report, pd.read_csv(report.folder / "claims.csv", index_col="claim").verdict


def test_claims_follow_the_numbers_and_the_parameters(tmp_path):
    _, claims = judged(tmp_path, np.log(5.5))
    assert claims[gansu_claims.FORECAST] == claims[gansu_claims.RESPONSE] == "reproduced"
    assert claims["The areas under the printed spline"] == "reproduced"
    assert claims[gansu_claims.PERIODS] == "differs"
    assert claims["Gansu's counts by waiting time (table 3a)"] == "differs"
    assert claims[gansu_claims.NONLINEAR] == "not testable"
    assert judged(tmp_path, 1.7)[1][gansu_claims.FORECAST] == "not testable"


def test_the_answer_follows_the_latest_verdicts(tmp_path):
    tests = Tally(judged(tmp_path, 1.7)[0], "gansu")
    tests.add(gansu_claims.PROBABILITY, gansu_claims.SHARE, "", None, 2)
    for verdict, words in (
        (False, "in none, and worse in 1"),
        (np.True_, "in 1, and worse in none"),
    ):
        tests.add(gansu_claims.FORECAST, "a trial", "", verdict)
        assert words in gansu_claims.answer(tests) and tests.comparisons == 3
    assert "is undecided" in gansu_claims.answer(tests)

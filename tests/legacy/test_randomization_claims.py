from dataclasses import replace

import pandas as pd
import pytest
import xarray as xr

import seis_helpers as sh
from seis_helpers.study import randomization as steps
from seis_helpers.study import randomization_claims as claims

RADII = [100, 200, 300]


@pytest.fixture
def report(tmp_path):
    return sh.study.Report("study", tmp_path)


@pytest.fixture(scope="module")
def study(comcat):
    return steps.damping_study({"china_historical": comcat})


def rows(report, name):
    report.save(xr.Dataset(attrs={"catalog": "test"}))
    return pd.read_csv(report.folder / name)


def by_radius(values, *dims):
    return xr.DataArray(values, {"radius": RADII}, (*dims, "radius"))


def on_migration(report, observed=0, start=None):
    fault = sh.select(sh.load_catalog("xianshuihe"), start=start)
    numbers = {"observed": observed, "p_value": 0.01, "confidence": ("allowed", [0.987, 0.5])}
    judge = claims.MigrationVerdicts(report, fault, "Elsewhere", 0.05)
    judge.as_published(xr.Dataset(numbers, {"event": range(17)}))
    return judge


def test_the_examples_must_match_exactly(report):
    examples = {
        n: sh.randomization_test(range(n), lambda x: (x[1:] > x[:-1]).all(), replace=n == 2)
        for n in (2, 3)
    }
    claims.record_examples(report, examples)
    found = rows(report, "claims.csv")[["computed", "verdict"]].values.tolist()
    assert found == [["3/4", "reproduced"], ["5/6", "differs"]]


@pytest.mark.parametrize(
    ("observed", "start", "expected"),
    [
        (0, None, ["reproduced", "reproduced", "differs"]),
        (1, None, ["differs"] * 3),
        (0, 1900, ["not testable"] * 3),
    ],
)
def test_a_confidence_counts_only_if_the_sequence_keeps_the_rules(
    report, observed, start, expected
):
    on_migration(report, observed, start)
    assert rows(report, "claims.csv").verdict.tolist() == expected


@pytest.mark.parametrize(
    ("best", "flawless", "searched", "expected"),
    [
        (0.001, 0.001, 0.01, "survives"),
        (0.01, 0.001, 0.2, "is undecided"),
        (0.2, 0.01, 0.5, "does not survive"),
        (0.2, 0.1, 0.5, "is undecided"),
    ],
)
def test_the_search_fails_only_where_it_could_have_passed(
    report, best, flawless, searched, expected
):
    scan = {"p_value": ("x", [best, 1, None]), "p_none": flawless, "p_search": searched}
    on_migration(report).search(xr.Dataset(scan).astype(float))
    found = rows(report, "holds.csv")
    assert (claims.overall(found, claims.MIGRATES), found.comparisons.sum()) == (expected, 2)


def test_later_events(report):
    judge = on_migration(report)
    assert judge.later(0) == "no later events"
    assert rows(report, "holds.csv").verdict.item() == "undecided"
    assert judge.later(2, 1, 0.9) == "1 violation from 2 later events, p = 0.90"
    assert rows(report, "holds.csv").verdict.item() == "does not survive"


@pytest.mark.parametrize(
    ("testable", "radii", "expected"),
    [
        (True, RADII, ["reproduced", "differs", "survives", "does not survive", "undecided"]),
        (True, [50], ["not testable"] * 2 + ["undecided"] * 3),
        (False, RADII, ["not testable"] * 2 + ["undecided"] * 3),
    ],
)
def test_damping_is_judged_only_in_the_papers_setting(report, study, testable, radii, expected):
    judge = claims.DampingVerdicts(report, replace(study, testable=testable), radii)
    p, quiet = by_radius([[0.1] * 3] * 2, "target"), by_radius([0.01] * 3)
    judge.as_published(p)
    judge.within_eras(p, quiet)
    judge.left_out([], quiet)
    assert [*rows(report, "claims.csv").verdict, *rows(report, "holds.csv").verdict] == expected


def test_a_weak_test_says_so_and_events_left_out_are_counted(report, study):
    judge = claims.DampingVerdicts(report, replace(study, testable=True), RADII)
    p, quiet = by_radius([[0.5, 0.1, 0.1]] * 2, "target"), by_radius([0.5, 0.01, 0.01])
    judge.as_published(p)
    judge.within_eras(p, quiet)
    without = by_radius([[0.5, 0.1, 0.1]] * 4, "test").T
    judge.left_out([without / 10, without], quiet)
    eras, _, left_out = rows(report, "holds.csv").itertuples()
    assert "even total quiet" in eras.result and eras.verdict == "undecided"
    assert left_out.result == "clear in 0 of 4 cases (4 with the published shuffle)"
    assert left_out.comparisons == 12

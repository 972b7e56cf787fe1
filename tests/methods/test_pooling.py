import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from seis_helpers.study import count_ratio, jackknife, map_cells


def mean(rows):
    return rows["x"].mean()


def test_the_jackknife_of_a_mean_is_students_interval_on_the_groups_means():
    x = np.random.default_rng(0).normal(size=(12, 5))
    found = jackknife(mean, pd.DataFrame({"x": x.ravel()}), groups=np.repeat(range(12), 5))
    expected = stats.ttest_1samp(x.mean(axis=1), 0).confidence_interval()
    assert found == pytest.approx((x.mean(), *expected))


def test_copies_of_a_case_in_one_group_add_nothing():
    cases = pd.DataFrame({"x": [1.0, 4, 2, 8], "place": list("abcd")})
    twice = pd.concat([cases, cases])
    once = jackknife(mean, cases, groups=cases["place"], log=True)
    assert jackknife(mean, twice, groups=twice["place"], log=True) == pytest.approx(once)
    assert once.low * once.high == pytest.approx(once.estimate**2)


def test_too_few_groups_give_no_interval():
    cases = pd.DataFrame({"x": [1.0, 3]})
    assert jackknife(mean, cases, groups=[1, 2]) == pytest.approx((2, np.nan, np.nan), nan_ok=True)
    assert np.isnan(jackknife(mean, cases[:0], groups=[])).all()
    assert np.isnan(count_ratio([], [], groups=[])).all()


@pytest.mark.parametrize("count, low, high", [(0, 0, 3.689), (10, 4.795, 18.390)])
def test_one_count_has_garwoods_interval(count, low, high):
    found = count_ratio([count], [2], groups=[0])
    assert found == pytest.approx((count / 2, low / 2, high / 2), abs=1e-3)


@pytest.mark.parametrize("cluster", [1, 6])
def test_the_interval_of_clustered_counts_holds_the_truth(cluster):
    rng = np.random.default_rng(1)
    expected = rng.uniform(5, 40, 30)
    counts = cluster * rng.poisson(expected / cluster, (300, 30))
    found = np.array([count_ratio(row, expected, groups=range(30)) for row in counts])
    assert 0.92 <= np.mean((found[:, 1] < 1) & (found[:, 2] > 1)) <= 0.99


@given(st.lists(st.tuples(st.integers(0, 50), st.floats(0.1, 50), st.integers(0, 5)), min_size=1))
def test_grouping_never_narrows_poissons_interval(cases):
    observed, expected, groups = zip(*cases, strict=True)
    grouped = count_ratio(observed, expected, groups=groups)
    plain = count_ratio([sum(observed)], [sum(expected)], groups=[0])
    assert grouped.low - 1e-9 <= plain.low <= grouped.estimate <= plain.high <= grouped.high + 1e-9


def test_a_square_is_the_same_however_the_longitude_is_written():
    places = pd.DataFrame({"longitude": [-178, 182, 178, -178], "latitude": [1, 2, 1, -1]})
    cells = map_cells(places)
    assert cells[0] == cells[1] and len(set(cells)) == 3


@pytest.mark.parametrize(
    "observed, groups, message",
    [
        ([1, 2], [0], "one label for each"),
        ([1, -2], [0, 1], "0 or more"),
        ([1, 2], [0, None], "missing"),
    ],
)
def test_bad_input_is_named(observed, groups, message):
    with pytest.raises(ValueError, match=message):
        count_ratio(observed, [1, 1], groups=groups)

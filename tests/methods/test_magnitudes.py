from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seis_helpers as sh

REFERENCE = Path(__file__).parents[1] / "reference"
MAGNITUDES = np.repeat(*pd.read_csv(REFERENCE / "magnitude_counts.csv").to_dict("list").values())


@pytest.mark.parametrize(
    "peer", list(pd.read_csv(REFERENCE / "b_value_seismostats.csv").itertuples())
)
def test_b_agrees_with_seismostats(peer):
    ours = sh.b_value(MAGNITUDES, mc=peer.mc)
    assert (ours.b, ours.std, ours.n) == pytest.approx((peer.b, peer.std, peer.n), rel=1e-10)


def test_completeness_agrees_with_seismostats():
    assert sh.completeness(MAGNITUDES) == 1.6
    assert sh.completeness(MAGNITUDES, correction=0) == 1.4


@given(b=st.floats(0.6, 1.6), step=st.sampled_from([0, 0.1, 0.5]), seed=st.integers(0, 1000))
def test_b_is_recovered_whatever_the_rounding(b, step, seed):
    excess = np.random.default_rng(seed).exponential(1 / b / np.log(10), 4000)
    fit = sh.b_value(2 + (excess // step * step if step else excess), mc=2, delta_m=step)
    assert abs(fit.b - b) < 5 * fit.std < 0.2


def test_completeness_follows_a_network_that_improves():
    magnitude = (
        np.repeat([3.0, 2.0], 3000) + np.random.default_rng(0).exponential(0.3, 6000) // 0.1 / 10
    )
    catalog = pd.DataFrame({"time": pd.date_range("1990", periods=6000), "magnitude": magnitude})
    mc = sh.completeness_over_time(catalog.sample(frac=1, random_state=0), window=1000)
    assert mc.values[[0, 4, 6, -1]].tolist() == [3.2, 3.2, 2.2, 2.2]
    assert mc.time[-1] == catalog["time"][5500]


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: sh.b_value([], mc=2), "Too few"),
        (lambda: sh.b_value([2, np.nan, 3], mc=2), "NaN"),
        (lambda: sh.b_value([2, 2.5], mc=3), "Lower mc"),
        (lambda: sh.b_value([3, 3, 3], mc=2), "do not spread"),
        (lambda: sh.completeness([2, 3]), "Too few"),
        (lambda: sh.completeness([3] * 20), "the same"),
        (lambda: sh.completeness_over_time(sh.load_catalog("gansu")), "only 35"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()

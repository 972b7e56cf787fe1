"""The ETAS fit against sums over all pairs, and the memory of a surrogate ensemble."""

from functools import partial
from unittest import mock

import numpy as np
from direct_sums import etas_log_likelihood
from timing import best, peak_bytes

import seis_helpers as sh
from seis_helpers.methods.etas.likelihood import Likelihood

MODEL = sh.Etas(mu=1, branching=0.7, alpha=1.5, c=0.01, p=1.15, beta=2.2, mc=3, max_magnitude=7)


def run():
    return [fit(), ensemble_memory()]


def fit():
    catalog = sh.simulate_etas(MODEL, start=1970, end=2010, rng=0)[:25_000]
    days = (catalog["time"] - catalog["time"][0]).to_numpy() / np.timedelta64(1, "D")
    counted = {"autospec": True, "side_effect": Likelihood.__call__}
    with mock.patch.object(Likelihood, "__call__", **counted) as spy:
        found = sh.fit_etas(catalog, mc=3)
    parameters = [getattr(found, name) for name in ("mu", "k", "alpha", "c", "p")]
    values = []

    def direct():
        excess = catalog["magnitude"].to_numpy() - 3
        values.append(etas_log_likelihood(days, excess, found.horizon, *parameters))

    once = best(direct, repeats=1)
    assert abs(values[0] - found.log_likelihood) < 0.1
    return {
        "job": "ETAS fit, 25,000 events",
        "ours": best(lambda: sh.fit_etas(catalog, mc=3)),
        "reference": once * spy.call_count,
        "against": f"as many pairwise likelihoods ({spy.call_count}), with no gradient",
        "most": 1 / 20,
    }


def ensemble_memory():
    span = {"start": 2000, "end": 2002}
    simulate = partial(sh.simulate_etas, MODEL, **span)
    measure = partial(sh.strain_series, regions=None, eta=[0, 0.5, 1], **span)
    series = measure(simulate(rng=1)).isel(surrogate=0, drop=True)

    def calibrate(surrogates):
        null = sh.ensemble(simulate, measure, surrogates=surrogates, chunk=100, rng=0)
        sh.compute(sh.sizer(series, bandwidths=[3, 30, 300], null=null))

    calibrate(100)  # imports must not count
    return {
        "job": "Calibrated SiZer, 10,000 surrogates: memory",
        "ours": peak_bytes(lambda: calibrate(10_000)),
        "reference": peak_bytes(lambda: calibrate(1_000)),
        "against": "1,000 surrogates",
        "most": 1.1,
    }

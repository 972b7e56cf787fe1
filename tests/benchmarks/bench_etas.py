"""The ETAS fits against sums over all pairs, and the memory of a surrogate ensemble."""

import os
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
from all_pairs import all_pairs
from direct_sums import etas_log_likelihood
from timing import best, peak_bytes

import seis_helpers as sh
from seis_helpers.methods.etas.likelihood import Likelihood

MODEL = sh.Etas(mu=1, branching=0.7, alpha=1.5, c=0.01, p=1.15, beta=2.2, mc=3, max_magnitude=7)


def run():
    return [fit(), *space_fit(), ensemble_memory()]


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


def space_fit():
    window = {"region": (-122, -114, 32, 37), "start": 1990, "end": 2019}
    model = sh.SpaceEtas(mu=0.6, region=window["region"], alpha=1.2, d=0.5)
    simulated = sh.simulate_etas(model, start=1990, end=2019, rng=0)
    name, events = "simulated", simulated[-9251:]
    if (
        path := Path(os.environ.get("SEIS_HELPERS_DATA", ""), "southern_california.csv.gz")
    ).exists():
        name, events = (
            "Southern California",
            sh.select(pd.read_csv(path), min_magnitude=3, **window),
        )

    def job(part):
        span = {"start": part["time"].min()}
        return lambda: sh.fit_space_etas(part, mc=3, **window | span, progress=False)

    title = f"Space-time ETAS fit, {len(events):,} events, {name}"
    assert len(simulated) >= 10_000
    return [
        {
            "job": title,
            "ours": best(job(events), repeats=1),
            "reference": best(lambda: all_pairs(simulated[:10_000]), repeats=1),
            "against": "One pass over all pairs of 10,000 events",
            "most": 60,
        },
        {
            "job": f"{title}, memory",
            "ours": peak_bytes(job(events)),
            "reference": peak_bytes(job(events[-len(events) // 4 :])),
            "against": "A quarter of the events",
            "most": 4.4,
        },
    ]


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

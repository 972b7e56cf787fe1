"""Gardner-Knopoff declustering beside SeismoStats, on a simulated catalog."""

import numpy as np
import pandas as pd
from timing import best

import seis_helpers as sh

EVENTS = 100_000


def clustered_catalog(size, rng):
    """Simulate 30 years of M ≥ 2 in a 10° box, with 40% of the events as aftershocks."""
    parents = int(0.6 * size)
    magnitude = (2 + rng.exponential(1 / np.log(10), size)).round(1)
    days = rng.uniform(0, 30 * 365.25, size)
    place = rng.uniform([10, 35], [20, 45], (size, 2))
    productivity = 10 ** (0.8 * magnitude[:parents])
    parent = rng.choice(parents, size - parents, p=productivity / productivity.sum())
    days[parents:] = days[parent] + 10 ** rng.uniform(-2, 2.5, parent.size)
    place[parents:] = place[parent] + rng.normal(0, 0.05, (parent.size, 2))
    time = np.datetime64("1990-01-01", "us") + (days * 86_400).astype("timedelta64[s]")
    table = {"time": time, "longitude": place[:, 0], "latitude": place[:, 1]}
    return pd.DataFrame(table | {"magnitude": magnitude}).sort_values("time", ignore_index=True)


def run():
    from seismostats.analysis.declustering import GardnerKnopoffType1, GardnerKnopoffWindow

    catalog = clustered_catalog(EVENTS, np.random.default_rng(0))
    peer, flags = GardnerKnopoffType1(GardnerKnopoffWindow(), fs_time_prop=1.0), []
    # The peer takes minutes, so one run gives both its time and its flags.
    reference = best(lambda: flags.extend(peer(catalog)), repeats=1)
    np.testing.assert_array_equal(sh.decluster(catalog), flags)
    return [
        {
            "job": f"Gardner-Knopoff, {EVENTS:,} events",
            "ours": best(lambda: sh.decluster(catalog)),
            "reference": reference,
            "against": "SeismoStats GardnerKnopoffType1",
            "most": 1 / 100,
        }
    ]

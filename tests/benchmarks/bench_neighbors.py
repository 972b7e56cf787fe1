"""Nearest neighbors beside all pairs and bruces, on a dense real catalog if it is at hand."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
from all_pairs import all_pairs
from timing import best, peak_bytes

import seis_helpers as sh


def simulated(size):
    """Give the first events of about 30 years in a 6° box."""
    model = sh.SpaceEtas(mu=size / 1.5 / 10_957, region=(-120, -114, 31, 37), mc=2, d=0.5)
    events = sh.simulate_etas(model, start=1990, end=2030, max_events=20 * size, rng=0)
    assert len(events) >= size
    return events[:size]


def dense(size):
    path = Path(os.environ.get("SEIS_HELPERS_DATA", ""), "southern_california.csv.gz")
    if not path.exists():
        return "simulated", simulated(size)
    events = pd.read_csv(path, parse_dates=["time"]).sort_values("time", kind="stable")
    return "Southern California", events.assign(time=events["time"].dt.tz_convert(None))[-size:]


def bruces_seconds(events):
    import bruces

    def peer(part):
        return bruces.Catalog(
            origin_times=part["time"].to_numpy().astype("datetime64[ms]"),
            latitudes=part["latitude"].to_numpy(),
            longitudes=part["longitude"].to_numpy(),
            depths=part["depth"].to_numpy(),
            magnitudes=part["magnitude"].to_numpy(),
        )

    peer(events[:100]).time_space_distances()  # compiles it
    return best(peer(events).time_space_distances, repeats=1)


def run():
    name, events = dense(100_000)
    tenth, million = events[-10_000:], simulated(1_000_000)
    np.testing.assert_array_equal(sh.nearest_neighbors(tenth)["parent"], all_pairs(tenth)[0])

    def seconds(catalog):
        return best(lambda: sh.nearest_neighbors(catalog))

    ours = seconds(events)
    return [
        {
            "job": f"Nearest neighbors, 100,000 events, {name}",
            "ours": ours,
            "reference": 100 * best(lambda: all_pairs(tenth), repeats=1),
            "against": "All pairs in NumPy, scaled from a tenth",
            "most": 1 / 50,
        },
        {
            "job": f"Nearest neighbors, 30,000 events, {name}",
            "ours": seconds(events[-30_000:]),
            "reference": bruces_seconds(events[-30_000:]),
            "against": "bruces, once compiled",
            "most": 1 / 10,
        },
        {
            "job": f"Nearest neighbors, ten times the events, {name}",
            "ours": ours,
            "reference": seconds(tenth),
            "against": "10,000 events",
            "most": 20,
        },
        {
            "job": "Nearest neighbors, a million simulated events",
            "ours": best(lambda: sh.nearest_neighbors(million), repeats=1),
            "reference": seconds(million[:100_000]),
            "against": "100,000 events",
            "most": 20,
        },
        {
            "job": "Nearest neighbors, a million simulated events, memory",
            "ours": peak_bytes(lambda: sh.nearest_neighbors(million)),
            "reference": 2_000_000_000,
            "against": "The limit",
            "most": 1,
        },
    ]

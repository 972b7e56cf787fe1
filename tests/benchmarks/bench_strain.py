"""How the cost of a strain series grows with the catalog and the bins."""

from functools import partial

import numpy as np
import pandas as pd
from timing import best, peak_bytes

import seis_helpers as sh

REGIONS = ["xinjiang", "tibet", "northeast_china", "north_china", "south_china"]
ETAS = [0, 2 / 9, 4 / 9, 1 / 2, 2 / 3, 1]


def simulated(n):
    rng = np.random.default_rng(0)
    elapsed = np.sort(rng.integers(0, 10_000 * 86_400 * 10**6, n)).astype("timedelta64[us]")
    return pd.DataFrame(
        {
            "time": np.datetime64("1970") + elapsed,
            "latitude": rng.uniform(20, 55, n),
            "longitude": rng.uniform(73, 135, n),
            "magnitude": 2 + rng.exponential(1 / np.log(10), n).clip(max=7),
        }
    )


def run() -> list[dict]:
    jobs = []
    for events, bins in ((100_000, 2_048), (1_000_000, 20_480)):
        catalog = simulated(events)
        settings = {"regions": REGIONS, "eta": ETAS, "start": 1970, "end": 2000, "bins": bins}
        jobs.append(partial(sh.strain_series, catalog, **settings))
        magnitude = sh.select(catalog, region="mainland_china").magnitude.to_numpy()
        direct = [np.sum(10 ** (1.5 * magnitude * eta)) for eta in ETAS]
        np.testing.assert_allclose(jobs[-1]().sum(["region", "time"]), direct)
    small, large = jobs
    return [
        {
            "job": f"Strain series, 1,000,000 simulated events in 20,480 bins: {what}",
            "ours": measure(large),
            "reference": measure(small),
            "against": "a tenth of the events and bins",
            "most": 13,
        }
        for what, measure in (("time", best), ("memory", peak_bytes))
    ]

"""The dimension of event times, against a count of distinct intervals at each scale."""

import numpy as np
from timing import best

import seis_helpers as sh


def run():
    span = {"start": np.datetime64("2000", "us"), "end": np.datetime64("2016", "us")}
    model = sh.Etas(
        mu=0.1, branching=0.7, alpha=1.5, c=0.01, p=1.15, beta=2.3, mc=3, max_magnitude=7
    )
    events = sh.simulate_etas(model, **span, surrogates=200, rng=0)

    def ours():
        return sh.time_dimension(events, **span, min_magnitude=3).occupied.values

    def plain():
        counts = []
        for _, one in events.groupby("surrogate"):
            position = (one.time.to_numpy() - span["start"]) / (span["end"] - span["start"])
            cuts = [position[one.magnitude >= cut] for cut in (3, 3.5)]
            counts.append([[np.unique(x * 2**k // 1).size for k in range(1, 31)] for x in cuts])
        return counts

    np.testing.assert_array_equal(ours(), plain())
    return [
        {
            "job": "Dimension of event times, 200 surrogates at two cuts",
            "ours": best(ours),
            "reference": best(plain),
            "against": "a plain count at each scale",
            "most": 0.5,
        }
    ]

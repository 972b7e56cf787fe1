"""How often the interval of the correlation dimension holds the truth, on simulated catalogs.

Usage: python tests/benchmarks/dimension_coverage.py [TRIALS]
"""

import sys

import numpy as np
import pandas as pd

import seis_helpers as sh

MODEL = sh.SpaceEtas(mu=0.04, region=(100, 110, 25, 35), mc=4, max_magnitude=7.5)
RADII = [12.5, 25, 50, 100]


def line(rng):
    return pd.DataFrame({"longitude": rng.uniform(-180, 180, 1000), "latitude": 0.0})


def surface(rng):
    return line(rng).assign(latitude=np.degrees(np.arcsin(rng.uniform(-1, 1, 1000))))


def dust(rng):
    x, y = 20 * rng.integers(0, 2, (2, 1000, 12)) @ 3.0 ** -np.arange(1, 13)
    return pd.DataFrame({"longitude": 175 + x, "latitude": y - 5})


def aftershocks(rng):
    return sh.simulate_etas(MODEL, start=1980, end=2020, rng=rng)


# With aftershocks no formula gives the dimension, so the mean of the trials stands for the truth.
SETS = {
    line: (RADII, 1),
    surface: ([200, 400, 800], 2),
    dust: (1112 / 3.0 ** np.arange(2, 6), np.log(4) / np.log(3)),
    aftershocks: (RADII, None),
}

if __name__ == "__main__":
    trials, rng = int(sys.argv[1]) if sys.argv[1:] else 200, np.random.default_rng(0)
    for draw, (radii, known) in SETS.items():
        found = [sh.correlation_dimension(draw(rng), radii=radii) for _ in range(trials)]
        middle, low, high = np.array([(f.dimension, f.low, f.high) for f in found]).T
        truth = known or middle.mean()
        print(
            f"{draw.__name__}: truth {truth:.3f}, mean {middle.mean():.3f}, "
            f"half width {np.median(high - middle):.3f}, "
            f"covered {np.mean((low <= truth) & (truth <= high)):.1%}"
        )

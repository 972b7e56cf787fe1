"""The Monte Carlo randomization test beside SciPy's, on simulated pairs of values."""

import numpy as np
from scipy import stats
from timing import best, peak_bytes

import seis_helpers as sh

DRAWS = 9999
SCIPY = "SciPy's vectorized permutation_test"


def jobs(size):
    """Give our test and SciPy's of the same correlation, each as a function of the draws."""
    x, y = np.random.default_rng(0).normal(size=(2, size))

    def ours(draws=DRAWS):
        return sh.randomization_test(x, lambda rows: rows @ y, draws=draws, vectorized=True, rng=1)

    def scipy():
        return stats.permutation_test(
            (x,),
            lambda rows, axis: rows @ y,
            permutation_type="pairings",
            alternative="greater",
            n_resamples=DRAWS,
            vectorized=True,
            rng=2,
        )

    return ours, scipy


def run():
    rows = []
    for size in (20, 1000):
        ours, scipy = jobs(size)
        p = scipy().pvalue
        assert abs(ours()["p_value"] - p) < 4 * np.sqrt(2 * p * (1 - p) / DRAWS)
        job = f"Randomization, {DRAWS:,} draws of {size:,} values"
        rows.append((job, best(ours), best(scipy), SCIPY, 1))
    rows.append(
        (
            f"Randomization, peak bytes at {10 * DRAWS:,} draws of {size:,} values",
            peak_bytes(lambda: ours(10 * DRAWS)),
            peak_bytes(ours),
            f"the same at {DRAWS:,} draws",
            2,
        )
    )
    keys = ("job", "ours", "reference", "against", "most")
    return [dict(zip(keys, row, strict=True)) for row in rows]

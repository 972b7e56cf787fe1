"""Multifractal spectra against a plain loop over q and box size that gives the same fits."""

import runpy
from pathlib import Path

import numpy as np
import xarray as xr
from timing import best

import seis_helpers as sh

FITS = [name + end for end in ("", "_se") for name in ("tau", "dimension", "alpha", "f")]


def run() -> list[dict]:
    plain_loop = runpy.run_path(Path(__file__).parents[1] / "multifractal_reference.py")[
        "plain_loop"
    ]
    q, sizes = np.linspace(-20, 20, 21), 2 ** np.arange(11)
    # No bin is empty, as in the paper. Empty ones are skipped, so this is the slowest case.
    values = np.random.default_rng(0).lognormal(size=(8, 6, 2048))
    cube = xr.DataArray(values, dims=("region", "eta", "time"))

    def compare(job, measure, calls):
        def ours():
            return [sh.multifractal(measure, q=q) for _ in range(calls)]

        def reference():
            return [plain_loop(series, q, sizes) for series in measure.values.reshape(-1, 2048)]

        found = ours()[0][FITS].to_array().transpose(..., "variable", "q").values
        np.testing.assert_allclose(found.reshape(-1, len(FITS), q.size), reference(), atol=1e-9)
        return {
            "job": job,
            "ours": best(ours, repeats=15) / calls,
            "reference": best(reference, repeats=15 if calls > 1 else 5),
            "against": "a plain loop over q and box size",
            "most": 1 / 20,
        }

    return [
        compare("Multifractal spectrum, 2,048 bins, 21 q", cube[0, 0], calls=20),
        compare("Multifractal spectra of 8 regions × 6 η in one call", cube, calls=1),
    ]

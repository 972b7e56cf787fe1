"""Set the bars of a SiZer map from surrogates, so that any color has the chance α."""

from typing import Any

import numpy as np
import xarray as xr
from scipy.special import ndtri

from .._checks import Floats


def calibrate(z: xr.DataArray, chance: xr.DataArray, dim: str, alpha: float) -> Any:
    """Give each row's critical |z| and the map's p-value, from the surrogates' row peaks."""
    allowed = int(alpha * (chance.sizes["surrogate"] + 1) + 1e-9)
    if allowed < 1:
        raise ValueError(
            f"alpha = {alpha:g} needs at least {np.ceil(1 / alpha - 1 - 1e-9):.0f} surrogates, "
            f"but null has {chance.sizes['surrogate']}. Ask for more surrogates."
        )
    return xr.apply_ufunc(
        _bars,
        z,
        chance.variable,
        kwargs={"allowed": allowed, "lowest": -ndtri(alpha / 2)},
        input_core_dims=[["bandwidth", dim], ["surrogate", "bandwidth"]],
        output_core_dims=[["bandwidth"], []],
        dask="parallelized",
        output_dtypes=[float, float],
        dask_gufunc_kwargs={"allow_rechunk": True},
    )


def _bars(z: Floats, chance: Floats, allowed: int, lowest: float) -> tuple[Floats, Floats]:
    # Rows differ in their peaks, so each is standardized, and a map scores as its best row.
    # The data count as one more surrogate throughout, which makes the level exact.
    peaks = np.concatenate([np.fmax.reduce(np.abs(z), axis=-1)[..., None, :], chance], axis=-2)
    peaks = np.ma.masked_invalid(np.minimum(peaks, 1e100))
    standard = (peaks - peaks.mean(axis=-2, keepdims=True)) / peaks.std(axis=-2, keepdims=True)
    scores = standard.filled(-np.inf).max(axis=-1)
    bar = np.sort(scores[..., 1:], axis=-1)[..., -allowed, None].clip(0)

    # Solve for the peak that would score just that, among the n surrogates of a row.
    null = peaks[..., 1:, :]
    n = null.count(axis=-2)
    room = np.ma.masked_less_equal(n - bar**2, 0)
    critical = null.mean(axis=-2) + bar * null.std(axis=-2) * np.ma.sqrt((n + 1) / room)
    # A null that is nearly all masked sets no bar, so keep at least the pointwise one.
    critical = critical.filled(np.inf).clip(lowest) * (1 + 1e-9)
    return critical, (scores >= scores[..., :1]).mean(axis=-1)

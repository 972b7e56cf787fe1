"""The Gutenberg-Richter slope, and the magnitude above which a catalog is complete."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from .. import _checks as check
from .._table import columns, source
from .._time import time_variable
from ._events import one_history

LN10 = np.log(10)


@dataclass(frozen=True)
class BValue:
    """The slope ``b``, its standard error ``std``, and the number ``n`` of magnitudes used."""

    b: float
    std: float
    n: int


def b_value(magnitudes: ArrayLike, *, mc: float, delta_m: float = 0.1) -> BValue:
    """Estimate the slope of lg N = a − b M by maximum likelihood.

    ``delta_m`` is the step to which magnitudes were rounded (0 if they were not), and ``mc`` the
    middle of the lowest step to use. An ``mc`` below the true completeness gives too small a b.

    >>> round(b_value([2.0] * 100 + [3.0] * 10 + [4.0], mc=2, delta_m=1).b, 2)
    1.01
    """
    mc, delta_m = check.number(mc, "mc"), check.not_negative(delta_m, "delta_m")
    values = check.vector(magnitudes, "magnitudes")
    values = values[values >= mc - delta_m / 2 - 1e-9]
    if values.size < 2:
        raise ValueError(
            f"Only {values.size} magnitude(s) reach mc = {mc:g}, and b needs at least 2. Lower mc."
        )
    excess = values.mean() - mc
    if excess < 1e-9 or np.ptp(values) == 0:
        raise ValueError(f"The magnitudes from mc = {mc:g} up do not spread out. Lower mc.")
    b = (np.log1p(delta_m / excess) / delta_m if delta_m else 1 / excess) / LN10
    std = LN10 * b**2 * values.std() / np.sqrt(values.size - 1)
    return BValue(float(b), float(std), values.size)


def completeness(magnitudes: ArrayLike, *, delta_m: float = 0.1, correction: float = 0.2) -> float:
    """Estimate the completeness magnitude: the most common magnitude, plus ``correction``.

    This is the method of maximum curvature. It finds too low a value where a catalog mixes good
    and poor years, so look at :func:`completeness_over_time` as well.

    >>> completeness([1.0, 1.1, 1.2, 1.2, 1.2, 1.3, 1.3, 1.4, 1.6, 2.1])
    1.4
    """
    delta_m = check.number(delta_m, "delta_m", above=0)
    values = check.vector(magnitudes, "magnitudes", least=10)
    steps, counts = np.unique(np.floor(values / delta_m + 0.5 + 1e-9), return_counts=True)
    if np.ptp(values) == 0:
        raise ValueError("All magnitudes are the same, so they show no completeness magnitude.")
    mode = steps[counts.argmax()] * delta_m
    return round(float(mode + check.number(correction, "correction")), 8)


def completeness_over_time(
    catalog: pd.DataFrame, *, window: int = 500, delta_m: float = 0.1, correction: float = 0.2
) -> xr.DataArray:
    """Estimate completeness in windows of ``window`` events, which overlap by about half.

    Each window is labeled by the time of its middle event. Below some 200 events a window the
    estimate jumps about by chance.
    """
    window = check.count(window, "window", least=10)
    time, magnitude = columns(catalog, ["time", "magnitude"], least=window)
    one_history(catalog)
    order = np.lexsort((magnitude, time))
    time, magnitude = time[order], magnitude[order]
    spare = time.size - window
    firsts = np.linspace(0, spare, 1 + -(-2 * spare // window)).round().astype(int)
    options = {"delta_m": delta_m, "correction": correction}
    return xr.DataArray(
        [completeness(magnitude[first : first + window], **options) for first in firsts],
        coords={"time": time_variable("time", time[firsts + window // 2])},
        name="mc",
        attrs={"units": "magnitude", "window": window, "catalog": source(catalog), **options},
    )


def rounding_step(magnitudes: np.ndarray) -> float:
    """Tell whether magnitudes were rounded to 0.1, to 0.01, or (0) not at all."""
    for step in (0.1, 0.01):
        if np.abs(magnitudes / step - np.round(magnitudes / step)).max() < 1e-4:
            return step
    return 0.0

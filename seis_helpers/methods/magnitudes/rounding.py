"""The step in which a catalog writes its magnitudes."""

import numpy as np
from numpy.typing import ArrayLike

from ... import _checks as check
from ..._checks import Floats

MOST = 0.7  # catalogs mix their sources, so a step counts if this share of the magnitudes fit it
ENOUGH = 30  # fewer magnitudes can fit an unusual step by chance


def rounding_step(magnitudes: ArrayLike) -> float:
    """Give the step to which most magnitudes were rounded, or 0 if they were not rounded.

    >>> rounding_step([4.1, 4.5, 5.0, 4.8, 6.23]), rounding_step([2.31, 2.07, 3.5])
    (0.1, 0.01)
    """
    values = check.vector(magnitudes, "magnitudes")
    for step in (1.0, 0.5, 0.25, 0.2, 0.1, 0.05, 0.01):
        share = share_on_steps(values, step)
        if share >= MOST if step in (0.1, 0.01) else share == 1 and values.size >= ENOUGH:
            return step
    return 0.0


def share_on_steps(values: Floats, step: float) -> float:
    return float(np.mean(np.abs(values / step - np.round(values / step)) < 1e-4))


def step_numbers(values: Floats, step: float) -> Floats:
    """Count each value in whole steps from 0. A value halfway between two goes up."""
    return np.floor(values / step + 0.5 + 1e-9)


def misfit(values: Floats, mc: float, delta_m: float) -> str:
    """Say how the magnitudes fail to come in steps of ``delta_m`` from ``mc``, or nothing."""
    found = rounding_step(values)
    too_coarse = found > delta_m + 1e-9 and values.size >= 10
    if not too_coarse and (not delta_m or share_on_steps(values - mc, delta_m) >= MOST):
        return ""
    if abs(found - delta_m) < 1e-9:
        return (
            f"mc = {mc:g} lies between two steps of delta_m = {delta_m:g}, which biases b. "
            f"Pass mc={values.min():g}, the lowest magnitude that is used."
        )
    written = f"come in steps of {found:g}" if found else "are not rounded"
    return (
        f"The magnitudes {written}, but delta_m is {delta_m:g}, which can bias b. "
        f"Pass delta_m={found:g}."
    )

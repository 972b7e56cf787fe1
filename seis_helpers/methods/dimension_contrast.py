"""Compare the correlation dimensions of two sets of areas, with equally many events in each."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats
from scipy.spatial.distance import pdist

from .._table import columns
from .._time import DAY, YEAR_DAYS
from ._events import unit_vectors
from .correlation_dimension import chords, log_slope
from .pooling import Estimate


def lasting_dimension(events: pd.DataFrame, *, count: int, radii: ArrayLike, years: float) -> float:
    """Average the correlation dimension over sets of ``count`` events, or give NaN if too few.

    The events are dealt into sets in their order of time, like cards, so no seed is needed. Only
    pairs over ``years`` apart count (Theiler 1986). Declustering misses some aftershocks, and
    their pairs would make a quiet area look more clustered than a busy one with the same faults.
    """
    if len(events) < count:
        return np.nan
    time, lon, lat = columns(events, ["time", "longitude", "latitude"], least=2)
    km = np.sort(np.asarray(radii, dtype=float))
    days, points = ((time - time.min()) / DAY)[:, None], unit_vectors(lon, lat)
    steps = np.linspace(0, time.size - 1, time.size // count * count).round().astype(int)
    pairs = []
    for rows in time.argsort(kind="stable")[steps].reshape(count, -1).T:
        distances = pdist(points[rows])[pdist(days[rows]) > years * YEAR_DAYS]
        pairs.append((distances[:, None] <= chords(km)).sum(axis=0))
    # Half a pair takes the bias out of the logarithm of a small count, and allows a count of 0.
    return float(log_slope(km, np.add(pairs, 0.5)).mean()) if np.any(pairs) else np.nan


def mean_difference(first: ArrayLike, second: ArrayLike, *, alpha: float = 0.05) -> Estimate:
    """Subtract the second mean from the first, with Welch's interval. NaN values are left out."""
    one, other = (pd.Series(np.asarray(x, dtype=float)).dropna() for x in (first, second))
    difference = float(one.mean() - other.mean())
    if min(one.size, other.size) < 2 or not one.var() + other.var():
        return Estimate(difference, np.nan, np.nan)
    low, high = stats.ttest_ind(one, other, equal_var=False).confidence_interval(1 - alpha)
    return Estimate(difference, float(low), float(high))

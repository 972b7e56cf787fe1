"""Window declustering: each mainshock claims the smaller events near it in space and time."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from .. import _checks as check
from .._checks import Floats
from .._table import columns, surrogate_codes
from .._time import DAY, YEAR_DAYS
from ._events import least_cosine, unit_vectors

_BLOCK = 4096  # events whose windows are worked out together


def _gardner_knopoff(m: Floats) -> tuple[Floats, Floats]:
    days = 10 ** np.where(m < 6.5, 0.5409 * m - 0.547, 0.032 * m + 2.7389)
    return 10 ** (0.1238 * m + 0.983), days


def _gruenthal(m: Floats) -> tuple[Floats, Floats]:
    m = np.maximum(m, 0)  # the square roots have no value much below M 0
    days = np.where(m < 6.5, np.exp(np.sqrt(0.62 + 17.32 * m) - 3.95), 10 ** (2.8 + 0.024 * m))
    return np.exp(1.77 + np.sqrt(0.037 + 1.02 * m)), days


def _uhrhammer(m: Floats) -> tuple[Floats, Floats]:
    return np.exp(0.804 * m - 1.024), np.exp(1.235 * m - 2.87)


def _chen_hu(m: Floats) -> tuple[Floats, Floats]:
    return 10 ** ((m - 3.46) / 1.84), YEAR_DAYS * np.select([m < 7, m < 8], [1, 5], 10)


# Each gives the window's radius in km and its length in days.
WINDOWS: dict[str, Callable[[Floats], tuple[Floats, Floats]]] = {
    "gardner_knopoff": _gardner_knopoff,
    "gruenthal": _gruenthal,
    "uhrhammer": _uhrhammer,
    "chen_hu": _chen_hu,
}


def decluster(
    catalog: pd.DataFrame, *, window: str = "gardner_knopoff", foreshock_fraction: float = 1.0
) -> pd.Series:
    """Flag the mainshocks: a Boolean Series on the catalog's index, true for the events kept.

    Events are taken largest first, and earliest first among equals. Each one that is still free
    is kept, and removes the free events within its window, edges included. A removed event opens
    no window. Depth is ignored, and each ``surrogate``, if there are any, is treated on its own.

    ``window`` is ``gardner_knopoff``, ``gruenthal`` (wider; held at its M 0 size below M 0),
    ``uhrhammer`` (narrower for small events) or ``chen_hu``. The last was made for M ≥ 5 in North
    China: 1, 5 or 10 years below M 7, below M 8 and from M 8, and L km, where
    M = 3.46 + 1.84 lg L. The window also reaches back in time by ``foreshock_fraction`` of its
    length; Chen and Hu remove only aftershocks, which is a fraction of 0.

    Windows remove small events more often than large ones, so a declustered catalog has a lower
    b-value, and it is not thereby a Poisson process.

    >>> events = pd.DataFrame(
    ...     {
    ...         "time": pd.to_datetime(["2000-01-01", "2000-01-05", "2000-02-01", "2009-01-01"]),
    ...         "latitude": 30.0,
    ...         "longitude": 100.0,
    ...         "magnitude": [4.0, 6.0, 5.0, 4.5],
    ...     }
    ... )
    >>> events[decluster(events)]["magnitude"].tolist()
    [6.0, 4.5]
    >>> decluster(events, foreshock_fraction=0).tolist()
    [True, True, False, True]
    """
    size = WINDOWS[check.choice(window, WINDOWS, "window")]
    if check.not_negative(foreshock_fraction, "foreshock_fraction") > 1:
        raise ValueError(f"foreshock_fraction must be from 0 to 1, not {foreshock_fraction!r}.")
    time, lon, lat, magnitude = columns(catalog, ["time", "longitude", "latitude", "magnitude"])
    codes, _ = surrogate_codes(catalog)
    # Position settles the last ties, so that the order of the rows never does.
    order = np.lexsort((lon % 360, lat, time, codes))
    kept = np.empty(len(catalog), dtype=bool)
    for rows in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1):
        points = unit_vectors(lon[rows], lat[rows])
        kept[rows] = _mainshocks(time[rows], points, magnitude[rows], size, foreshock_fraction)
    return pd.Series(kept, index=catalog.index, name="mainshock")


def _mainshocks(
    time: np.ndarray,
    points: Floats,
    magnitude: Floats,
    size: Callable[[Floats], tuple[Floats, Floats]],
    foreshock_fraction: float,
) -> np.ndarray:
    """Decluster events sorted by time, in which every time window is one slice."""
    ticks = time.astype(np.int64)
    free = np.ones(len(time), dtype=bool)
    kept = np.zeros(len(time), dtype=bool)
    largest_first = np.argsort(-magnitude, kind="stable")
    for done in range(0, len(time), _BLOCK):
        block = largest_first[done : done + _BLOCK]
        block = block[free[block]]
        km, days = size(magnitude[block])
        length = days * DAY.astype(float)
        starts = ticks.searchsorted(ticks[block] - (length * foreshock_fraction).astype(np.int64))
        stops = ticks.searchsorted(ticks[block] + length.astype(np.int64), side="right")
        windows = (values.tolist() for values in (block, starts, stops, least_cosine(km)))
        for event, start, stop, cosine in zip(*windows, strict=True):
            if free[event]:
                kept[event] = True
                free[start:stop] &= points[start:stop].dot(points[event]) < cosine
    return kept

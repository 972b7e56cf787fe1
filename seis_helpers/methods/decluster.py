"""Window declustering: each mainshock claims the smaller events near it in space and time."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
import pandas as pd

from .. import _checks as check
from .._checks import Floats
from .._table import columns, surrogate_codes
from .._time import DAY, YEAR_DAYS
from ._events import least_cosine, unit_vectors
from ._neighbors import Cubes
from .clusters import find_clusters

_BLOCK = 4096  # events whose windows are worked out together
_PAIRS = 2**17  # and the distances measured for them, which bounds the work in a dense swarm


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
    catalog: pd.DataFrame,
    *,
    method: str = "window",
    window: str = "gardner_knopoff",
    foreshock_fraction: float = 1.0,
    threshold: float | None = None,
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
    if check.choice(method, ["window", "nearest_neighbor"], "method") == "nearest_neighbor":
        return find_clusters(catalog, threshold=threshold).background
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
    """Decluster events sorted by time, a block of the largest that are left at a time."""
    ticks = time.astype(np.int64)
    largest_first = np.argsort(-magnitude, kind="stable")
    rank = np.empty_like(largest_first)
    rank[largest_first] = np.arange(rank.size)
    kept = np.ones(len(time), dtype=bool)
    done, step, cubes = 0, _BLOCK, None
    while done < rank.size:
        block = largest_first[done : done + step]
        block = block[kept[block]]
        if not block.size:
            done, step = done + step, _BLOCK
            continue
        km, days = size(magnitude[block])
        cosine, length = least_cosine(km), days * DAY.astype(float)
        reach = np.sqrt(2 - 2 * cosine.min()) + 1e-6
        if cubes is None or not 0.6 * cubes.reach < reach <= cubes.reach:
            cubes = Cubes(points, np.flatnonzero(kept & (rank >= done)), reach)
        starts = ticks.searchsorted(ticks[block] - (length * foreshock_fraction).astype(np.int64))
        stops = ticks.searchsorted(ticks[block] + length.astype(np.int64), side="right")
        served, owner, rows = cubes.pairs(block, starts, stops, _PAIRS)
        done = rank[block[served - 1]] + 1
        step = _BLOCK if served == block.size else min(4 * served, _BLOCK)

        free = np.flatnonzero(kept[rows])
        owner, rows = owner[free], rows[free]
        near = np.einsum("ij,ij->i", points[block[owner]], points[rows]) >= cosine[owner]
        mains, rows = block[owner[near]], rows[near]
        smaller = rank[rows] > rank[mains]
        mains, rows = mains[smaller], rows[smaller]
        # Only claims within the block depend on their order: a removed event makes none.
        inner = rank[rows] < done
        claimants, claimed = mains[inner], rows[inner]
        edges = np.flatnonzero(np.diff(claimants, prepend=-1, append=-1)).tolist()
        for first, last in pairwise(edges):
            if kept[claimants[first]]:
                kept[claimed[first:last]] = False
        kept[rows[kept[mains]]] = False
    return kept

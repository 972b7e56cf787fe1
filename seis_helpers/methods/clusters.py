"""Clusters of events, joined by the links to their nearest neighbors that are unusually short."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from .. import _checks as check
from .._table import columns
from ._threshold import find_threshold
from .proximity import nearest_neighbors


@dataclass(frozen=True, eq=False)
class Clusters:
    """What :func:`find_clusters` returns. The Series and the table are on the catalog's index."""

    threshold: float
    cluster: pd.Series = field(repr=False)
    background: pd.Series = field(repr=False)
    mainshock: pd.Series = field(repr=False)
    neighbors: pd.DataFrame = field(repr=False)


def find_clusters(
    catalog: pd.DataFrame,
    *,
    threshold: float | None = None,
    causal: bool = False,
    b: float = 1.0,
    d: float = 1.6,
    min_distance: float = 0.1,
) -> Clusters:
    """Group events into clusters by their nearest neighbors (Zaliapin and Ben-Zion 2013)."""
    if threshold is not None:
        threshold = check.number(threshold, "threshold")
    if check.flag(causal, "causal") and threshold is None:
        raise ValueError(
            "With causal=True, give a threshold: one taken from the whole catalog would depend on "
            "later events. Take it from find_clusters(earlier_events).threshold."
        )
    time, lon, lat, magnitude = columns(catalog, ["time", "longitude", "latitude", "magnitude"])
    # Position settles the last ties, so that the order of the rows never does.
    order = np.lexsort((lon % 360, lat, -magnitude, time))
    neighbors = nearest_neighbors(catalog.iloc[order], b=b, d=d, min_distance=min_distance)
    parent, proximity = neighbors["parent"].to_numpy(), neighbors["log10_proximity"].to_numpy()
    if threshold is None:
        threshold = find_threshold(proximity[parent >= 0])
    linked = proximity < threshold

    root = np.where(linked, parent, np.arange(parent.size))
    while (linked[root]).any():
        root = root[root]
    cluster = (~linked).cumsum()[root] - 1
    largest_first = np.argsort(-magnitude[order], kind="stable")
    mainshock = np.zeros_like(linked)
    mainshock[largest_first[np.unique(cluster[largest_first], return_index=True)[1]]] = True

    back = order.argsort()
    return Clusters(
        threshold=threshold,
        cluster=pd.Series(cluster[back], catalog.index, name="cluster"),
        background=pd.Series(~linked[back], catalog.index, name="background"),
        mainshock=pd.Series(mainshock[back], catalog.index, name="mainshock"),
        neighbors=neighbors.assign(parent=np.where(parent < 0, -1, order[parent])).iloc[back],
    )

"""Calls of the tools that tell aftershocks from the background."""

from . import result
from .base import catalog

TAKE_NO_INPUT = ["ClusterWarning"]
MEANINGFUL = {"plot.proximity": {"NaN", "surrogates"}}


def methods(year):
    table = {"catalog": catalog(year)}
    return {
        "nearest_neighbors": table,
        "find_clusters": table | {"threshold": -4},
        "rate_trend": table | {"start": year, "end": year + 8},
    }


def plots(year):
    return {
        "proximity": {"neighbors": result("nearest_neighbors", year), "threshold": -4},
        "rate_trend": {"trend": result("rate_trend", year)},
    }

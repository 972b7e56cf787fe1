"""Calls of the correlation dimension."""

from . import result
from .base import catalog


def methods(year):
    return {"correlation_dimension": {"catalog": catalog(year), "radii": [30, 60, 120]}}


def plots(year):
    return {"pair_counts": {"result": result("correlation_dimension", year)}}

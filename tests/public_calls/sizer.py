"""The call of the calibrated SiZer map."""

from .base import catalog

LABELED = ["event_sizer"]


def methods(year):
    options = {"start": year, "end": year + 8, "bandwidths": [300, 900], "surrogates": 19, "rng": 0}
    return {"event_sizer": {"catalog": catalog(year)} | options}

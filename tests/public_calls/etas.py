"""Calls of space-time ETAS and of the Omori fit."""

from functools import cache

import numpy as np

import seis_helpers as sh

from . import result
from .base import BOX

MODEL = {"mu": 0.03, "region": BOX, "mc": 4, "alpha": 1.2, "d": 5}


@cache
def methods(year=1990):
    span = {"start": year, "end": year + 8}
    events = sh.simulate_etas(sh.SpaceEtas(**MODEL), **span, rng=3).iloc[:, :5]
    # Single precision holds these positions exactly.
    place = ["longitude", "latitude"]
    events[place] = (events[place] * 32).round() / 32
    return {
        "SpaceEtas": MODEL,
        "fit_space_etas": {"catalog": events, "mc": 4, "region": BOX} | span,
        "fit_omori": {"days": (np.geomspace(0.1, 50, 80) - 0.09).round(3), "start": 0, "end": 50},
    }


@cache
def plots(year=1990):
    return {
        "omori_decay": {"fit": result("fit_omori", year)},
        "background_map": {"fit": result("fit_space_etas", year)},
    }

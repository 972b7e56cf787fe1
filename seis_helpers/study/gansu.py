"""Study 5's bookkeeping: waits, magnitude scales, and the same methods on another sequence."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from .._checks import Floats, Rng, count, number, vector
from .._table import column, columns
from .._time import DAY, YEAR_DAYS
from ..methods.setar import select_setar
from ..methods.setar_model import Setar
from ..methods.setar_skill import LinearityTest, linearity_test, rolling_forecasts
from ..methods.spline import Spline, fit_spline
from .show import say

MONTH = DAY * YEAR_DAYS / 12
FEWEST = 25
# These keep a reader's large catalog to a few seconds.
MOST_EVENTS, MOST_FORECASTS = 2000, 200


@contextmanager
def said_warnings() -> Iterator[None]:
    """Show the warnings of a block as sentences, each once."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        yield
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        say(f"**Warning.** {message}")


def waits(events: pd.DataFrame) -> Floats:
    """Give the months between successive events."""
    (time,) = columns(events, ["time"], least=2)
    return np.diff(np.sort(time)) / MONTH


def active_periods(events: pd.DataFrame, periods: int) -> list[list[int]]:
    """Cut a catalog at its longest gaps, and give each period's first and last year."""
    (time,) = columns(events, ["time"], least=count(periods, "periods", least=2))
    years = pd.DatetimeIndex(np.sort(time)).year.to_numpy()
    cuts = np.sort(np.argsort(-waits(events))[: periods - 1]) + 1
    return [[int(part[0]), int(part[-1])] for part in np.split(years, cuts)]


def response_test(
    events: pd.DataFrame, triggers: pd.DataFrame, *, months: float
) -> tuple[int, float, float]:
    """Count the triggers that an event follows within ``months``; give also chance's mean, and p.

    Chance slides all the events together around the common span, as on a circle, which keeps
    their clusters. The 2,000 shifts are evenly spaced and include none at all.
    """
    months = number(months, "months", above=0)
    (time,), (trigger,) = columns(events, ["time"]), columns(triggers, ["time"])
    origin = min(time.min(), trigger.min())
    time, trigger = np.sort((time - origin) / MONTH), (trigger - origin) / MONTH
    # The last trigger's window must end before the circle closes, so a day is added.
    span = max(time.max(), trigger.max()) + months + DAY / MONTH
    moved = (trigger - np.linspace(0, span, 2000, endpoint=False)[:, None]) % span
    following = np.append(time, time[0] + span)[np.searchsorted(time, moved, side="right")]
    followed = (following - moved <= months).sum(axis=1)
    return int(followed[0]), float(followed.mean()), float(np.mean(followed >= followed[0]))


def magnitude_differences(events: pd.DataFrame, other: pd.DataFrame) -> Floats:
    """Give M here minus M in ``other``, for each event with a match within a day and a degree.

    The largest match counts, since a date alone cannot tell an event from its aftershocks.
    """
    time, lon, lat, magnitude = columns(other, ["time", "longitude", "latitude", "magnitude"])
    differences = []
    for event in events.assign(time=column(events, "time")).itertuples():
        near = np.hypot(lon - event.longitude, lat - event.latitude) <= 1
        near &= np.abs(time - event.time.to_datetime64()) <= DAY
        if near.any():
            differences.append(event.magnitude - magnitude[near].max())
    if not differences:
        raise ValueError("The catalogs share no event, so their scales cannot be compared.")
    return np.array(differences)


def beats(error: float, rival: float, p_value: float, alpha: float) -> bool | None:
    """Say whether an error is significantly less (True) or more (False) than a rival's."""
    return bool(error < rival) if p_value <= alpha else None


def histogram_spline(months: ArrayLike) -> tuple[Spline, Floats, Floats]:
    """Fit the paper's spline, in months, to 32 bins of waits; give the centers and counts too."""
    months = vector(months, "waits", least=FEWEST - 1)
    counts, edges = np.histogram(months, 32, (0, number(months.max(), "the longest wait", above=0)))
    centers = (edges[1:] + edges[:-1]) / 2
    return fit_spline(centers, counts, knots=edges[12]), centers, counts.astype(float)


@dataclass(frozen=True, eq=False)
class Rerun:
    """The magnitude methods on one sequence, whose ln M is ``model.x``."""

    events: pd.DataFrame
    model: Setar
    interval: xr.Dataset
    linearity: LinearityTest
    rolling: xr.Dataset


def rerun(events: pd.DataFrame, *, max_delay: int, draws: int, rng: Rng) -> Rerun:
    """Search, forecast and test on the last 2,000 events; roll over at most the last 200."""
    time, magnitude = columns(events, ["time", "magnitude"], least=FEWEST)
    rows = np.argsort(time, kind="stable")[-MOST_EVENTS:]
    if magnitude[rows].min() <= 0:
        raise ValueError("The model is for ln M, which needs M above 0. Raise min_magnitude.")
    x = np.log(magnitude[rows])
    model = select_setar(x, max_delay=max_delay)
    return Rerun(
        events.iloc[rows],
        model,
        model.forecast_interval(5, rng=rng),
        linearity_test(x, max_delay=max_delay, draws=draws, rng=rng),
        rolling_forecasts(x, first=max(20, x.size - MOST_FORECASTS), max_delay=max_delay),
    )

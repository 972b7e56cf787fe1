"""Find the same earthquakes in two catalogs, and a change of magnitude scale between them."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.stats import norm

from .. import _checks as check
from .._checks import Floats
from .._table import columns, source
from .._time import Times
from ._events import EARTH_RADIUS_KM, one_history, unit_vectors

LEAST_PAIRS = 10  # on each side of a step
EDGE = 0.05  # and this share of the pairs, so that a few odd events at an end make no step


def match_catalogs(
    first: pd.DataFrame, second: pd.DataFrame, *, seconds: float = 30, km: float = 100
) -> pd.DataFrame:
    """Pair the events that two catalogs both list, each event at most once.

    Where an event has several candidates, the closest pair is made first. Closeness is
    (time apart / ``seconds``)² + (distance / ``km``)². Magnitudes play no part in it.

    Parameters
    ----------
    first, second : pandas.DataFrame
        Two catalogs, both in UTC.
    seconds, km : float
        The most that two origin times, and two epicenters, of one earthquake may differ.
        Tighten them for dense local catalogs, and widen them for events before about 1960.

    Returns
    -------
    pandas.DataFrame
        One row a pair, in order of time. ``first`` and ``second`` are row positions, for
        ``iloc``. ``seconds`` and ``magnitude_difference`` are first − second, and ``km`` is the
        distance between the epicenters. It is empty if the catalogs share no event.

    Examples
    --------
    >>> from seis_helpers import load_catalog, select
    >>> ours = select(load_catalog("california"), start=1992, end=1993, min_magnitude=7)
    >>> theirs = ours.assign(magnitude=ours["magnitude"] - 0.2)[::-1]
    >>> match_catalogs(ours, theirs)
       first  second  seconds   km  magnitude_difference
    0      0       1      0.0  0.0                   0.2
    1      1       0      0.0  0.0                   0.2
    """
    seconds = check.number(seconds, "seconds", above=0, below=1e9)
    km = check.number(km, "km", above=0)
    time_a, place_a, magnitude_a = _events(first)
    time_b, place_b, magnitude_b = _events(second)

    a, b = _close_in_time(time_a, time_b, seconds)
    lag = (time_a[a] - time_b[b]) / np.timedelta64(1, "s")
    chord = np.linalg.norm(place_a[a] - place_b[b], axis=1)
    distance = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1))
    cost = (lag / seconds) ** 2 + (distance / km) ** 2
    # Ties go to the earlier and then the larger event, so the order of the rows does not matter.
    order = np.lexsort((-magnitude_b[b], -magnitude_a[a], time_b[b], time_a[a], cost))
    order = order[distance[order] <= km]
    kept = order[_each_once(a[order], b[order])]
    kept = kept[np.argsort(time_a[a[kept]], kind="stable")]
    return pd.DataFrame(
        {
            "first": a[kept],
            "second": b[kept],
            "seconds": lag[kept],
            "km": distance[kept],
            "magnitude_difference": (magnitude_a[a[kept]] - magnitude_b[b[kept]]).round(10),
        }
    )


def _events(catalog: pd.DataFrame) -> tuple[Times, Floats, Floats]:
    time, lon, lat, magnitude = columns(catalog, ["time", "longitude", "latitude", "magnitude"])
    one_history(catalog)
    return time, unit_vectors(lon, lat), magnitude


def _close_in_time(a: Times, b: Times, seconds: float) -> tuple[np.ndarray, np.ndarray]:
    """List the rows of every pair of times that lie at most ``seconds`` apart."""
    order, reach = np.argsort(b), np.timedelta64(round(seconds * 1e6), "us")
    low = np.searchsorted(b[order], a - reach)
    counts = np.searchsorted(b[order], a + reach, side="right") - low
    check.within_limit(10 * counts.sum(), "values in one array", "Lower seconds.")
    places = np.arange(counts.sum()) + np.repeat(low + counts - counts.cumsum(), counts)
    return np.repeat(np.arange(a.size), counts), order[places]


def _each_once(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Go through the pairs in order, and keep those whose events are both still free."""
    taken_a, taken_b, keep = set(), set(), np.zeros(a.size, dtype=bool)
    for position, (i, j) in enumerate(zip(a.tolist(), b.tolist(), strict=True)):
        if i not in taken_a and j not in taken_b:
            taken_a.add(i)
            taken_b.add(j)
            keep[position] = True
    return keep


@dataclass(frozen=True, eq=False)
class MagnitudeStep:
    """The clearest change in the difference between two catalogs' magnitudes.

    ``time`` is that of the first pair after the change. ``before`` and ``after`` are the means of
    first − second, and ``size`` is after − before. ``times`` and ``differences`` hold the ``n``
    pairs, and ``catalogs`` the two names.
    """

    time: pd.Timestamp
    size: float
    p_value: float
    before: float
    after: float
    n: int
    catalogs: tuple[str, str]
    times: Times = field(repr=False)
    differences: Floats = field(repr=False)


def magnitude_step(
    first: pd.DataFrame, second: pd.DataFrame, *, seconds: float = 30, km: float = 100
) -> MagnitudeStep:
    """Find the date at which one catalog's magnitudes shift most clearly against another's.

    An earthquake has one size, so such a step is a change in how magnitudes were measured. It
    does not tell which of the two catalogs changed: compare each with a third. The p-value allows
    for the search over dates, and for runs of similar differences, as in a sequence of
    aftershocks. A slow drift also gives a small p-value, so look at the plot.

    Parameters
    ----------
    first, second : pandas.DataFrame
        Two catalogs that share at least 20 events. To look for a second step, select the years
        on one side of the first.
    seconds, km : float
        As for :func:`match_catalogs`.

    Returns
    -------
    MagnitudeStep
        With ``time``, ``size`` (after − before, of first − second) and ``p_value``.

    Examples
    --------
    Plant a step of 0.3 in a real catalog, and find it again:

    >>> from seis_helpers import load_catalog, select
    >>> real = select(load_catalog("california"), start=1970, min_magnitude=5)
    >>> changed = real.assign(magnitude=real["magnitude"] + 0.3 * (real["time"] >= "1992"))
    >>> step = magnitude_step(changed, real)
    >>> step.time.year, round(step.size, 2), step.p_value < 0.001
    (1992, 0.3, True)
    """
    pairs = match_catalogs(first, second, seconds=seconds, km=km)
    n = len(pairs)
    if n < 2 * LEAST_PAIRS:
        raise ValueError(
            f"The catalogs share only {n} event(s), and this needs at least {2 * LEAST_PAIRS}. "
            "Check that they overlap and that both are in UTC, or raise seconds and km."
        )
    times = columns(first, ["time"])[0][pairs["first"]]
    differences = pairs["magnitude_difference"].to_numpy()
    edge = max(LEAST_PAIRS, round(EDGE * n))
    splits = np.arange(edge, n - edge + 1)
    splits = splits[times[splits] > times[splits - 1]]
    if not splits.size:
        raise ValueError("The shared events fall at too few times to show a step. Add more years.")

    # A wrong match can be several units off, and must not decide the date.
    tame = np.clip(differences, *np.quantile(differences, [0.01, 0.99], method="nearest"))
    sums = np.cumsum(tame - tame.mean())[splits - 1]
    scores = np.abs(sums) / np.sqrt(splits * (n - splits) / n)
    split = splits[scores.argmax()]
    spread = tame.std() * np.sqrt(_dispersion(tame, split))
    before, after = differences[:split].mean(), differences[split:].mean()
    return MagnitudeStep(
        time=pd.Timestamp(times[split]),
        size=float(after - before),
        p_value=_chance_of_largest(scores.max() / spread, edge / n) if spread > 1e-9 else 1.0,
        before=float(before),
        after=float(after),
        n=n,
        catalogs=(source(first), source(second)),
        times=times,
        differences=differences,
    )


def _dispersion(values: Floats, split: int) -> float:
    """Tell how much more the sums of √n neighbors scatter than those of independent values."""
    residuals = np.concatenate([side - side.mean() for side in np.split(values, [split])])
    if residuals.std() < 1e-9:
        return 1.0
    width = round(np.sqrt(values.size))
    sums = np.convolve(residuals, np.ones(width), mode="valid")
    return max(1.0, float(np.mean(sums**2) / width / residuals.var()))


def _chance_of_largest(z: float, edge: float) -> float:
    """Give the chance that some split scores ``z`` or more (Miller and Siegmund, 1982)."""
    if z < 1:
        return 1.0
    searched = 2 * np.log((1 - edge) / edge)
    return float(min(1, norm.pdf(z) * ((z - 1 / z) * searched + 4 / z)))

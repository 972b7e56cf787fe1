"""Simulated catalogs that show what chance alone would give.

Each function returns one table, with a ``surrogate`` column that the strain arrays turn into a
dimension. ``surrogates`` is a number of them, or a range of their numbers. Each has a random
stream of its own, so number 7 is the same whichever others are made with it.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
import pandas as pd

from .. import _checks as check
from .._checks import Floats, Rng
from .._table import COLUMNS, column, columns, source
from .._time import DAY, TimeLike, days_after, to_span
from .etas.model import Etas

Draw: TypeAlias = Callable[[np.random.Generator], dict[str, np.ndarray]]
PLACE = ("latitude", "longitude", "depth")


def simulate_etas(
    model: Etas,
    *,
    start: TimeLike,
    end: TimeLike,
    surrogates: int | range = 1,
    burn_in: float | None = None,
    max_magnitude: float | None = None,
    max_events: int = 1_000_000,
    trend: float = 1.0,
    epicenters: pd.DataFrame | None = None,
    rng: Rng = None,
) -> pd.DataFrame:
    """Simulate catalogs from an :class:`Etas` model, one generation of aftershocks at a time.

    The simulation begins ``burn_in`` days early (by default, the span's length): a catalog
    that starts with no past has a rising rate. ``max_magnitude`` replaces the model's, at the
    same productivity. A surrogate that passes ``max_events``, burn-in included, is an error.
    ``trend`` makes the background grow linearly to that multiple of μ by the end.

    The model has no space, so positions are NaN. Given a catalog as ``epicenters``, each
    sequence takes the position of one of its events.

    >>> model = Etas(mu=1, branching=0.5, alpha=1, c=0.01, p=1.5, beta=2.3, mc=3, max_magnitude=7)
    >>> simulate_etas(model, start=2000, end=2001, surrogates=3, rng=1)["surrogate"].nunique()
    3
    """
    if not isinstance(model, Etas):
        raise ValueError(f"model must be an Etas or come from fit_etas, not {model!r:.60}.")
    first, last = to_span(start, end)
    span = (last - first) / DAY
    lead = span if burn_in is None else check.not_negative(burn_in, "burn_in")
    top = model.max_magnitude if max_magnitude is None else max_magnitude
    check.number(top, "max_magnitude", above=model.mc)
    check.not_negative(trend, "trend")
    check.within_limit(check.count(max_events, "max_events"), "events", "Lower max_events.")
    places = {} if epicenters is None else _places(epicenters)

    def draw(generator: np.random.Generator) -> dict[str, np.ndarray]:
        days, magnitude, family = _cascade(model, span, lead, top, trend, max_events, generator)
        events = {"time": days_after(first, days), "magnitude": magnitude}
        if epicenters is not None:
            rows = generator.integers(len(epicenters), size=family.max(initial=0) + 1)[family]
            events |= {name: values[rows] for name, values in places.items()}
        return events

    expected = min(model.mean_rate, 10 * model.mu) * span * (1 + trend) / 2
    return _gather(draw, surrogates, rng, min(expected, max_events), "simulated ETAS")


def poisson_surrogates(
    catalog: pd.DataFrame,
    *,
    start: TimeLike,
    end: TimeLike,
    surrogates: int | range = 1,
    rng: Rng = None,
) -> pd.DataFrame:
    """Give the events of a span new times, drawn evenly over it.

    Their number, places and magnitudes stay, so only the clustering in time is lost.
    """
    first, last = to_span(start, end)
    (time,) = columns(catalog, ["time"])
    events = _events(catalog[(time >= first) & (time < last)])
    n = events["time"].size

    def draw(generator: np.random.Generator) -> dict[str, np.ndarray]:
        return events | {"time": days_after(first, generator.uniform(0, (last - first) / DAY, n))}

    return _gather(draw, surrogates, rng, n, f"simulated: {source(catalog)} with Poisson times")


def shuffled_surrogates(
    catalog: pd.DataFrame, *, surrogates: int | range = 1, rng: Rng = None
) -> pd.DataFrame:
    """Deal a catalog's magnitudes out anew over its fixed times and places.

    Event counts stay as they are, so this shows what the Gutenberg-Richter tail does alone.
    """
    events = _events(catalog)

    def draw(generator: np.random.Generator) -> dict[str, np.ndarray]:
        return events | {"magnitude": generator.permutation(events["magnitude"])}

    name = f"simulated: {source(catalog)} with shuffled magnitudes"
    return _gather(draw, surrogates, rng, len(catalog), name)


def seed_of(rng: Rng) -> int:
    """Reduce any ``rng`` to a whole number, from which every surrogate's stream is spawned."""
    if rng is None or isinstance(rng, np.random.Generator):
        return int(np.random.default_rng(rng).integers(2**63))
    return check.count(rng, "rng (a seed)", least=0)


def _places(catalog: pd.DataFrame) -> dict[str, np.ndarray]:
    columns(catalog, ["latitude", "longitude"])
    return {name: column(catalog, name, missing_ok=True) for name in PLACE if name in catalog}


def _events(catalog: pd.DataFrame) -> dict[str, np.ndarray]:
    """Take the standard columns, in an order that does not depend on that of the rows."""
    time, magnitude = columns(catalog, ["time", "magnitude"], least=2)
    if "surrogate" in catalog and catalog["surrogate"].nunique() > 1:
        raise ValueError("The catalog holds several surrogates already. Pass one of them.")
    events = {name: column(catalog, name, missing_ok=True) for name in PLACE if name in catalog}
    events |= {"magnitude": magnitude, "time": time}
    order = np.lexsort(list(events.values()))
    return {name: values[order] for name, values in events.items()}


def _gather(draw: Draw, surrogates: int | range, rng: Rng, size: float, name: str) -> pd.DataFrame:
    if not isinstance(surrogates, range):
        surrogates = range(check.count(surrogates, "surrogates"))
    check.count(len(surrogates), "surrogates")
    check.count(min(surrogates), "A surrogate's number", least=0)
    check.within_limit(size * len(surrogates), "events", "Make them in chunks, with ensemble().")
    seed = seed_of(rng)
    parts, total = [], 0
    for number in surrogates:
        events = draw(np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(number,))))
        order = np.argsort(events["time"], kind="stable")
        parts.append({key: values[order] for key, values in events.items()})
        check.within_limit(total := total + order.size, "events", "Use ensemble().")
    table = pd.DataFrame({key: np.concatenate([part[key] for part in parts]) for key in parts[0]})
    table = table.reindex(columns=list(COLUMNS))
    codes = np.repeat(np.arange(len(parts)), [part["time"].size for part in parts])
    table["surrogate"] = pd.Categorical.from_codes(codes, list(surrogates))
    table.attrs["name"] = name
    return table


def _cascade(
    model: Etas,
    span: float,
    lead: float,
    top: float,
    trend: float,
    max_events: int,
    generator: np.random.Generator,
) -> tuple[Floats, Floats, np.ndarray]:
    """Give the day, magnitude and background ancestor of each event in [0, span)."""

    def afford(events: float) -> None:
        if events > max_events:
            raise ValueError(
                f"A surrogate passed max_events = {max_events:,}, with a branching ratio of "
                f"{model.branching:.2f}. Lower the ratio or max_magnitude, or raise max_events."
            )

    peak = max(trend, 1)
    afford(expected := model.mu * peak * (lead + span))
    days = generator.uniform(-lead, span, generator.poisson(expected))
    days = days[generator.uniform(0, peak, days.size) < 1 + (trend - 1) * days.clip(0) / span]
    family = np.arange(days.size)
    step, k, q = model.delta_m, model.k, 1 - model.p
    generations, total = [], 0
    while True:
        share = generator.random(days.size) * np.expm1(-model.beta * (top - model.mc + step))
        excess = -np.log1p(share) / model.beta
        if step:
            excess = np.floor(excess / step) * step
        generations.append((days, np.round(model.mc + excess, 10), family))
        afford(total := total + days.size)
        if not days.size:
            break
        room = model.omori_integral(np.minimum(span - days, model.horizon))
        mean = k * np.exp(model.alpha * excess) * room
        afford(mean.sum() / 2)
        parent = np.repeat(np.arange(days.size), generator.poisson(mean))
        # Invert the integral of Omori's law.
        reached = generator.random(parent.size) * room[parent] / model.c**q
        delay = model.c * np.expm1(np.log1p(q * reached) / q if q else reached)
        days, family = days[parent] + delay, family[parent]
    days, magnitude, family = map(np.concatenate, zip(*generations, strict=True))
    seen = (days >= 0) & (days < span)
    return days[seen], magnitude[seen], family[seen]

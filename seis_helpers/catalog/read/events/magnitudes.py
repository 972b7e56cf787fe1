"""Magnitudes, from one column or from the first of several that has one."""

import re

import numpy as np
import pandas as pd

from ...._checks import Floats
from ..columns import looks
from ..columns.advice import argument, label
from ..columns.names import Given, Roles, hints_at, parse_name
from ..raw import Raw
from .cells import measured


def read_magnitudes(raw: Raw, roles: Roles, given: Given) -> tuple[Floats, np.ndarray | None]:
    """Give each event's magnitude and, if the columns are named after their scales, its scale."""
    first, *others = names = roles["magnitude"]
    spare = [name for name in looks.unused(raw, roles) if _like_magnitudes(raw.table[name])]
    # What cannot be read in a column that is not used costs no event.
    aside = Raw(raw.table, raw.layout, decimal=raw.decimal)
    columns = {name: measured(raw, name, "magnitude") for name in names}
    columns |= {name: measured(aside, name, "magnitude") for name in spare}
    columns = _without_fillers(columns, names, raw)

    values, source = columns[first], np.zeros(len(raw.table), dtype=int)
    for i, name in enumerate(others, 1):
        fill = np.isnan(values) & ~np.isnan(columns[name])
        values, source[fill] = np.where(fill, columns[name], values), i
    if source.any() and "magnitude" not in given:
        raw.notes.append(
            f"{np.count_nonzero(source)} event(s) have no {first}, and take the first of "
            f"{', '.join(others)} that they have; magnitude_type says which. To keep to one "
            f"scale, pass {argument(given, magnitude=first)}."
        )
    _note_spare(values, {name: columns[name] for name in spare}, names, raw, given)
    if not others and ("magnitude_type" in roles or parse_name(first)[0] != "scale"):
        return values, None
    scales = [re.sub(r"(?i)\s*[(\[].*|^(magnitude|mag|震级)[ _]?(?=m)", "", name) for name in names]
    return values, np.array(scales, dtype=object)[source]


def _like_magnitudes(column: pd.Series) -> bool:
    role = parse_name(str(column.name))[0]
    named = role in ("magnitude", "scale") or (not role and hints_at("magnitude", str(column.name)))
    return named and (not looks.cells(column) or looks.within(column, -10, 11))


def _without_fillers(columns: dict[str, Floats], used: list[str], raw: Raw) -> dict[str, Floats]:
    """Take a column's zeros for "none", if the same events are much larger on another scale."""
    result = dict(columns)
    for name, values in columns.items():
        if len(columns) > 1 and (zero := values == 0).any():
            largest = np.fmax.reduce([other[zero] for other in columns.values()])
            if np.mean(largest >= 1.5) >= 0.5:
                result[name] = np.where(zero, np.nan, values)
                if name in used:
                    raw.notes.append(f"In {name}, 0 is read as no magnitude of that scale.")
    return result


def _note_spare(
    values: Floats, spare: dict[str, Floats], used: list[str], raw: Raw, given: Given
) -> None:
    """Name the unused columns that would save events, or that may be a better choice."""
    lacking = np.isnan(values)
    helpful = [name for name, more in spare.items() if not np.isnan(more[lacking]).all()]
    strange = [n for n, more in spare.items() if not parse_name(n)[0] and not np.isnan(more).all()]
    if helpful:
        largest = np.nanmax([spare[name][lacking] for name in helpful])
        raw.notes.append(
            f"Events up to M {largest:g} have no {' or '.join(used)}, but have "
            f"{' or '.join(helpful)}. To keep them, pass "
            f"{argument(given, magnitude=[*map(label, used + helpful)])}."
        )
    elif strange and "magnitude" not in given:
        raw.notes.append(
            f"The magnitude is read from {used[0]!r}, and {', '.join(map(repr, strange))} may hold "
            f"one too. To use that, pass {argument(given, magnitude=strange[0])}."
        )

"""Look at the result for the signs of a misread, and name the columns that may be the cause."""

import numpy as np
import pandas as pd

from ...._table import COLUMNS
from ...._time import DAY, Times
from ..columns import looks
from ..columns.advice import argument, label
from ..columns.guess import run_of_parts
from ..columns.names import Given, Roles, hints_at, is_about_another, parse_name
from ..raw import Raw
from .clocks import PARTS
from .depths import as_height

# A handful of old events may well lack a time of day or a depth. With fewer than this, that is
# told only if an unused column could hold what is missing.
MANY = 10


def note_doubts(table: pd.DataFrame, local: Times, raw: Raw, roles: Roles, given: Given) -> None:
    """Add a note for each sign. ``local`` is the times as the file has them."""
    times = local[~np.isnat(local)]
    if times.size:
        _clock(times, raw, roles, given)
    if table["depth"].isna().all() and given.get("depth") != []:
        _depth(raw, roles, given)
    # A few rows under our own names are a selection that was saved, and may be any events.
    if len(table) >= MANY or not set(COLUMNS[1:]) <= set(raw.table.columns):
        _epoch(times, raw)
        _heights(table["depth"].to_numpy(), raw, roles, given)
        _zeros(table["magnitude"].to_numpy(), raw)


def _epoch(times: Times, raw: Raw) -> None:
    # In some zones, a count of 0 seconds falls on the day before.
    first, last = np.array(["1969-12-31", "1970-02-01"], dtype="datetime64[us]")
    if times.size and first <= times[0] < last and ((times >= first) & (times < last)).all():
        raw.notes.append(
            "All times fall in January 1970, as they do when a count of seconds is taken for "
            "a smaller unit. Check them against their source."
        )


def _heights(depths: np.ndarray, raw: Raw, roles: Roles, given: Given) -> None:
    above = np.count_nonzero(depths < 0)
    if "depth" in roles and above > 4 * np.count_nonzero(depths > 0):
        raw.notes.append(
            f"{above} of the {len(depths)} depths are negative, which means above sea level. If "
            f"they are heights, pass {as_height(roles['depth'][0], given)}."
        )


def _clock(times: Times, raw: Raw, roles: Roles, given: Given) -> None:
    ticks = times.view(np.int64)
    if ticks[0] % 60_000_000 or (ticks % 60_000_000).any():
        return
    free = [name for name in looks.unused(raw, roles) if not is_about_another(name)]
    if (ticks % DAY.astype(np.int64)).any():
        # The smaller parts of the clock may stand beside the last one that was found.
        if missing := [part for part in PARTS if part not in roles and part not in given]:
            last = next((roles[part][0] for part in reversed(PARTS) if part in roles), None)
            if last and (found := _parts_after(last, missing, free, raw)):
                seen = f"No time has {missing[0]}s"
                raw.notes.append(
                    f"{seen}. If they are in the file, pass {argument(given, **found)}."
                )
        return
    if given.get("time") == []:
        return
    seen = f"All {len(times)} time(s) are at midnight"
    if found := _unused_clock(free, raw, roles, given):
        names = ", ".join(repr(name) for role, name in found.items() if role != "date")
        raw.notes.append(
            f"{seen}. If the time of day is in {names}, pass {argument(given, **found)}."
        )
    elif len(times) >= MANY:
        raw.notes.append(f"{seen}: no time of day was found.")


def _unused_clock(free: list[str], raw: Raw, roles: Roles, given: Given) -> dict[str, str | int]:
    """Find the columns that would give the time of day, as entries of the columns option."""
    table = raw.table
    dated = next(roles[r][0] for r in ("date", "day", "day_of_year", "time", "year") if r in roles)
    date = {"date": label(dated)} if [dated] == roles.get("time") else {}
    clocks = [name for name in free if looks.like_clocks(table[name])]
    if not clocks and len(parts := _parts_after(dated, list(PARTS), free, raw)) > 1:
        return date | parts
    for name in free:
        chosen_against = parse_name(name)[0] and given.keys() & {"time", "date", "year"}
        if looks.like_stamps(table[name]) and not chosen_against and name not in clocks:
            clocks.append(name)
    # Digits alone, as in 060708, or hours with decimals, are a clock only beside the date.
    beside = [
        name for name in _after(dated, raw)[:1] if name in free and parse_name(name)[0] != "scale"
    ]
    strange = [name for name in free if not parse_name(name)[0] and hints_at("time", name)]
    clocks += [name for name in strange if looks.numbers(table[name]).size]
    packed = [name for name in beside if looks.within(table[name], 0, 2.4e8)]
    hour = _parts_after(dated, ["hour"], packed, raw)
    if not clocks and hour:
        return date | hour
    clocks += [name for name in packed if looks.numbers(table[name]).max() >= 100]
    return date | {"time": label(clocks[0])} if clocks else {}


def _after(name: str, raw: Raw) -> list[str]:
    names = list(raw.table.columns)
    return names[names.index(name) + 1 :]


def _parts_after(name: str, parts: list[str], free: list[str], raw: Raw) -> dict[str, str | int]:
    beside = []
    for other in _after(name, raw):
        if other not in free or parse_name(other)[0] not in (None, *PARTS):
            break
        beside.append(other)
    return {part: label(found) for part, found in run_of_parts(raw.table, beside, parts).items()}


def _depth(raw: Raw, roles: Roles, given: Given) -> None:
    table, names = raw.table, list(raw.table.columns)
    place = max(names.index(roles[role][0]) for role in ("latitude", "longitude"))

    def could_be(name: str) -> bool:
        if parse_name(name)[0] not in (None, "depth") or is_about_another(name):
            return False
        likely = hints_at("depth", name) or names.index(name) == place + 1
        return looks.within(table[name], -8e5 if likely else -800, 8e5 if likely else 800)

    found = [name for name in looks.unused(raw, roles) if could_be(name)]
    found.sort(key=lambda n: (not hints_at("depth", n), abs(names.index(n) - place - 1.25)))
    if found:
        role = "height" if hints_at("height", found[0]) else "depth"
        raw.notes.append(
            f"All depths are missing. If they are in {' or '.join(map(repr, found[:3]))}, pass "
            f"that name, as in {argument(given, **{role: label(found[0])})}."
        )
    elif len(table) >= MANY:
        raw.notes.append(
            f"All depths are missing. If that is right, pass {argument(given, depth=None)}."
        )


def _zeros(magnitudes: np.ndarray, raw: Raw) -> None:
    zeros = np.count_nonzero(magnitudes == 0)
    # Real events of M 0 have neighbors just above and below.
    if zeros > 1 and zeros > 2 * (np.count_nonzero(np.abs(magnitudes) <= 0.3) - zeros) + 1:
        raw.notes.append(
            f"{zeros} magnitudes are exactly 0, far more than lie just above or below it. Many "
            "agencies write 0 for no magnitude. If so, keep catalog[catalog['magnitude'] != 0]."
        )

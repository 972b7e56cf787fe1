"""Look at the result for the signs of a misread, and name the columns that may be the cause."""

from itertools import pairwise, takewhile

import numpy as np
import pandas as pd

from ...._table import COLUMNS
from ...._time import DAY, Times
from ..columns import looks
from ..columns.advice import argument, label
from ..columns.guess import run_of_parts
from ..columns.names import Given, Roles, hints_at, is_about_another, parse_name, zone_in
from ..raw import Raw, known
from .clocks import PARTS, from_column
from .depths import as_height
from .magnitudes import is_pile

# A handful of old events may well lack a time of day or a depth. With fewer than this, that is
# told only if an unused column could hold what is missing.
MANY = 10


def note_doubts(table: pd.DataFrame, local: Times, raw: Raw, roles: Roles, given: Given) -> None:
    """Add a note for each sign. ``local`` is the times as the file has them."""
    times, depths = local[~np.isnat(local)], table["depth"].to_numpy()
    if times.size and _at_midnight(times):
        _midnight(times, raw, roles, given)
    elif times.size:
        _other_clock(local, raw, roles, given)
    _other_parts(times, raw, roles, given)
    if not np.isnan(depths).all():
        _other_depth(raw, roles, given)
    elif given.get("depth") != []:
        _depth(raw, roles, given)
    if len(table) >= MANY or not _is_ours(raw):
        _epoch(times, raw)
        _heights(depths, raw, roles, given)
        _fillers(table["magnitude"].to_numpy(), raw)


def _is_ours(raw: Raw) -> bool:
    """Tell a table as write_catalog saves it. A few such rows may be any events, picked by hand."""
    in_utc = isinstance(raw.table.dtypes.get("time"), pd.DatetimeTZDtype)
    return (in_utc or "names" in raw.layout) and set(COLUMNS[1:]) <= set(raw.table.columns)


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


def _at_midnight(times: Times) -> bool:
    ticks, day = times.view(np.int64), DAY.astype(np.int64)
    return not (ticks[0] % day or (ticks % day).any())


def _free(raw: Raw, roles: Roles) -> list[str]:
    return [name for name in looks.unused(raw, roles) if not is_about_another(name)]


def _dated(roles: Roles) -> str:
    return next(roles[r][0] for r in ("date", "day", "day_of_year", "time", "year") if r in roles)


def _other_clock(local: Times, raw: Raw, roles: Roles, given: Given) -> None:
    """Name a second clock, unless it agrees with the first, or the first is known to be UTC."""
    used = [roles[role][0] for role in ("time", "hour") if role in roles] or [_dated(roles)]
    if given.keys() & {"time", "hour"} or zone_in(used[0]) == "UTC":
        return
    top = local[: looks.SAMPLE]
    for name in _free(raw, roles):
        if raw.table[name].dtype.kind in "iuf" or not looks.like_clocks(raw.table[name]):
            continue
        other = from_column(raw.table[name].iloc[: len(top)], Raw(raw.table))[0]
        if (abs(top - top.astype("M8[D]") - other) >= np.timedelta64(1, "s")).any():
            date = {"date": label(used[0])} if used[0] == _dated(roles) else {}
            raw.notes.append(
                f"The time of day is read from {used[0]!r}, and {name!r} may hold one too. To use "
                f"that, pass {argument(given, **date, time=label(name))}."
            )


def _other_parts(times: Times, raw: Raw, roles: Roles, given: Given) -> None:
    """Name the columns that may hold the missing parts of a time that is split over several."""
    parts = ["year", "month", "day", *PARTS]
    for before, part in pairwise(parts):
        if before not in roles or part in roles or part in given or part == "hour":
            continue
        if part == "month" and (times > times.astype("M8[Y]") + DAY).any():
            continue  # the year has decimals, or there is a day of the year
        missing = list(takewhile(lambda p: p not in roles, parts[parts.index(part) :]))
        free = _free(raw, roles)
        found = _parts_after(roles[before][0], missing, free, raw)
        for smaller in [] if found else [p for p in missing if p in PARTS[1:]]:
            named = [name for name in free if hints_at(smaller, name)]
            found |= run_of_parts(raw.table, named, [smaller])
        if found:
            raw.notes.append(
                f"No time has {part}s. If they are in the file, pass {argument(given, **found)}."
            )


def _midnight(times: Times, raw: Raw, roles: Roles, given: Given) -> None:
    free = _free(raw, roles)
    if given.get("time") == []:
        return
    seen = f"All {len(times)} time(s) are at midnight"
    if found := _unused_clock(free, raw, roles, given):
        names = ", ".join(repr(name) for role, name in found.items() if role != "date")
        raw.notes.append(
            f"{seen}. If the time of day is in {names}, pass {argument(given, **found)}."
        )
    elif len(times) >= MANY or any(
        not parse_name(name)[0] and looks.most_match(r"\W?\d.*", raw.table[name]) for name in free
    ):
        raw.notes.append(f"{seen}: no time of day was found.")


def _unused_clock(free: list[str], raw: Raw, roles: Roles, given: Given) -> dict[str, str | int]:
    """Find the columns that would give the time of day, as entries of the columns option."""
    table = raw.table
    dated = _dated(roles)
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
    clocks += [n for n in free if not parse_name(n)[0] and looks.may_be_packed_clocks(table[n])]
    return date | {"time": label(clocks[0])} if clocks else {}


def _after(name: str, raw: Raw) -> list[str]:
    names = list(raw.table.columns)
    return names[names.index(name) + 1 :]


def _parts_after(name: str, parts: list[str], free: list[str], raw: Raw) -> dict[str, str | int]:
    beside = []
    for other in _after(name, raw):
        if other not in free or parse_name(other)[0] not in (None, *parts):
            break
        beside.append(other)
    return {part: label(found) for part, found in run_of_parts(raw.table, beside, parts).items()}


def _depth(raw: Raw, roles: Roles, given: Given) -> None:
    table, names = raw.table, list(raw.table.columns)
    place = max(names.index(roles[role][0]) for role in ("latitude", "longitude"))

    def could_be(name: str) -> bool:
        if parse_name(name)[0] not in (None, "depth") or is_about_another(name):
            return False
        if "depth" in roles and not hints_at("depth", name):
            return False  # the file has a column for them, and it is empty
        likely = hints_at("depth", name) or names.index(name) == place + 1 or len(name) == 1
        return looks.within(table[name], -8e5 if likely else -800, 8e5 if likely else 800)

    found = [name for name in looks.unused(raw, roles) if could_be(name)]
    found.sort(key=lambda n: (not hints_at("depth", n), abs(names.index(n) - place - 1.25)))
    if found:
        role = "height" if np.median(looks.numbers(table[found[0]])) < 0 else "depth"
        raw.notes.append(
            f"All depths are missing. If they are in {' or '.join(map(repr, found[:3]))}, pass "
            f"that name, as in {argument(given, **{role: label(found[0])})}."
        )
    elif len(table) >= MANY:
        raw.notes.append(
            f"All depths are missing. If that is right, pass {argument(given, depth=None)}."
        )


def _other_depth(raw: Raw, roles: Roles, given: Given) -> None:
    """Name a second column of depths, unless it repeats the first, or the choice has been made."""
    chosen = [given, raw.layout.get("columns", {}), raw.layout.get("names", [])]
    if "depth" not in roles or any("depth" in choice for choice in chosen):
        return
    table, used = raw.table, roles["depth"][0]
    for name in _free(raw, roles):
        if parse_name(name)[0] == "depth" or hints_at("depth", name):
            values = looks.numbers(table[name])
            if values.size and not np.array_equal(values, looks.numbers(table[used])):
                raw.notes.append(
                    f"The depth is read from {used!r}, and {name!r} may hold one too. To use that, "
                    f"pass {argument(given, depth=name)}."
                )


def _fillers(magnitudes: np.ndarray, raw: Raw) -> None:
    for filler in known("fillers"):
        if is_pile(magnitudes, filler):
            raw.notes.append(
                f"{np.count_nonzero(magnitudes == filler)} magnitudes are exactly {filler}, far "
                f"more than lie just above or below it. Many agencies write {filler} for no "
                f"magnitude. If so, keep catalog[catalog['magnitude'] != {filler}]."
            )

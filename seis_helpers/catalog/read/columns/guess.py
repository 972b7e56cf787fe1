"""Guess the roles from the values and their usual order. This serves advice, and never a result."""

from itertools import pairwise

import pandas as pd

from ..raw import Raw
from . import looks
from .names import Roles, hints_at, is_about_another

_PARTS = {"year": (-9999, 2200), "month": (0, 12), "day": (0, 31)}
_PARTS |= {"hour": (0, 24), "minute": (0, 60), "second": (-1, 62)}
_COUNTS = [(1000, 2200), (1e8, 5e18)]  # decimal years; Unix time, or a time in digits alone


def guess_roles(raw: Raw, roles: Roles, missing: list[str]) -> dict[str, str]:
    table = raw.table
    free = [name for name in looks.unused(raw, roles) if not is_about_another(name)]
    found: dict[str, str] = {}
    if "time" in missing:
        found = _guess_time(table, free, has_clock=False) or {"time": "NAME"}
    elif "date" in missing:
        found = _guess_time(table, free, has_clock=True) or {"date": "NAME"}
    elif "month" in missing and not looks.within(table[roles["day"][0]], 0, 31):
        found = {"day_of_year": roles["day"][0]}
    elif "month" in missing:
        months = [name for name in free if looks.within(table[name], 0, 12)]
        found = {"month": months[0]} if months else {"day_of_year": roles["day"][0]}
    free = [name for name in free if name not in found.values() and looks.numbers(table[name]).size]
    decimal = [name for name in free if (looks.numbers(table[name]) % 1).any()]

    angles = [name for name in decimal if looks.within(table[name], -180, 360)]
    if "latitude" in missing and "longitude" in missing:
        for pair in [pair for a, b in pairwise(angles) for pair in ((a, b), (b, a))]:
            if looks.within(table[pair[0]], -90, 90):
                found |= {"latitude": pair[0], "longitude": pair[1]}
                break
    else:
        found |= {
            role: angles[0] for role in ("latitude", "longitude") if role in missing and angles
        }

    # Depth and magnitude mostly follow the position, in that order.
    placed = [found[role] for role in ("latitude", "longitude") if role in found]
    after = free[max(map(free.index, placed), default=-1) + 1 :]
    rest = [name for name in dict.fromkeys([*after, *free]) if name not in placed]
    wants_depth = bool(placed) and "depth" not in roles
    if "magnitude" in missing:
        usual = [*rest[1:2], *rest] if wants_depth else rest
        usual = [name for name in usual if looks.within(table[name], -3, 10)]
        usual.sort(key=lambda name: (not hints_at("magnitude", name), name not in decimal))
        found |= {"magnitude": usual[0]} if usual else {}
    depths = [n for n in rest[:2] if n not in found.values() and looks.within(table[n], -10, 800)]
    depths = [name for name in table if hints_at("depth", name)] or depths
    if wants_depth and depths:
        found["depth"] = depths[0]
    return found | {
        r: "NAME" for r in missing if r not in found and r not in ("time", "date", "month")
    }


def _guess_time(table: pd.DataFrame, free: list[str], *, has_clock: bool) -> dict[str, str]:
    dates = [name for name in free if looks.like_dates(table[name])]
    clocks = [name for name in free if looks.like_clocks(table[name]) and not has_clock]
    stamps = [name for name in free if looks.like_stamps(table[name]) and name not in dates]
    if stamps and not (dates and clocks):
        return {"date" if has_clock else "time": stamps[0]}
    if dates:
        after = [] if has_clock else free[free.index(dates[0]) + 1 :]
        if len(parts := run_of_parts(table, after, list(_PARTS)[3:])) > 1 and not clocks:
            return {"date": dates[0]} | parts
        clocks += [name for name in after[:1] if looks.within(table[name], 200, 2.4e7)]  # 050607
        return {"date": dates[0]} | ({"time": clocks[0]} if clocks else {})
    runs = [run_of_parts(table, free[i:], list(_PARTS)) for i in range(len(free))]
    year_third = ["day", "month", "year", *list(_PARTS)[3:]]
    turned = [run_of_parts(table, free[i:], year_third) for i in range(len(free))]
    runs += [run for run in turned if "year" in run and looks.within(table[run["year"]], 1e3, 3e3)]
    runs.sort(
        key=lambda run: (-len(run), not run or not looks.within(table[run["year"]], 1e3, 3e3))
    )
    if not runs or len(runs[0]) < 3:
        counts = [name for name in free if any(looks.within(table[name], *r) for r in _COUNTS)]
        return {"date" if has_clock else "time": counts[0]} if counts else {}
    if has_clock or clocks:
        return dict(list(runs[0].items())[:3]) | ({"time": clocks[0]} if clocks else {})
    return runs[0]


def run_of_parts(table: pd.DataFrame, names: list[str], parts: list[str]) -> dict[str, str]:
    """Pair the parts of a time with the columns in turn, for as long as the values fit."""
    found = {}
    for part, name in zip(parts, names, strict=False):
        whole = part == "second" or not (looks.numbers(table[name]) % 1).any()
        if not (whole and looks.within(table[name], *_PARTS[part])):
            break
        found[part] = name
    return found

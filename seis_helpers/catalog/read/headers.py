"""Which column holds what: by the caller's word, by the agency's layout, or by name."""

import numbers
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, TypeAlias

from ..._checks import choice
from .raw import known

Column: TypeAlias = str | int
Columns: TypeAlias = Mapping[str, Column | Sequence[Column] | None]
Roles: TypeAlias = dict[str, list[str]]  # only magnitude may have more than one column

WHEN = ("time", "date", "year", "month", "day", "day_of_year", "hour", "minute", "second")
LABELS = ("magnitude_type", "event_type", "id", "place")


def squash(name: object) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", str(name)).lower())


@cache
def _vocabulary() -> tuple[dict[str, str], list[str]]:
    roles = {name: role for role, names in known("names").items() for name in names}
    for scale in known("scales"):
        for form in ("{}", "mag{}", "{}mag", "magnitude{}", "震级{}"):
            roles.setdefault(form.format(scale), "scale")
    units = known("units")
    groups = [*units["depth"].values(), *units["reversed"].values(), units["other"]]
    groups += [units["km_in"], units["local_zones"]]
    return roles, [unit for group in groups for unit in group]


@lru_cache(maxsize=4096)
def parse_name(name: str) -> tuple[str | None, str, str]:
    """Split a column's name into its role (None if it has none), its stem and its unit.

    >>> parse_name("Focal depth [m]")
    ('depth', 'focaldepth', 'm')
    """
    roles, units = _vocabulary()
    text = re.sub(r"\.\d+$", "", unicodedata.normalize("NFKC", name[:100]))
    stem, *rest = re.split(r"[(\[]|(?i:(?=(?:utc|gmt) ?[+-]\d))", text, maxsplit=1)
    stem, unit = squash(stem), squash("".join(rest))
    if stem in roles:
        return roles[stem], stem, unit
    for ending in units:
        short = stem.removesuffix(ending)
        for base in (short, short.removesuffix("in")):
            role = roles.get(base)
            fits = role in ("latitude", "longitude", "depth", "time", "date") or ending == "value"
            if role and fits and (len(base) > 2 or not base.isascii()):
                return role, base, ending
    return None, stem, unit


def unique(names: Iterable[object]) -> list[str]:
    """Name every column, and number repeated names as pandas does."""
    result: dict[str, None] = {}
    seen: Counter[str] = Counter()
    for position, cell in enumerate(names, 1):
        base = name = str(cell).strip() or f"column {position}"
        while name in result:
            seen[base] += 1
            name = f"{base}.{seen[base]}"
        result[name] = None
    return list(result)


def check_columns(columns: Any) -> dict[str, list[Column]]:
    """Bring the ``columns`` option to one form: for each role, a list that may be empty."""
    if not isinstance(columns, Mapping):
        raise ValueError(
            f"columns must map our names to the file's, as in {{'magnitude': 'ML'}}, "
            f"not {columns!r:.80}."
        )
    result = {}
    for role, value in columns.items():
        choice(role, known("names"), "key of columns (our name comes first, then the file's)")
        listed = [] if value is None else value if isinstance(value, list | tuple) else [value]
        named = all(isinstance(v, str | numbers.Integral) and v is not True for v in listed)
        if not named or (len(listed) > 1 and role != "magnitude"):
            raise ValueError(
                f"columns[{role!r}] must be a column's name, its number from 1, or None, "
                f"not {value!r:.80}."
            )
        result[role] = list(listed)
    return result


def layout_of(names: Sequence[str]) -> dict[str, Any]:
    held = {squash(name) for name in names} | {parse_name(name)[1] for name in names}
    return next((layout for layout in known("layouts").values() if held >= set(layout["has"])), {})


def _lookup(wanted: Column, names: Sequence[str]) -> str | None:
    if not isinstance(wanted, str):
        return names[wanted - 1] if 1 <= wanted <= len(names) else None
    if wanted in names:  # mb and mB are different scales
        return wanted
    matches = [name for name in names if squash(name) == squash(wanted)]
    matches += [name for name in names if parse_name(name)[1] == squash(wanted)]
    return matches[0] if matches and squash(wanted) else None


def find_roles(names: Sequence[str], given: Mapping[str, list[Column]], where: str) -> Roles:
    """Give each role its column. ``where`` names the header in messages."""
    roles: Roles = {}
    listing = f"The columns are: {', '.join(names):.400}."
    for role, wanted in given.items():
        found = [_lookup(column, names) for column in wanted]
        if None in found:
            raise ValueError(
                f"columns asks for {wanted[found.index(None)]!r} as the {role}, "
                f"which is not in {where}. {listing}"
            )
        roles[role] = [name for name in found if name]
    taken = [name for found in roles.values() for name in found]
    if len(set(taken)) < len(taken):
        raise ValueError("columns gives one column twice. Give each role its own.")
    for role, wanted in check_columns(layout_of(names).get("columns", {})).items():
        found = [_lookup(column, names) for column in wanted]
        roles.setdefault(role, list(dict.fromkeys(n for n in found if n and n not in taken)))
    _date_parts(names, roles)

    for role in known("names"):
        free = [name for name in names if not any(name in used for used in roles.values())]
        if role not in roles:
            roles[role] = _choose(role, free, where)
    roles = {role: found for role, found in roles.items() if found}

    missing = [role for role in ("latitude", "longitude", "magnitude") if role not in roles]
    if not roles.keys() & {"time", "date", "year"}:
        missing.insert(0, "time")
    if missing:
        example = ", ".join(f"{role!r}: 'NAME'" for role in missing)
        raise ValueError(
            f"Found no {' or '.join(missing)} column in {where}. {listing} "
            f"Say which it is with columns={{{example}}}."
        )
    return roles


def _date_parts(names: Sequence[str], roles: Roles) -> None:
    """Read y, m, d, h, m, s by their places, since M is also a magnitude and H a depth."""
    taken = {name for found in roles.values() for name in found}
    places: list[int] = []
    for role, short in known("short_names").items():
        free = [(i, *parse_name(name)[:2]) for i, name in enumerate(names) if name not in taken]
        plain = [i for i, found, _ in free if found == role]
        if role in roles or plain:
            places += [names.index(name) for name in roles[role]] if role in roles else plain[:1]
            continue
        if role == "year":
            months = [*known("names")["month"], *known("short_names")["month"]]
            beside = [i for i, _, stem in free if stem in months]
        elif role == "month":
            beside = places if any(f == "day" or stem == "d" for _, f, stem in free) else []
        else:
            beside = places
        found = [i for i, _, stem in free if stem in short and (i - 1 in beside or i + 1 in beside)]
        if role == "hour":  # an H with no minutes after it is a depth
            minutes = [*known("names")["minute"], *known("short_names")["minute"]]
            found = [i for i in found if any(j == i + 1 and s in minutes for j, _, s in free)]
        if not found:
            return
        roles[role] = [names[found[0]]]
        taken.add(names[found[0]])
        places.append(found[0])


def _choose(role: str, names: Sequence[str], where: str) -> list[str]:
    found = [name for name in names if parse_name(name)[0] == role]
    if role == "magnitude" and not found:
        found = [name for name in names if parse_name(name)[0] == "scale"]
    if len(found) < 2:
        return found
    if role in LABELS:
        return [min(found, key=lambda name: known("names")[role].index(parse_name(name)[1]))]
    # By convention, UTC goes before local time, and a plain "depth" before its variants.
    in_utc = [name for name in found if role in WHEN and zone_in(name) == "UTC"]
    plain = [name for name in found if parse_name(name)[1:] == (role, "")]
    for preferred in (in_utc, plain):
        if len(preferred) == 1:
            return preferred
    if role in WHEN[3:]:  # a later Mo is a moment, and a later SE an error
        return found[:1]
    raise ValueError(
        f"More than one column in {where} could be the {role}: {', '.join(found):.400}. "
        f"Choose with columns={{{role!r}: {found[0]!r}}}."
    )


def zone_in(name: str) -> str | None:
    """Find the zone that a column's name states.

    >>> zone_in("发震日期（北京时间）"), zone_in("Time (GMT-3)"), zone_in("time")
    ('UTC+8', 'utc-3', None)
    """
    text = unicodedata.normalize("NFKC", name).lower().replace("−", "-")
    if offset := re.search(r"(utc|gmt|\() ?([+-]\d\d?(:?\d\d)?)", text):
        return f"utc{offset[2]}"
    if parse_name(name)[2] in known("units")["local_zones"]:
        return "local"
    zones = known("zones").items()
    return next((zone for zone, words in zones if any(word in text for word in words)), None)

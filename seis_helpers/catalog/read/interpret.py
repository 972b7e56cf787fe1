"""Give a file's columns their meaning, and stop where there could be two."""

import datetime
import re
import unicodedata
from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..._checks import Floats
from .cells import as_numbers, as_text
from .headers import LABELS, Column, Roles, find_roles, parse_name, squash, unique
from .raw import Raw, known
from .times import read_times

DEPTHS = (-10, 800)  # km: above the highest summit, and below the deepest earthquake


def interpret(
    raw: Raw,
    given: Mapping[str, list[Column]],
    zone: datetime.tzinfo | None,
    date_order: str | None,
    depth_unit: str | None,
) -> tuple[pd.DataFrame, str, dict[str, np.ndarray]]:
    """Give the rows under our column names, the zone of their times, and the faults found."""
    if not len(raw.table):
        raise ValueError("There are no events in it. Check the search or export that made it.")
    roles = find_roles(list(raw.table.columns), given, raw.header)
    time, zone_used, used = read_times(raw, roles, zone, date_order, chosen=given.keys())
    latitude, longitude = _position(raw, roles, check="latitude" not in given)
    depth = _depth(raw, roles, depth_unit)
    magnitude, scale = _magnitude(raw, roles, chosen="magnitude" in given)
    ours = {"time": time, "latitude": latitude, "longitude": longitude, "depth": depth}
    ours |= {"magnitude": magnitude} | ({} if scale is None else {"magnitude_type": scale})
    labels = {role: roles[role][0] for role in LABELS if role in roles and role not in ours}
    if "magnitude_type" not in {*ours, *labels} and _lists_scales(raw, labels.get("event_type")):
        labels["magnitude_type"] = labels.pop("event_type")
    ours |= {role: raw.table[labels[role]] for role in LABELS if role in labels}

    used += [*labels.values(), *roles["latitude"], *roles["longitude"], *roles.get("depth", [])]
    used += [*roles.get("latitude_minutes", []), *roles.get("longitude_minutes", [])]
    used += roles["magnitude"] if len(roles["magnitude"]) == 1 else []
    others = raw.table.drop(columns=used)
    nameless = [name for name in others if re.fullmatch(r"column \d+", name)]
    others = others.drop(columns=[name for name in nameless if others[name].isna().all()])
    others.columns = unique([*ours, *others.columns])[len(ours) :]
    table = pd.concat([pd.DataFrame(ours, index=raw.table.index, copy=False), others], axis=1)

    faults = {reason: table.index.isin(lines) for reason, lines in raw.faults.items()}
    if faults and np.any(list(faults.values()), axis=0).all():
        reason, line = min(((r, min(ls)) for r, ls in raw.faults.items()), key=lambda x: x[1])
        raise ValueError(
            f"No row can be read: {raw.at(line)} has {reason} ({raw.written[line]!r:.100}). "
            "Correct the file, or name the right columns with the columns option."
        )
    if "event_type" in table:
        faults["a type other than earthquake"] = not_earthquakes(table["event_type"])
    faults["impossible depth"] = (depth < DEPTHS[0]) | (depth > DEPTHS[1])
    # A simulation may run on for years. One event ahead of the rest is a mistyped year.
    ahead = time > np.datetime64("today") + np.timedelta64(366, "D")
    faults["a time in the future"] = ahead & (not _common(ahead, len(time), 0.01))
    return table, zone_used, faults


def _values(raw: Raw, name: str, role: str) -> Floats:
    values = as_numbers(raw.table[name], role, raw)
    unknown = known("unknown").get(role, []) + raw.layout.get("unknown", {}).get(role, [])
    if unknown and (blank := np.isin(values, unknown)).any():
        values = np.where(blank, np.nan, values)
    return values


def _common(odd: np.ndarray, among: int, share: float) -> bool:
    """Tell whether odd values are too many to be slips of the hand."""
    count = np.count_nonzero(odd)
    return bool(count > among / 2 or count >= max(2, share * among))


def _position(raw: Raw, roles: Roles, *, check: bool) -> list[Floats]:
    names = {role: roles[role][0] for role in ("latitude", "longitude")}
    latitude, longitude = position = [_values(raw, name, role) for role, name in names.items()]
    for i, role in enumerate(names):
        for name in roles.get(f"{role}_minutes", []):
            if (position[i] % 1 > 0).any():  # beside decimal degrees, it is the edge of a box
                del roles[f"{role}_minutes"]
                continue
            minutes = _values(raw, name, "minute")
            minutes = np.where((minutes >= 0) & (minutes < 60), minutes, np.nan)
            position[i] = position[i] + np.copysign(minutes / 60, position[i])
    beyond = (np.abs(latitude) > 90) & (np.abs(latitude) <= 360)
    if check and _common(beyond, len(beyond), 0.01) and np.mean(np.abs(longitude) > 90) < 0.01:
        swapped = dict(zip(names, reversed(names.values()), strict=True))
        raise ValueError(
            f"Latitude and longitude look swapped: {raw.at(raw.table.index[beyond][0])} has "
            f"latitude {latitude[beyond][0]:g}. If they are, pass columns={swapped}; "
            f"if not, columns={names}."
        )
    for i, (role, name) in enumerate(names.items()):
        if parse_name(name)[2] in known("units")["reversed"][role] and not (position[i] < 0).any():
            position[i] = -position[i]
        elif not (position[i] < 0).any():
            position[i] = _with_sides(
                raw, position[i], roles.get(f"{role}_minutes", [name])[0], role
            )
    return position


def _with_sides(raw: Raw, degrees: Floats, name: str, role: str) -> Floats:
    """Take in a column of N and S, or E and W, that stands just after the degrees."""
    after = raw.table.iloc[:, raw.table.columns.get_loc(name) + 1 :]
    if not after.shape[1] or after.dtypes.iloc[0].kind in "iufbmM":
        return degrees
    positive, negative = "NS" if role == "latitude" else "EW"
    sides = after.iloc[:, 0]
    if not as_text(sides.iloc[:100]).dropna().str.upper().isin([positive, negative]).all():
        return degrees
    return np.where(as_text(sides).str.upper() == negative, -degrees, degrees)


def _depth(raw: Raw, roles: Roles, unit: str | None) -> Floats:
    if "depth" not in roles:
        return np.full(len(raw.table), np.nan)
    name = roles["depth"][0]
    depth = _values(raw, name, "depth")
    stated_unit = parse_name(name)[2]
    if unit is None and stated_unit in known("units")["km_in"]:
        return depth * known("units")["km_in"][stated_unit]
    in_meters = stated_unit in known("units")["depth"]["m"]
    if (unit or raw.layout.get("depth_unit") or ("m" if in_meters else "km")) == "m":
        return depth / 1000
    stated = int(np.count_nonzero(np.abs(depth) > 0))
    if unit is None and _common(deep := depth > DEPTHS[1], stated, 0.05):
        raise ValueError(
            f"The depths look like meters: {raw.at(raw.table.index[deep][0])} has "
            f"{depth[deep][0]:g}, and no earthquake is deeper than {DEPTHS[1]} km. "
            "Pass depth_unit='m', or depth_unit='km' to set such rows aside."
        )
    if unit is None and _common(high := depth < DEPTHS[0], stated, 0.2):
        raise ValueError(
            f"The depths look like heights: {raw.at(raw.table.index[high][0])} has "
            f"{depth[high][0]:g}. Change their sign, or do without them by passing "
            "columns={'depth': None}, or pass depth_unit='km' to set such rows aside."
        )
    return depth


def _magnitude(raw: Raw, roles: Roles, *, chosen: bool) -> tuple[Floats, np.ndarray | None]:
    """Take each event's magnitude from the first column that has one, and name its scale."""
    first, *others = names = roles["magnitude"]
    values = _values(raw, first, "magnitude")
    if not others and ("magnitude_type" in roles or parse_name(first)[0] != "scale"):
        return values, None
    source = np.zeros(len(values), dtype=int)
    for i, name in enumerate(others, 1):
        more = _values(raw, name, "magnitude")
        fill = np.isnan(values) & ~np.isnan(more)
        values, source[fill] = np.where(fill, more, values), i
    if source.any() and not chosen:
        raw.notes.append(
            f"{np.count_nonzero(source)} event(s) have no {first}, and take the first of "
            f"{', '.join(others)} that they have; magnitude_type says which. To keep to one "
            f"scale, pass columns={{'magnitude': {first!r}}}."
        )
    scales = [re.sub(r"(?i)\s*[(\[].*|^(magnitude|mag|震级)[ _]?(?=m)", "", name) for name in names]
    return values, np.array(scales, dtype=object)[source]


def _lists_scales(raw: Raw, name: str | None) -> bool:
    """Tell whether a column called "type" is the magnitude's, not the event's."""
    kinds = [] if name is None else raw.table[name].iloc[:1000].dropna().unique()
    return len(kinds) > 0 and all(squash(kind) in [*known("scales"), "m"] for kind in kinds)


def not_earthquakes(types: pd.Series) -> np.ndarray:
    """Mark blasts and the like. A blank or unfamiliar type counts as an earthquake."""
    listed = known("not_earthquakes")

    def is_other(kind: object) -> bool:
        text = re.sub(r"[\W_]+", " ", unicodedata.normalize("NFKC", str(kind)).lower()).strip()
        return text in listed["codes"] or any(word in text for word in listed["words"])

    return types.isin([kind for kind in types.dropna().unique() if is_other(kind)]).to_numpy()

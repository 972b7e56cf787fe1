"""Give a file's columns their meaning, and stop where there could be two."""

import datetime

import numpy as np
import pandas as pd

from ..columns.names import LABELS, WHEN, Given, is_nameless, squash, unique
from ..columns.roles import find_roles
from ..raw import Raw, known
from .cells import common
from .depths import read_depths
from .doubts import note_doubts
from .kinds import not_earthquakes
from .magnitudes import read_magnitudes
from .positions import read_position
from .times import read_times
from .zones import in_utc


def interpret(
    raw: Raw,
    given: Given,
    zone: datetime.tzinfo | None,
    date_order: str | None,
    depth_unit: str | None,
) -> tuple[pd.DataFrame, str, dict[str, np.ndarray]]:
    """Give the rows under our column names, the zone of their times, and the faults found."""
    if not len(raw.table):
        raise ValueError("There are no events in it. Check the search or export that made it.")
    roles = find_roles(raw, given)
    written, zoned, used = read_times(raw, roles, date_order, chosen=given.keys())
    roles = {role: names for role, names in roles.items() if role not in WHEN or names[0] in used}
    time, zone_used = in_utc(written, zoned, zone, used, raw)
    latitude, longitude = read_position(raw, roles, given)
    depth, impossible_depth = read_depths(raw, roles, given, depth_unit)
    magnitude, scale = read_magnitudes(raw, roles, given)
    ours = {"time": time, "latitude": latitude, "longitude": longitude, "depth": depth}
    ours |= {"magnitude": magnitude} | ({} if scale is None else {"magnitude_type": scale})
    labels = {role: roles[role][0] for role in LABELS if role in roles and role not in ours}
    if "magnitude_type" not in {*ours, *labels} and _lists_scales(raw, labels.get("event_type")):
        labels["magnitude_type"] = labels.pop("event_type")
    ours |= {role: raw.table[labels[role]] for role in LABELS if role in labels}

    used += [*labels.values(), *roles["latitude"], *roles["longitude"]]
    for role in ("depth", "height", "latitude_minutes", "longitude_minutes"):
        used += roles.get(role, [])
    used += roles["magnitude"] if len(roles["magnitude"]) == 1 else []
    others = raw.table.drop(columns=used)
    nameless = [name for name in others if is_nameless(name)]
    others = others.drop(columns=[name for name in nameless if others[name].isna().all()])
    others.columns = unique([*ours, *others.columns])[len(ours) :]
    table = pd.concat([pd.DataFrame(ours, index=raw.table.index, copy=False), others], axis=1)

    faults = {reason: table.index.isin(lines) for reason, lines in raw.faults.items()}
    if faults and np.any(list(faults.values()), axis=0).all():
        reason, line = min(((r, min(ls)) for r, ls in raw.faults.items()), key=lambda x: x[1])
        remedy = (
            "Write the times as 2008-05-12 06:28:04" if "time" in reason else "Correct the file"
        )
        taken = ", ".join(f"{role} from {names[0]!r}" for role, names in roles.items())
        raise ValueError(
            f"No row can be read: {raw.at(line)} has {reason} ({raw.written[line]!r:.100}). "
            f"{remedy}, or use the columns option if one of these is wrong: {taken:.400}."
        )
    if "event_type" in table:
        faults["a type other than earthquake"] = not_earthquakes(table["event_type"])
    faults["impossible depth"] = impossible_depth
    # A simulation may run on for years. One event ahead of the rest is a mistyped year.
    ahead = time > np.datetime64("today") + np.timedelta64(366, "D")
    faults["a time in the future"] = ahead & (not common(ahead, len(time), 0.01))
    note_doubts(table, written, raw, roles, given)
    return table, zone_used, faults


def _lists_scales(raw: Raw, name: str | None) -> bool:
    """Tell whether a column called "type" is the magnitude's, not the event's."""
    kinds = [] if name is None else raw.table[name].iloc[:1000].dropna().unique()
    return len(kinds) > 0 and all(squash(kind) in [*known("scales"), "m"] for kind in kinds)

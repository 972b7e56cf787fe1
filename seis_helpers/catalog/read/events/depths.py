"""Depths in km. A depth that cannot be read is left empty, and its event is kept."""

import numpy as np

from ...._checks import Floats
from ..columns.advice import argument, label
from ..columns.names import Given, Roles, parse_name
from ..raw import Raw, known
from .cells import KM, METERS, as_text, common, measured

HIGHEST, DEEPEST = -10, 800  # km: above the highest summit, and below the deepest earthquake


def read_depths(
    raw: Raw, roles: Roles, given: Given, unit: str | None
) -> tuple[Floats, np.ndarray]:
    """Give the depths, and mark the rows to set aside because the caller vouched for the unit."""
    role = "height" if "height" in roles else "depth"
    if role not in roles:
        return np.full(len(raw.table), np.nan), np.zeros(len(raw.table), dtype=bool)
    name = roles[role][0]
    depth = in_km(raw, name, unit)
    depth = 0 - depth if role == "height" else depth

    stated = int(np.count_nonzero(np.abs(depth) > 0))
    deep, high = depth > DEEPEST, depth < HIGHEST
    impossible = deep | high
    too_deep, too_high = common(deep, stated, 0.05), common(high, stated, 0.2)
    # Among a few events, two placeholders would pass for many. Meters differ from row to row.
    too_deep &= not np.isin(depth[deep], (999, 999.9, 9999)).all()
    if too_deep and unit is None:
        raise ValueError(
            f"The depths look like meters: {raw.at(raw.table.index[deep][0])} has "
            f"{depth[deep][0]:g}, and no earthquake is deeper than {DEEPEST} km. "
            "Pass depth_unit='m', or depth_unit='km' to set such rows aside."
        )
    if too_high and unit is None:
        first = f"{raw.at(raw.table.index[high][0])} has {depth[high][0]:g}"
        meters = " and depth_unit='m'" if (depth < -DEEPEST).any() else ""
        remedy = f"Pass {as_height(name, given)}{meters} to change their sign"
        if role == "height":
            remedy = f"If they are depths, pass columns={ {'depth': label(name)} }"
        raise ValueError(
            f"The depths look like heights: {first}. {remedy}, or depth_unit='km' to set such "
            "rows aside."
        )
    if too_deep or too_high:
        return depth, impossible
    what = f"depth(s) lie outside {HIGHEST} to {DEEPEST} km, and are left empty"
    raw.note_rows(raw.table[name][impossible], what)
    return np.where(impossible, np.nan, depth), np.zeros(len(depth), dtype=bool)


def as_height(name: str, given: Given) -> str:
    """Write the option that reads a column as heights."""
    return argument({role: c for role, c in given.items() if role != "depth"}, height=label(name))


def in_km(raw: Raw, name: str, unit: str | None) -> Floats:
    """Follow the unit in the cell itself, then the caller's, the format's and the header's."""
    written = measured(raw, name, "depth")
    units, stated = known("units"), parse_name(name)[2]
    in_meters = stated in units["depth"]["m"]
    if unit is None and stated in units["km_in"]:
        depth = written * units["km_in"][stated]
    elif (unit or raw.layout.get("depth_unit") or ("m" if in_meters else "km")) == "m":
        depth = written / 1000
    else:
        depth = written
    if raw.table[name].dtype.kind not in "iuf":
        text = as_text(raw.table[name]).fillna("").str.normalize("NFKC").str.lower()
        for word, km in ((KM, written), (METERS, written / 1000)):
            depth = np.where(text.str.contains(rf"[\d.] ?{word}\W*$"), km, depth)
    return depth

"""Read a catalog from whatever a seismologist has, recognizing the format by its content."""

import io
import os
import re
import sys
from collections.abc import Mapping
from itertools import islice, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..._checks import choice
from ..._csv import unprotect
from . import events, workbooks
from .clean import finish
from .delimited import read_rows, read_text
from .headers import LABELS, Column, Columns, check_columns, layout_of, parse_name, squash, unique
from .interpret import interpret
from .raw import Raw, check_count, known
from .sniff import LOOK_AHEAD, Head, find_head
from .times import to_zone
from .unpack import count_lines, load, to_utf8

if TYPE_CHECKING:
    from obspy import Catalog

_ORDERS = {"dayfirst": "dmy", "monthfirst": "mdy", "yearfirst": "ymd"}


def read_catalog(
    path: "str | os.PathLike[str] | pd.DataFrame | Catalog",
    *,
    timezone: str | float | None = None,
    columns: Columns | None = None,
    date_order: str | None = None,
    depth_unit: str | None = None,
) -> pd.DataFrame:
    """Read a file, a DataFrame or an ObsPy catalog into a catalog sorted by time, in UTC.

    The file may be any table with time, position and magnitude columns (text or a workbook),
    QuakeML, ZMAP, NDK, EQT or GeoJSON, compressed or not. Most need no option. Where a file can
    be read in two ways, a ``ValueError`` names the line and the option that settles it.

    Blasts, repeats, and rows with a missing or impossible value are counted in one warning, and
    :func:`set_aside` lists them. Other columns are kept.

    Parameters
    ----------
    timezone
        The zone of times that carry none, such as ``"+08:00"`` or ``"Asia/Taipei"``. Without it
        they are UTC, unless the header or the format says otherwise. Local time that is not
        marked cannot be detected, so check ``attrs["timezone"]``, which records the zone used.
    columns
        Our names mapped to the file's names, or to column numbers from 1, as in
        ``{"magnitude": "ML"}``. A list of magnitude columns gives each event the first that it
        has. ``None`` leaves a column unread: ``{"event_type": None}`` keeps the blasts.
    date_order
        ``"dmy"``, ``"mdy"`` or ``"ymd"``, for dates such as 03/04/2020 or 03/04/20.
    depth_unit
        ``"km"`` or ``"m"``, the unit of the file's depths. The result is in km.

    Examples
    --------
    >>> table = pd.DataFrame(
    ...     {"Date": ["12/05/2008 14:28"], "Lat": ["31.0N"], "Lon": ["103.4E"], "Ms": [8.0]}
    ... )
    >>> read_catalog(table, timezone="+08:00", date_order="dmy").iloc[:, :5]
                     time  latitude  longitude  depth  magnitude
    0 2008-05-12 06:28:00      31.0      103.4    NaN        8.0
    """
    words = {"timezone": timezone, "date_order": date_order, "depth_unit": depth_unit}
    for option, value in words.items():
        if pd.api.types.is_list_like(value):
            raise ValueError(f"{option} takes one value for the whole file, not {value!r:.80}.")
    zone = None if timezone is None or timezone == "" else to_zone(timezone)
    given = check_columns({} if columns is None or str(columns) == "" else columns)
    if date_order:
        order = squash(date_order)
        date_order = choice(_ORDERS.get(order, order), list(_ORDERS.values()), "date_order")
    if depth_unit:
        units = [u for u, words in known("units")["depth"].items() if squash(depth_unit) in words]
        depth_unit = choice(units[0] if units else depth_unit, ["km", "m"], "depth_unit")

    name = _name(path)
    attrs: dict[str, str] = {}
    try:
        if isinstance(path, pd.DataFrame):
            raw = _frame(path)
        elif isinstance(path, str | os.PathLike):
            raw, attrs = _file(Path(os.path.expanduser(path)), given)  # noqa: PTH111
        else:
            raw = events.from_obspy(path)
        table, used, faults = interpret(raw, given, zone, date_order or None, depth_unit or None)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    catalog = finish(table, name=name, timezone=used, faults=faults, raw=raw)
    catalog.attrs |= attrs
    return catalog


def _name(source: Any) -> str:
    if isinstance(source, pd.DataFrame):
        return str(source.attrs.get("name", "DataFrame"))
    if isinstance(source, str | os.PathLike):
        return Path(source).name
    # Whoever holds an ObsPy catalog has imported ObsPy.
    if "obspy" in sys.modules and isinstance(source, sys.modules["obspy"].Catalog):
        return "ObsPy catalog"
    raise ValueError(
        "read_catalog takes a file's path, a DataFrame or an ObsPy catalog, "
        f"not a {type(source).__name__}."
    )


def _frame(frame: pd.DataFrame) -> Raw:
    check_count(len(frame))
    table = pd.DataFrame(frame)  # a subclass may have ideas of its own
    names = unique(" ".join(map(str, c)) if isinstance(c, tuple) else c for c in table.columns)
    table = table.set_axis(names, axis=1)
    roles = {parse_name(name)[0] for name in names}
    if isinstance(table.index, pd.DatetimeIndex) and not roles & {"time", "date"}:
        table = table.assign(time=table.index)
    table = table.reset_index(drop=True)
    for name in table.select_dtypes(object, exclude="str"):
        if parse_name(name)[0] in LABELS:
            table[name] = table[name].astype("str")
    table.attrs = {}
    return Raw(table, layout_of(names), unit="row")


def _file(path: Path, given: Mapping[str, list[Column]]) -> tuple[Raw, dict[str, str]]:
    data = load(path)
    if data.startswith(workbooks.MAGIC):
        return workbooks.read_sheets(workbooks.workbook(data), given), {}
    data, encoding = to_utf8(data)
    return _text(data, given), {"encoding": encoding}


def _text(data: bytes, given: Mapping[str, list[Column]]) -> Raw:
    top = data[:1_000_000]
    start = top.lstrip()[:10_000]
    if not start:
        raise ValueError("The file is empty. Download or save it again.")
    if start.startswith(b"<"):
        if re.search(rb"<(\w+:)?quakeml\b", start):
            return events.quakeml(events.parse_xml(data))
        if re.search(rb"<(\w+:)?Workbook\b", start):
            return workbooks.read_sheets(workbooks.spreadsheet_xml(events.parse_xml(data)), given)
        if re.search(rb"(?i)<table\b", top) and not re.search(rb"(?i)<pre\b", top):
            return workbooks.read_sheets(workbooks.html_tables(data), given)
    if re.match(rb'\[?\s*\{\s*"', start):
        return events.geojson(data)
    if events.NDK.search(start):
        return events.ndk(data)

    check_count(count_lines(data) - 1)
    lines = [
        line.decode(errors="replace").rstrip("\n") for line in islice(io.BytesIO(top), LOOK_AHEAD)
    ]
    filled = [line for line in lines if line.strip()]
    if sum(bool(re.match(known("EQT")["pattern"], line)) for line in filled) >= len(filled) / 2 > 0:
        return _eqt(data, given)
    head = find_head(lines, given)
    if head is None:
        raise ValueError(
            f"Found no table of events in the first {LOOK_AHEAD:,} lines, which begin "
            f"{''.join(filled[:1])!r:.80}. A catalog needs time, latitude, longitude and magnitude."
        )
    raw = read_text(data, head, given)
    if b"'" in data:
        _unprotect(raw.table)
    stated = "count" in raw.layout and re.search(raw.layout["count"], "\n".join(lines[: head.skip]))
    if stated and int(stated[1]) > len(raw.table):
        raw.notes.append(
            f"The file is cut short: it states {int(stated[1])} events but holds "
            f"{len(raw.table)}. Download it again."
        )
    return raw


def _unprotect(table: pd.DataFrame) -> None:
    """Take off the apostrophes with which text was kept from running as a formula."""
    for name in table.select_dtypes("str"):
        if (marked := table[name].str.startswith("'", na=False)).any():
            table.loc[marked, name] = table.loc[marked, name].map(unprotect)
    table.columns = unique(map(unprotect, table.columns))


def _eqt(data: bytes, given: Mapping[str, list[Column]]) -> Raw:
    layout, edges = known("EQT"), [0]
    for width in layout["widths"].values():
        edges.append(edges[-1] + width)
    rows = (
        # Zeros may pad a field in front of its minus sign.
        [re.sub(r"^0+-", "-", line[a:b]) for a, b in pairwise(edges)]
        for line in map(bytes.decode, io.BytesIO(data))
    )
    raw = read_rows(rows, Head(list(layout["widths"]), ",", None, 0, [], layout=layout), given)
    raw.unit = "line"
    return raw

"""Formats that hold events rather than a table: QuakeML, NDK, GeoJSON and ObsPy's catalogs."""

import contextlib
import io
import json
import re
import warnings
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from .dates import parse_text
from .raw import Raw, check_count

Record: TypeAlias = list[tuple[int, bytes]]  # numbered lines

NDK = re.compile(rb"(?m)^CENTROID: ")
_FIELDS = ["time", "latitude", "longitude", "depth", "magnitude"]
_FIELDS += ["magnitude_type", "event_type", "id", "place"]
_UNUSED = (
    "pick",
    "arrival",
    "amplitude",
    "stationMagnitude",
    "focalMechanism",
    "creationInfo",
    "stationMagnitudeContribution",
    "quality",
    "originUncertainty",
    "comment",
)


def from_obspy(events: Sequence[Any]) -> Raw:
    check_count(len(events))
    return _raw(map(_row, events), range(1, len(events) + 1), unit="event")


def _raw(rows: Iterable[dict[str, Any]], lines: Iterable[int], unit: str = "line") -> Raw:
    index = pd.Index(list(lines), dtype=int)
    if not index.is_unique:  # the whole file is one line
        index, unit = pd.RangeIndex(1, len(index) + 1), "event"
    table = pd.DataFrame(list(rows), index=index, columns=_FIELDS)
    return Raw(table, {"depth_unit": "m"}, unit=unit)


def _preferred(items: Sequence[Any], wanted: Any) -> Any:
    # ObsPy's own look-up goes through a global table, and can return another event's origin.
    matches = (item for item in items if str(item.resource_id) == str(wanted))
    return next(matches, items[0] if items else None)


def _row(event: Any) -> dict[str, Any]:
    row = {"event_type": event.event_type, "id": event.resource_id and str(event.resource_id)}
    places = [d.text for d in event.event_descriptions if d.type != "earthquake name"]
    row["place"] = places[0] if places else None
    if (origin := _preferred(event.origins, event.preferred_origin_id)) is not None:
        row |= {name: origin[name] for name in ("latitude", "longitude", "depth")}
        if origin.time is not None:
            row["time"] = f"{np.datetime64((origin.time.ns + 500) // 1000, 'us')}Z"
    sizes = [magnitude for magnitude in event.magnitudes if magnitude.mag is not None]
    if (magnitude := _preferred(sizes, event.preferred_magnitude_id)) is not None:
        row |= {"magnitude": magnitude.mag, "magnitude_type": magnitude.magnitude_type}
    return row


def _obspy_events(data: bytes, form: str) -> list[Any]:
    # What ObsPy warns of shows in our own count of rows set aside.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from obspy import read_events

        try:
            return read_events(io.BytesIO(data), format=form).events
        except Exception as error:  # ObsPy raises the bare class, among many others
            raise ValueError(
                f"ObsPy cannot read this as {form} ({error!s:.200}). Export it again, or as CSV."
            ) from None


def parse_xml(data: bytes) -> Any:
    from lxml import etree

    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, remove_comments=True)
    # XML allows nothing before its declaration. Blank lines stay, for the line numbers.
    data = re.sub(rb"\A(\s*)<\?xml[^>]*>", rb"\1", data)
    try:
        return etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise ValueError(
            f"The XML is damaged or cut short ({error.msg}). Download or save it again."
        ) from None


def quakeml(root: Any) -> Raw:
    from lxml import etree

    elements = root.findall("{*}eventParameters/{*}event")
    check_count(len(elements))
    etree.strip_elements(root, etree.Entity, with_tail=False)
    etree.strip_elements(root, *(f"{{*}}{tag}" for tag in _UNUSED))  # most of ObsPy's time
    # ObsPy drops an event whose type is off its list, so it is not shown the types.
    types = [element.findtext("{*}type") for element in elements]
    for element in elements:
        for tag in element.findall("{*}type") + element.findall("{*}description/{*}type"):
            if tag.text != "earthquake name":
                tag.getparent().remove(tag)
        for value in element.iterfind("{*}origin/{*}time/{*}value"):
            if re.search(r"T24|:60", value.text or ""):  # and it takes these for no time at all
                time = parse_text(pd.Series([value.text]), "ymd", Raw(pd.DataFrame()))[0][0]
                value.text = str(time)
        for value in element.iterfind(".//{*}value"):
            if re.search("(?i)nan|inf", value.text or ""):  # and stops at these
                value.text = None
    events = _obspy_events(etree.tostring(root), "QUAKEML") if elements else []
    if len(events) != len(elements):
        raise ValueError(
            f"ObsPy read {len(events)} of the {len(elements)} events. Export them again, or as CSV."
        )
    rows = (_row(event) | {"event_type": kind} for event, kind in zip(events, types, strict=True))
    return _raw(rows, (element.sourceline for element in elements))


def ndk(data: bytes) -> Raw:
    """Read centroids and Mw. Each record is found by its third line, so one fault costs one."""
    lines = [(n, line) for n, line in enumerate(data.split(b"\n"), 1) if line.strip()]
    check_count(len(lines) // 5)
    starts = [i - 2 for i, (_, line) in enumerate(lines) if i >= 2 and NDK.match(line)]
    rows, unread = {}, dict(lines)
    for record, event in _ndk_events([lines[start : start + 5] for start in starts]):
        name = record[1][1][:16].decode(errors="replace").strip()
        rows[record[0][0]] = _row(event) | {"id": name}
        for number, _ in record:
            unread.pop(number, None)
    # What is left over counts once for each record that it starts, or run of stray lines.
    firsts = {lines[start][0] for start in starts}
    broken = [n for n in unread if n in firsts or n - 1 not in unread]
    numbers = sorted([*rows, *broken])
    raw = _raw((rows.get(number, {}) for number in numbers), numbers)
    for number in broken:
        raw.fault("an unreadable record", number, unread[number].decode())
    return raw


def _ndk_events(records: list[Record]) -> list[tuple[Record, Any]]:
    """Pair records with their events, halving the list to find those that ObsPy skips."""
    with contextlib.suppress(ValueError):
        events = _obspy_events(b"\n".join(line for record in records for _, line in record), "NDK")
        return list(zip(records, events, strict=True))
    half = len(records) // 2
    return _ndk_events(records[:half]) + _ndk_events(records[half:]) if half else []


def geojson(data: bytes) -> Raw:
    """Read point features, whose third coordinate is the depth in km, as the USGS serves them."""
    try:
        features = json.loads(data)["features"]
        rows = []
        for feature in features:
            point = (feature["geometry"] or {}).get("coordinates", [])
            row = {"id": feature.get("id")} | feature["properties"]
            row |= dict(zip(("longitude", "latitude", "depth"), point, strict=False))
            rows.append({k: str(v) if isinstance(v, list | dict) else v for k, v in row.items()})
        table = pd.DataFrame(rows, index=range(1, len(rows) + 1))
    except (
        ValueError,
        KeyError,
        TypeError,
        AttributeError,
        OverflowError,
        RecursionError,
    ) as error:
        raise ValueError(
            f"This JSON is not a GeoJSON collection of points ({error!r:.200}). "
            "Export the catalog as CSV, or pass a DataFrame."
        ) from None
    check_count(len(table))
    return Raw(table, {"epoch": "Unix milliseconds"}, unit="feature")

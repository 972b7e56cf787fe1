"""Tables in text: split the rows, and keep each one's line number."""

import csv
import io
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, islice
from typing import TypeAlias

import numpy as np
import pandas as pd

from .dates import may_be_guessed
from .headers import LABELS, Column, Roles, find_roles
from .raw import Raw
from .sniff import COMMENT, SPACES, Head, split
from .unpack import count_lines

Rows: TypeAlias = Iterable[tuple[int, list[str]]]

_CLOCK = re.compile(r"\d\d?:\d\d\S*")
_ISO = re.compile(r"\s*\d{4}-\d\d-\d\d[T ]\d\d:")
_NA = ["", "nan", "NaN", "NAN", "NA", "N/A", "n/a", "NULL", "null", "#N/A"]


def read_text(data: bytes, head: Head, given: Mapping[str, list[Column]]) -> Raw:
    """Read the table under a header that :func:`sniff.find_head` found."""
    raw, roles = _start(head, given)
    stream = io.BytesIO(data)
    start = sum(len(stream.readline()) for _ in range(head.skip))
    if head.separator not in SPACES and not raw.layout.get("ragged"):
        table = _regular(data, start, head, roles, raw)
        if table is not None:
            raw.table = table
            return raw
    lines = (line.decode().rstrip("\n") for line in stream)
    rows = _records(lines, head)
    if head.separator in SPACES and not {"date", "time"} <= roles.keys():
        rows = ((line, _join_clock(cells, head, roles)) for line, cells in rows)
    last = 0 if data.endswith(b"\n") else count_lines(data) + 1
    return _irregular(rows, head, roles, raw, unfinished=last)


def read_rows(rows: Iterable[list[str]], head: Head, given: Mapping[str, list[Column]]) -> Raw:
    """Read a table that is already split into cells, as a worksheet is."""
    raw, roles = _start(head, given)
    raw.unit = "row"
    return _irregular(islice(enumerate(rows, 1), head.skip, None), head, roles, raw)


def _start(head: Head, given: Mapping[str, list[Column]]) -> tuple[Raw, Roles]:
    raw = Raw(pd.DataFrame(), head.layout, head.line, decimal=head.decimal)
    roles = find_roles(head.names, given, raw.header)
    raw.padded_years = any(
        re.match(r"00\d\d", year) for name in roles.get("year", []) for year in head.cells(name)
    )
    return raw, roles


def _parse(source: io.BytesIO, separator: str, head: Head, roles: Roles) -> pd.DataFrame:
    # Read as numbers, the id 007 and the time 030405 would lose their zeros.
    text = [name for role in ("time", "date", *LABELS) for name in roles.get(role, [])]
    stamps = [
        name
        for name in roles.get("time", [])
        if head.sample and all(map(_ISO.match, head.cells(name)[:5]))
    ]
    start, began = source.tell(), pd.Timestamp.now("UTC")
    read = partial(
        pd.read_csv,
        sep=separator,
        names=head.names,
        index_col=False,
        decimal=head.decimal,
        keep_default_na=False,
        na_values={name: [""] if name in text else _NA for name in head.names},
        skipinitialspace=True,
        skip_blank_lines=False,
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pd.errors.DtypeWarning)
        warnings.simplefilter("error", pd.errors.ParserWarning)
        as_text = {name: str for name in text if name not in stamps}
        table = read(source, dtype=as_text, parse_dates=stamps, date_format="ISO8601")
        # Times as text take thrice as long, so go back for them only if there is a doubt.
        for name in stamps:
            if table[name].dtype.kind == "M" and may_be_guessed(table[name], began):
                source.seek(start)
                table[name] = read(source, dtype={name: str})[name]
    return table


def _regular(data: bytes, start: int, head: Head, roles: Roles, raw: Raw) -> pd.DataFrame | None:
    """Leave the whole table to pandas, if it has one event a line and nothing else."""
    separator = head.separator.encode()
    last_line = data[data.rfind(b"\n") + 1 :]
    if len(separator) > 1 or (last_line and last_line.count(separator) < len(head.names) - 1):
        return None
    # Looking for one byte is many times quicker than looking for two.
    for mark in (b"#", b"%", b"`", b"<"):
        if data.find(mark, start) >= 0 and data.find(b"\n" + mark, max(start - 1, 0)) >= 0:
            return None
    source = io.BytesIO(data)
    source.seek(start)
    try:
        table = _parse(source, head.separator, head, roles)
    except (ValueError, OverflowError, pd.errors.ParserWarning):
        return None
    if data.find(b'"', start) >= 0 and len(table) != count_lines(data, start) + bool(last_line):
        return None  # a quoted cell runs over a line's end
    table.index += head.skip + 1
    top = data[start : start + 1_000_000]
    if b" " + separator in top or b" \n" in top:  # padded columns
        for name in table.select_dtypes("str"):
            table[name] = table[name].str.strip().replace("", None)
    suspects = table[table[roles["latitude"][0]].isna()]
    if (empty := suspects.index[suspects.isna().all(axis=1)]).size:
        # Empty rows have turned whole numbers into floats, so it is best to start again.
        if len(table) < 100_000:
            return None
        table = table.drop(empty)
    return table


def _records(lines: Iterator[str], head: Head) -> Iterator[tuple[int, list[str]]]:
    """Split lines into cells. A stray quote must not swallow the events after it."""
    width, number = len(head.names), head.skip
    ahead: list[str] = []
    while (line := ahead.pop(0) if ahead else next(lines, None)) is not None:
        number += 1
        if line.count('"') % 2 == 0:
            yield number, split(line, head.separator)
            continue
        ahead += islice(lines, 20 - len(ahead))
        end = next((i + 1 for i, more in enumerate(ahead) if more.count('"') % 2), 0)
        cells = split("\n".join([line, *ahead[:end]]), head.separator)
        swallows = any(more.count(head.separator) >= width - 1 for more in ahead[:end])
        opens_row = len(split(line, head.separator)) == 1
        if end and len(cells) == width and (opens_row or not swallows):
            yield number, cells
            number, ahead = number + end, ahead[end:]
        else:
            yield number, split(line.replace('"', ""), head.separator)


def _join_clock(cells: list[str], head: Head, roles: Roles) -> list[str]:
    """Rejoin a date and a clock time that share a column, where spaces part the columns."""
    for name in roles.get("time", roles.get("date", [])):
        i = head.names.index(name)
        if i + 1 < len(cells) and _CLOCK.fullmatch(cells[i + 1]):
            return [*cells[:i], f"{cells[i]} {cells[i + 1]}", *cells[i + 2 :]]
    return cells


def _is_number(cell: str) -> bool:
    return not re.search(r"[^\d.+-]", cell)


def _irregular(rows: Rows, head: Head, roles: Roles, raw: Raw, unfinished: int = 0) -> Raw:
    """Go row by row, and hand pandas a regular table."""
    width, spaced = len(head.names), head.separator in SPACES
    ends_in_place = roles.get("place") == head.names[-1:] or "region" in head.names[-1].lower()
    buffer = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", errors="replace", newline="")
    writer = csv.writer(buffer, lineterminator="\n", quoting=csv.QUOTE_ALL)
    lines = []
    for line, cells in rows:
        cells = [cell.strip() for cell in cells]
        if not any(cells):
            continue
        if cells[0] == raw.layout.get("stop"):
            break
        fault = None
        if COMMENT.match(cells[0]):
            if len(cells) != width or not re.search(r"\d", "".join(cells[1:])):
                continue
            fault = "a comment mark"
        elif any(cells[width:]) and ends_in_place and (spaced or not _is_number(cells[width - 1])):
            glue = " " if spaced else f"{head.separator} "
            cells[width - 1] = glue.join(filter(None, cells[width - 1 :]))
        elif any(cells[width:]) and not raw.layout.get("ragged"):
            fault = "too many fields"
        elif len(cells) < width - ends_in_place and (spaced or line == unfinished):
            fault = "too few fields"  # there is no telling which one is missing
        if fault:
            raw.fault(fault, line, head.separator.join(cells))
            cells = []
        writer.writerow(islice(chain(cells, [""] * width), width))
        lines.append(line)
    if lines:
        source = buffer.detach()
        source.seek(0)
        try:
            table = _parse(source, ",", head, roles)
        except OverflowError:
            raise ValueError("A cell holds a number with hundreds of digits. Correct it.") from None
        raw.table = table.set_axis(np.array(lines))
    return raw

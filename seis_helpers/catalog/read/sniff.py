"""Find where a table starts, what parts its cells, and what its columns are called."""

import csv
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from .headers import Column, layout_of, parse_name, squash, unique
from .raw import known

SPACES = ("  ", " ")  # two or more, which lets a name hold one; then any number
SEPARATORS = (",", "\t", ";", "|", "，", *SPACES)
LOOK_AHEAD = 1000  # lines within which a table must start
MAX_COLUMNS = 2000

# A spreadsheet's #N/A and #VALUE! are cells, not comments.
COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?])|%|```|</?[a-zA-Z]+>)")

_NEEDED = {
    "latitude": 0,
    "longitude": 1,
    "magnitude": 2,
    "scale": 2,
    "time": 3,
    "date": 3,
    "year": 3,
}
_WITH_UNITS = ("time", "date", "hour", "latitude", "longitude", "depth")
_DIGIT_FIRST = re.compile(r"\s*\W{0,3}\d")
_NUMBER = re.compile(r"(?i)[-+]?(\d+([.,]\d*)?|\.\d+)(e[-+]?\d+)?|nan")


@dataclass
class Head:
    names: list[str]
    separator: str
    line: int | None  # the header's, from 1
    skip: int  # lines before the first event
    sample: list[list[str]]  # the first rows
    score: int = 0  # how many of time, latitude, longitude and magnitude the header names
    layout: dict[str, Any] = field(default_factory=dict)

    def cells(self, name: str) -> list[str]:
        i = self.names.index(name)
        return [row[i].strip() for row in self.sample if i < len(row)]

    @property
    def decimal(self) -> str:
        cells = [cell.strip() for row in self.sample for cell in row]
        numbers = "".join(cell for cell in cells if _NUMBER.fullmatch(cell))
        return "," if numbers.count(",") > numbers.count(".") else "."


def split(line: str, separator: str) -> list[str]:
    if separator == "  ":
        return re.split(r"\s{2,}|\t", line.strip())
    if '"' not in line:
        return line.split(None if separator == " " else separator)
    if separator == " ":
        line = line.strip().replace("\t", " ")
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return line.split(separator)


def find_head(lines: Sequence[str], given: Mapping[str, list[Column]]) -> Head | None:
    """Try each separator on the top of a text, and keep the one that shows the best table."""
    for top in (lines[:30], lines):  # most headers are in the first few lines
        text = "\n".join(top)
        tables = {s: [split(line, s) for line in top] for s in SEPARATORS if s in text or s == " "}
        head = choose_head(tables, given)
        if head and head.line and _rank(head) == (4, True) and len(head.sample) >= 20:
            break
    return head


def choose_head(
    tables: Mapping[str, Sequence[list[str]]], given: Mapping[str, list[Column]]
) -> Head | None:
    """Prefer a full header, then ZMAP's numbers, then part of a header, then bare columns."""
    best = None
    for separator, rows in tables.items():
        head = _named(rows, separator, given)
        if head and (best is None or _rank(head) > _rank(best)):
            best = head
        if best and _rank(best) == (4, True):
            return best
    if best and best.score >= 3:
        return best
    bare = [head for s, rows in tables.items() if s != "  " and (head := _bare(rows, s))]
    bare.sort(key=lambda head: (head.line is not None, head.skip, -len(head.names)))
    numbered = sum(not isinstance(c, str) for wanted in given.values() for c in wanted) >= 4
    for head in [] if numbered or (best and best.score >= 2) else bare:
        if _is_zmap(head):
            names = [*known("ZMAP")["names"], *[""] * len(head.names)]
            width = len(head.names) - (len(head.names) > 10 and not any(head.cells(head.names[-1])))
            head.names, head.line, head.score = unique(names[:width]), None, 4
            return head
    return best if best and (best.score >= 2 or not bare) else next(iter(bare), None)


def _rank(head: Head) -> tuple[int, bool]:
    """Rank by the names found, then by whether the rows below are as wide as the header."""
    widths = [len(row) for row in head.sample] or [0]
    return head.score, bool(np.median(widths) >= len(head.names) - 1)


def _is_event(cells: Sequence[str]) -> bool:
    return sum(bool(_DIGIT_FIRST.match(cell)) for cell in cells[:MAX_COLUMNS]) >= 3


def _sample(rows: Sequence[list[str]]) -> list[list[str]]:
    return [row for row in rows[:200] if _is_event(row) and not COMMENT.match(row[0])]


def _header_cells(row: list[str], separator: str) -> list[str]:
    cells = [re.sub(r"^\s*(<\w+>|[#%]+(?=\s*\w))", "", row[0]), *row[1:]]
    if separator in SPACES:
        # A comment mark is no column, nor is a unit that stands apart from its name.
        joined = re.sub(r"^[#%]*\n|\n(?=[(\[])", " ", "\n".join(cells))
        cells = joined.split("\n")
    return [cell.strip() for cell in cells]


def _named(
    rows: Sequence[list[str]], separator: str, given: Mapping[str, list[Column]]
) -> Head | None:
    wanted = {squash(c): role for role, found in given.items() for c in found if isinstance(c, str)}
    best = None
    for i, row in enumerate(rows):
        if not 2 <= len(row) <= MAX_COLUMNS or _is_event(row):
            continue
        cells = _header_cells(row, separator)
        roles = [wanted.get(squash(cell)) or parse_name(cell)[0] for cell in cells]
        score = len({_NEEDED[role] for role in roles if role in _NEEDED})
        if not score or (best and score < best.score):
            continue
        # Of lines that name as much, such as a legend and a header, the one nearest the events.
        if best and score == best.score and _sample(rows[best.skip : i]):
            continue
        skip = i + 1
        if skip < len(rows) and _is_units(rows[skip], len(cells)):
            units = _header_cells(rows[skip], separator)
            for j, unit in enumerate(units[: len(cells)]):
                if squash(unit) and roles[j] in _WITH_UNITS and squash(cells[j]) not in wanted:
                    cells[j] += f" ({unit})"
            skip += 1
        names = unique(cells)
        layout = layout_of(names) | _title_zone(rows[:i])
        best = Head(names, separator, i + 1, skip, _sample(rows[skip:]), score, layout)
    return best


def _title_zone(rows: Sequence[list[str]]) -> dict[str, str]:
    title = squash(" ".join(cell for row in rows[-10:] for cell in row))
    zones = [zone for words, zone in known("title_zones").items() if words in title]
    return {"timezone": zones[0]} if len(set(zones)) == 1 else {}


def _is_units(cells: Sequence[str], width: int) -> bool:
    """Tell a row of units, or a rule, under the header."""
    text = re.sub(r"(?i)(utc|gmt) ?[+-][\d:]+|iso ?8601|wgs ?84", "utc", "".join(cells))
    return len(cells) >= width - 1 and bool(text.strip()) and not re.search(r"\d", text)


def _bare(rows: Sequence[list[str]], separator: str) -> Head | None:
    """Take a table whose names mean nothing to us, or that has none."""
    first = next((i for i, row in enumerate(rows) if len(row) >= 4 and _sample([row])), None)
    if first is None:
        return None
    sample = _sample(rows[first:])
    widths = [len(row) for row in sample]
    width = max(widths, key=widths.count)
    # Cut at its decimal commas, a row leaves cells with the true separator inside.
    if width > MAX_COLUMNS or any(re.search(r"\d[;\t|]-?\d", cell) for cell in sample[0]):
        return None
    if first and len(above := _header_cells(rows[first - 1] or [""], separator)) == width:
        return Head(unique(above), separator, first, first, sample)
    return Head(unique([""] * width), separator, None, first, sample)


def _is_zmap(head: Head) -> bool:
    zmap = known("ZMAP")
    rows = [row[:9] for row in head.sample if len(row) >= 9]
    if len(head.names) < 9 or not rows:
        return False
    table = pd.DataFrame(rows, columns=zmap["names"][:9])
    for name, (low, high) in zmap["ranges"].items():
        cells = [cell.strip().replace(",", ".") for cell in table[name]]
        values = np.array(
            [float(c or "nan") if _NUMBER.fullmatch(c or "0") else np.inf for c in cells]
        )
        if np.mean((values < low) | (values > high)) > 0.5:
            return False
    return True

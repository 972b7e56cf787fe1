"""Read ISO 8601 quickly: times that are spelled alike have their digits in the same places."""

import re
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...._time import Times, time_from_parts

BYTES = np.dtype("S36")  # one more than the longest time: nine decimals and an offset

_SPELLING = re.compile(
    rb"""(?: (?P<year>\d{4}) [-/] (?P<month>\d\d?) [-/] (?P<day>\d\d?) (?:[T\ ]|$) )?
    (?: (?P<hour>\d\d?) : (?P<minute>\d\d) (?: : (?P<second>\d\d) (?:\.(?P<part>\d{1,6})\d*)? )?
        (?(year) (?P<zone> Z | (?P<sign>[-+]) (?P<hours>\d\d) :? (?P<minutes>\d\d) )? ) )? \ *""",
    re.VERBOSE,
)
_DIGITS_TO_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_ROWS_AT_ONCE = 1 << 15  # few enough to stay in the processor's cache
_SPELLINGS = 24  # any more are left to the general reader


@lru_cache(maxsize=256)
def _match(spelling: bytes) -> re.Match[bytes] | None:
    return _SPELLING.fullmatch(spelling) if len(spelling) < BYTES.itemsize else None


def kind(cell: str) -> str | None:
    """Say whether a cell is a "date", with or without its time of day, or only a "clock"."""
    found = _match(cell.encode())
    return found and ("date" if found["year"] else "clock" if found["hour"] else None)


def parse(cells: NDArray[np.bytes_], wanted: str) -> tuple[Times, NDArray[np.bool_]]:
    """Read the cells of one kind, and tell which named their zone. Any other cell gives NaT.

    A clock falls on 1970-01-01.

    >>> cells = np.array([b"2008-05-12 14:28:04+08:00", b"now"], dtype=BYTES)
    >>> parse(cells, "date")[0].astype(str).tolist()
    ['2008-05-12T06:28:04.000000', 'NaT']
    """
    times, zoned = np.full(len(cells), "NaT", dtype="M8[us]"), np.zeros(len(cells), dtype=bool)
    for first in range(0, len(cells), _ROWS_AT_ONCE):
        text = cells[first : first + _ROWS_AT_ONCE].tobytes()
        codes = np.frombuffer(text, dtype=np.uint8).reshape(-1, BYTES.itemsize)
        spellings = np.frombuffer(text.translate(_DIGITS_TO_ZEROS), dtype=BYTES)
        rows = np.arange(len(spellings))
        for _ in range(_SPELLINGS):
            alike, spelling = spellings == spellings[0], bytes(spellings[0])
            if kind(spelling.decode(errors="replace")) == wanted and (found := _match(spelling)):
                times[first + rows[alike]] = _times(codes if alike.all() else codes[alike], found)
                zoned[first + rows[alike]] = bool(found["zone"])
            if alike.all():
                break
            rows, spellings, codes = rows[~alike], spellings[~alike], codes[~alike]
    return times, zoned


def _times(codes: NDArray[np.uint8], places: re.Match[bytes]) -> Times:
    def number(name: str, otherwise: int = 0) -> Any:
        start, end = places.span(name)
        value: Any = otherwise if start < 0 else np.int32(0)
        for place in range(start, end):
            value = 10 * value + (codes[:, place] - ord("0"))
        return value

    month, day = number("month", 1), number("day", 1)
    second = number("second") + number("part") / 10 ** len(places["part"] or b"")
    year = np.where(month * day == 0, np.nan, number("year", 1970))  # vague dates need a note
    times = time_from_parts(year, month, day, number("hour"), number("minute"), second)
    if places["sign"]:
        offset = int(places["sign"] + b"1") * (60 * number("hours") + number("minutes"))
        times = np.where(
            np.abs(offset) < 1200, times - offset.astype("m8[m]"), np.datetime64("NaT")
        )
    return times


def read(cells: NDArray[np.bytes_]) -> pd.Index | None:
    """Read a whole column of dates or of clocks, or give None if any cell needs a closer look."""
    filled = cells != b""
    wanted = kind(cells[filled.argmax()].decode(errors="replace")) or "date"
    times, zoned = parse(cells, wanted)
    if (np.isnat(times) & filled).any() or (zoned.any() and (zoned != filled).any()):
        return None
    if wanted == "clock":
        return pd.Index(times.view("timedelta64[us]"))
    return pd.Index(times).tz_localize("UTC") if zoned.any() else pd.Index(times)

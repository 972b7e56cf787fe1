"""The time of day, from one column or from the hour, minute and second."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...._checks import Floats
from ...._time import DAY, Times
from ..columns.looks import most_match
from ..raw import Raw
from . import dates
from .cells import as_numbers, as_text

Spans = NDArray[np.timedelta64]

PARTS = ("hour", "minute", "second")
_ENDS = {"hour": 25, "minute": 61}
_DAY_SECONDS = 86_400


def from_column(column: pd.Series, raw: Raw) -> tuple[Spans, NDArray[np.bool_]]:
    """Give the time since midnight, and tell which cells named their zone. A blank is midnight."""
    if column.dtype.kind == "m":
        spans = column.fillna(pd.Timedelta(0)).to_numpy().astype("timedelta64[us]")
        if ((spans >= np.timedelta64(0, "us")) & (spans <= DAY + np.timedelta64(1, "h"))).all():
            return spans, np.zeros(len(spans), dtype=bool)
    text = without_gaps(_spelled(column, raw), raw)
    times, zoned = dates.parse_text("2000-01-01 " + text, None, raw)
    spans = times - np.datetime64("2000-01-01", "us")
    if (unread := np.isnat(spans)).mean() < 0.5:
        raw.note_rows(column[unread], "time(s) of day cannot be read, and are read as midnight")
        spans[unread] = np.timedelta64(0, "us")
    return spans, zoned


def without_gaps(text: pd.Series, raw: Raw) -> pd.Series:
    """Write 00 where a clock marks a part as not known, as in 06:07:xx or --:--."""
    gap = r"(?:[xX?*_-]{1,2}|99)"
    pattern = rf"(?:^|(?<=[ T:])){gap}(?=:)|(?<=:){gap}(?:\.[xX?*_9-]+)?(?=Z?$)|(?<=:\d\d:)$"
    mended = text.str.replace(pattern, "00", regex=True)
    changed = (mended != text) & text.notna()
    raw.note_rows(text[changed], "time(s) lack a part of the clock, which is read as 0")
    return mended


def with_halves(times: Times, name: str, raw: Raw) -> Times:
    """Take in a column of AM and PM that stands just after the clock."""
    after = raw.table.iloc[:, raw.table.columns.get_loc(name) + 1 :]
    if not after.shape[1] or after.dtypes.iloc[0].kind in "iufbmM":
        return times
    if not most_match(r"(?i)[ap]\.?m\.?", after.iloc[:, 0]):
        return times
    half = as_text(after.iloc[:, 0]).str[0].str.lower().to_numpy()
    hour = (times - times.astype("M8[D]")) / np.timedelta64(1, "h")
    shift = 12 * ((half == "p") & (hour < 12)) - 12 * ((half == "a") & (hour >= 12) & (hour < 13))
    return times + shift.astype("timedelta64[h]")


def _spelled(column: pd.Series, raw: Raw) -> pd.Series:
    """Spell a column of clock times so that they can follow a date."""
    text = as_text(column).str.replace(r"^(\d{4}-\d\d-\d\d[T ]|0 days )", "", regex=True)
    text = text.str.replace(r"^(\d\d?)([.-])(\d\d)\2(?=\d\d)", r"\1:\3:", regex=True)
    text = text.str.replace(r"^(\d\d?:\d\d:\d\d):(?=\d+$)", r"\1.", regex=True)
    digits = text.str.fullmatch(r"\d{1,9}([.,]\d*)?", na=False).astype(bool)
    if digits.any():
        values = pd.to_numeric(text[digits].str.replace(",", "."), errors="coerce")
        if decimals := _packed_decimals(values, raw):
            text[digits] = (values / 10**decimals).map("{:013.6f}".format)
        elif values.max() < 1:  # a spreadsheet's fraction of a day
            text[digits] = _clocks(values * _DAY_SECONDS)
        elif _counts_seconds(values):
            raw.notes.append(f"{values.name!r} is read as seconds since midnight.")
            text[digits] = _clocks(values)
        elif values.max() >= 10_000 or text[digits].str.match(r"\d{5}").any():
            text[digits] = values.map("{:013.6f}".format)
        elif 1000 <= values.max() <= 2400 and (values % 100).isin(range(60)).all():
            text[digits] = values.map("{:04.0f}".format)  # 1304 shows that 304 has lost a zero
        else:  # 0304 is clear; 304 and 3.5 are not
            text[digits & ~text.str.fullmatch(r"\d{4}", na=False).astype(bool)] += " ?"
    return text.fillna("00:00")


def _clocks(seconds: pd.Series) -> list[str]:
    """Spell seconds since midnight as hh:mm:ss.sss."""
    stamps = np.rint(seconds.fillna(0).to_numpy() * 1e3).astype("datetime64[ms]")
    return [stamp[11:] for stamp in np.datetime_as_string(stamps)]


def _counts_seconds(values: pd.Series) -> bool:
    """Tell seconds since midnight from hhmmss: about two in three of them are no such clock."""
    no_clock = (values % 100 >= 61) | (values % 10_000 >= 6000)
    return bool(10_000 <= values.max() < _DAY_SECONDS and no_clock.sum() > max(1, len(values) / 4))


def _packed_decimals(values: pd.Series, raw: Raw) -> int:
    """Count the digits of a clock such as 5060725 that are decimals of a second.

    The whole column decides, since a number loses its first zeros: 44900 may be 00:04:49.00.
    """
    if (values % 1 > 0).any():
        return 0
    if raw.layout.get("clock") == "hhmmsscc":
        return 2
    if np.mean(values >= 1e6) < 0.25:  # a slip, at most
        return 0
    decimals = 2 if values.quantile(0.95, interpolation="higher") < 2.5e7 else 3
    raw.notes.append(
        f"The last {decimals} digits of {values.name!r} are read as decimals of a second."
    )
    return decimals


def from_parts(cells: dict[str, pd.Series], raw: Raw) -> Spans:
    """Give the time since midnight. Old events often lack the smaller parts."""
    hour, minute, second = (_part(cells, role, raw) for role in PARTS)
    minutes = np.where(
        (hour < _ENDS["hour"]) & (minute < _ENDS["minute"]), 60 * hour + minute, np.nan
    )
    spans = np.rint(minutes * 60e6).astype("timedelta64[us]")
    return (
        spans + dates.carried_seconds(second, cells["second"], raw) if "second" in cells else spans
    )


def _part(cells: dict[str, pd.Series], role: str, raw: Raw) -> Floats:
    if role not in cells:
        return np.zeros(len(raw.table))
    values = as_numbers(cells[role], role, raw)
    unknown = (
        (values <= -60) | (values >= 99) if role == "second" else (values < 0) | (values == 99)
    )
    # A column that mostly runs past its end is some other column, and its rows stay unread.
    if role in _ENDS and (past := values >= _ENDS[role]).mean() < 0.5:
        unknown |= past
    raw.note_rows(cells[role][unknown], f"{role}(s) are impossible, and are read as 0")
    return np.where(unknown | np.isnan(values), 0, values)

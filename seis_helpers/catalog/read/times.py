"""From a file's time columns, in whatever zone, to UTC."""

import datetime
import re
import zoneinfo
from collections.abc import Set
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._checks import Floats
from ..._time import Times, time_from_parts
from . import dates
from .cells import as_numbers, as_text, mark_unread
from .headers import WHEN, Roles, zone_in
from .raw import Raw

# Counts that stand for times: the range of their median, their origin, and microseconds a unit.
_COUNTS = {
    "spreadsheet days": (3e3, 8e4, "1899-12-30", 864e8),
    "MATLAB days": (3e5, 8e5, "-0001-12-31", 864e8),
    "Unix seconds": (1e8, 5e9, "1970-01-01", 1e6),
    "Unix milliseconds": (1e11, 5e12, "1970-01-01", 1e3),
}
_EPOCH = np.datetime64(0, "us")
_DIGITS = r"[12]\d{3}(0\d|1[0-2])([0-2]\d|3[01])(([01]\d|2[0-4])[0-5]\d([0-6]\d)?)?([.,]\d*)?"


def to_zone(value: Any) -> datetime.tzinfo:
    """Read a zone's name, or its offset in hours east of Greenwich.

    >>> str(to_zone("+08:00")), str(to_zone(-3.5)), str(to_zone("Asia/Taipei"))
    ('UTC+8', 'UTC-3:30', 'Asia/Taipei')
    """
    if isinstance(value, datetime.tzinfo):
        return value
    text = str(value).strip().replace("−", "-")
    pattern = r"(?i)(?:utc|gmt|z)?\s*(?:([+-]?)(\d\d?(?:\.\d+)?)(?::?([0-5]\d))?)?"
    # YAML reads an unquoted +10:00 as the number 600.
    offset = re.fullmatch(pattern, text) if not re.fullmatch(r"-?\d{3}", text) else None
    if offset and (minutes := round(60 * float(offset[2] or 0)) + int(offset[3] or 0)) <= 14 * 60:
        sign = offset[1] or "+"
        name = f"UTC{sign}{minutes // 60}:{minutes % 60:02d}".removesuffix(":00")
        delta = datetime.timedelta(minutes=int(f"{sign}{minutes}"))
        return datetime.timezone(delta, name if minutes else "UTC")
    try:
        return zoneinfo.ZoneInfo(text)
    except (KeyError, ValueError, OSError):
        raise ValueError(
            f"Unknown timezone {value!r:.60}. Give an offset as text, such as '+08:00', "
            "or a name such as 'Asia/Taipei'."
        ) from None


def read_times(
    raw: Raw, roles: Roles, zone: datetime.tzinfo | None, order: str | None, chosen: Set[str]
) -> tuple[Times, str, list[str]]:
    """Give the times in UTC, the zone that was used, and the columns that they came from."""
    cells = {role: raw.table[roles[role][0]] for role in WHEN if role in roles}
    seconds = cells.get("second")
    named = chosen & cells.keys()  # the caller's choice goes before columns found by name
    if "time" in cells and len(cells) > 1 and _holds_dates(cells["time"]):
        if "time" in named or not named & {"date", "year"}:
            cells = {"time": cells["time"]}
        else:
            del cells["time"]
    if "year" in named and "date" not in named:
        cells.pop("date", None)
    if "date" in cells:
        parts = ("time",) if "time" in cells else ("hour", "minute", "second")
        cells = {role: cells[role] for role in ("date", *parts) if role in cells}

    if "year" in cells:
        times, zoned = _from_parts(cells, order, raw), np.zeros(len(raw.table), dtype=bool)
    else:
        lead = "date" if "date" in cells else "time"
        cells = cells if lead == "date" else {"time": cells["time"]}
        times, zoned = _from_column(cells[lead], order, raw)
    if "time" in cells and len(cells) > 1:
        clock, zoned = dates.parse_text("2000-01-01 " + _clock_text(cells["time"]), None, raw)
        times = times.astype("datetime64[D]") + (clock - np.datetime64("2000-01-01", "us"))
    elif "hour" in cells and not _finer_than(times, "D"):
        parts_of_day = [_part(cells, role, raw) for role in ("hour", "minute", "second")]
        times = times + (time_from_parts(1970, 1, 1, *parts_of_day) - _EPOCH)

    if "time" in cells and _follows(seconds, cells["time"], raw) and not _finer_than(times, "m"):
        cells["second"] = seconds  # as in 17:06 and 7.5
        times = times + (time_from_parts(1970, 1, 1, 0, 0, _part(cells, "second", raw)) - _EPOCH)

    if (unread := np.isnat(times)).any():
        written = [as_text(column[unread]).fillna("") for column in cells.values()]
        text = written[0].str.cat(written[1:], sep=" ") if written[1:] else written[0]
        mark_unread(raw, "time", text.str.strip())
    used = [str(column.name) for column in cells.values()]
    local = ~zoned & ~unread
    if not local.any():
        return times, "UTC", used
    zone = zone or _stated_zone(used, raw)
    times[local] = _to_utc(times[local], raw.table.index[local], zone, raw)
    return times, str(zone), used


def _follows(column: pd.Series | None, other: pd.Series, raw: Raw) -> bool:
    place = raw.table.columns.get_loc
    return column is not None and place(column.name) == place(other.name) + 1


def _finer_than(times: Times, unit: str) -> bool:
    return bool((times > times.astype(f"datetime64[{unit}]")).any())


def _holds_dates(column: pd.Series) -> bool:
    if column.dtype.kind == "m":
        return False
    if column.dtype.kind == "M":
        # A spreadsheet hangs bare clock times on one dummy day.
        return not column.dt.year.dropna().isin([1899, 1900]).all()
    text = as_text(column.dropna().iloc[:100]).dropna()
    return bool(
        text.str.match(r"(?!1899-12-3)(\w+([-/.]|\s)\w+(\2|, )\d+|\d{8}|\d+年)").mean() > 0.5
    )


def _from_column(column: pd.Series, order: str | None, raw: Raw) -> tuple[Times, NDArray[np.bool_]]:
    if column.dtype.kind == "M":
        return dates.from_stamps(column)
    text = as_text(column)
    top = text.dropna().iloc[:200]
    if not top.str.fullmatch(r"-?\d+([.,]\d*)?([eE]\+?\d+)?").mean() > 0.5:
        return dates.parse_text(text, order, raw)
    if "epoch" not in raw.layout and top.str.fullmatch(_DIGITS).mean() > 0.9:
        return dates.parse_text(
            text.str.replace(r"^(\d{8}|\d{12})\.0$", r"\1", regex=True), order, raw
        )

    values = pd.to_numeric(text.str.replace(",", "."), errors="coerce").to_numpy(dtype=float)
    values = np.where(np.abs(values) < 1e15, values, np.nan)
    middle = np.nanmedian(np.abs(values)) if np.isfinite(values).any() else np.inf
    kinds = [kind for kind, (low, high, *_) in _COUNTS.items() if low <= middle < high]
    kind = raw.layout.get("epoch") or ("years" if 1000 <= middle < 2200 else "".join(kinds))
    example = f"{top.iloc[0]:.40} on {raw.at(top.index[0])}"
    if not kind:
        raise ValueError(
            f"The times in {column.name!r} are numbers of no known kind, such as {example}. Name "
            "another column with columns={'time': 'NAME'}, or write them as 2008-05-12 06:28:04."
        )
    if kind == "years":
        times = dates.from_decimal_year(values)
    else:
        *_, origin, unit = _COUNTS[kind]
        step = 1000 if unit > 1e6 else 1  # a count of days is not exact to the microsecond
        ticks = np.where(np.abs(values * unit) < 2e17, np.rint(values * unit / step) * step, np.nan)
        times = np.datetime64(origin, "us") + ticks.astype("timedelta64[us]")
    if "epoch" not in raw.layout:
        first = times[column.index.get_loc(top.index[0])]
        raw.notes.append(f"The times are read as {kind}: {example} is {first.astype('M8[s]')}.")
    return times, np.full(len(times), kind.startswith("Unix"))


def _clock_text(column: pd.Series) -> pd.Series:
    """Spell a column of clock times so that they can follow a date. A blank is midnight."""
    text = as_text(column).str.replace(r"^(\d{4}-\d\d-\d\d[T ]|0 days )", "", regex=True)
    digits = text.str.fullmatch(r"\d{1,6}([.,]\d*)?", na=False)
    if digits.any():
        values = pd.to_numeric(text[digits].str.replace(",", "."), errors="coerce")
        if values.max() < 1:  # a spreadsheet's fraction of a day
            stamps = np.rint(values.fillna(0).to_numpy() * 864e5).astype("datetime64[ms]")
            text[digits] = [stamp[11:] for stamp in np.datetime_as_string(stamps)]
        elif values.max() >= 10_000 or text[digits].str.match(r"\d{5}").any():
            text[digits] = values.map("{:013.6f}".format)
        else:  # 0304 is clear; 304 and 3.5 are not
            text[digits & ~text.str.fullmatch(r"\d{4}", na=False)] += " ?"
    return text.fillna("00:00")


def _part(cells: dict[str, pd.Series], role: str, raw: Raw) -> Floats:
    """Read one part of a date. Old events often lack the smaller parts."""
    if role not in cells:
        return np.zeros(len(raw.table))
    column = cells[role]
    if role == "month" and column.dtype.kind not in "iuf":
        column = as_text(column).map(dates.month_number, na_action="ignore")
    values = as_numbers(column, role, raw)
    if role in ("month", "day", "day_of_year"):
        values = np.where(values % 1 > 0, -1, values)
    return values if role == "year" else np.nan_to_num(values)


def _from_parts(cells: dict[str, pd.Series], order: str | None, raw: Raw) -> Times:
    year, month, day = (_part(cells, role, raw) for role in ("year", "month", "day"))
    if "day" in cells and "month" not in cells:
        raise ValueError(
            f"There is a day but no month in {raw.header}. Pass columns={{'month': 'NAME'}}, "
            f"or columns={{'day_of_year': {cells['day'].name!r}}}."
        )
    stated = np.flatnonzero(~np.isnan(year))
    early = stated.size and ((year[stated] >= 0) & (year[stated] < 100)).all()
    if early and not raw.padded_years:
        where = raw.at(raw.table.index[stated[0]])
        dates.allow_short_years(f"{year[stated[0]]:g} on {where}", order, raw)
        year = dates.full_year(np.floor(year)) + year % 1
    whole = np.floor(year)
    fraction = year - whole
    if "day_of_year" in cells and "day" not in cells:
        days = _part(cells, "day_of_year", raw)
        times = time_from_parts(whole, 1, 1) + (np.clip(days, 0, 400) - 1).astype("timedelta64[D]")
        return np.where(times.astype("M8[Y]").astype(int) + 1970 == whole, times, dates.NO_TIME)
    if (fraction > 0).any():
        # Printed to a few places, the last days of December round up to the next year.
        whole -= (month == 12) & (day >= 29) & (fraction < 0.001)
    times = time_from_parts(whole, month, day)
    dated = (fraction == 0) | ((month > 0) & (fraction > 0))
    dates.note_vague(month[dated], day[dated], raw.table.index[dated], raw)
    if (undated := (month == 0) & (fraction > 0)).any():
        unit = "D" if cells.keys() & {"hour", "time"} else "us"
        times[undated] = dates.from_decimal_year(year[undated]).astype(f"datetime64[{unit}]")
    return times


def _stated_zone(names: list[str], raw: Raw) -> datetime.tzinfo:
    stated = [zone for name in names if (zone := zone_in(name))]
    if stated and set(stated) == {"local"}:
        raise ValueError(
            f"The times are local, says {raw.header}, but it names no zone. "
            "Pass timezone, such as timezone='+08:00' or 'Asia/Taipei'."
        )
    zones = [zone for zone in stated if zone != "local"]
    return to_zone(zones[0] if zones else raw.layout.get("timezone", "UTC"))


def _to_utc(times: Times, lines: pd.Index, zone: datetime.tzinfo, raw: Raw) -> Times:
    if (offset := zone.utcoffset(None)) is not None:
        return times - np.timedelta64(offset)
    # No zone's rules change before 1800, and pandas cannot look them up for every year.
    held = pd.DatetimeIndex(
        np.clip(times, np.datetime64("1800", "us"), np.datetime64("2200", "us"))
    )
    early, late = (
        held.tz_localize(zone, ambiguous=np.full(len(held), summer), nonexistent="NaT")
        .tz_convert(None)
        .to_numpy()
        for summer in (True, False)
    )
    skipped = np.isnat(late)
    for line, time in zip(lines[skipped], times[skipped], strict=True):
        raw.fault(f"a time that clocks in {zone} skipped", line, time)
    if (twice := (early != late) & ~skipped).any():
        raw.notes.append(
            f"{twice.sum()} time(s), the first on {raw.at(lines[twice][0])}, came twice as clocks "
            "went back, and are read as the later one."
        )
    return times + (late - held.to_numpy())

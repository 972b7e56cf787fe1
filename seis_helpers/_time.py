"""Times as UTC microseconds, which reach back past the 1678 limit of nanoseconds."""

import datetime
import numbers
import re
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

TimeLike: TypeAlias = str | int | datetime.date | np.datetime64
Times: TypeAlias = NDArray[np.datetime64]

DAY = np.timedelta64(86_400_000_000, "us")
YEAR_DAYS = 365.25
# Text that is safe with pandas, which would guess whether 01/02/1990 is in January, take 1970.5
# for May and 201205 for a day in 2005, and read "now" off the clock.
YEAR_FIRST = r"\s*(\d{8}|\d{4}(?!\d|\.\d+\s*$))"


def to_time(value: Any, name: str) -> np.datetime64:
    """Read one time. A whole number is a year, a minus means BC, and no zone means UTC.

    >>> str(to_time(-2200, "start")), str(to_time("-350-06-15", "start"))
    ('-2200-01-01T00:00:00.000000', '-350-06-15T00:00:00.000000')
    """
    problem = f"{name} must be a year or a date such as '1970-01-31', not {value!r}."
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        value = f"{int(value):04d}"
    if isinstance(value, str) and (early := re.fullmatch(r"\s*(-\d{1,4}|0000)(-\d.*)?", value)):
        # pandas reads few dates before AD 1. The calendar repeats itself every 400 years.
        cycles, year = divmod(int(early[1]) - 2000, 400)
        try:
            return to_time(f"{2000 + year}{early[2] or ''}", name) + cycles * 146_097 * DAY
        except ValueError:
            raise ValueError(problem) from None
    if isinstance(value, str) and not re.match(YEAR_FIRST, value):
        raise ValueError(problem)
    if not isinstance(value, str | datetime.date | np.datetime64):
        raise ValueError(problem)
    try:
        stamp = pd.Timestamp(value)
    except (ValueError, OverflowError):
        raise ValueError(problem) from None
    if pd.isna(stamp):
        raise ValueError(problem)
    return stamp.to_datetime64().astype("datetime64[us]")


def to_span(start: TimeLike, end: TimeLike) -> tuple[np.datetime64, np.datetime64]:
    first, last = to_time(start, "start"), to_time(end, "end")
    if first >= last:
        raise ValueError(f"start ({start}) must come before end ({end}).")
    return first, last


def time_variable(dims: Any, times: Times) -> Any:
    """Make an xarray variable of times that a netCDF file gives back.

    xarray counts from the first time and reads nanoseconds, which overflow after 292 years. A
    count from 1970 holds from 1678 to 2262. Earlier times open only with
    ``decode_times=xr.coders.CFDatetimeCoder(time_unit="us")``.
    """
    import xarray as xr

    long = np.ptp(times) > 290 * 365 * DAY
    encoding = {"units": "microseconds since 1970-01-01", "dtype": "int64"} if long else None
    return xr.Variable(dims, times, encoding=encoding)


def days_after(origin: np.datetime64, days: Any) -> Times:
    """Turn days since ``origin`` into times, rounding down so that none passes a span's end."""
    return origin + np.floor(np.asarray(days) * DAY.astype(float)).astype("timedelta64[us]")


def time_from_parts(
    year: Any, month: Any, day: Any, hour: Any = 0, minute: Any = 0, second: Any = 0
) -> Times:
    """Build times from columns of numbers. A date that does not exist gives NaT.

    Year, month and day must be whole. Month or day 0 means unknown and reads as 1. Hour 24 and
    second 60 carry over.
    """
    parts = [np.asarray(part) for part in (year, month, day, hour, minute, second)]
    parts = [part if part.dtype.kind == "i" else part.astype(float, copy=False) for part in parts]
    valid = np.ones(np.broadcast_shapes(*(part.shape for part in parts)), dtype=bool)
    for part, low, high in zip(
        parts, [-9999, 0, 0, 0, 0, 0], [10000, 13, 32, 25, 61, 61], strict=True
    ):
        valid &= (part >= low) & (part < high)
    for part in parts[:3]:
        if part.dtype.kind == "f":
            valid &= part == np.floor(part)
    if not valid.all():
        parts = [np.where(valid, part, 1) for part in parts]
    year, month, day = (part.astype(np.int64) for part in parts[:3])
    hour, minute, second = parts[3:]
    months = (year - 1970) * 12 + np.maximum(month, 1) - 1
    # Looking each month up in a table is much quicker than turning it into days.
    first = months.min(initial=0)
    starts = np.arange(first, months.max(initial=0) + 2).astype("M8[M]").astype("M8[D]")
    valid &= day <= np.diff(starts.view(np.int64))[months - first]
    days = starts.view(np.int64)[months - first] + np.maximum(day, 1) - 1
    clock = np.rint(((hour * 60.0 + minute) * 60 + second) * 1e6).astype(np.int64)
    ticks = np.asarray(days * DAY.astype(np.int64) + clock)
    return np.where(valid, ticks.view("datetime64[us]"), np.datetime64("NaT", "us"))

"""Study 1: the events that are fit for a trend, its size, and how to read and keep maps."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._time import YEAR_DAYS, time_variable, to_span, to_time
from ..methods.clusters import find_clusters
from ..methods.pooling import Estimate
from ..methods.rate_before import before_ratio as before_ratio
from ..methods.rate_before import counts_before as counts_before
from ..methods.rate_before import each_once as each_once
from ..methods.rate_before import mark_targets as mark_targets
from ..methods.rate_trend import rate_trend
from .sampling import Sample, facts


def steady(sample: Sample) -> Sample:
    """Keep the years in which a catalog is fit for trends, at the cut that is complete in them."""
    known = facts(sample.events)
    levels = known.get("complete", {})
    first = known.get("trends_from") if known.get("trends", True) else max(levels, default=None)
    if first and to_time(first, "start") < sample.end:
        sample = sample.since(first)
    cuts = [cut for year, cut in levels.items() if to_time(year, "start") <= sample.start]
    return sample.above(min(cuts)).single_entries() if cuts else sample.complete()


def background(events: pd.DataFrame) -> pd.DataFrame:
    """Keep the first event of each cluster, or nothing if no clusters can be found."""
    try:
        return events[find_clusters(events).background]
    except ValueError:  # too few events, or all at one place
        return events[:0]


def rate_ratio(events: pd.DataFrame, **options: Any) -> Estimate:
    """Give the ratio and interval of :func:`rate_trend`, or NaN where the events allow none."""
    try:
        found = rate_trend(events, **options)
    except ValueError:  # too few events, or all at one end of the span
        return Estimate(np.nan, np.nan, np.nan)
    return Estimate(found.ratio, found.low, found.high)


def cover(trend: xr.DataArray, *, sign: int, years: Any, period: Any = None) -> float:
    """Give the share of a period that has one color, at the best bandwidth within ``years``."""
    cells = trend.sel(bandwidth=slice(*np.multiply(years, YEAR_DAYS)))
    cells = cells if period is None else cells.sel(time=slice(*to_span(*period)))
    return float((cells == sign).mean("time").max()) if cells.size else 0.0


def over_regions(maps: Mapping[str, xr.Dataset]) -> xr.Dataset:
    """Join the regions' maps for a file. Where spans differ, each is padded with NaN."""
    parts = []
    for label, one in maps.items():
        one = one.drop_vars(["events", "region"], errors="ignore").expand_dims(region=[label])
        small = ["trend", "smooth"] if one["smooth"].max() < 1e30 else ["trend"]
        parts.append(one.assign(one[small].astype("float32")))  # which halves the file
    joined = xr.concat(parts, "region", join="outer", combine_attrs="drop_conflicts")
    joined["trend"].attrs["long_name"] = "rises (1), falls (-1), or neither (0)"
    joined["eta"].attrs["units"] = "1"
    return joined.assign_coords(time=time_variable("time", joined["time"].values))

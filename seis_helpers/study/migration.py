"""Study 3: which events the two tests get, and the steps of the damping ratio."""

from typing import Any

import numpy as np
import pandas as pd

from .._time import DAY, YEAR_DAYS, TimeLike, to_span
from ..catalog.selection import select
from ..methods.decluster import WINDOWS, decluster
from ..methods.pooling import Estimate, map_cells
from ..methods.shadows import shadow_cases, shadow_ratio
from .findings import question

RULE = question("damping_ratio")


def window(events: pd.DataFrame) -> str:
    """Name the aftershock window. The paper's was made for M 5 and above."""
    return "chen_hu" if events["magnitude"].min() >= 5 else "gardner_knopoff"


def mainshocks(events: pd.DataFrame) -> pd.DataFrame:
    """Remove the aftershocks, and keep the foreshocks as the paper does."""
    return events[decluster(events, window=window(events), foreshock_fraction=0)]


def largest(events: pd.DataFrame, count: int) -> pd.DataFrame:
    """Keep this many of the largest events, and any that tie with the last."""
    return select(events, min_magnitude=events["magnitude"].nlargest(count).min())


def great_magnitude(events: pd.DataFrame, usual: float) -> float:
    """Keep the usual limit if two events reach it. Else take the largest tenth, from 2 to 8."""
    if (events["magnitude"] >= usual).sum() >= 2:
        return usual
    return float(largest(events, int(np.clip(len(events) // 10, 2, 8)))["magnitude"].min())


def timing(events: pd.DataFrame, *, start: TimeLike, end: TimeLike) -> dict[str, Any]:
    """Give the ``years`` of a shadow and the ``start`` of the counting, for a record's length."""
    begin, finish = to_span(start, end)
    share = min((finish - begin) / DAY / YEAR_DAYS / RULE["least_years"], 1)
    first, last = RULE["years"]
    # A shadow that began inside an aftershock window would look quiet for that reason alone.
    _, days = WINDOWS[window(events)](events["magnitude"].to_numpy())
    first = np.ceil(10 * max(share * first, days.max() / YEAR_DAYS)) / 10
    lead = share * RULE["lead_years"]
    if share < 1:  # Let the shadows end within a short record, to leave times for comparison.
        last = round(max(lead, 2 * first), 1)
    counting = begin + (lead * YEAR_DAYS * DAY).astype("timedelta64[D]")
    return {"years": [float(first), float(last)], "start": counting}


def cases(
    events: pd.DataFrame, *, great: float, target: float, km: float, **when: Any
) -> pd.DataFrame:
    """Run ``shadow_cases`` on the shallow mainshocks of at least ``target``."""
    large = select(events, min_magnitude=target)
    large = large[~(large["depth"] > RULE["depth"])]
    if large.empty:
        return large.assign(inside=False, chance=np.nan)
    reach = max(RULE["reach_km"], 3 * km)
    return shadow_cases(large, main_magnitude=great, radius_km=km, reach_km=reach, **when)


def damping_ratio(found: pd.DataFrame, alpha: float = 0.05) -> Estimate:
    """Run ``shadow_ratio``, with the squares of the map as groups."""
    squares = map_cells(found, degrees=RULE["degrees"]) if len(found) else np.empty(0, int)
    return shadow_ratio(found, groups=squares, alpha=alpha)

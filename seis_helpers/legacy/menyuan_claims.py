"""Study 4: the verdict on each of the paper's claims, by the rules that notebook 4 states."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._table import source
from ..study.report import Report
from .menyuan import fall
from .menyuan_ordering import Levels
from .menyuan_setting import Setting

COUNT = "The Menyuan box holds 442 events of M ≥ 2 in 1970–1985"
VALUES = "D fell from 0.58 to 0.42 before the Menyuan earthquake"
EXISTS = "D exists in the windows that close in on a strong earthquake"
FALLS = "D falls as a strong earthquake nears"
CUTS = "D does not depend on the magnitude cut"
LAW = "Event times in a group follow t = a + b ln N"
LINE = "The line through the groups gives the strong earthquake's time"
ERROR = "A magnitude error of 0.1 changes the count by about a quarter at b = 1"


def enough(setting: Setting, paper: Mapping[str, Any]) -> bool:
    """Whether there are 16 years before a target, with half the paper's number of events."""
    return setting.years == 16 and len(setting.sample.events) >= paper["events"] / 2


def obstacle(setting: Setting, paper: Mapping[str, Any]) -> str:
    """Say why the claims about the method cannot be tested, or nothing if they can."""
    if setting.target_time is None:
        return "no target with years of record before it"
    if not enough(setting, paper):
        return "under 16 years, or under half the paper's events"
    if setting.sample.events.attrs.get("own_file") and not setting.is_menyuan:
        return "your file is not the paper's data"
    return ""


def slopes_text(closing: xr.Dataset) -> str:
    """List the slopes at the lowest cut."""
    slopes = closing.dimension.isel(min_magnitude=0).values
    return ", ".join("none" if np.isnan(d) else f"{d:.2f}" for d in slopes)


def conditions(result: xr.Dataset) -> pd.DataFrame:
    """Tabulate each window's fit at the lowest cut, and the conditions that it meets."""
    numbers = {"events": "events", "dimension": "slope", "r": "r", "decades": "decades"}
    met = {
        "wide": "1. a decade",
        "significant": "2. p < 0.01",
        "cuts_agree": "3. slopes agree",
        "exists": "D exists",
    }
    lowest = result.isel(min_magnitude=0)
    rows = {head: lowest[name].values for name, head in numbers.items()}
    rows |= {head: np.where(lowest[name], "yes", "no") for name, head in met.items()}
    return pd.DataFrame(rows, index=result.window.values)


def record_claims(
    report: Report,
    paper: Mapping[str, Any],
    setting: Setting,
    closing: xr.Dataset,
    levels: Levels,
    at_menyuan: pd.DataFrame,
    change: Mapping[float, Sequence[int]],
) -> None:
    """Judge the ``closing`` windows, the ordering law, the count and the magnitude error."""
    blocked, catalog = obstacle(setting, paper), setting.sample.catalog
    same_data = setting.is_menyuan and not blocked
    elsewhere = "" if same_data else "we lack the paper's catalog"
    reason = "another catalog; our rules" if same_data else "another earthquake; our rules"

    def claim(
        text: str, published: str, computed: str, met: Any, bar: str, catalog: str = catalog
    ) -> None:
        report.claim(
            text,
            published=published,
            computed=computed,
            reproduced=None if bar else bool(met),
            catalog=catalog,
            why=bar or reason,
        )

    near = abs(len(at_menyuan) / paper["events"] - 1) <= 0.1
    claim(COUNT, str(paper["events"]), str(len(at_menyuan)), near, elsewhere, source(at_menyuan))
    slopes, theirs = slopes_text(closing), ", ".join(f"{d:.3f}" for d in paper["dimension"])
    close = abs(closing.dimension.isel(min_magnitude=0) - paper["dimension"]) <= 0.05
    computed = slopes if same_data else "no catalog of these events"
    claim(VALUES, theirs, computed, (closing.exists & close).all(), elsewhere)
    claim(EXISTS, "4 of 4", f"{int(closing.exists.sum())} of 4", closing.exists.all(), blocked)
    claim(FALLS, "at every step", slopes, fall(closing).steady, blocked)
    agree = closing.cuts_agree
    claim(CUTS, "parallel lines", f"in {int(agree.sum())} of 4 windows", agree.all(), blocked)

    few, n = "too few events", len(levels.laws)
    fitted = f"mean r {levels.mean_r:.2f} in {n} group{'s' * (n > 1)}" if n else few
    claim(LAW, "in every group", fitted, levels.mean_r >= 0.9, blocked or few * (not n))
    landing, hit = levels.landing(setting)
    claim(LINE, "on the line", landing, hit, blocked or landing * (hit is None))
    theirs, ours = (f"+{up}%, −{-down}%" for up, down in (paper["magnitude_error"][1], change[1]))
    claim(ERROR, theirs, ours, change == paper["magnitude_error"], "")

"""Study 5: many short sequences like the paper's, and the pooled score of their forecasts."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from .._checks import Floats
from ..methods.pooling import Estimate, jackknife, map_cells
from ..methods.setar.batch import setar_forecasts as setar_forecasts
from ..methods.wait_forecast import EDGES as EDGES
from ..methods.wait_forecast import spline_chances as spline_chances
from ..methods.wait_forecast import wait_score as wait_score
from .findings import question

ASKED = question("setar_error_ratio")


def in_boxes(catalogs: Mapping[str, pd.DataFrame], *, corner: Sequence[float]) -> pd.DataFrame:
    """Sort events by box and time. A box keeps only the catalog that has most events in it.

    The grid starts at ``corner``, a longitude and a latitude.
    """
    events = pd.concat([rows.assign(catalog=name) for name, rows in catalogs.items()])
    events = events.dropna(subset=["longitude", "latitude"])
    side, (west, south) = ASKED["degrees"], corner
    events["west"] = (west + (events["longitude"] - west) % 360 // side * side) % 360
    events["south"] = south + (events["latitude"] - south) // side * side
    events["box"] = events.groupby(["west", "south"]).ngroup()
    counts = events.groupby(["box", "catalog"]).size().sort_values(kind="stable").reset_index()
    fullest = counts.drop_duplicates("box", keep="last")[["box", "catalog"]]
    return events.merge(fullest).sort_values(["box", "time"], ignore_index=True)


def runs(boxed: pd.DataFrame, history: int) -> np.ndarray:
    """Give a row for each event to forecast: the positions of the events before it, and its own."""
    last = np.flatnonzero(boxed.groupby("box").cumcount() >= history)
    if last.size > ASKED["most_forecasts"]:
        last = last[np.linspace(0, last.size - 1, ASKED["most_forecasts"]).astype(int)]
    rows, time = last[:, None] + np.arange(-history, 1), boxed["time"].to_numpy()
    return rows[time[rows[:, -2]] > time[rows[:, 0]]]  # events of one instant have no mean wait


def groups(targets: pd.DataFrame) -> np.ndarray:
    """Group the forecasts by large squares of the map or, if those are few, by runs in a box."""
    corners = pd.DataFrame({"longitude": targets["west"], "latitude": targets["south"]})
    squares = map_cells(corners, degrees=ASKED["square"])
    if len(set(squares)) >= ASKED["fewest_squares"]:
        return squares
    run = targets.groupby("box").cumcount() // ASKED["run"]
    return targets.groupby([targets["box"], run]).ngroup().to_numpy()


def loss_ratio(ours: Floats, rival: Floats, *, groups: np.ndarray, alpha: float) -> Estimate:
    """Divide one summed loss by another, with an interval from leaving out each group in turn."""
    sums = pd.DataFrame({"ours": ours, "rival": rival}).groupby(groups).sum()
    if len(ours) < ASKED["fewest_forecasts"] or (sums["rival"] > 1e-20).sum() < 2:
        return Estimate(np.nan, np.nan, np.nan)

    def ratio(rows: pd.DataFrame) -> float:
        return float(rows["ours"].sum() / rows["rival"].sum())

    return jackknife(ratio, sums, groups=sums.index, alpha=alpha, log=True)

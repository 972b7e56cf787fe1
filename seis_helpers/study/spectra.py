"""Study 2: the paper's grids, tables and comparisons, and the settings of our two tests."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ..methods.dimension_contrast import lasting_dimension as lasting_dimension
from ..methods.dimension_contrast import mean_difference as mean_difference
from ..methods.pooling import map_cells
from ..methods.strong_pairs import followers
from ..methods.strong_pairs import strong_ratio as strong_ratio
from ..strain import strain_grid
from .findings import question
from .sampling import Sample

ETA = {"time": [0, 1 / 3, 2 / 3, 1.33], "space": [0, 2 / 9, 1 / 3, 4 / 9, 1 / 2, 1]}


def cell_size(sample: Sample) -> float:
    """Halve 25 km until the region is 64 cells across or 2,048 long, as fits the paper's cells."""
    short, long = sorted(strain_grid(sample.events, region=sample.region, eta=0).shape[1:])
    return 25 / next((2**k for k in range(6) if 2**k * max(short, long / 32) >= 64), 64)


def by_region(parts: Mapping[str, Any]) -> Any:
    """Join one result a region, keeping only the labels of its dimensions."""
    bare = [part.reset_coords(drop=True).drop_attrs(deep=False) for part in parts.values()]
    return xr.concat(bare, pd.Index(list(parts), name="region", dtype=object), join="outer")


def printed(paper: Mapping[str, Any], domain: str) -> xr.Dataset:
    """Give the paper's tables in ``"time"`` or in ``"space"``, with NaN for what they omit."""
    names = ["D0", "D1", "D_sparse", "alpha_min", "alpha_0", "alpha_15", "alpha_max"]
    index = pd.Index(ETA[domain], name="eta")
    tables = {k: pd.DataFrame(rows, index, names, float) for k, rows in paper[domain].items()}
    return by_region({label: rows.to_xarray() for label, rows in tables.items()})


def compare(numbers: xr.Dataset, claim: Mapping[str, Any]) -> tuple[str, np.ndarray]:
    """Quote the values behind a claim, and tell for each η and pair of regions if it holds."""
    values = numbers[claim["number"]].sel(eta=claim["eta"], method="nearest").to_pandas().round(2)
    sides = [values.loc[claim[side]] if side in claim else None for side in ("higher", "lower")]
    first, second = (np.zeros((1, 1)) if side is None else side.to_numpy() for side in sides)
    gaps = (first[:, None] - second).round(2).ravel()
    if np.isnan(gaps).any():
        return "", np.array([], dtype=bool)
    shown = [side.to_numpy().ravel() for side in sides if side is not None]
    lists = [[f"{x:z.2f}" for x in (v if v.size < 5 else (v.min(), v.max()))] for v in shown]
    text = " against ".join((", " if shown[0].size < 5 else " to ").join(v) for v in lists)
    return text.replace("-", "−"), abs(gaps) <= claim["within"] if "within" in claim else gaps > 0


def strong_cases(events: pd.DataFrame, **changes: Any) -> pd.DataFrame:
    """Mark the strong and the close events, by the primary setting or with ``changes`` to it."""
    asked = question("strong_pairs_ratio") | changes
    return followers(events, **{k: asked[k] for k in ("largest", "share", "days", "blind_share")})


def square_dimensions(background: pd.DataFrame, **changes: Any) -> pd.DataFrame:
    """Give each square that has enough events its ``dimension``, and its columns' medians."""
    asked = question("dimension_difference") | changes
    squares = background.groupby(map_cells(background, degrees=asked["degrees"]))
    fit = {name: asked[name] for name in ("count", "radii", "years")}
    dimension = pd.Series({k: lasting_dimension(events, **fit) for k, events in squares})
    return squares.median(numeric_only=True).assign(dimension=dimension).dropna(subset="dimension")

"""The last step of every reader: set unusable rows aside, and put the rest in standard form."""

import io
import warnings
from collections.abc import Mapping

import numpy as np
import pandas as pd

from .._table import BOUNDS, COLUMNS, wrap_longitude


class SetAsideWarning(UserWarning):
    """Some rows of a file did not become events. :func:`set_aside` shows them."""


def finish(
    table: pd.DataFrame,
    *,
    name: str,
    timezone: str,
    faults: Mapping[str, np.ndarray] | None = None,
    need_position: bool = True,
) -> pd.DataFrame:
    """Turn parsed rows, indexed by their line in the file, into a catalog.

    ``faults`` maps further reasons for setting a row aside to the rows that they concern.
    """
    checks = dict(faults or {})
    for key in ("time", "magnitude", *(("latitude", "longitude") if need_position else ())):
        checks[f"no {key}"] = table[key].isna().to_numpy()
    for key, (low, high) in BOUNDS.items():
        checks[f"impossible {key}"] = ((table[key] < low) | (table[key] > high)).to_numpy()
    first_fault = np.select(list(checks.values()), range(len(checks)), default=-1)
    bad = first_fault >= 0
    aside = table[bad].copy()
    aside.insert(0, "reason", np.array(list(checks))[first_fault[bad]], allow_duplicates=True)

    catalog = table[~bad].reindex(columns=[*COLUMNS, *table.columns.difference(COLUMNS, False)])
    catalog["time"] = catalog["time"].astype("datetime64[us]")
    catalog["longitude"] = wrap_longitude(catalog["longitude"].to_numpy(dtype=float))
    catalog = catalog.sort_values("time", kind="stable", ignore_index=True)
    # As text, because pandas copies and compares attrs in nearly every operation.
    catalog.attrs = {
        "name": name,
        "timezone": timezone,
        "set_aside": aside.to_csv(index_label="line"),
    }
    if bad.any():
        warnings.warn(f"{name}: {_summary(aside)}", SetAsideWarning, stacklevel=3)
    return catalog


def set_aside(catalog: pd.DataFrame) -> pd.DataFrame:
    """List the rows of a catalog's file that did not become events, with line and reason."""
    if "set_aside" not in getattr(catalog, "attrs", {}):
        raise ValueError(
            "This table has no record of rows set aside. "
            "Pass what load_catalog or read_catalog returned."
        )
    return pd.read_csv(io.StringIO(catalog.attrs["set_aside"]))


def _summary(aside: pd.DataFrame) -> str:
    parts = []
    for reason, rows in aside.groupby(aside.iloc[:, 0].to_numpy(), sort=False):
        lines = ", ".join(map(str, rows.index[:5])) + (", ..." if len(rows) > 5 else "")
        parts.append(f"{len(rows)} with {reason} (line{'s' * (len(rows) > 1)} {lines})")
    return f"set aside {len(aside)} row(s): {'; '.join(parts)}. set_aside(catalog) lists them."

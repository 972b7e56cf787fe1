"""Read a reader's own catalog."""

import os
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from .clean import finish


def read_catalog(
    path: str | os.PathLike[str],
    *,
    timezone: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """Read a CSV file with columns time, latitude, longitude and magnitude.

    ``columns`` maps our names to the file's, as in ``{"magnitude": "ML"}``.
    """
    table = pd.read_csv(path).rename(columns={v: k for k, v in (columns or {}).items()})
    table.index += 2
    time = pd.to_datetime(table["time"], format="ISO8601")
    if time.dt.tz is None:
        time = time.dt.tz_localize(timezone or "UTC")
    table["time"] = time.dt.tz_convert(None)
    return finish(table, name=Path(path).name, timezone=timezone or "UTC")

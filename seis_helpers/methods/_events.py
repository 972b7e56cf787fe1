"""Where and when events happened, in forms that hold across 180° and before 1678."""

import numpy as np
import pandas as pd

from .._checks import Floats
from .._time import Times

EARTH_RADIUS_KM = 6371.227


def one_history(catalog: pd.DataFrame) -> None:
    """Refuse stacked surrogates, whose events would be read as one sequence."""
    if "surrogate" in catalog and catalog["surrogate"].nunique() > 1:
        raise ValueError(
            "The catalog holds several surrogates. Take each from catalog.groupby('surrogate')."
        )


def unit_vectors(longitude: Floats, latitude: Floats) -> Floats:
    """Place epicenters on the unit sphere, one a row, where 180° and the poles need no care."""
    lon, lat = np.radians(longitude), np.radians(latitude)
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def least_cosine(km: Floats) -> Floats:
    """Give the smallest dot product of two unit vectors that lie within ``km`` of each other."""
    # The allowance, about 0.3 m, keeps equal epicenters together whatever the rounding.
    return np.cos(np.minimum(km / EARTH_RADIUS_KM, np.pi)) - 1e-15


def dates(time: Times, dim: str) -> dict[str, tuple[str, np.ndarray]]:
    """Label events by decimal year and UTC date: xarray cannot reopen datetimes before 1678."""
    year = time.astype("datetime64[Y]")
    start, stop = year.astype(time.dtype), (year + 1).astype(time.dtype)
    return {
        "year": (dim, 1970 + year.astype(int) + (time - start) / (stop - start)),
        "date": (dim, np.datetime_as_string(time, "D")),
    }

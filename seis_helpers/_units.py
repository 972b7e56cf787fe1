"""The units of names that mean the same in every result."""

import xarray as xr

_PURE_NUMBERS = [
    *("eta", "quantile", "p_value", "p_low", "p_high", "confidence", "r", "b"),
    *("dimension", "dimension_se", "alarm_share", "miss_rate", "chance_miss_rate"),
    *("skill", "skill_needed", "decades", "fall", "slope_fall"),
]
UNITS = dict.fromkeys(_PURE_NUMBERS, "1") | {
    "longitude": "degrees_east",
    "latitude": "degrees_north",
    "magnitude": "magnitude",
    "min_magnitude": "magnitude",
    "year": "year",
}


def with_units(results: xr.Dataset) -> xr.Dataset:
    """Give a copy in which those names have their units, unless they already had some."""
    results = results.copy()
    for name, variable in results.variables.items():
        if name in UNITS and variable.dtype.kind in "fiu":
            variable.attrs.setdefault("units", UNITS[str(name)])
    return results

"""Checks that a plot was handed the result that it draws."""

from typing import Any

import xarray as xr


def record(value: Any, kind: type, maker: str) -> None:
    if not isinstance(value, kind):
        raise ValueError(f"This plot draws what {maker} returns, not a {type(value).__name__}.")


def dataset(result: Any, maker: str, *names: str) -> None:
    record(result, xr.Dataset, maker)
    if missing := [name for name in names if name not in result.variables]:
        raise ValueError(f"This plot draws what {maker} returns, but finds no {missing[0]!r}.")
    _filled(result[list(names)])


def array(values: Any, name: str, *dims: str) -> None:
    if not isinstance(values, xr.DataArray) or set(values.dims) != set(dims):
        raise ValueError(f"{name} must be a DataArray over {' and '.join(dims)}, and nothing else.")
    _filled(values)


def _filled(result: xr.Dataset | xr.DataArray) -> None:
    if empty := [dim for dim, size in result.sizes.items() if size == 0]:
        raise ValueError(f"There is nothing to draw: {empty[0]} is empty. Select more of it.")

"""The two halves of a SiZer figure: the family of smooths, and the significance map."""

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.dates import date2num
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from .. import _checks as check
from . import _expect as expect
from .catalogs import time_axis
from .style import COLORS, axes, check_axes, figure_of

KEY = {"falls": COLORS["blue"], "not significant": "#D9D9D9", "rises": COLORS["red"]}


def sizer_family(result: xr.Dataset, *, lines: int = 9, ax: Axes | None = None) -> Axes:
    """Plot the smooths of one series at ``lines`` bandwidths, from narrow (light) to wide.

    The tallest peaks of the narrow ones run off the top, or they would flatten all the rest.

    Parameters
    ----------
    result
        From :func:`~seis_helpers.sizer`, :func:`~seis_helpers.event_sizer` or notebook 1's
        ``results.nc``. Pick one region and one η with ``.sel``.
    lines
        How many bandwidths to draw.
    ax
        The axes to draw on. By default a new figure is made.
    """
    lines = check.count(lines, "lines")
    smooth = _one_map(result, "smooth")
    ax = axes(ax)
    rows = np.unique(np.linspace(0, len(smooth) - 1, min(lines, len(smooth))).round().astype(int))
    x = smooth[smooth.dims[1]]
    for row, shade in zip(rows, np.linspace(0, 0.85, rows.size)[::-1], strict=True):
        ax.plot(x, smooth[row], color=colormaps["viridis"](shade), lw=1.3 - 0.9 * shade)
    ax.margins(x=0)
    wider = smooth[rows[rows.size * 2 // 5]].values
    if (reach := np.ptp(wider)) > 0:
        low, high = ax.get_ylim()
        ax.set_ylim(max(low, wider.min() - 0.2 * reach), min(high, wider.max() + 0.6 * reach))
    counts = "eta" in smooth.coords and smooth["eta"] == 0
    what = "Events" if counts else "Strain"
    binned = "bin_days" in result.attrs or "eta" in smooth.coords
    if smooth.attrs.get("units", "").endswith("/ days"):
        ax.set_ylabel(f"{what} per day")
    else:
        ax.set_ylabel(f"{what} per bin" if binned else "Smooth")
    ax.ticklabel_format(axis="y", scilimits=(-3, 3), useMathText=True)
    return time_axis(ax, most=5) if x.dtype.kind == "M" else ax


def sizer_map(result: xr.Dataset, *, mark: float | None = None, ax: Axes | None = None) -> Axes:
    """Plot ``trend`` of one series over position and bandwidth.

    Parameters
    ----------
    result
        From :func:`~seis_helpers.sizer`, :func:`~seis_helpers.event_sizer` or notebook 1's
        ``results.nc``. Pick one region and one η with ``.sel``.
    mark
        A bandwidth to mark with a line, in days on a time axis.
    ax
        The axes to draw on. By default a new figure is made.
    """
    mark = None if mark is None else check.number(mark, "mark", above=0)
    trend = _one_map(result, "trend")
    ax = axes(ax)
    x = trend[trend.dims[1]].values
    dated = x.dtype.kind == "M"
    h = trend["bandwidth"].values
    in_years = dated and h.max() > 1000
    per_unit = 365.25 if in_years else 1
    height = np.log10(h / per_unit)
    # An image on a linear axis of lg h draws many times faster than a mesh of 84,000 cells.
    colors = ListedColormap(list(KEY.values()))
    edges = _edges(date2num(x) if dated else x.astype(float)), _edges(height)
    image = ax.pcolorfast(*edges, trend.values, cmap=colors, vmin=-1, vmax=1)
    image.set_interpolation("nearest")  # type: ignore[union-attr]
    if mark is not None:
        ax.axhline(np.log10(mark / per_unit), color="black", lw=1)
    ax.yaxis.set_major_locator(MaxNLocator(4, integer=True, min_n_ticks=1))
    ax.yaxis.set_major_formatter(lambda power, _: f"{10**power:.4g}")
    unit = "years" if in_years else trend["bandwidth"].attrs.get("units", "1")
    ax.set_ylabel("Bandwidth" if unit == "1" else f"h ({unit})")
    return time_axis(ax, most=5) if dated else ax


def sizer_key(ax: Axes) -> Axes:
    """Put the key to the maps' colors under a figure.

    Parameters
    ----------
    ax
        Any axes of that figure.
    """
    check_axes(ax)
    key = KEY | {"too few events": "white"}
    patches = [Patch(fc=color, ec="#888888", lw=0.5, label=label) for label, color in key.items()]
    figure_of(ax).legend(handles=patches, loc="outside lower center", ncols=4)
    return ax


def _one_map(result: xr.Dataset, name: str) -> xr.DataArray:
    if not isinstance(result, xr.Dataset) or name not in result:
        raise ValueError("Pass the Dataset that sizer returned.")
    if {"date", "h"} <= set(result.coords) and result["date"].ndim == result["h"].ndim == 1:
        # Results of format 1 hold their dates and bandwidths beside the dimensions.
        result = result.assign_coords(time=result["date"].variable, bandwidth=result["h"].variable)
    expect.dataset(result, "sizer", name, "bandwidth")
    if result["bandwidth"].dtype.kind == "m":  # Some versions of xarray open "days" as a duration.
        days = result["bandwidth"].variable / np.timedelta64(1, "D")
        result = result.assign_coords(bandwidth=(days.dims, days.values, {"units": "days"}))
    dim = result.attrs.get("dim", "time")
    if dim not in result.dims:
        raise ValueError(f"This plot needs a range of {dim}. Do not select just one.")
    if "bandwidth" not in result.dims:
        result = result.expand_dims("bandwidth")
    others = [d for d in result[name].dims if d not in ("bandwidth", dim)]
    if several := [str(d) for d in others if result.sizes[d] > 1]:
        raise ValueError(f"A panel shows one series. Pick one {' and '.join(several)} with .sel().")
    one = result[sorted({name, "smooth"} & set(result))]
    one = one.squeeze(others).sortby("bandwidth").compute()
    if "smooth" in one:
        # Where regions with different spans share a file, each is padded with the others' cells.
        held = one["smooth"].notnull()
        if not held.any():
            raise ValueError("This map is empty. Pick another region or η.")
        one = one.isel({"bandwidth": held.any(dim).values, dim: held.any("bandwidth").values})
    return one[name].transpose("bandwidth", dim)


def _edges(centers: np.ndarray) -> np.ndarray:
    if centers.size == 1:
        return centers + np.array([-0.1, 0.1])
    middles = (centers[1:] + centers[:-1]) / 2
    return np.concatenate([[2 * centers[0] - middles[0]], middles, [2 * centers[-1] - middles[-1]]])

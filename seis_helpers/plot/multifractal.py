"""Multifractal spectra, and the log-log lines behind them."""

import textwrap
from collections.abc import Iterator
from typing import Any

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from . import _expect as expect
from .style import COLORS, axes, eta_label

BAND_LOOKS: list[dict[str, Any]] = [
    {"facecolor": COLORS["gray"], "alpha": 0.35},
    {"facecolor": COLORS["black"], "alpha": 0.45},
    {"facecolor": "none", "edgecolor": "#666666", "hatch": "////", "linewidth": 0.6},
]


def partition_function(spectrum: xr.Dataset, *, ax: Axes | None = None) -> Axes:
    """Draw lg Z against box size for each q of one measure. The slopes are τ(q).

    Parameters
    ----------
    spectrum
        What ``multifractal`` returns, for one region and one η. Select a few q.
    ax
        The axes to draw on. By default a new figure is made.
    """
    lines = list(_curves(spectrum, "box_size", by="q"))
    ax = axes(ax)
    for line, look in lines:
        ax.plot(line.box_side, line.log_partition, marker="o", markersize=3, **look)
    return _against_box_size(ax, spectrum, "lg Z")


def scaling_lines(
    spectrum: xr.Dataset, *, fitted: xr.Dataset | None = None, ax: Axes | None = None
) -> Axes:
    """Draw the entropy at one q against box size, with the line of slope −D, for each η.

    Parameters
    ----------
    spectrum
        What ``multifractal`` returns, for one region and one q.
    fitted
        The same spectrum over a narrower range of sizes. Its lines are drawn then.
    ax
        The axes to draw on. By default a new figure is made.
    """
    points = list(_curves(spectrum, "box_size"))
    fits = points if fitted is None else list(_curves(fitted, "box_size"))
    ax = axes(ax)
    for (dots, look), (fit, _) in zip(points, fits, strict=True):
        ax.plot(dots.box_side, dots.entropy, "o", markersize=3.5, color=look["color"])
        x, slope = np.log10(fit.box_side), float(fit.dimension)
        label = ": ".join(filter(None, [look["label"], f"D = {slope:.2f}"]))
        y = fit.entropy.mean() - slope * (x - x.mean())
        ax.plot(fit.box_side, y, color=look["color"], label=label)
    return _against_box_size(ax, spectrum, "Entropy (decimal digits)")


def generalized_dimensions(spectrum: xr.Dataset, *, ax: Axes | None = None) -> Axes:
    """Draw D against q for each η, within two standard errors of the fitted slope.

    Parameters
    ----------
    spectrum
        What ``multifractal`` returns, for one region.
    ax
        The axes to draw on. By default a new figure is made.
    """
    curves = list(_curves(spectrum, "q"))
    ax = axes(ax)
    for curve, look in curves:
        d, margin = curve.dimension, 2 * curve.dimension_se
        ax.fill_between(curve.q, d - margin, d + margin, color=look["color"], alpha=0.18, lw=0)
        ax.plot(curve.q, d, **look)
    ax.set(xlabel="Order q", ylabel="Dimension $D_q$")
    return _with_legend(ax)


def singularity_spectrum(spectrum: xr.Dataset, *, ax: Axes | None = None) -> Axes:
    """Draw f against α for each η: solid for q ≥ 0, the dense parts, and faint dashes for q < 0.

    Parameters
    ----------
    spectrum
        What ``multifractal`` returns, for one region.
    ax
        The axes to draw on. By default a new figure is made.
    """
    curves = list(_curves(spectrum, "q"))
    ax = axes(ax)
    faint: dict[str, Any] = {"ls": "--", "lw": 1, "alpha": 0.55}
    for curve, look in curves:
        # The branches share a point, so that they meet even where q skips 0.
        split = min(int((curve.q < 0).sum()), curve.q.size - 1)
        ax.plot(curve.alpha[split:], curve.f[split:], **look)
        ax.plot(curve.alpha[: split + 1], curve.f[: split + 1], color=look["color"], **faint)
    ax.set(xlabel="Hölder exponent α", ylabel="f(α)")
    keys = [
        Line2D([], [], color=COLORS["black"], label="q ≥ 0"),
        Line2D([], [], color=COLORS["black"], label="q < 0", **faint),
    ]
    ax.legend(handles=ax.get_legend_handles_labels()[0] + keys, labelspacing=0.25)
    return ax


def holder_range(spectrum: xr.Dataset, *, ax: Axes | None = None) -> Axes:
    """Draw α at the largest and the smallest q against η.

    Parameters
    ----------
    spectrum
        What ``multifractal`` returns, for one region and a range of η.
    ax
        The axes to draw on. By default a new figure is made.
    """
    ends = list(_curves(spectrum, "eta", by="q"))
    ax = axes(ax)
    for (end, look), style in (ends[0], "--"), (ends[-1], "-"):
        ax.plot(end.eta, end.alpha, style, color=COLORS["blue"], label=look["label"])
    ax.set(xlabel="η", ylabel="Hölder exponent α")
    return _with_legend(ax)


def surrogate_bands(observed: xr.DataArray, bands: xr.DataArray, *, ax: Axes | None = None) -> Axes:
    """Draw an observed curve over the bands of null models.

    Parameters
    ----------
    observed
        One curve, such as a spectrum's ``dimension`` over q.
    bands
        Has the curve's dimension, ``null`` and ``quantile``. Each band runs from the first
        quantile to the last, and one that is all NaN is left out.
    ax
        The axes to draw on. By default a new figure is made.
    """
    if not isinstance(observed, xr.DataArray) or not isinstance(bands, xr.DataArray):
        raise ValueError("observed and bands must be DataArrays, such as a spectrum's dimension.")
    if observed.ndim != 1 or set(bands.dims) != {*observed.dims, "null", "quantile"}:
        raise ValueError(
            f"Select one curve, and bands over its dimension, null and quantile. These have "
            f"{observed.dims} and {bands.dims}."
        )
    expect.array(observed, "observed", str(observed.dims[0]))
    ax, (dim,) = axes(ax), observed.dims
    for i, band in enumerate(bands.transpose("null", "quantile", dim)):
        if band.notnull().any():
            look = BAND_LOOKS[i % len(BAND_LOOKS)]
            label = f"simulated: {band['null'].item()}"
            ax.fill_between(band[dim], band[0], band[-1], label=label, **look)
    ax.plot(observed[dim], observed, color=COLORS["blue"], lw=2, label="observed")
    ax.set_xlabel({"eta": "η", "q": "Order q"}.get(str(dim), str(dim)))
    return _with_legend(ax)


def contrast_variants(bands: xr.DataArray, *, published: float, ax: Axes | None = None) -> Axes:
    """Draw one contrast, with dimensions (variant, quantile), over the strip of its ``noise``."""
    if set(bands.dims) != {"variant", "quantile"}:
        raise ValueError("Choose one claim first, as in bands.isel(claim=0).")
    ax, rows = axes(ax), np.arange(bands.sizes["variant"])
    low, middle, high = bands.transpose("quantile", "variant").values
    ax.axvspan(-bands.noise.item(), bands.noise.item(), color="0.9", label="noise")
    ax.axvline(0, color=COLORS["gray"], lw=0.8)
    ax.axvline(published, color=COLORS["red"], ls="--", label="published")
    ax.hlines(rows, low, high, color=COLORS["blue"], label="95% band")
    ax.plot(middle, rows, "o", color=COLORS["blue"], label="computed")
    ax.set_yticks(rows, bands.variant.values)
    ax.set(title=textwrap.fill(bands.claim.item(), 36), ylim=(rows.size - 0.5, -0.5))
    return ax


def _curves(spectrum: xr.Dataset, along: str, by: str = "eta") -> Iterator[tuple[xr.Dataset, dict]]:
    """Split a spectrum into curves, one for each value of ``by``, with their colors and labels."""
    if not isinstance(spectrum, xr.Dataset) or "entropy" not in spectrum:
        raise ValueError("spectrum must be the Dataset that multifractal returns.")
    spare = [dim for dim in spectrum.dims if dim not in (along, by, "box_size")]
    if many := [dim for dim in spare if spectrum.sizes[dim] > 1]:
        raise ValueError(f"This plot takes one {many[0]}. Select it with .sel({many[0]}=...).")
    if along not in spectrum.dims:
        raise ValueError(f"This plot needs a range of {along}. Do not select just one.")
    if spectrum.dimension.isnull().all():
        raise ValueError("The spectrum is empty or all NaN. Select a region that has events.")
    expect.dataset(spectrum, "multifractal", "entropy")
    spectrum = spectrum.compute().squeeze(spare).sortby(along)
    spectrum = spectrum.sortby(by) if by in spectrum.dims else spectrum.expand_dims(by)
    # The pale end of viridis is hard to see on white.
    colors = mpl.colormaps["viridis"](np.linspace(0, 0.85, spectrum.sizes[by]))
    for i, color in enumerate(colors):
        curve, label = spectrum.isel({by: i}), None
        if by in curve.coords:
            label = eta_label(curve[by].item()) if by == "eta" else f"q = {curve[by].item():g}"
        yield curve, {"color": color, "label": label}


def _against_box_size(ax: Axes, spectrum: xr.Dataset, ylabel: str) -> Axes:
    unit = "bins" if spectrum.attrs.get("box_dims") == "time" else "cells"
    ax.set_xscale("log", base=2)
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.set(xlabel=f"Box size ({unit})", ylabel=ylabel)
    return _with_legend(ax)


def _with_legend(ax: Axes) -> Axes:
    if ax.get_legend_handles_labels()[0]:
        ax.legend()
    return ax

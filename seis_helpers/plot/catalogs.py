"""First looks at a catalog: its magnitudes, its completeness, and how ETAS fits it."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.ticker import FixedLocator

from .. import _checks as check
from .._table import columns
from ..methods.etas.fit import EtasFit
from ..methods.etas.space_fit import SpaceEtasFit
from ..methods.magnitudes import BValue
from . import _expect as expect
from .maps import MOST_DOTS
from .style import COLORS, axes, check_axes, check_color


def magnitude_time(
    catalog: pd.DataFrame, *, color: str = COLORS["blue"], ax: Axes | None = None
) -> Axes:
    """Plot magnitude against time: stems for up to 300 events, dots for more."""
    check_color(color)
    time, magnitude = columns(catalog, ["time", "magnitude"])
    ax = axes(ax)
    if time.size <= 300:
        floor = np.floor(2 * magnitude.min() - 0.5) / 2
        ax.vlines(time, floor, magnitude, color=color, lw=0.8)
        ax.plot(time, magnitude, "o", color=color, ms=3.5)
        ax.set_ylim(bottom=floor)
    else:
        size = 2.5 if time.size < MOST_DOTS / 10 else 1.5
        ax.plot(time, magnitude, "o", color=color, ms=size, mew=0, alpha=0.5, rasterized=True)
    ax.set_ylabel("Magnitude")
    return time_axis(ax)


def frequency_magnitude(
    catalog: pd.DataFrame,
    *,
    fit: BValue | None = None,
    mc: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot the number of events by magnitude, with the line of a ``fit`` made above ``mc``."""
    (magnitude,) = columns(catalog, ["magnitude"])
    mc = None if mc is None else check.number(mc, "mc")
    if fit is not None:
        expect.record(fit, BValue, "b_value")
    if fit is not None and mc is None:
        raise ValueError("Give the mc of the fit too: the line starts there.")
    ax = axes(ax)
    tenths, counts = np.unique(np.floor(magnitude * 10 + 0.5 + 1e-9), return_counts=True)
    ax.semilogy(tenths / 10, counts[::-1].cumsum()[::-1], "o", ms=3, label="at or above")
    ax.semilogy(tenths / 10, counts, "^", ms=3, color=COLORS["gray"], label="in each 0.1")
    if mc is not None:
        ax.axvline(mc, color=COLORS["black"], ls=":", lw=1, label=f"Mc = {mc:g}")
        if fit is not None:
            ends = np.array([mc, magnitude.max()])
            line = fit.n * 10 ** (-fit.b * (ends - mc))
            ax.plot(ends, line, color=COLORS["red"], label=f"b = {fit.b:.2f} ± {fit.std:.1g}")
    ax.set(xlabel="Magnitude", ylabel="Events")
    ax.set_ylim(bottom=0.6)
    ax.legend(loc="upper right", handletextpad=0.3, handlelength=1.2)
    return ax


def completeness_history(mc: xr.DataArray, *, ax: Axes | None = None) -> Axes:
    """Plot the result of ``completeness_over_time``; it reads well over ``magnitude_time``."""
    expect.array(mc, "mc", "time")
    ax = axes(ax)
    marker = "o" if mc.size < 5 else None
    ax.step(mc["time"], mc, COLORS["red"], where="mid", marker=marker, label="completeness Mc")
    ax.set_ylabel("Magnitude")
    return time_axis(ax)


def etas_residuals(fit: EtasFit | SpaceEtasFit, *, ax: Axes | None = None) -> Axes:
    """Plot observed minus expected events. Under a right model it stays inside the band."""
    if not isinstance(fit, SpaceEtasFit):
        expect.record(fit, EtasFit, "fit_etas or fit_space_etas")
    ax = axes(ax)
    expected = fit.residual_times
    # 1.36 is the 95% point of Kolmogorov's distribution.
    band = 1.36 * np.sqrt(fit.n)
    ax.axhspan(-band, band, color="#E5E5E5", label="95% band")
    ax.plot(expected, np.arange(1, fit.n + 1) - expected, lw=1)
    ax.set(xlabel="Events expected so far", ylabel="Observed − expected")
    ax.locator_params(axis="x", nbins=5)
    return ax


def time_axis(ax: Axes, *, most: int = 7) -> Axes:
    """Label the x axis with a few short dates."""
    check_axes(ax)
    most = check.count(most, "most")
    # Matplotlib has no dates before year 1, which the margin of a long record can reach.
    if ax.get_xlim()[0] < (earliest := date2num(np.datetime64("0001-01-02"))):
        ax.set_xlim(left=earliest)
    locator: Any = AutoDateLocator(minticks=2, maxticks=most)
    if (years := np.ptp(ax.get_xlim()) / 365.25) > 1200:
        # Matplotlib would count its steps from year 1.
        step = 500 if years / 500 < most else 1000
        locator = FixedLocator(date2num((np.arange(step, 10_000, step) - 1970).astype("M8[Y]")))
    ax.xaxis.set_major_locator(locator)
    ax.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    return ax

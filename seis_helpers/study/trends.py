"""Study 1: read SiZer maps by fixed rules, and calibrate them on a sample's own ETAS model."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .._checks import count
from .._time import DAY, YEAR_DAYS, to_span
from ..ensembles import compute, ensemble
from ..methods.etas_fit import EtasFit
from ..methods.sizer import sizer
from .sampling import Sample

CELLS = ["bandwidth", "time"]
WORDS = {1: "rises", -1: "falls", 0: "none"}
TRIALS = 40  # simulated catalogs behind each rate of power or of false alarms


def colored_share(trend: xr.DataArray) -> xr.DataArray:
    """Give the share of a map's cells that have color, among those with events enough."""
    return (abs(trend) == 1).sum(CELLS) / trend.count(CELLS).clip(min=1)


def long_term(trend: xr.DataArray) -> xr.DataArray:
    """Give the sign that covers over half the span at some bandwidth above a fifth of it."""
    wide = trend.where(trend["bandwidth"] >= _days(trend) / 5)
    up, down = ((wide == sign).mean("time").max("bandwidth") for sign in (1, -1))
    return ((up > down) & (up > 0.5)).astype(int) - ((down > up) & (down > 0.5)).astype(int)


def alternates(trend: xr.DataArray) -> xr.DataArray:
    """Tell whether the color switches twice or more along a bandwidth below a fifth of the span."""

    def switches(row: np.ndarray) -> int:
        return int(np.count_nonzero(np.diff(row[np.abs(row) == 1])))

    narrow = trend.isel(bandwidth=trend["bandwidth"].values < _days(trend) / 5)
    turns = xr.apply_ufunc(switches, narrow, input_core_dims=[["time"]], vectorize=True)
    return (turns >= 2).any("bandwidth")


def cover(trend: xr.DataArray, patch: dict[str, Any], span: Any) -> list[float]:
    """Give, for each η of a patch, the share of its period with its color at the best bandwidth.

    The list is empty if the map lacks one of those η, or all of the period or the bandwidths.
    """
    first, last = to_span(*patch.get("period", span))
    years = trend["bandwidth"].values / YEAR_DAYS
    inside = {
        "eta": np.abs(trend["eta"].values[:, None] - patch["eta"]).min(axis=1) < 1e-3,
        "bandwidth": (years >= patch["years"][0]) & (years <= patch["years"][1]),
        "time": (trend["time"].values > first) & (trend["time"].values <= last),
    }
    if inside["eta"].sum() < len(patch["eta"]) or not all(i.any() for i in inside.values()):
        return []
    shares = (trend.isel(inside) == patch["sign"]).mean("time").max("bandwidth")
    return shares.sortby("eta").values.tolist()


def calibrate(
    sample: Sample,
    fit: EtasFit,
    *,
    eta: ArrayLike,
    bins: int,
    alpha: float,
    surrogates: int,
    seed: int,
    scheduler: str | None = None,
) -> xr.Dataset:
    """Test a sample against surrogates of its stable ``fit``, and measure what the test can see.

    Beside the calibrated ``trend`` and ``p_value`` stand the ``published`` test's map, how often
    that test colors (``false_alarms``) or ``alternates`` with no trend, and the ``power``: how
    often the calibrated test finds a long-term rise when the background rate triples.
    """
    series = sample.series(eta, bins)
    measure = partial(sample.series, eta, bins)
    test = partial(sizer, bandwidths=np.geomspace(2 / bins, 1, 21) * fit.horizon, alpha=alpha)
    null = ensemble(sample.simulator(fit), measure, surrogates=surrogates, chunk=50, rng=seed)
    result = compute(test(series, null=null)[["trend", "critical", "p_value"]], scheduler=scheduler)

    # Numbers past the null's own give fresh catalogs.
    fresh = range(surrogates, surrogates + min(count(surrogates, "surrogates"), TRIALS))
    steady = test(measure(sample.simulator(fit)(surrogates=fresh, rng=seed)))["trend"]
    tripling = sample.simulator(replace(fit, mu=fit.mu / 2))  # as many events on average
    maps = test(measure(tripling(surrogates=fresh, trend=3, rng=seed)))
    found = (maps["slope"] > result["critical"] * maps["slope_se"]) & maps["trend"].notnull()
    return result.assign(
        published=test(series)["trend"],
        false_alarms=(colored_share(steady) > 0).mean("surrogate"),
        alternates=alternates(steady).mean("surrogate"),
        power=(long_term(found.astype(float)) == 1).mean("surrogate"),
    )


def _days(trend: xr.DataArray) -> float:
    return float(np.ptp(trend["time"].values) / DAY)

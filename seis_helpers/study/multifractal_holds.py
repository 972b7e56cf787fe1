"""The harder tests of the multifractal paper: its widening spectra, and its three contrasts."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from .multifractal_claims import SMALL_SPACE, STRONG_SPACE, STRONG_TIME, contrast
from .report import Report

MARGIN = 0.05  # the tolerance within which two dimensions count as alike
ENOUGH = 100  # events in every region, for a contrast to get a verdict
BAND = [0.025, 0.5, 0.975]


def contrasts(time: Any, space: Any, interplate: Collection[str]) -> xr.DataArray:
    """Give the abstract's three contrasts, each signed so that the paper's side is positive.

    ``time`` and ``space`` are summaries by region. One that is None gives NaN.
    """
    signed = dict.fromkeys([STRONG_TIME, STRONG_SPACE, SMALL_SPACE], xr.DataArray(np.nan))
    if time is not None:
        signed[STRONG_TIME] = contrast(time.D1, interplate).sel(eta=1.33, drop=True)
    if space is not None:
        branch = contrast(space.branch, interplate)
        signed[STRONG_SPACE] = branch.sel(eta=1, drop=True)
        signed[SMALL_SPACE] = -branch.sel(eta=0, drop=True)
    return xr.Dataset(signed).to_dataarray("claim", name="contrast").drop_attrs()


def contrast_bands(
    variants: Mapping[tuple[str, str], Sequence[Any]], interplate: Collection[str]
) -> xr.DataArray:
    """Give :func:`contrasts` at the quantiles of ``BAND``, for summaries keyed (test, variant)."""
    bands = []
    for time, space in variants.values():
        found = contrasts(time, space, interplate)
        draws = found if "surrogate" in found.dims else found.expand_dims("surrogate")
        bands.append(draws.quantile(BAND, "surrogate", skipna=False))
    tests, names = map(list, zip(*variants, strict=True))
    joined = xr.concat(bands, "variant").assign_coords(variant=names, test=("variant", tests))
    return joined.transpose("claim", "variant", "quantile")


def record_contrasts(report: Report, bands: xr.DataArray, fewest: int, catalog: str) -> None:
    """Enter a verdict for each contrast and test. ``fewest`` counts the smallest sample."""
    for band in bands:
        for test in dict.fromkeys(bands.test.values.tolist()):
            claim = band.claim.item()
            if test == "Clustered chance" and claim != STRONG_TIME:
                continue  # ETAS has no space
            rows = band[band.test == test]
            low, middle, high = rows.values.T
            known = [
                f"{name} {m:+z.2f}" + (f" ({a:+z.2f} to {b:+z.2f})" if a < b else "")
                for name, a, m, b in zip(rows.variant.values, low, middle, high, strict=True)
                if not np.isnan(m)
            ]
            text = f"Contrast (paper's side is +): {'; '.join(known)}"
            text += f"; one region has only {fewest} events" * (fewest < ENOUGH)
            report.holds(
                claim,
                test=test,
                result=text if known else "Too few regions or events, or no stable model",
                survives=survives(low, high) if fewest >= ENOUGH else None,
                comparisons=len(known),
                catalog=catalog,
            )


def survives(low: Any, high: Any) -> bool | None:
    """Judge contrasts by the ends of their bands, which for a single value are the same.

    True if all lie beyond ``MARGIN`` on the paper's side, and False if any does on the other.
    """
    if np.any(high < -MARGIN):
        return False
    return True if np.all(low > MARGIN) else None


def widening(observed: xr.Dataset, simulated: xr.Dataset) -> xr.Dataset:
    """Set the growth in width from η = 0 to 1.33 beside that of surrogates.

    ``share`` is theirs over ours, at the quantiles of ``BAND``; ``p`` is one-sided.
    """
    ours, theirs = (s.width.sel(eta=1.33) - s.width.sel(eta=0) for s in (observed, simulated))
    p = ((theirs >= ours).sum("surrogate") + 1) / (theirs.sizes["surrogate"] + 1)
    share = (theirs / ours.where(ours > 0)).quantile(BAND, "surrogate", skipna=False)
    return xr.Dataset(
        {"observed": ours, "share": share, "p": p.where(theirs.count("surrogate") > 0)}
    )


def share_text(share: xr.DataArray) -> str:
    """Put the regions' median shares from :func:`widening` in a sentence."""
    medians = share.sel(quantile=0.5).dropna("region")
    if not medians.size:
        return "The spectra do not widen with η"
    ends = dict.fromkeys(f"{end:.0%}" for end in (medians.min(), medians.max()))
    return f"Poisson times, with no clustering, give {' to '.join(ends)} of the widening"

"""The harder tests of the multifractal paper: its widening spectra, and its contrasts."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ..study.report import Report
from .multifractal_claims import FILLS_MAP, SMALL_SPACE, STRONG_SPACE, STRONG_TIME, WIDENS, contrast

MARGIN = 0.05  # the tolerance within which two dimensions count as alike
ENOUGH = 100  # events in every region, for a contrast to get a verdict
BAND = [0.025, 0.5, 0.975]
CLUSTERED, EVEN = "Clustered chance", "Even scatter taken off"
MEASURES = {
    STRONG_TIME: "D₁",
    STRONG_SPACE: "dense branch (halved)",
    SMALL_SPACE: "dense branch (halved)",
    FILLS_MAP: "D₀ (halved)",
}


def contrasts(time: Any, space: Any, interplate: Collection[str]) -> xr.DataArray:
    """Give the contrasts of ``MEASURES``, each signed so that the paper's side is positive.

    ``time`` and ``space`` are summaries by region. One that is None gives NaN.
    """
    signed = dict.fromkeys(MEASURES, xr.DataArray(np.nan))
    if time is not None:
        signed[STRONG_TIME] = contrast(time.D1, interplate).sel(eta=1.33, drop=True)
    if space is not None:
        branch = contrast(space.branch, interplate)
        signed[STRONG_SPACE] = branch.sel(eta=1, drop=True)
        signed[SMALL_SPACE] = -branch.sel(eta=0, drop=True)
        signed[FILLS_MAP] = -contrast(space.D0, interplate).sel(eta=0, drop=True)
    return xr.Dataset(signed).to_dataarray("claim", name="contrast").drop_attrs()


def contrast_bands(
    variants: Mapping[tuple[str, str], Sequence[Any]], interplate: Collection[str]
) -> xr.DataArray:
    """Give :func:`contrasts` at the quantiles of ``BAND``, for summaries keyed (test, variant).

    The coordinate ``noise`` is half the width of a claim's widest band, and at least ``MARGIN``.
    """
    bands = []
    for time, space in variants.values():
        found = contrasts(time, space, interplate)
        draws = found if "surrogate" in found.dims else found.expand_dims("surrogate")
        bands.append(draws.quantile(BAND, "surrogate", skipna=False))
    tests, names = map(list, zip(*variants, strict=True))
    joined = xr.concat(bands, "variant").assign_coords(variant=names, test=("variant", tests))
    half = (joined.isel(quantile=-1) - joined.isel(quantile=0)).fillna(0).max("variant") / 2
    joined = joined.assign_coords(noise=("claim", half.clip(min=MARGIN).values))
    return joined.transpose("claim", "variant", "quantile")


def record_contrasts(report: Report, bands: xr.DataArray, fewest: int, catalog: str) -> None:
    """Enter a verdict for each contrast and test. ``fewest`` counts the smallest sample."""
    for band in bands:
        for test in dict.fromkeys(bands.test.values.tolist()):
            claim = band.claim.item()
            if test == (EVEN if claim == STRONG_TIME else CLUSTERED):
                continue  # even scatter has no time, and ETAS no space
            rows = band[band.test == test]
            low, middle, high = rows.values.T
            known = [
                f"{name} {m:+z.2f}" + (f" ({a:+z.2f} to {b:+z.2f})" if a < b else "")
                for name, a, m, b in zip(rows.variant.values, low, middle, high, strict=True)
                if not np.isnan(m)
            ]
            text = f"Contrast (paper's side is +): {'; '.join(known)}"
            text += f"; noise ±{band.noise:.2f}" * bool(np.any(low == high))
            text += f"; one region has only {fewest} events" * (fewest < ENOUGH)
            report.holds(
                claim,
                test=test,
                result=text if known else "Too few regions or events, or no stable model",
                survives=survives(low, high, band.noise.item()) if fewest >= ENOUGH else None,
                comparisons=len(known),
                catalog=catalog,
            )


def survives(low: Any, high: Any, noise: float) -> bool | None:
    """Judge contrasts by the ends of their bands, which for a single value are the same.

    True if all lie beyond a bar on the paper's side, and False if any does on the other. The bar
    is ``MARGIN`` for a band. A single value has no error of its own, so its bar is ``noise``.
    """
    bar = np.where(low < high, MARGIN, noise)
    if np.any(high < -bar):
        return False
    return True if np.all(low > bar) else None


def remarks(bands: xr.DataArray, printed: xr.DataArray) -> str:
    """Say what the completeness cut alone does, and which published contrasts are within noise.

    The first two variants of ``bands`` must be the usual cut and the complete one.
    """
    cuts = bands.sel(quantile=0.5).isel(variant=[0, 1]).dropna("claim")
    if not cuts.size:
        return "A contrast needs regions of both settings. Set `regions` and `interplate`."
    most = cuts[abs(cuts.diff("variant")).values.argmax()]
    text = (
        "Every row but the first uses complete magnitudes. That alone moves the contrast "
        f'"{most.claim.item()}" **from {most[0]:+z.2f} to {most[1]:+z.2f}**.'
    )
    for value in printed[printed <= bands.noise]:
        text += (
            f' The published value for "{value.claim.item()}", {value:.3f}, lies within the '
            "noise, so even that would not survive."
        )
    return text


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


def widening_table(growth: xr.Dataset, titles: Sequence[str]) -> pd.DataFrame:
    """Tabulate the result of :func:`widening`, with a row for each region."""
    low, middle, high = growth.share.sel(null="Poisson").transpose("quantile", "region").values
    shares = [
        "–" if np.isnan(m) else f"{m:.0%} ({a:.0%} to {b:.0%})"
        for a, m, b in zip(low, middle, high, strict=True)
    ]
    rows = {"growth in width": growth.observed, "Poisson's share (95% band)": shares}
    rows |= {f"p, {null}": growth.p.sel(null=null) for null in growth.null.values}
    return pd.DataFrame(rows, index=titles)


def record_widening(report: Report, growth: xr.Dataset, alpha: float, catalog: str) -> None:
    """Enter the verdict on the result of :func:`widening`. ETAS has no say in it."""
    p, share = growth.p.drop_sel(null="ETAS"), growth.share.sel(null="Poisson")
    explained = (share.isel(quantile=0) >= 0.75).all()
    report.holds(
        WIDENS,
        test="The same magnitudes at random times",
        result=share_text(share),
        survives=True if (p <= alpha).all() else False if explained else None,
        comparisons=p.size,
        catalog=catalog,
    )


def share_text(share: xr.DataArray) -> str:
    """Put the regions' median shares from :func:`widening` in a sentence."""
    medians = share.sel(quantile=0.5).dropna("region")
    if not medians.size:
        return "The spectra do not widen with η"
    ends = dict.fromkeys(f"{end:.0%}" for end in (medians.min(), medians.max()))
    return f"Poisson surrogates, with no clustering, give {' to '.join(ends)} of the widening"


def answer(verdicts: pd.DataFrame) -> str:
    """Answer the study's question from the rows of ``holds.csv``."""
    rows = verdicts[verdicts["claim"].isin(MEASURES)]
    widens = verdicts.set_index("claim").loc[WIDENS]
    reading = "is undecided" if widens["verdict"] == "undecided" else widens["verdict"]
    last = (
        f"The claim that strong and small events cluster in different ways **{reading}**. "
        f"{widens['result']}."
    )
    if not rows["comparisons"].any():
        return f"**These regions cannot say**, since a contrast needs both settings. {last}"
    found = rows.groupby("claim", sort=False)["verdict"].agg(set)
    passed = [claim for claim, seen in found.items() if seen == {"survives"}]
    failed = [claim for claim, seen in found.items() if "does not survive" in seen]
    counts = [
        f"{len(names) or 'none'} {verb}{'s' * (len(names) < 2)} {what}"
        + f" ({'; '.join(name[0].lower() + name[1:] for name in names)})" * bool(names)
        for names, verb, what in ((passed, "survive", "every test"), (failed, "fail", "a test"))
    ]
    rest = len(found) - len(passed) - len(failed)
    return (
        f"**{'In part' if passed else 'These catalogs do not show it'}.** Of the "
        f"{len(found)} contrasts that we retest, {counts[0]}, {counts[1]}, and {rest or 'none'} "
        f"{'are' if rest > 1 else 'is'} undecided. {last}"
    )

"""Study 1: the verdict on each of the paper's claims, by the rules that notebook 1 states."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import xarray as xr

from .._time import to_span
from ..methods.sizer import sizer
from ..plot.style import eta_label
from .report import Report
from .sampling import Sample
from .trends import WORDS, alternates, colored_share, cover

Maps: TypeAlias = Mapping[str, xr.Dataset]
Samples: TypeAlias = Mapping[str, Sample]

ALTERNATE = "Rises and falls alternate at narrow bandwidths in every region"
FADES = "Color fades as η grows"
BLANK = "Large earthquakes show no trend in Xinjiang, North, South or Northeast China"
TANGSHAN = "East China's rate rose in the year before Tangshan"
CUT = "The magnitude cut does not change the trends"
ENOUGH_POWER = 0.8


def record_claims(report: Report, paper: dict[str, Any], maps: Maps, chosen: Samples) -> None:
    """Judge the claims that can be read off the published test's maps."""
    for claim, patches in (paper["patches"] | {TANGSHAN: [paper["before_tangshan"]]}).items():
        shares = _covers(patches, paper, maps, chosen)
        reverse = _covers(patches, paper, maps, chosen, flip=True)
        computed = "our maps lack its region, years or η"
        if shares:
            computed = f"color over {_percents(shares)} of the period"
            computed += "; the opposite color shows" * (max(reverse) > 0.5)
        report.claim(
            claim,
            published=", then ".join(dict.fromkeys(map(_wording, patches))),
            computed=computed,
            reproduced=min(shares) > 0.5 if shares else None,
            catalog=_catalogs([patch["region"] for patch in patches], chosen),
            why=_other_cut(chosen[patches[0]["region"]], paper) if shares else "",
        )

    ours = _of_the_paper(paper, chosen)
    catalog = _catalogs(ours, chosen)
    lowest = {label: maps[label]["trend"].sortby("eta").isel(eta=0) for label in maps}
    small = [label for label in ours if lowest[label]["eta"] < 1 / 3]
    turning = sum(bool(alternates(lowest[label])) for label in small)
    report.claim(
        ALTERNATE,
        published="all 8 regions",
        computed=f"{turning} of {len(small)} regions",
        reproduced=turning == len(small) if small else None,
        catalog=catalog,
        why="far fewer events than at M ≥ 2" if small else "none of the paper's maps was drawn",
    )
    shares_of = {label: colored_share(maps[label]["trend"]).sortby("eta") for label in ours}
    both = [shares_of[label] for label in small if shares_of[label]["eta"][-1] > 0.6]
    fading = sum(bool(share[-1] < share[0]) for share in both)
    report.claim(
        FADES,
        published="less color at η = 1 than at 0, in all 8 regions",
        computed=f"{fading} of {len(both)} regions",
        reproduced=fading == len(both) if both else None,
        catalog=catalog,
        why="with few events there is little color at any η" if both else "needs small and large η",
    )
    large = [
        float(share)
        for label in paper["blank"]["regions"]
        for share in (shares_of[label] if label in ours else [])
        if np.isclose(share["eta"], paper["blank"]["eta"], atol=1e-3).any()
    ]
    report.claim(
        BLANK,
        published="no color at η = 2/3 or 1",
        computed=f"{sum(share < 0.01 for share in large)} of {len(large)} maps are blank",
        reproduced=max(large) < 0.01 if len(large) == 8 else None,
        catalog=_catalogs(paper["blank"]["regions"], chosen),
        why="other magnitudes for the largest events" if len(large) == 8 else "needs all 8 maps",
    )


def record_cuts(report: Report, paper: dict[str, Any], chosen: Samples, cuts: pd.DataFrame) -> None:
    """Judge the claim on cuts. ``cuts`` has long-term trends, by region and rise of the cut."""
    ours = _of_the_paper(paper, chosen)
    words = [set(cuts.loc[chosen[label].title].dropna()) for label in ours]
    reversed_in = sum({"rises", "falls"} <= found for found in words)
    steady = all(len(found) == 1 for found in words)
    low = bool(ours) and all(chosen[label].min_magnitude <= paper["cuts"][0] for label in ours)
    result = f"the trend reverses in {reversed_in} of {len(ours)} regions"
    catalog = _catalogs(ours, chosen)
    report.claim(
        CUT,
        published="no difference from M 2.0 to 3.5",
        computed=result if low else "our catalogs start above M 2",
        reproduced=not reversed_in if low else None,
        catalog=catalog,
    )
    report.holds(
        CUT,
        test="Raise the cut by up to one unit",
        result=result,
        survives=False if reversed_in else (steady and bool(ours)) or None,
        comparisons=int(cuts.count().sum()),
        catalog=catalog,
    )


def record_holds(report: Report, paper: dict[str, Any], calibrated: Maps, chosen: Samples) -> None:
    """Judge the claims again on the calibrated maps."""
    test = "ETAS null, complete magnitudes"
    for claim, patches in paper["patches"].items():
        shares = _covers(patches, paper, calibrated, chosen)
        survives, result = None, "no calibrated map of its region, years and η"
        if shares:
            power = min(_power(calibrated[patch["region"]], patch) for patch in patches)
            opposite = max(_covers(patches, paper, calibrated, chosen, flip=True)) > 0.5
            result = f"color over {_percents(shares)}; power {power:.0%}"
            result += "; the opposite color shows" * opposite
            # The power is that for a trend over the whole span, and says little of a part.
            strong = power >= ENOUGH_POWER and all("period" not in patch for patch in patches)
            if min(shares) > 0.5 or opposite or strong:
                survives = min(shares) > 0.5
        report.holds(
            claim,
            test=test,
            result=result,
            survives=survives,
            comparisons=sum(len(patch["eta"]) for patch in patches) if shares else 0,
            catalog=_catalogs([patch["region"] for patch in patches], chosen),
        )

    ours = [label for label in _of_the_paper(paper, chosen) if label in calibrated]
    lowest = [calibrated[label].sortby("eta").isel(eta=0) for label in ours]
    turning = sum(bool(alternates(result["trend"])) for result in lowest)
    by_chance = np.mean([float(result["alternates"]) for result in lowest] or [0])
    report.holds(
        ALTERNATE,
        test=test,
        result=f"{turning} of {len(ours)} regions; aftershocks alone make {by_chance:.0%} of "
        "simulated maps alternate",
        survives=True if turning > len(ours) / 2 else False if by_chance > 0.5 else None,
        comparisons=len(ours),
        catalog=_catalogs(ours, chosen),
    )


def record_tangshan(
    report: Report, paper: dict[str, Any], maps: Maps, chosen: Samples, *, bins: int, alpha: float
) -> xr.Dataset | None:
    """Redraw the published map from only the events before Tangshan, and return it."""
    patch, result, share = paper["before_tangshan"], None, None
    sample = chosen.get(patch["region"])
    if sample is not None and _holds_period(sample, patch["period"]):
        before = sample.until(paper["tangshan"])
        fewer = round(bins * before.share_of(sample.start, sample.end))
        if len(before.events) >= 30 and fewer >= 10:
            result = sizer(before.series(patch["eta"], fewer), alpha=alpha)
            share = min(cover(result["trend"], patch, paper["span"]), default=None)
    with_hindsight = min(_covers([patch], paper, maps, chosen), default=0) > 0.5
    report.holds(
        TANGSHAN,
        test="Use only the events before Tangshan",
        result="too few events"
        if share is None
        else f"color over {share:.0%} of that year"
        + "; none with hindsight" * (not with_hindsight),
        survives=None if share is None or not (share > 0.5 or with_hindsight) else share > 0.5,
        comparisons=int(share is not None),
        catalog=_catalogs([patch["region"]], chosen),
    )
    return result


def _covers(
    patches: list[Any], paper: dict[str, Any], maps: Maps, chosen: Samples, *, flip: bool = False
) -> list[float]:
    """Give the cover of each patch at each η, or nothing if one of them cannot be tested."""
    shares = []
    for patch in patches:
        label, period = patch["region"], patch.get("period", paper["span"])
        if label not in maps or not _holds_period(chosen[label], period):
            return []
        sign = -patch["sign"] if flip else patch["sign"]
        if not (found := cover(maps[label]["trend"], patch | {"sign": sign}, period)):
            return []
        shares += found
    return shares


def _holds_period(sample: Sample, period: Any) -> bool:
    first, last = to_span(*period)
    return bool((min(last, sample.end) - max(first, sample.start)) / (last - first) >= 0.8)


def _of_the_paper(paper: dict[str, Any], chosen: Samples) -> list[str]:
    """List the samples that lie in the paper's regions, and mostly within its years."""
    named = {patch["region"] for patches in paper["patches"].values() for patch in patches}
    first, last = to_span(*paper["span"])
    return [
        label
        for label, s in chosen.items()
        if label in named and (min(last, s.end) - max(first, s.start)) / (s.end - s.start) >= 0.8
    ]


def _power(result: xr.Dataset, patch: dict[str, Any]) -> float:
    return float(result["power"].sortby("eta").sel(eta=patch["eta"], method="nearest").min())


def _wording(patch: dict[str, Any]) -> str:
    etas = ", ".join(eta_label(eta).removeprefix("η = ") for eta in patch["eta"])
    return f"{WORDS[patch['sign']]} at η = {etas}"


def _percents(shares: list[float]) -> str:
    return ", ".join(f"{share:.0%}" for share in shares)


def _other_cut(sample: Sample, paper: dict[str, Any]) -> str:
    if sample.min_magnitude <= paper["cuts"][1]:
        return "another catalog"
    return f"our cut is M {sample.min_magnitude:g}, not 2"


def _catalogs(labels: list[str], chosen: Samples) -> str:
    used = [chosen[label] for label in labels if label in chosen] or list(chosen.values())
    return ", ".join(dict.fromkeys(sample.catalog for sample in used))

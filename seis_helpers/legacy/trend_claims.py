"""Study 1: the verdict on each of the paper's claims, by the rules that notebook 1 states."""

from typing import Any

import numpy as np
import pandas as pd

from ..plot.style import eta_label
from ..study.report import Report
from ..study.sampling import Sample
from .trend_patches import (
    Maps,
    Samples,
    catalog_names,
    of_the_paper,
    search,
    wording,
)
from .trends import alternates, colored_share

ALTERNATE = "Rises and falls alternate at narrow bandwidths in every region"
FADES = "Color fades as η grows"
BLANK = "Large earthquakes show no trend in Xinjiang, North, South or Northeast China"
TANGSHAN = "East China's rate rose in the year before Tangshan"
CUT = "The magnitude cut does not change the trends"


def record_claims(report: Report, paper: dict[str, Any], maps: Maps, chosen: Samples) -> None:
    """Judge the claims that can be read off the published test's maps."""
    for claim, patches in (paper["patches"] | {TANGSHAN: [paper["before_tangshan"]]}).items():
        shown, _, seen = search(patches, paper["span"], maps, chosen)
        etas = ", ".join(eta_label(eta).removeprefix("η = ") for eta in patches[0]["eta"])
        report.claim(
            claim,
            published=f"{' and '.join(wording(p, patches) for p in patches)} at η = {etas}",
            computed=seen,
            reproduced=shown,
            catalog=catalog_names([patch["region"] for patch in patches], chosen),
            why="" if shown is None else _other_cut(chosen[patches[0]["region"]], paper),
        )

    ours = of_the_paper(paper, chosen)
    catalog = catalog_names(ours, chosen)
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
        catalog=catalog_names(paper["blank"]["regions"], chosen),
        why="other magnitudes for the largest events" if len(large) == 8 else "needs all 8 maps",
    )


def record_cuts(report: Report, paper: dict[str, Any], chosen: Samples, cuts: pd.DataFrame) -> None:
    """Judge the claim on cuts. ``cuts`` has long-term trends, by region and rise of the cut."""
    ours = of_the_paper(paper, chosen)
    words = [set(cuts.loc[chosen[label].title].dropna()) for label in ours]
    reversed_in = sum({"rises", "falls"} <= found for found in words)
    steady = all(len(found) == 1 for found in words)
    low = bool(ours) and all(chosen[label].min_magnitude <= paper["cuts"][0] for label in ours)
    result = f"the trend reverses in {reversed_in} of {len(ours)} regions"
    catalog = catalog_names(ours, chosen)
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


def _other_cut(sample: Sample, paper: dict[str, Any]) -> str:
    if sample.min_magnitude <= paper["cuts"][1]:
        return "another catalog"
    return f"our cut is M {sample.min_magnitude:g}, not 2"

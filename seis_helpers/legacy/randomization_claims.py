"""Study 3: the paper's claims and their verdicts, by the rules that the notebook states."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import xarray as xr

from ..study.report import Report, published
from .randomization import Damping, damping_verdict, is_xianshuihe, verdict

MIGRATES = "Xianshuihe earthquakes of M ≥ 6 migrate back and forth"
DAMPS = "M ≥ 8 events in North China clearly damp later M ≥ 7 events"
SPARES = "M ≥ 8 events in North China do not clearly damp later M ≥ 6.5 events"


def counted(number: Any, noun: str = "violation") -> str:
    """Put a number before its noun.

    >>> counted(1), counted(2.0, "later event")
    ('1 violation', '2 later events')
    """
    return f"{int(number)} {noun}{'s' * (int(number) != 1)}"


def listing(p: xr.DataArray) -> str:
    """List p-values by radius."""
    values, radii = (f"{x:.2g}" for x in p.values), (f"{r:g}" for r in p["radius"].values)
    return f"p = {', '.join(values)} at {', '.join(radii)} km"


def record_examples(report: Report, examples: Mapping[int, xr.Dataset]) -> None:
    """Enter the paper's toy cases, keyed by their number of earthquakes."""
    for n, result in examples.items():
        total, printed = result.attrs["draws"], published("randomization")["examples"][n]
        ours = f"{(1 - result['p_value']) * total:.0f}/{total}"
        claim = f"Example: {n} earthquakes in order give a confidence of {printed}"
        report.claim(
            claim, published=printed, computed=ours, reproduced=ours == printed, catalog="none"
        )


class MigrationVerdicts:
    """Enters the verdicts on migration. Only the paper's fault and span can test its claims."""

    def __init__(self, report: Report, fault: pd.DataFrame, title: str, alpha: float) -> None:
        self.report, self.alpha, self.catalog = report, alpha, fault.attrs["name"]
        self.testable = is_xianshuihe(fault)
        self.where = "" if self.testable else f"{title}: "

    def as_published(self, result: xr.Dataset) -> None:
        paper, observed = published("randomization")["migration"], result["observed"].item()
        found = f"{counted(observed)} in {result.sizes['event']} events, p = {result.p_value:.2f}"
        self._claim(MIGRATES, "no violation", found, observed <= paper["violations"])
        for allowed, printed in enumerate(paper["confidence"]):
            ours, percent = result["confidence"].values[allowed], f"{100 * printed:g}%"
            matches = 1 / 1.5 <= (1 - ours) / (1 - printed) <= 1.5 and observed <= allowed
            claim = f"Migration with {['no', 'one'][allowed]} violation allowed has a confidence of"
            self._claim(f"{claim} {percent}", percent, f"{ours:.1%}", matches)

    def search(self, scan: xr.Dataset) -> None:
        p, tried = scan["p_value"], int(scan["p_value"].count())
        found = (
            f"best p = {p.min():.2g} of {counted(tried, 'setting')}; "
            f"{scan['p_search']:.2g} allowing for the search"
        )
        fails = p.min() >= self.alpha and (scan["p_none"] < self.alpha).any()
        survives = verdict(scan["p_search"] < self.alpha, fails, self.testable)
        self._holds("any boundaries and magnitude cut", self.where + found, survives, tried)

    def later(self, events: int, added: int = 0, p: float = 1) -> str:
        """Enter the violations that later events add, and give the result in words."""
        found = f"{counted(added)} from {counted(events, 'later event')}, p = {p:.2f}"
        found = found if events else "no later events"
        survives = verdict(p < self.alpha, added > 0, self.testable)
        self._holds("earthquakes after the paper", found, survives, min(events, 1))
        return found

    def _claim(self, claim: str, printed: str, found: str, matches: bool) -> None:
        ours, other = "our list and segments are not the paper's", "not the paper's fault and span"
        self.report.claim(
            claim,
            published=printed,
            computed=self.where + found,
            reproduced=matches if self.testable else None,
            catalog=self.catalog,
            why=ours if self.testable else other,
        )

    def _holds(self, test: str, found: str, survives: bool | None, made: int) -> None:
        about: dict[str, Any] = {"test": test, "comparisons": made, "catalog": self.catalog}
        self.report.holds(MIGRATES, result=found, survives=survives, **about)


class DampingVerdicts:
    """Enters the verdicts on damping. Only the paper's setting and radii can test its claims."""

    def __init__(self, report: Report, study: Damping, radii_km: Sequence[float]) -> None:
        paper = published("randomization")["damping"]
        self.report, self.level, self.catalog = report, paper["level"], study.sample.catalog
        self.testable = study.testable and sorted(radii_km) == paper["radii_km"]
        elsewhere = f"{study.sample.title}, after M ≥ {study.main_magnitude:g}: "
        self.where = "" if self.testable else elsewhere

    def as_published(self, p: xr.DataArray) -> None:
        """Enter both claims, from p-values by target and radius."""
        ours, other = "another catalog, and a p-value for the eye", "not the paper's setting"
        for claim, row, clear in zip([DAMPS, SPARES], p, [True, False], strict=True):
            self.report.claim(
                claim,
                published=f"{'clear' if clear else 'not clear'} at 80% confidence",
                computed=self.where + listing(row),
                reproduced=bool((row < self.level).all()) == clear if self.testable else None,
                catalog=self.catalog,
                why=ours if self.testable else other,
            )

    def within_eras(self, p: xr.DataArray, p_quiet: xr.DataArray) -> None:
        """Enter the harder shuffle's p-values by target and radius."""
        test, (large, smaller) = "shuffle within eras of like completeness", p
        found = listing(large) + "; even total quiet would not be clear" * self.too_weak(p_quiet)
        self._holds(DAMPS, test, found, damping_verdict(large, p_quiet, self.level), large.size)
        survives = verdict(False, (smaller < self.level).all())
        self._holds(SPARES, test, listing(smaller), survives, smaller.size)

    def left_out(self, p: Sequence[xr.DataArray], p_quiet: xr.DataArray) -> None:
        """Enter the published and the harder p-values by event left out, if there are any."""
        test = "each M ≥ 8 event left out, within eras"
        if not p:
            return self._holds(DAMPS, test, "only one great event", None, 0)
        usual, hard = (int((one < self.level).all("radius").sum()) for one in p)
        found = (
            f"clear in {hard} of {p[1].sizes['test']} cases ({usual} with the published shuffle)"
        )
        return self._holds(
            DAMPS, test, found, damping_verdict(p[1], p_quiet, self.level), p[1].size
        )

    def too_weak(self, p_quiet: xr.DataArray) -> bool:
        """Tell whether even total quiet would not count as clear damping."""
        return bool((p_quiet >= self.level).any())

    def _holds(self, claim: str, test: str, found: str, survives: bool | None, made: int) -> None:
        about: dict[str, Any] = {"test": test, "comparisons": made, "catalog": self.catalog}
        survives = survives if self.testable else None
        self.report.holds(claim, result=self.where + found, survives=survives, **about)


def overall(verdicts: pd.DataFrame, claim: str) -> str:
    """Give a claim's verdict over all its rows of ``holds.csv``, as the end of a sentence."""
    seen = set(verdicts.loc[verdicts["claim"] == claim, "verdict"])
    if "does not survive" in seen:
        return "does not survive"
    return "survives" if seen == {"survives"} else "is undecided"

"""Study 4: the harder tests, by the rules that notebook 4 states, and what they add up to."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._checks import Rng
from ..catalog.selection import select
from ..ensembles import compute, ensemble
from ..study.show import say
from . import menyuan
from .menyuan_alarms import RULES, alarm_verdict
from .menyuan_claims import EXISTS, FALLS, LAW, VALUES, enough
from .menyuan_ordering import Levels, random_r
from .menyuan_setting import Setting
from .tally import Tally

STEADY, ALARM = "Against ETAS with a steady background", "As an alarm, with no look ahead"


def protocol(
    events: pd.DataFrame,
    windows: pd.DataFrame,
    cut: float,
    slopes: tuple[float, float],
    middle: int,
) -> xr.Dataset:
    """Describe the fall over the closing windows, as ``menyuan.fall`` does and more freely.

    ``picked`` takes the lowest of the last three one-year windows, ``ruler`` fits a fixed range
    around the halving ``middle``, and ``existing`` counts the closing windows that have a D.
    """
    closing = windows.index[windows.closing].tolist()
    latest = windows[windows.years == 1].sort_values("end").index[-3:].tolist()
    found = menyuan.measure(events, windows.loc[list(dict.fromkeys(closing + latest))], cut, slopes)
    lowest = found.isel(min_magnitude=0, drop=True)
    steps, last = lowest.dimension.sel(window=closing[:3]), lowest.dimension.sel(window=latest)
    picked = (steps.diff("window") < 0).all("window") & (last.min("window") < steps.min("window"))
    ruler = menyuan.fixed_range_slope(lowest.sel(window=closing), middle).diff("window") < 0
    return menyuan.fall(found.sel(window=closing)).assign(
        picked=picked,
        ruler=ruler.all("window"),
        existing=found.exists.sel(window=closing).sum("window"),
    )


@dataclass(frozen=True, eq=False)
class Chance:
    """The protocol on the complete events (``ours``) and on surrogates (``null``, over ``cut``).

    ``seen`` holds the falls measured on Cantor sets whose true fall is the ``claimed`` one.
    """

    ours: xr.Dataset
    null: xr.Dataset
    seen: np.ndarray
    claimed: float

    @property
    def cut(self) -> float:
        return float(self.null.cut[0])

    @property
    def falls(self) -> xr.DataArray:
        return self.null["size"].isel(cut=0).dropna("surrogate")

    @property
    def as_far(self) -> xr.DataArray:
        return self.null.steady & (self.null["size"] >= self.claimed)

    def power(self, alpha: float) -> float:
        return float(np.mean([menyuan.p_value(self.falls, fall) < alpha for fall in self.seen]))

    def counts(self) -> pd.DataFrame:
        """Count the surrogates that show each part of the paper's pattern."""
        null = self.null
        patterns = {
            "D exists in all four windows": null.existing == 4,
            "The slope falls at every step": null.steady,
            "… with the last window picked from three": null.picked,
            "… with the fixed range of the last figure": null.ruler,
            f"It falls at every step, by {self.claimed:.2f} or more in all": self.as_far,
            "It falls at every step, and D exists throughout": null.complete,
        }
        rows = {name: met.sum("surrogate").values for name, met in patterns.items()}
        counts = pd.DataFrame(rows, [f"M ≥ {cut:g}" for cut in null.cut.values]).T
        return counts.rename_axis(columns=f"Of {null.sizes['surrogate']} simulated catalogs")


def against_etas(
    setting: Setting,
    paper: Mapping[str, Any],
    slopes: tuple[float, float],
    middle: int,
    *,
    surrogates: int,
    rng: Rng,
    scheduler: str | None = None,
) -> Chance | None:
    """Fit ETAS and run the protocol on its surrogates, or say why not and give None."""
    if setting.target_time is None:
        say("With no target there is no fall to explain, so this test is **undecided**.")
        return None
    complete, windows = setting.sample.complete(), setting.windows
    if (fit := complete.etas()) is None:
        say("There are too few events for an ETAS fit, so this test is **undecided**.")
        return None
    if complete.min_magnitude > setting.sample.min_magnitude:
        say(
            f"The cut so far, M {setting.sample.min_magnitude:g}, is below the study area's own Mc "
            f"of {complete.min_magnitude:g}. Slopes in this test therefore differ from those above."
        )
    say(
        f"ETAS on {fit.n:,} events of M ≥ {fit.mc:g} has a branching ratio of {fit.branching:.2f}, "
        f"and its residuals have p = {fit.residual_p:.2g}."
        + "".join(f" Note that {problem}." for problem in fit.problems)
    )
    if not fit.stable:
        return None
    paper_sized = float(complete.events.magnitude.nlargest(paper["events"]).min())
    cuts = pd.Index(sorted({complete.min_magnitude, round(paper_sized, 2)}), name="cut")

    def at_each_cut(events: pd.DataFrame) -> xr.Dataset:
        return xr.concat([protocol(events, windows, cut, slopes, middle) for cut in cuts], cuts)

    lazy = ensemble(complete.simulator(fit), at_each_cut, surrogates=surrogates, chunk=50, rng=rng)
    generator, ends = np.random.default_rng(rng), windows[windows.closing].iloc[[0, -1]]
    sizes = [
        max(len(select(complete.events, start=w.start, end=w.end)), 1) for w in ends.itertuples()
    ]
    first, last = (
        menyuan.cantor_slopes(true, size, generator, slopes=slopes)
        for true, size in zip(paper["dimension"][::3], sizes, strict=True)
    )
    return Chance(
        protocol(complete.events, windows, cuts[0], slopes, middle),
        compute(lazy, scheduler=scheduler),
        np.where(np.isnan(first - last), -1, first - last),  # no slope, no fall seen
        paper["dimension"][0] - paper["dimension"][-1],
    )


def judge_fall(
    tests: Tally, chance: Chance | None, setting: Setting, paper: Mapping[str, Any], alpha: float
) -> None:
    """Judge the existence of D, its fall, and the Menyuan values against the surrogates."""
    if chance is None:
        why = "no target" if setting.target_time is None else "no stable ETAS fit"
        for claim in (EXISTS, FALLS, VALUES):
            tests.add(claim, STEADY, why, None, 0, quiet=True)
        return
    ours, null, large = chance.ours, chance.null.isel(cut=0), enough(setting, paper)
    for claim, name, published, whole, words in (
        (EXISTS, "existing", 4, ours.existing == 4, "D exists in {:.0f} of 4"),
        (FALLS, "size", np.quantile(chance.seen, 0.2), ours.steady, "fall of {:.2f}"),
    ):
        value = float(ours[name])
        p = menyuan.p_value(null[name], value)
        found = f"{words.format(value)} at M ≥ {chance.cut:g}, p = {p:.2f}"
        verdict = menyuan.survives(null[name], value, published, alpha)
        verdict = verdict if (whole if verdict else large) else None
        tests.add(
            claim, STEADY, "no slope to compare" if np.isnan(value) else found, verdict, quiet=True
        )
    steady, far = (int(met.isel(cut=-1).sum()) for met in (chance.null.steady, chance.as_far))
    found = f"of {null.sizes['surrogate']} by chance, {steady} fall at every step, {far} as far"
    tests.add(VALUES, STEADY, found, verdict if large and setting.is_menyuan else None, quiet=True)


def judge_law(tests: Tally, levels: Levels, draws: int, rng: Rng, alpha: float) -> None:
    """Set the groups' mean r against that of random times."""
    if not levels.laws:
        return tests.add(LAW, "Against random times", "too few events", None, 0)
    null, r = random_r([law.n for law in levels.laws], draws, rng), levels.mean_r
    found = f"mean r {r:.2f}, by chance {null.mean():.2f}, p = {menyuan.p_value(null, r):.2f}"
    verdict = menyuan.survives(null, r, 1, alpha) if len(levels.laws) >= 3 else None
    return tests.add(LAW, "Against random times", found, verdict)


def judge_alarm(tests: Tally, curves: dict[str, xr.Dataset], alpha: float) -> None:
    """Judge the result of ``menyuan_alarms.score_rules``."""
    found = "no targets, or too few events"
    if (plain := curves.get(RULES[0])) is not None:
        targets = f"{int(plain.targets)} target{'s' * (int(plain.targets) > 1)}"
        found = f"skill {plain.skill:.2f} (guessing 0.5), {targets}, p = {plain.p_value:.2f}"
    tests.add(FALLS, ALARM, found, alarm_verdict(curves, alpha), len(curves))


def answer(tests: Tally, setting: Setting, closing: xr.Dataset) -> str:
    """Answer the notebook's question from the closing windows and the verdicts."""
    question = "So do event times grow more clustered before a strong earthquake?"
    if setting.target_time is None:
        return f"{question} **This record cannot tell**, since it has no target to close in on."
    falls = "falls" if menyuan.fall(closing).steady else "does not fall"
    return (
        f"{question} Before this target **the slope {falls} at every step**, and D exists in "
        f"{int(closing.exists.sum())} of the 4 closing windows. The claim that D falls "
        f"**{tests.outcome(FALLS, STEADY)}** against ETAS, and **{tests.outcome(FALLS, ALARM)}** "
        "as an alarm."
    ) + " The fall at Menyuan itself stays untested, for lack of its catalog." * (
        not setting.is_menyuan
    )

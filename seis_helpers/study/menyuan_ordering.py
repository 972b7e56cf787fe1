"""The ordering law at the three levels of Li and others' figure 5, and against random times."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd

from .. import _checks as check
from .._table import columns
from ..methods.ordering import OrderingLaw, fit_ordering_law, gap_groups

Group: TypeAlias = tuple[np.ndarray, OrderingLaw | None]


def fit_groups(catalog: pd.DataFrame, groups: int) -> list[Group]:
    """Cut the events into at most ``groups`` groups at the longest gaps, and fit each.

    A group is its sorted times and its law, which is None with under three distinct times.
    """
    times = np.sort(columns(catalog, ["time"], least=0)[0])
    most = min(check.count(groups, "groups"), np.unique(times).size)
    labels = gap_groups(times, most) if most else times
    return [_fitted(times[labels == label], 1) for label in range(1, most + 1)]


def fit_across(groups: Sequence[Group]) -> list[Group]:
    """Fit the groups' middle times with the paper's two lines: up to the last but two, and on."""
    middles = np.array([times[0] + (times[-1] - times[0]) / 2 for times, _ in groups])
    joint = len(groups) - 2
    if joint < 3:
        return [_fitted(middles, 1)] if groups else []
    return [_fitted(middles[:joint], 1), _fitted(middles[joint - 1 :], joint)]


def random_r(sizes: Sequence[int], draws: int, rng: check.Rng = None) -> np.ndarray:
    """Give the mean r of the law over groups of these sizes, whose times are drawn evenly."""
    check.within_limit(check.count(draws, "draws") * sum(sizes), "events", "Use fewer draws.")
    generator, r = np.random.default_rng(rng), []
    for size in sizes:
        x, t = np.log(np.arange(1, size + 1)), np.sort(generator.random((draws, size)))
        r.append(t @ (x - x.mean()) / (size * x.std() * t.std(axis=1)))
    return np.mean(r, axis=0) if r else np.full(draws, np.nan)


def _fitted(times: np.ndarray, first: int) -> Group:
    return times, fit_ordering_law(times, first=first) if np.unique(times).size >= 3 else None

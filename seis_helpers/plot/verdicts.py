"""Counts of verdicts as stacked bars."""

import pandas as pd
from matplotlib.axes import Axes

from .style import COLORS, axes

FILLS = [COLORS["blue"], COLORS["red"], "#BBBBBB", "white"]


def verdict_bars(counts: pd.DataFrame, *, ax: Axes | None = None) -> Axes:
    """Draw a bar for each row of ``counts``, whose columns run yes, no, undecided, untested.

    Parameters
    ----------
    counts : pandas.DataFrame
        Numbers of claims. Its index labels the bars, and its one to four columns name the verdicts.
    ax : matplotlib.axes.Axes, optional
        Where to draw; a new figure by default.

    Examples
    --------
    >>> counts = pd.DataFrame({"reproduced": [3, 1], "differs": [0, 2]}, index=["first", "second"])
    >>> len(verdict_bars(counts).patches)
    4
    """
    if not isinstance(counts, pd.DataFrame) or any(t.kind not in "iuf" for t in counts.dtypes):
        raise ValueError("counts must be a DataFrame of numbers, with a column for each verdict.")
    if not (counts.fillna(-1) >= 0).all(axis=None):
        raise ValueError("counts must be 0 or more, with no NaN. Fill the gaps with 0.")
    if counts.empty or counts.shape[1] > len(FILLS):
        raise ValueError(f"counts needs a row, and from 1 to {len(FILLS)} columns of verdicts.")
    ax = axes(ax)
    lefts = counts.cumsum(axis="columns") - counts
    for i, (verdict, n) in enumerate(counts.items()):
        look = {"color": FILLS[i], "edgecolor": "#666666", "linewidth": 0.5, "label": verdict}
        bars = ax.barh(counts.index, n, left=lefts[verdict], **look)
        labels = [str(k) if k else "" for k in n]
        ax.bar_label(bars, labels, label_type="center", color="white" if i < 2 else "black")
    ax.set(xlabel="Claims", ylim=(len(counts) - 0.5, -0.5))
    ax.locator_params(axis="x", integer=True)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=2)
    return ax

import numpy as np
import pandas as pd
import pytest

import seis_helpers as sh

ROWS = pd.DataFrame(
    [
        ["Rarer?", "tibet", "M ≥ 5", 0.7, 0.4, 0.9, 1, 0.5, "survives"],
        ["Rarer?", "tibet", "M ≥ 6", 2.0, 0.3, np.inf, 1, 0.5, "undecided"],
        ["Lower?", "$a_$", "M ≥ 5", -0.01, -0.05, 0.02, 0, 0.1, "does not survive"],
        ["Lower?", "mine", "M ≥ 5", np.nan, np.nan, np.nan, 0, np.nan, np.nan],
    ],
    columns=[
        "question",
        "region",
        "setting",
        "estimate",
        "low",
        "high",
        "no_effect",
        "claimed",
        "verdict",
    ],
)


def test_each_question_has_an_axis_and_each_verdict_is_written_out():
    sh.plot.use_style()
    figure = sh.plot.findings(ROWS)
    figure.canvas.draw()
    ratios, differences = figure.axes
    assert (ratios.get_xscale(), differences.get_xscale()) == ("log", "linear")
    assert [t.get_text() for t in ratios.get_yticklabels()] == ["Tibet, M ≥ 5", "Tibet, M ≥ 6"]
    assert list(ratios.lines[1].get_xdata()) == [0.4, 0.9]
    assert [t.get_text() for t in differences.texts[:2]] == [
        "−0.010 (−0.050 to 0.020), does not survive",
        "no estimate",
    ]


@pytest.mark.parametrize(
    "spoiled", [ROWS[:0], ROWS.drop(columns="low"), ROWS.assign(low="x"), ROWS.assign(verdict="x")]
)
def test_a_table_that_is_no_findings_is_refused(spoiled):
    with pytest.raises(ValueError, match=r"table|finding"):
        sh.plot.findings(spoiled)

"""The cells of notebooks 1 and 2, run in this process on a region that the reader chose."""

import warnings

import nbformat
import numpy as np
import pandas as pd

from seis_helpers._files import NOTEBOOKS


def run(stem, *, until, **parameters):
    """Run a notebook's cells up to the one that defines ``until``, and give its variables."""
    names = {}
    with warnings.catch_warnings():  # the notebooks set filters of their own
        for cell in nbformat.read(NOTEBOOKS / f"{stem}.ipynb", 4).cells:
            tags = cell.metadata.get("tags", [])
            if cell.cell_type == "code" and "setup" not in tags and until not in names:
                exec(cell.source, names)
                if "parameters" in tags:
                    names |= parameters | {"catalog": "bundled", "surrogates": 19}
    return names


def test_only_the_papers_regions_take_its_years(tmp_path):
    regions = ["west_china", "california"]
    names = run("02_multifractal", until="chosen", regions=regions, output_dir=str(tmp_path))
    assert names["chosen"]["west_china"].end == np.datetime64("2001-08-31")
    assert names["chosen"]["california"].end > np.datetime64("2025")


def test_a_missing_sequence_and_a_few_targets_decide_nothing(tmp_path):
    settings = {"regions": "east_china", "eta": [0, 0.5], "output_dir": str(tmp_path)}
    folder = run("01_sizer", until="group", **settings)["report"].folder
    basis = pd.read_csv(folder / "claims.csv", index_col="claim")["basis"]
    assert basis["East China's Benioff strain rises and falls around October 1994"] == "no data"
    assert basis["East China's rate falls after Tangshan"] == "same region"
    found = pd.read_csv(folder / "findings.csv").query("measure == 'rate_before_ratio'")
    assert found["n"].between(1, 4).all()
    assert found["low"].isna().all()
    assert found["verdict"].iloc[0] == "undecided"

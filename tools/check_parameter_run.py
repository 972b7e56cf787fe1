"""Check that notebooks/parameters/quick.yml changed the results in the ways that it should.

Usage: check_parameter_run.py DEFAULT_DIR QUICK_DIR, both from runs on the bundled catalogs.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
import yaml

QUICK = yaml.safe_load((Path(__file__).parents[1] / "notebooks/parameters/quick.yml").read_text())


def main(default: Path, quick: Path) -> None:
    def both(stem: str, group: str | None = None) -> list[xr.Dataset]:
        return [xr.load_dataset(run / stem / "results.nc", group=group) for run in (default, quick)]

    for path in [*default.glob("*/results.nc"), *quick.glob("*/results.nc")]:
        for group in xr.open_groups(path).values():
            group.load()

    for stem, group in [
        ("00_catalogs_and_strain", "strain"),
        ("01_sizer", None),
        ("02_multifractal", None),
        ("07_your_catalog", None),
    ]:
        usual, changed = both(stem, group)
        assert changed["eta"].values.tolist() == QUICK["eta"] != usual["eta"].values.tolist(), stem
        bins = [result.sizes.get("time") or result.attrs["bins"] for result in (usual, changed)]
        assert bins == [2048, QUICK["bins"]], stem

    # Wider bins hold the same earthquakes.
    usual, changed = (r["strain"].sel(eta=[0, 1]) for r in both("00_catalogs_and_strain", "strain"))
    np.testing.assert_allclose(changed.sum("time"), usual.sum("time"))

    # N surrogates give p-values in steps of 1/(N + 1).
    step = 1 / (QUICK["surrogates"] + 1)
    usual, changed = (result["p_value"] / step for result in both("01_sizer", "calibrated"))
    np.testing.assert_allclose(changed, changed.round())
    assert not np.allclose(usual, usual.round())

    # Another seed moves Monte Carlo p-values, but only by their sampling error.
    usual, changed = (result["p_value"] for result in both("03_randomization"))
    assert 0 < abs(changed - usual).max() < 0.05

    # Other draws change what the harder tests report, but not which claims are judged.
    for stem in ("04_menyuan_dimension", "05_gansu_forecast"):
        usual, changed = (pd.read_csv(run / stem / "holds.csv") for run in (default, quick))
        assert usual["claim"].equals(changed["claim"]), stem
        assert not usual["result"].equals(changed["result"]), stem
        assert json.loads((quick / stem / "run.json").read_text())["seed"] == QUICK["seed"], stem

    studies = list(quick.glob("*/claims.csv"))
    summary = pd.read_csv(quick / "06_what_holds/summary.csv")
    assert len(studies) == 5
    assert len(summary) == sum(len(pd.read_csv(path)) for path in studies)
    print("The parameter set had its effect on every notebook.")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))

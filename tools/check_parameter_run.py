"""Check that notebooks/parameters/quick.yml changed the results in the ways that it should.

Usage: check_parameter_run.py DEFAULT_DIR QUICK_DIR, both from runs on the bundled catalogs.
"""

import sys
from pathlib import Path

import xarray as xr
import yaml

from seis_helpers._csv import read_csv
from seis_helpers._results import read_record
from seis_helpers.runner.notebooks import choose
from seis_helpers.study import read_results

QUICK = yaml.safe_load((Path(__file__).parents[1] / "notebooks/parameters/quick.yml").read_text())
DATES = xr.coders.CFDatetimeCoder(time_unit="us")


def arrays(folder: Path) -> dict[str, xr.Dataset]:
    groups = xr.open_groups(folder / "results.nc", decode_times=DATES)
    return {name: group.load() for name, group in groups.items()}


def check_notebook(default: Path, quick: Path) -> None:
    before, after = (read_record(folder)["parameters"] for folder in (default, quick))
    asked = {name: value for name, value in QUICK.items() if name in before}
    assert after == before | asked, f"{quick.name} recorded other parameters than the set's"
    assert after != before or "seed" not in asked, f"{default} is not a run with the defaults"

    usual, changed = arrays(default), arrays(quick)
    for path, group in usual.items():
        floats = {name: one for name, one in group.variables.items() if one.dtype.kind == "f"}
        bare = [name for name, one in floats.items() if "units" not in one.attrs]
        assert not bare, f"{default.name} saved {bare} in the group {path} with no units"
    if "eta" in asked and "eta" in changed["/"].dims:
        assert set(asked["eta"]) <= set(changed["/"]["eta"].values), f"{quick.name} ignored eta"
    # A quick run asks the same questions, and its other draws and bins give other numbers.
    found, again = (read_results(folder).findings for folder in (default, quick))
    assert set(found["measure"]) == set(again["measure"]), f"{quick.name} asked other questions"
    same = found.equals(again) and all(
        name in changed and group.equals(changed[name]) for name, group in usual.items()
    )
    # A lesson may save only results that need no random draws.
    assert found.empty or not same, f"{', '.join(asked)} changed no result of {quick.name}"


def main(default: Path, quick: Path) -> None:
    for notebook in choose([]):
        if not notebook.after:
            check_notebook(default / notebook.results, quick / notebook.results)

    studies = [read_csv(path) for path in quick.glob("0[1-5]_*/claims.csv")]
    summary = read_csv(quick / "06_what_holds/summary.csv")
    assert len(studies) == 5, "a study left no claims"
    claims = sorted(claim for study in studies for claim in study["claim"])
    assert sorted(summary["claim"]) == claims, "notebook 06 does not hold every claim"
    print("The parameter set had its effect on every notebook.")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))

"""What a release stored opens whole. The release itself wrote the files in its folder here.

``results`` is a run of its quick set and ``grid`` a run of ``grid.yml``, both without the larger
files. ``catalogs`` holds the last six events of its ``comcat``, with made-up notes.
"""

import csv
import html
import shutil
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
import pytest
import xarray as xr

import seis_helpers as sh
from seis_helpers.runner.cli import main
from seis_helpers.runner.plan import plan
from seis_helpers.study.summary import read_results

RELEASE = Path(__file__).parent / "b1a73bc"


def stored(pattern):
    return [pytest.param(p, id=str(p.relative_to(RELEASE))) for p in sorted(RELEASE.glob(pattern))]


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("path", stored("**/claims.csv") + stored("**/holds.csv"))
def test_every_cell_of_a_table_comes_back(path):
    written = rows(path)
    table = getattr(read_results(path.parent), path.stem)[list(written[0])]
    text = table.map(lambda cell: cell if isinstance(cell, str) else f"{cell:.0f}")
    assert text.to_dict("records") == written


@pytest.mark.parametrize("path", stored("**/results.nc"))
def test_arrays_open(path):
    dates = xr.coders.CFDatetimeCoder(time_unit="us")
    for group in xr.open_groups(path, decode_times=dates, decode_timedelta=False).values():
        with group:
            assert all(array.size for array in group.load().values())


def test_a_stored_map_can_be_drawn():
    maps = xr.load_dataset(RELEASE / "results/01_sizer/results.nc")
    tibet = maps.sel(region="tibet", eta=0)
    tibet = tibet.assign_coords(bandwidth=tibet["h"], time=tibet["date"])  # as the manual says
    ax = sh.plot.sizer_map(tibet)
    assert ax.collections or ax.images
    plt.close("all")


@pytest.mark.parametrize("folder", ["results", "grid"])
def test_the_report_shows_every_cell_and_figure(tmp_path, folder):
    root = shutil.copytree(RELEASE / folder, tmp_path / folder)
    assert main(["report", str(root)]) == 0
    page = html.unescape((root / "report.html").read_text(encoding="utf-8"))
    tables = [path for path in root.rglob("*.csv") if path.parent != root]
    cells = {cell for path in tables for row in rows(path) for cell in row.values()}
    assert len(cells) > 30
    assert [cell for cell in cells if cell not in page] == []
    assert page.count("<img") == len(list(root.rglob("*.png")))


@pytest.mark.parametrize("path", stored("catalogs/*"))
def test_catalogs(path):
    events = sh.read_catalog(path)
    assert events["time"].iloc[0] == pd.Timestamp("2025-11-03 20:57:22.091")
    assert events["magnitude"].tolist() == [4.7, 4.2, 4.8, 4.5, 4.9, 4.5]
    assert events.loc[1, ["latitude", "longitude", "depth"]].tolist() == [
        -38.1662,
        176.2814,
        174.639,
    ]
    if path.suffix != ".zmap":
        assert events["note"].tolist() == ["=1+1", "-0.5", "'@x", "台湾", 'a, "b"', "plain"]


@pytest.mark.parametrize("path", stored("**/*.yml"))
def test_parameter_files_fit_todays_notebooks(path):
    jobs, _ = plan(["04"] if "menyuan" in path.name else [], [], [str(path)], None)
    assert any(job.given for job in jobs)

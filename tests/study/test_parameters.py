import datetime
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
import shapely
from nbformat.v4 import new_code_cell, new_notebook

from seis_helpers.study import read_parameters

CELL = """\
regions: Any = None
start: Optional[str] = None
eta: list[float] = [0, 1]
bins: int = 2048
columns: Optional[dict] = None
output_dir: str = "build"
"""


def read(**given):
    namespace = {"In": ["", "%time 1", CELL, "# Parameters\nbins = 1", "rows: list = []\nprint()"]}
    read_parameters(namespace := namespace | given)
    return {name: namespace[name] for name in given}


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [
        ("eta", "0,1/2", [0.0, 0.5]),
        ("eta", (0, "1/4"), [0.0, 0.25]),
        ("bins", 1e3, 1000),
        ("start", datetime.date(1990, 1, 2), "1990-01-02"),
        ("start", None, None),
        ("regions", "taiwan,tibet", ["taiwan", "tibet"]),
        ("regions", "{台湾: [119, 123, 21, 26]}", {"台湾": [119, 123, 21, 26]}),
        ("regions", {"a": shapely.box(0, 0, 1, 1)}, {"a": shapely.box(0, 0, 1, 1)}),
        ("columns", {"magnitude": "1", "time": "a, b"}, {"magnitude": "1", "time": "a, b"}),
        ("output_dir", 2024, "2024"),
        ("output_dir", Path("a"), Path("a")),
    ],
)
def test_values_take_their_type_and_then_keep_it(name, given, expected):
    once = read(**{name: given})
    assert repr(once) == repr(read(**once)) == repr({name: expected})


def test_a_wrong_value_names_its_parameter():
    with pytest.raises(ValueError, match=r"bins takes int, but '0\.5' is not a whole number"):
        read(bins=0.5)


def test_plain_papermill(tmp_path):
    cells = [
        new_code_cell("from typing import Any, Optional\nimport seis_helpers as sh"),
        new_code_cell(CELL, metadata={"tags": ["parameters"]}),
        new_code_cell("sh.study.read_parameters(globals())\nprint([eta, regions, start])"),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "in.ipynb")
    words = "in.ipynb out.ipynb -k python3 -l python"
    words += " -p eta 0.5 -p regions 100,105,26,34 -p start 1990"
    subprocess.run([sys.executable, "-m", "papermill", *words.split()], cwd=tmp_path, check=True)
    (output,) = nbformat.read(tmp_path / "out.ipynb", 4).cells[-1].outputs
    assert output.text.strip() == "[[0.5], [100, 105, 26, 34], '1990']"

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from seis_helpers import _files
from seis_helpers.runner.cli import main

PARAMETERS = """\
catalog: str = "auto"  # where the events come from
seed: int = 0
eta: list[float] = [0, 1 / 2]  # η = 0 counts events
cut: float | None = None
output_dir: str = "build"
"""

STUDY = """\
import json, os, sys
from pathlib import Path
folder = Path(output_dir, "{stem}")
folder.mkdir(parents=True, exist_ok=True)
seen = dict(catalog=catalog, seed=seed, eta=eta, cut=cut, python=sys.executable)
seen["offline"] = os.environ.get("SEIS_HELPERS_OFFLINE")
(folder / "seen.json").write_text(json.dumps(seen))
print("so far so good")
"""

CLAIM = """\
if seed == 13:
    raise ValueError("unlucky seed")
(folder / "catalogs.json").write_text('{"comcat": "abc"}')
(folder / "claims.csv").write_text(
    f"claim,published,computed,verdict,catalog\\nrises,1,{seed},differs,comcat\\n"
)
"""


@pytest.fixture
def write_notebook():
    def write(path, *cells, parameters=PARAMETERS, **needs):
        tagged = [new_code_cell(parameters, metadata={"tags": ["parameters"]})] * bool(parameters)
        body = [new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
        notebook = new_notebook(
            cells=[new_markdown_cell(f"# About {path.stem}"), *tagged, *body],
            metadata={"seis_helpers": needs},
        )
        path.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, path)
        return path

    return write


@pytest.fixture
def shipped(tmp_path, monkeypatch, write_notebook):
    """Stand three tiny notebooks in for the real ones, and work in an empty folder."""
    folder = tmp_path / "shipped"
    first, second = (STUDY.format(stem=stem) for stem in ("01_first", "03_second"))
    write_notebook(folder / "01_first.ipynb", first, CLAIM, national=["china", "taiwan"])
    write_notebook(
        folder / "03_second.ipynb", second, CLAIM, parameters=PARAMETERS + "bins: int = 8"
    )
    write_notebook(
        folder / "02_summary.ipynb",
        "from pathlib import Path\nprint(len(list(Path(output_dir).glob('*/claims.csv'))))",
        parameters='output_dir: str = "build"',
        after=True,
    )
    (folder / "parameters").mkdir()
    (folder / "parameters" / "small.yml").write_text("seed: 5\n")
    monkeypatch.setattr(_files, "NOTEBOOKS", folder)
    (tmp_path / "home").mkdir()
    monkeypatch.chdir(tmp_path / "home")
    return folder


@pytest.fixture
def command(shipped, capsys):
    """Run the command line, and return its status and all that it printed."""

    def call(*words):
        status = main([str(word) for word in words])
        return status, "".join(capsys.readouterr())

    return call

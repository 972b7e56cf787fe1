from pathlib import Path

import pytest

from seis_helpers.runner.notebooks import Parameter, choose, open_notebook
from seis_helpers.runner.plan import plan


def test_a_notebook_is_named_by_number_stem_or_path(shipped):
    path = shipped / "01_first.ipynb"
    names = ["1", "01", "01_first", "first", "01_first.ipynb", str(path)]
    assert [notebook.path for notebook in choose(names)] == [path]


def test_the_users_copies_come_first_and_other_projects_are_left_alone(shipped, write_notebook):
    write_notebook(Path("04_mine.ipynb"))
    assert {notebook.path.parent for notebook in choose([])} == {shipped}
    write_notebook(Path("01_first.ipynb"))
    assert [n.path.parent for n in choose([])] == [Path(), shipped, shipped, Path()]
    with pytest.raises(ValueError, match="same place"):
        choose(["01", str(shipped / "01_first.ipynb")])


def test_parameters_that_papermill_overlooks_are_read(tmp_path, write_notebook):
    cell = (
        'η: float | None = 2 / 9  # η = 0 counts\ncolor = "#fff"\nbox: "Any" = (\n 1, -2)  # W, E'
    )
    assert open_notebook(write_notebook(tmp_path / "a.ipynb", parameters=cell)).parameters == {
        "η": Parameter("float | None", 2 / 9, "η = 0 counts"),
        "color": Parameter("str", "#fff", ""),
        "box": Parameter("Any", [1, -2], "W, E"),
    }


def test_notebooks_that_would_ignore_a_parameter_are_refused(command, write_notebook):
    write_notebook(Path("untagged.ipynb"), "seed = 0", parameters="")
    write_notebook(Path("derived.ipynb"), parameters="seed = 0\nnext_seed = seed + 1")
    Path("broken.ipynb").write_text("[]")
    for name, cause in {"untagged": "tagged", "derived": "next cell", "broken": "Jupyter"}.items():
        status, said = command("run", name, "-p", "seed", 1)
        assert status == 2
        assert cause in said


def test_list_shows_parameters_defaults_and_sets(command):
    status, said = command("list")
    assert status == 0
    assert "01_first  About 01_first\n  catalog: str = 'auto'\n      where the events" in said
    assert "bins: int = 8" in said
    assert "bins" not in command("list", "01")[1]
    assert said.endswith("small\n")


def test_a_renamed_copy_is_followed_to_the_folder_that_it_writes(shipped, write_notebook):
    write_notebook(Path("mine.ipynb"), 'report = sh.study.Report("01_first", output_dir)')
    (job,), _ = plan(["mine"], [], [], None)
    assert (job.target, job.folder) == (Path("build/mine.ipynb"), Path("build/01_first"))
    with pytest.raises(ValueError, match="same place"):
        choose(["mine", "01"])

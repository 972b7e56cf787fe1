import doctest
import re
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/adding-a-study.md"])
def test_the_python_examples_run(page, tmp_path, monkeypatch):
    text = (ROOT / page).read_text("utf-8")
    blocks = re.findall(r"^```(?:python|pycon)\n(.*?)^```", text, re.S | re.M)
    assert blocks
    monkeypatch.chdir(tmp_path)
    names = {}  # a block may build on those before it
    for block in blocks:
        if block.startswith(">>>"):
            session = doctest.DocTestParser().get_doctest(block, names, page, None, 0)
            assert not doctest.DocTestRunner().run(session, clear_globs=False).failed
            names = session.globs
        else:
            exec(block, names)
    plt.close("all")


def test_the_headline_counts_are_those_stored_in_notebook_6():
    stored = (ROOT / "notebooks/06_what_holds.ipynb").read_text("utf-8")
    pattern = r"Of (\d+) claims, (\d+) are reproduced, (\d+) differ .*? (\d+) do not, and (\d+) are"
    total, reproduced, differ, fail, undecided = re.search(pattern, stored).groups()
    readme = " ".join((ROOT / "README.md").read_text("utf-8").split())
    assert f"{reproduced} of the papers' {total} claims are reproduced, {differ} differ" in readme
    assert f"{fail} fail, and {undecided} are undecided" in readme

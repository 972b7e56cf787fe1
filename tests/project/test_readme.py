import doctest
import re
from pathlib import Path

import matplotlib.pyplot as plt

README = Path(__file__).parents[2] / "README.md"


def test_the_python_examples_run(tmp_path, monkeypatch):
    blocks = re.findall(r"^```(?:python|pycon)\n(.*?)^```", README.read_text("utf-8"), re.S | re.M)
    assert blocks
    monkeypatch.chdir(tmp_path)
    names = {}  # a block may build on those before it
    for block in blocks:
        if block.startswith(">>>"):
            session = doctest.DocTestParser().get_doctest(block, names, README.name, None, 0)
            assert not doctest.DocTestRunner().run(session, clear_globs=False).failed
            names = session.globs
        else:
            exec(block, names)
    plt.close("all")

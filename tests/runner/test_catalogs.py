from pathlib import Path

import pytest

from seis_helpers.catalog import download
from seis_helpers.runner import catalogs
from seis_helpers.runner.plan import plan


@pytest.fixture
def tries(shipped, monkeypatch):
    """Record each try at the network, and make it fail."""
    made = []

    def unreachable(url, *rest):
        made.append(url)
        raise download.NetworkError("no answer from the server")

    monkeypatch.delenv("SEIS_HELPERS_OFFLINE")
    monkeypatch.setattr(download, "_download", unreachable)
    return made


def test_the_network_is_tried_once_and_the_fallback_is_announced(tries):
    said = []
    missing = catalogs.gather(plan([], [], [], None)[0], said.append)
    assert list(missing) == ["china", "taiwan"]
    assert len(tries) == 1
    assert "bundled catalog in place of china" in said[0]
    assert "no answer" in said[0]


@pytest.mark.parametrize("source", ["bundled", "mine.csv"])
def test_other_sources_need_no_network(tries, source):
    said = []
    assert not catalogs.gather(plan([], [["catalog", source]], [], None)[0], said.append)
    assert not tries + said


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("national", ["china", "japan", "plate_boundaries"]),
        ("taiwan", ["taiwan", "plate_boundaries"]),
        ("california", ["plate_boundaries"]),
        ("bundled", []),
    ],
)
def test_what_each_choice_downloads(shipped, write_notebook, source, expected):
    needs = {"national": ["china", "world"], "optional": ["japan", "plate_boundaries"]}
    write_notebook(shipped / "08_lesson.ipynb", **needs)
    (job,), _ = plan(["08"], [["catalog", source]], [], None)
    assert list(catalogs.gather([job], (said := []).append)) == expected
    assert ("without plate_boundaries in 08_lesson" in "".join(said)) == bool(expected)
    catalogs.check(job, {"japan": "gone", "plate_boundaries": "gone"})


def test_a_named_catalog_has_no_fallback_unless_it_is_a_file(command):
    status, said = command("run", "01", "-p", "catalog", "taiwan")
    assert status == 2
    assert "no fallback" in said
    assert "Did you mean 'taiwan'" in command("run", "01", "-p", "catalog", "tiawan")[1]
    Path("taiwan").touch()
    assert not catalogs.wanted(plan(["01"], [["catalog", "taiwan"]], [], None)[0][0])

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

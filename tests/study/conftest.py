import pytest

from seis_helpers.study import report, show


@pytest.fixture
def shown(monkeypatch):
    """Collect what a notebook would display."""
    outputs = []
    for module in (report, show):
        monkeypatch.setattr(module, "display", lambda bundle, raw: outputs.append(bundle))
    return outputs

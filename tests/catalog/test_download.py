import hashlib
from urllib.parse import unquote

import pytest
from loopback import Reply, allow_loopback, dead_end, serving

import seis_helpers as sh
from seis_helpers._files import data_file
from seis_helpers.catalog import download
from seis_helpers.catalog.download import CatalogUnavailableError, NetworkError, national_file

# An invented event, in the layout of the Taiwan file.
CONTENT = b",time,lng,lat,magnitude,depth\n0,2001-01-01 03:00:00,121.5,23.5, 4.25,7.5\n"


class Host:
    def __init__(self):
        self.reply, self.paths = Reply(body=CONTENT), []

    def __call__(self, path):
        self.paths.append(path)
        return self.reply


@pytest.fixture
def host(monkeypatch):
    allow_loopback(monkeypatch)
    for name in ("taiwan", "china_historical"):
        entry = data_file("catalogs.yml")[name]
        monkeypatch.setitem(entry, "sha256", hashlib.sha256(CONTENT).hexdigest())
    with serving(answer := Host()) as address:
        monkeypatch.setattr(download, "HOST", address)
        yield answer


def serve(host, monkeypatch, entry, content):
    host.reply = Reply(body=content)
    monkeypatch.setitem(entry, "sha256", hashlib.sha256(content).hexdigest())


def cached():
    return sorted(path.name for path in download.cache_folder().rglob("*"))


def fails(cause, kind=CatalogUnavailableError):
    """Expect an error with the cause and the remedy, and nothing left in the cache."""
    with pytest.raises(kind, match=cause) as error:
        sh.load_catalog("taiwan")
    assert f"Download {download.HOST}/" in str(error.value)
    assert "save it as taiwan.csv, and set SEIS_HELPERS_DATA" in str(error.value)
    assert cached() == []
    return error.value


def test_downloads_once_with_a_progress_bar(host, capsys):
    first, second = sh.load_catalog("taiwan"), sh.load_catalog("taiwan")
    assert first.equals(second)
    assert str(first.time[0]) == "2000-12-31 19:00:00"
    assert len(host.paths) == 1
    assert cached() == ["taiwan.csv"]
    assert "taiwan.csv:" in capsys.readouterr().err


def test_japan_is_downloaded_and_read_by_its_calendar_columns(host, monkeypatch):
    entry = data_file("catalogs.yml")["japan"]
    serve(
        host, monkeypatch, entry, b"140.5,36.25,1999.9999,12,31,4.5,20,23,7,5.709999,nan,nan,nan\n"
    )
    event = sh.load_catalog("japan").iloc[0]
    assert str(event.time) == "1999-12-31 23:07:05.710000"
    assert event.tolist()[1:] == [36.25, 140.5, 20, 4.5]
    assert host.paths == ["/" + entry["source"]]


def test_plate_boundaries_are_checked_and_downloaded_once(host, monkeypatch):
    with pytest.raises(CatalogUnavailableError, match=r"wrong SHA-256.*as plate_boundaries\.csv"):
        sh.load_plate_boundaries()
    assert cached() == []
    content = (
        b"PlateBoundIdentifer,StartLong,StartLat,FinalLong,FinalLat,StepClass,Orogen\n"
        b"AA-BB,1.5,2,3,4,SUB,FALSE\n"
    )
    serve(host, monkeypatch, data_file("downloads.yml")["plate_boundaries"], content)
    for _ in range(2):
        row = sh.load_plate_boundaries().iloc[0]
        assert row.tolist() == [1.5, 2, 3, 4, "AA-BB", "subduction zone", False]
    assert len(host.paths) == 2


def test_a_chinese_file_name_is_quoted(host):
    national_file("china_historical")
    assert unquote(host.paths[0]) == "/" + data_file("catalogs.yml")["china_historical"]["source"]


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (Reply(body=CONTENT.replace(b"4.25", b"5.25")), "wrong SHA-256"),
        (Reply(body=b""), "wrong SHA-256"),
        (Reply(body=CONTENT[:40], headers={"Content-Length": len(CONTENT)}), "broke off"),
        (Reply(body=CONTENT[:40], headers={"Content-Length": None}), "wrong SHA-256"),
        (Reply(404), "404"),
        (Reply(503), "503"),
    ],
)
def test_a_bad_download_leaves_nothing_and_can_be_repeated(host, reply, cause):
    host.reply = reply
    assert not isinstance(fails(cause), NetworkError)
    host.reply = Reply(body=CONTENT)
    assert national_file("taiwan").read_bytes() == CONTENT


@pytest.mark.parametrize("listening", [False, True])
def test_a_server_that_refuses_or_stalls_is_a_network_error(host, monkeypatch, listening):
    monkeypatch.setattr(download, "TIMEOUT_SECONDS", 0.05)
    with dead_end(listening=listening) as address:
        monkeypatch.setattr(download, "HOST", address)
        fails("no answer", NetworkError)


def test_offline_asks_nothing_but_uses_the_cache(host, monkeypatch):
    monkeypatch.setenv("SEIS_HELPERS_OFFLINE", "1")
    fails("SEIS_HELPERS_OFFLINE")
    monkeypatch.setenv("SEIS_HELPERS_OFFLINE", "0")
    with pytest.raises(CatalogUnavailableError, match="not at hand"):
        national_file("taiwan", download=False)
    assert host.paths == []
    path = national_file("taiwan")
    monkeypatch.setenv("SEIS_HELPERS_OFFLINE", "1")
    assert national_file("taiwan") == path


def test_a_damaged_cache_is_downloaded_again(host):
    national_file("taiwan").write_bytes(b"rot")
    assert national_file("taiwan").read_bytes() == CONTENT


def test_a_cache_that_cannot_be_written_is_explained(host):
    download.cache_folder().touch()  # a file in the folder's place stops even the superuser
    fails("Could not download taiwan.csv")


@pytest.mark.parametrize("held", [CONTENT, b"another version", None])
def test_a_read_only_data_folder_is_never_changed(host, monkeypatch, tmp_path, held):
    folder = tmp_path / "given"
    folder.mkdir()
    if held:
        (folder / "taiwan.csv").write_bytes(held)
    folder.chmod(0o555)
    monkeypatch.setenv("SEIS_HELPERS_DATA", str(folder))
    if held == b"another version":
        fails("damaged or is another version")
    else:
        assert national_file("taiwan").parent == (folder if held else download.cache_folder())
    assert len(host.paths) == (held is None)
    assert [path.read_bytes() for path in folder.iterdir()] == ([held] if held else [])
    folder.chmod(0o755)

import json

import numpy as np
import pandas as pd
import pytest
import shapely
from event_service import TEXT_HEADER, all_services, assert_holds, fetch, simulated
from loopback import Reply, dead_end

import seis_helpers as sh
from seis_helpers._checks import LIMITS
from seis_helpers.catalog import download

SERVICES = ["usgs", "geonet", "quakesearch", "isc"]


@pytest.fixture
def service(monkeypatch):
    with all_services(monkeypatch) as stand_in:
        yield stand_in


@pytest.mark.parametrize("name", SERVICES)
def test_limits_count_as_inside_across_180_and_past_the_row_limit(service, name):
    service.limit = 15
    events = service.events
    wanted = (events.longitude % 360).between(164, 182) & (events.latitude >= -49)
    wanted &= (events.magnitude >= 2) & (events.depth <= 40)
    assert wanted.sum() > service.limit
    catalog = fetch(name, region="new_zealand", min_magnitude=2, max_depth=40)
    assert_holds(catalog, events[wanted])
    assert catalog.attrs["name"] == name


@pytest.mark.parametrize("name", SERVICES)
@pytest.mark.parametrize(("west", "east"), [(-180, 180), (-179, 0), (-1, 181), (1, -1)])
def test_wide_boxes_lose_nothing_at_either_seam(service, name, west, east):
    service.limit = 500
    inside = (service.events.longitude - west) % 360 <= ((east - west) % 360 or 360)
    assert_holds(fetch(name, region=(west, east, -90, 90)), service.events[inside])


def test_a_polygon_is_cut_out_of_its_box(service):
    triangle = shapely.Polygon([(160, -50), (179, -50), (179, -30)])
    events = service.events
    inside = shapely.intersects_xy(triangle, events.longitude, events.latitude)
    assert_holds(fetch(region=triangle), events[inside])


@pytest.mark.parametrize("ending", ["", "/", "/fdsnws/event/1/", "/fdsnws/event/1/query"])
def test_any_fdsn_address(service, ending):
    service.limit = 500
    catalog = fetch(f"{service.address}/other{ending}")
    assert_holds(catalog, service.events)
    assert set(catalog.place) == {'Off "Cape" Ōkārito, NZ'}


def test_the_address_of_a_known_service_brings_its_rules(service):
    assert_holds(fetch(f"{service.address}/usgs"), service.events)


@pytest.mark.parametrize("name", ["usgs", "isc"])
def test_centuries_of_empty_windows_and_fractions_of_a_second(service, name):
    service.events = service.events[:1].assign(time=np.datetime64("1668-07-25T12:00:00.125", "us"))
    assert fetch(name, start=1650, end=1700).time.tolist() == service.events.time.tolist()
    assert len(service.paths) == 5


def test_a_limit_applied_in_silence_is_noticed(service):
    service.events, service.limit = simulated(1100), 5000
    service.mishap = lambda _, reply: Reply(body=b"".join(reply.body.splitlines(True)[:1001]))
    assert_holds(fetch(), service.events)


def test_blasts_and_missing_magnitudes_are_set_aside_but_untyped_events_stay(service):
    service.events.loc[10:12, "kind"] = ["quarry blast", "", "outside of network interest"]
    service.events.loc[13, "magnitude"] = -9
    with pytest.warns(sh.SetAsideWarning, match="set aside 2 row"):
        catalog = fetch()
    assert_holds(catalog, service.events.drop([10, 13]))
    assert sorted(sh.set_aside(catalog).id) == ["ev10", "ev13"]


def test_events_without_ids_are_told_apart_by_their_values(service):
    service.events["id"] = ""
    assert len(fetch()) == len(service.events) - 1


def test_the_record_and_the_progress_bar(service, capsys):
    catalog = fetch("usgs", region=(170, -170, -50, -30), min_magnitude=2, progress=True)
    assert "100%" in capsys.readouterr().err
    record = json.loads(catalog.attrs["query"])
    assert (record["min_magnitude"], record["events"]) == (2, len(catalog))
    assert shapely.from_wkt(record["region"]).bounds == (170, -50, 190, -30)
    for request in record["requests"]:
        assert request["url"].removeprefix(service.address) in service.paths
        assert pd.Timestamp(request["retrieved"]) <= pd.Timestamp.now("UTC")
    assert service.waits[1:] == [0.6] * (len(service.paths) - 1)


def test_a_broken_download_resumes_where_it_stopped(service):
    service.mishap = lambda number, reply: Reply(503) if number > 5 else reply
    with pytest.raises(OSError, match=r"after 5 attempts, it answered 503.* resumes"):
        fetch()
    assert service.waits[-4:] == [2, 4, 8, 16]
    answered, service.paths = service.paths[:5], []
    service.mishap = lambda _, reply: reply
    assert_holds(fetch(), service.events)
    assert not set(answered) & set(service.paths)


def test_offline_uses_the_cache_and_nothing_else(service, monkeypatch):
    catalog = fetch()
    service.paths.clear()
    monkeypatch.setenv("SEIS_HELPERS_OFFLINE", "1")
    for change in ({"end": 2002}, {"refresh": True}):
        with pytest.raises(OSError, match="SEIS_HELPERS_OFFLINE"):
            fetch(**change)
    assert fetch().equals(catalog)
    assert fetch().attrs == catalog.attrs
    assert service.paths == []


@pytest.mark.parametrize("reason", ["refresh", "damaged cache", "unfinished span"])
def test_when_the_service_is_asked_again(service, reason):
    now = pd.Timestamp.now("UTC").tz_convert(None).floor("s")
    time = now if reason == "unfinished span" else pd.Timestamp(2000, 6, 1)
    span = {"start": time.year, "end": time.year + 1}
    service.events = service.events[:1].assign(time=time)
    fetch(**span)
    service.events["magnitude"] = 6.0
    if reason == "damaged cache":
        (path,) = download.cache_folder().rglob("*.gz")
        path.write_bytes(path.read_bytes()[:30])
    assert fetch(**span, refresh=reason == "refresh").magnitude.tolist() == [6]


@pytest.mark.parametrize(
    ("reply", "wait"),
    [
        (Reply(429, headers={"Retry-After": 30}), 30),
        (Reply(500), 2),
        (Reply(body=TEXT_HEADER.encode(), headers={"Content-Length": 9999}), 2),
    ],
)
def test_passing_trouble_is_waited_out(service, reply, wait):
    service.limit = 500
    service.mishap = lambda number, good: reply if number == 1 else good
    assert_holds(fetch(), service.events)
    assert service.waits == [0, wait]


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (Reply(404), "answered 404"),
        (Reply(200), "not a table"),
        (Reply(400, b"minlatitude is wrong"), "400 'minlatitude is wrong'"),
        (Reply(429, headers={"Retry-After": 3600}), "wait of 3600 seconds"),
        (Reply(body=b"<html><h1>Down for repair</h1></html>"), "reads 'Down for repair'"),
        (Reply(body=b"\x00\xff\x1b" * 99_999), "not a table"),
        (Reply(body=f"{TEXT_HEADER}\nev1|2000-05-01|-41.2|17".encode()), "middle of a row"),
    ],
)
def test_a_bad_answer_is_an_error_and_is_not_cached(service, reply, message):
    service.mishap = lambda *_: reply
    with pytest.raises(OSError, match=message):
        fetch()
    assert len(service.paths) == 1
    assert not list(download.cache_folder().rglob("*.*"))


def test_halving_ends(service):
    service.mishap = lambda *_: Reply(413)
    with pytest.raises(OSError, match="even one second"):
        fetch()
    assert len(service.paths) < 30


def test_no_connection_fails_at_once(service):
    with dead_end() as address, pytest.raises(OSError, match="cannot be reached"):
        fetch(address)
    assert sum(service.waits) == 0


@pytest.mark.parametrize("name", SERVICES)
@pytest.mark.parametrize("query", [{"region": "tibet"}, {"min_magnitude": 4.75}])
def test_no_events(service, name, query):
    with pytest.raises(ValueError, match="no earthquakes for this query"):
        fetch(name, **query)


@pytest.mark.parametrize("limit", ["events", "bytes in a file"])
def test_limits_stop_the_download(service, monkeypatch, limit):
    monkeypatch.setitem(LIMITS, limit, 10)
    with pytest.raises(ValueError, match=f"{limit} is past the limit"):
        fetch()


def test_bad_queries_are_refused_before_any_request(service):
    for name, query, message in [
        ("usg", {}, "Did you mean 'usgs'"),
        (None, {}, "Unknown service"),
        (service.address.replace("http", "ftp"), {}, "Unknown service"),
        (service.address.replace("//", "//me:word@"), {}, "no login"),
        (f"{service.address}/query?format=xml", {}, "address alone"),
        ("usgs", {"end": 1999}, "must come before"),
        ("usgs", {"region": "tibbet"}, "Did you mean 'tibet'"),
        ("usgs", {"max_depth": np.nan}, "max_depth must be"),
    ]:
        with pytest.raises(ValueError, match=message):
            fetch(name, **query)
    assert service.paths == []

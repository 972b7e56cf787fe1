"""Stand-ins for the event services, which enforce each one's rules on simulated events."""

import re
from contextlib import contextmanager
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd
from loopback import Reply, allow_loopback, serving

import seis_helpers as sh
from seis_helpers._files import data_file
from seis_helpers.catalog.fetch import client

STANDARD = ["time", "latitude", "longitude", "depth", "magnitude", "id"]
FDSN = {"format", "starttime", "endtime", "minmagnitude"}
FDSN |= {f"{end}{axis}itude" for end in ("min", "max") for axis in ("lat", "long")}
TEXT_HEADER = (
    "#EventID | Time | Latitude | Longitude | Depth/km | Author | Catalog | Contributor | "
    "ContributorID | MagType | Magnitude | MagAuthor | EventLocationName | EventType"
)


def simulated(n=120):
    """Events of the year 2000 around 180° and Greenwich, many of them right on a limit."""
    rng = np.random.default_rng(0)
    time = np.datetime64("2000", "us") + rng.integers(0, 366 * 86_400, n).astype("m8[s]")
    # The first and last instants, and the one at which the year is halved.
    time[:4] = np.array(["2000", "2001", "2000-07-02", "2000-12-31T23:59:59"], dtype="M8[us]")
    table = pd.DataFrame(
        {
            "time": time,
            "latitude": rng.choice([-49.5, -49, -41.25, -33], n),
            "longitude": rng.choice([163, 164, 175.5, 180, -180, -179, -178, -177, -1, 0, 1], n),
            "depth": rng.choice([-1.0, 12, 40, 300], n),
            "magnitude": rng.choice([1.9, 2, 2, 3.3, 4.7], n),
            "id": [f"ev{i}" for i in range(n)],
            "kind": "earthquake",
            "place": 'Off "Cape" Ōkārito, NZ',
        }
    )
    table.loc[:3, ["latitude", "longitude", "magnitude"]] = [-40, 175, 3]
    return table


class EventService:
    """Answer at the path /<name>/ as usgs, geonet, quakesearch, isc, scedc or resif does."""

    def __init__(self):
        self.events, self.limit = simulated(), 30
        self.too_large = None  # what it does past the limit: a reply, or a way to cut the events
        self.paths, self.waits = [], []
        self.mishap = lambda number, reply: reply  # may spoil the reply to a request

    def __call__(self, path):
        self.paths.append(path)
        address = urlsplit(path)
        name, _, rest = address.path[1:].partition("/")
        if rest != ("csv" if name == "quakesearch" else "fdsnws/event/1/query"):
            return Reply(404)
        try:
            reply = self.answer(name, dict(parse_qsl(address.query)))
        except (KeyError, ValueError) as error:
            reply = Reply(400, f"Bad request: {error}".encode())
        return self.mishap(len(self.paths), reply)

    def answer(self, name, query):
        found = self.quakesearch(query) if name == "quakesearch" else self.fdsn(name, query)
        found = found.sort_values("time", ascending=False)
        if len(found) > self.limit and isinstance(self.too_large, Reply):
            return self.too_large
        if len(found) > self.limit and self.too_large:
            found = self.too_large(found)[: self.limit]
        if len(found) > self.limit and name == "usgs":
            return Reply(400, f"{len(found)} matching events exceeds search limit".encode())
        if len(found) > self.limit:
            return Reply(413)
        if found.empty and name in ("geonet", "isc"):
            return Reply(204)
        return Reply(body=self.text(name, found).encode())

    def fdsn(self, name, query):
        if set(query) - FDSN or query["format"] != ("csv" if name == "usgs" else "text"):
            raise ValueError("unsupported parameter")
        events = self.events
        keep = events.time.between(instant(query["starttime"]), instant(query["endtime"]))
        least = float(query.get("minmagnitude", -np.inf))
        keep &= events.magnitude > least if name == "geonet" else ~(events.magnitude < least)
        south, north = float(query.get("minlatitude", -90)), float(query.get("maxlatitude", 90))
        if not -90 <= south <= north <= 90:
            raise ValueError("latitude")
        keep &= events.latitude.between(south, north)
        if "minlongitude" in query:
            west, east = float(query["minlongitude"]), float(query["maxlongitude"])
            if max(abs(west), abs(east)) > (360 if name == "usgs" else 180):
                raise ValueError("longitude")
            if name == "geonet":
                keep &= (events.longitude % 360).between(west % 360, east % 360)
            else:
                turns = (-360, 0, 360) if name == "usgs" else (0,)
                keep &= np.any([(events.longitude + t).between(west, east) for t in turns], axis=0)
        return events[keep]

    def quakesearch(self, query):
        if set(query) - {"bbox", "startdate", "enddate", "minmag"}:
            raise ValueError("unsupported parameter")
        events = self.events
        west, south, east, north = map(float, query.get("bbox", "0,-90,360,90").split(","))
        return events[
            events.time.between(instant(query["startdate"]), instant(query["enddate"]), "left")
            & (events.longitude % 360).between(west, east)
            & events.latitude.between(south, north)
            & (events.magnitude >= float(query.get("minmag", -np.inf)))
        ]

    def text(self, name, found):
        time = np.datetime_as_string(found.time.to_numpy(), "s" if name == "geonet" else "ms")
        if name == "usgs":
            names = {"magnitude": "mag", "kind": "type"}
            table = found.assign(time=[f"{t}Z" for t in time], magType="mb").rename(columns=names)
            return table.to_csv(index=False)
        if name == "quakesearch":
            header = "publicid,eventtype,origintime,longitude, latitude, magnitude, depth"
            row = "{e.id},{e.kind},{t}Z,{e.longitude:.17f}, {e.latitude}, {e.magnitude:.17f},"
            row += "{e.depth}"
        elif name == "scedc":
            header = (
                "#EventID | Time | Latitude | Longtitude | Depth/km | ET | GT | MagType | Magnitude"
            )
            row = "{e.id} | {t} | {e.latitude} | {e.longitude} | {e.depth} | {e.kind} | l | ML | "
            row += "{e.magnitude}"
            time = [t.replace("-", "/").replace("T", " ") for t in time]
        else:
            header = TEXT_HEADER.replace(
                "MagType", "MagnitudeType" if name == "resif" else "MagType"
            )
            row = "{e.id} | {t}|{e.latitude}|{e.longitude}|{e.depth}|||||ML|{e.magnitude:.1f}||"
            row += "{e.place}|{e.kind}"
        rows = [row.format(e=e, t=t) for e, t in zip(found.itertuples(), time, strict=True)]
        ending = {"isc": "# Agencies follow\n", "scedc": f"# of events : {len(rows)}"}
        return "\n".join([header, *rows, ending.get(name, "")])


def fetch(name="geonet", **query):
    return sh.fetch_catalog(name, **{"start": 2000, "end": 2001, "progress": False} | query)


def assert_holds(catalog, events):
    expected = events[events.time.dt.year == 2000].sort_values("time", ignore_index=True)
    pd.testing.assert_frame_equal(catalog[STANDARD], expected[STANDARD], check_exact=True)


def instant(text):
    if not re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,6})?", text):
        raise ValueError("time")
    return np.datetime64(text)


@contextmanager
def all_services(monkeypatch):
    """Point every known service at one stand-in, and note waits in place of waiting."""
    with serving(service := EventService()) as address:
        service.address = address
        for name, entry in data_file("services.yml").items():
            if "url" in entry:
                monkeypatch.setitem(entry, "url", f"{address}/{name}{urlsplit(entry['url']).path}")
        monkeypatch.setattr(client, "sleep", service.waits.append)
        allow_loopback(monkeypatch)
        yield service

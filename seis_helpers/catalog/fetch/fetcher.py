"""Download a catalog from an event service."""

import itertools
import json
import shutil
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd
import requests
from tqdm import tqdm

from ..._checks import number, within_limit
from ..._time import TimeLike, to_span
from .. import download
from ..read.clean import finish
from ..read.interpret import not_earthquakes
from ..regions import Region, region_shape
from ..selection import select
from .client import Client, ServiceError, digest
from .query import Limits, find_service, request_limits, request_url

SECOND = np.timedelta64(1, "s")
# A search through more than ten years at once may time out, and could not be resumed.
LONGEST_WINDOW = np.timedelta64(3653, "D")


def fetch_catalog(
    service: str,
    *,
    start: TimeLike,
    end: TimeLike,
    region: Region | None = None,
    min_magnitude: float | None = None,
    max_depth: float | None = None,
    refresh: bool = False,
    progress: bool = True,
) -> pd.DataFrame:
    """Download the earthquakes that :func:`select` would keep with the same limits.

    ``service`` is ``usgs``, ``geonet``, ``quakesearch``, ``isc``, ``emsc`` or the address of any
    FDSN event service. ``geonet`` rounds times to seconds and magnitudes to 0.1, which
    ``quakesearch``, GeoNet's other service, does not.

    Answers are cached, so the same call resumes a broken download, or repeats a finished one with
    no network. Agencies revise their catalogs: ``refresh=True`` discards the cached answers.
    ``attrs["query"]`` records, as JSON, what was asked and when. Blasts and rows with no time,
    place or magnitude are counted in a warning, and :func:`set_aside` lists them. A service that
    fails raises ``OSError``.

    >>> fetch_catalog(
    ...     "usgs", region="taiwan", start=1999, end=2000, min_magnitude=5
    ... )  # doctest: +SKIP
    """
    provider = find_service(service)
    first, last = to_span(start, end)
    cuts: dict[str, Any] = {
        name: None if value is None else number(value, name)
        for name, value in (("min_magnitude", min_magnitude), ("max_depth", max_depth))
    }
    pieces = request_limits(provider, region, cuts["min_magnitude"])
    # Whole seconds, and one more on each side for the services that round.
    span = first.astype("datetime64[s]") - SECOND, last.astype("datetime64[s]") + SECOND
    everything = " ".join(request_url(provider, limits, *span) for limits in pieces)
    folder = download.cache_folder() / "fetched" / digest(everything)
    if refresh and download.offline():
        raise ServiceError("SEIS_HELPERS_OFFLINE forbids the network. Unset it, or do not refresh.")
    if refresh and folder.exists():
        shutil.rmtree(folder)

    tables, log, rows = [], [], 0
    bar = tqdm(
        desc=provider["name"],
        total=len(pieces) * int((span[1] - span[0]) / SECOND),
        bar_format="{l_bar}{bar}| {elapsed}{postfix}",
        disable=not progress,
    )
    with requests.Session() as session, bar:
        session.headers["User-Agent"] = f"seis-helpers/{version('seis-helpers')}"
        client = Client(provider, folder, session)
        for limits in pieces:
            edges = [*np.arange(*span, LONGEST_WINDOW), span[1]]
            for window in itertools.pairwise(edges):
                for entry, table, seconds in _answers(client, limits, *window):
                    log.append(entry)
                    rows += entry["rows"]
                    within_limit(rows, "events", "Raise min_magnitude, or shorten the span.")
                    tables += [table] if entry["rows"] else []
                    bar.set_postfix_str(f"{rows:,} rows", refresh=False)
                    bar.update(seconds)

    nothing = ValueError(
        f"{provider['name']} has no earthquakes for this query from {start} to {end}. "
        "Widen the region or the time span, or lower the magnitude cut."
    )
    if not tables:
        raise nothing
    events = _joined(tables, provider["name"])
    catalog = select(events, region=region, start=first, end=last, **cuts).reset_index(drop=True)
    if catalog.empty:
        raise nothing
    query = {
        "service": provider["url"],
        "start": str(first),
        "end": str(last),
        "region": None if region is None else region_shape(region).wkt,
        **cuts,
        "events": len(catalog),
        "seis_helpers": version("seis-helpers"),
        "requests": log,
    }
    catalog.attrs["query"] = json.dumps(query, indent=2)
    return catalog


def _answers(
    client: Client, limits: Limits, start: np.datetime64, end: np.datetime64
) -> Iterator[tuple[dict[str, Any], pd.DataFrame | None, int]]:
    """Yield the record, table and length of each window, halving those that hold too much."""
    url = request_url(client.service, limits, start, end)
    answer, table = client.ask(url, end)
    rows = 0 if table is None else len(table)
    seconds = int((end - start) / SECOND)
    # A round number of rows may be a limit that the service applies without saying so.
    if not answer.too_many and (rows == 0 or rows % 1000):
        yield {"url": url, "retrieved": f"{answer.retrieved}Z", "rows": rows}, table, seconds
        return
    if seconds < 2:
        raise ServiceError(
            f"{client.service['name']} finds even one second too much to send. "
            f"Try another service. The request was {url}"
        )
    middle = start + seconds // 2 * SECOND
    yield from _answers(client, limits, start, middle)
    yield from _answers(client, limits, middle, end)


def _joined(tables: list[pd.DataFrame], name: str) -> pd.DataFrame:
    """Make one catalog of answers that overlap at their edges."""
    table = pd.concat(tables, ignore_index=True)
    table.index += 1
    repeat = table["id"].duplicated(keep="last")
    if (nameless := table["id"].isna()).any():
        repeat[nameless] = table[nameless].duplicated(keep="last")
    table = table[~repeat]
    faults = {}
    if "event_type" in table:
        faults["a type other than earthquake"] = not_earthquakes(table["event_type"])
    return finish(table, name=name, timezone="UTC", faults=faults)

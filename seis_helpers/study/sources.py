"""Turn a notebook's ``catalog`` parameter into events, and say which were taken."""

import hashlib
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from .._checks import suggest
from .._files import DATA, data_file
from ..catalog.download import CatalogUnavailableError, NetworkError, national_file
from ..catalog.named import load_catalog
from ..catalog.read import read_catalog
from ..catalog.read.clean import SetAsideWarning, set_aside
from .show import say

CHOICES = ("auto", "national", "bundled")


def open_catalogs(
    catalog: str, national: Sequence[str], reading: dict[str, Any]
) -> dict[str, pd.DataFrame]:
    """Map each national catalog's name to it, or to what stands in for it."""
    if catalog not in CHOICES:
        return dict.fromkeys(national, _own_file(catalog, reading))
    if given := [name for name, value in reading.items() if value is not None]:
        raise ValueError(
            f"{', '.join(given)} applies to your own file, but catalog is {catalog!r}. "
            "Set catalog to the file's path."
        )
    chosen = dict.fromkeys(national, "comcat")
    download = True
    for name in () if catalog == "bundled" else national:
        try:
            national_file(name, download=download)
            chosen[name] = name
        except CatalogUnavailableError as error:
            if catalog == "national":
                raise
            download &= not isinstance(error, NetworkError)
    if catalog == "auto" and (missing := [name for name in national if chosen[name] != name]):
        say(
            f"**Not at hand: {', '.join(missing)}. The bundled USGS catalog stands in.** It holds "
            "fewer small events, so expect other results than on the national catalogs."
        )
    loaded = {name: open_named(name) for name in dict.fromkeys(chosen.values())}
    return {name: loaded[chosen[name]] for name in national}


def open_named(name: str) -> pd.DataFrame:
    with warnings.catch_warnings(action="ignore", category=SetAsideWarning):
        events = load_catalog(name)
    entry = data_file("catalogs.yml")[name]
    events.attrs["sha256"] = entry.get("sha256") or _hash(DATA / entry["file"])
    aside = len(set_aside(events))
    notes = [f"Set aside as unusable: {aside} of its rows."] * (aside > 0)
    _announce(f"Catalog `{name}`: {entry['title']}", events, notes)
    return events


def _own_file(path: str, reading: dict[str, Any]) -> pd.DataFrame:
    file = Path(path).expanduser()
    if not file.is_file():
        raise ValueError(f"catalog is {str(path)!r}, which is no file. {suggest(path, CHOICES)}")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        events = read_catalog(file, **reading)
    # A warning becomes a sentence, where a reader will see it.
    notes = [str(w.message) for w in caught if issubclass(w.category, UserWarning)]
    notes = [note.replace(f"{file.name}: set aside", "We set aside") for note in notes]
    if events.empty:
        raise ValueError(" ".join([f"{file.name} holds no usable earthquake.", *notes]))
    events.attrs.update(sha256=_hash(file), own_file=True)
    _announce(f"Your catalog `{file.name}`", events, notes)
    return events


def _announce(title: str, events: pd.DataFrame, notes: list[str]) -> None:
    first, last = events["time"].dt.year.agg(["min", "max"])
    years = f"{'AD ' if first < 1000 else ''}{first} to {last}"
    say(" ".join([f"{title}, {len(events):,} events from {years}.", *notes]))


def _hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()

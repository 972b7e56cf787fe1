"""The events of one region, span and magnitude cut, as a study uses them."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from .._files import data_file
from .._table import source
from .._time import DAY, TimeLike, to_span, to_time
from ..catalog.regions import Region, bounding_box, contains, region_title, share_covered
from ..catalog.regions import as_regions as as_regions
from ..catalog.selection import select
from ..methods.etas.fit import FEWEST, EtasFit, EtasWarning, fit_etas
from ..methods.magnitudes import completeness
from ..methods.surrogates import simulate_etas
from ..strain import strain_series
from .show import say

PAPERS_CUT, HALF = 2.0, 0.5


@dataclass(frozen=True, eq=False)
class Sample:
    """A region's ``events`` of ``min_magnitude`` and above, from ``start`` up to ``end``."""

    label: str
    region: Region
    events: pd.DataFrame
    start: np.datetime64
    end: np.datetime64
    min_magnitude: float

    @property
    def title(self) -> str:
        return region_title(self.label)

    @property
    def catalog(self) -> str:
        return source(self.events)

    @property
    def span(self) -> dict[str, Any]:
        """``start`` and ``end``, to pass on with ``**``."""
        return {"start": self.start, "end": self.end}

    def is_region(self, name: str) -> bool:
        """Tell whether this is the named region, and the events spread over at least half of it."""
        named = isinstance(self.region, str) and self.region == name
        return named and _spread(self.events, name) >= HALF

    def share_of(self, start: TimeLike, end: TimeLike) -> float:
        """Tell how nearly this span is another: their overlap over the longer of the two."""
        first, last = to_span(start, end)
        overlap = min(last, self.end) - max(first, self.start)
        return max(float(overlap / max(last - first, self.end - self.start)), 0.0)

    def above(self, cut: float) -> "Sample":
        """Raise the magnitude cut."""
        cut = round(max(cut, self.min_magnitude), 8)
        return replace(self, events=select(self.events, min_magnitude=cut), min_magnitude=cut)

    def since(self, start: TimeLike) -> "Sample":
        """Begin the span later."""
        first = max(self.start, to_time(start, "start"))
        return replace(self, events=select(self.events, start=first), start=first)

    def until(self, end: TimeLike) -> "Sample":
        """End the span earlier."""
        last = min(self.end, to_time(end, "end"))
        return replace(self, events=select(self.events, end=last), end=last)

    def complete(self) -> "Sample":
        """Raise the cut to the completeness magnitude of the worst part of the span.

        The parts are the whole, each quarter that has 50 events, and the first tenth of the
        events: one large sequence can hide the poor years in which a record began.
        Of a catalog known to list some earthquakes twice, the second entries go as well.
        """
        magnitude = self.events["magnitude"]
        quarter = (self.events["time"] - self.start) / (self.end - self.start) * 4 // 1
        parts = [part for _, part in magnitude.groupby(quarter.to_numpy()) if len(part) >= 50]
        parts += [magnitude, magnitude[: max(len(magnitude) // 10, 50)]] * (len(magnitude) >= 10)
        cut = self.above(max((completeness(p) for p in parts if p.nunique() > 1), default=-10))
        return cut.single_entries()

    def single_entries(self) -> "Sample":
        """Drop the second entries, if the catalog is known to list some earthquakes twice."""
        if not facts(self.events).get("double_entries"):
            return self
        step = self.events[["time", "latitude", "longitude"]].diff()
        near = np.hypot(step["latitude"], step["longitude"]) < 0.5
        return replace(self, events=self.events[~(near & (step["time"] <= np.timedelta64(5, "s")))])

    def series(self, eta: ArrayLike, bins: int, events: pd.DataFrame | None = None) -> xr.DataArray:
        """Give the strain series (eta, time) of the sample, or of other ``events`` in its span."""
        events = self.events if events is None else events
        series = strain_series(events, regions=None, eta=eta, bins=bins, **self.span)
        return series.isel(region=0).assign_coords(region=self.label)

    def etas(self) -> EtasFit | None:
        """Fit ETAS, or give None if the events are too few. Show the fit's ``problems``."""
        if len(self.events) < FEWEST or self.events["magnitude"].nunique() < 3:
            return None
        lowest = max(self.min_magnitude, self.events["magnitude"].min())
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", EtasWarning)
            return fit_etas(self.events, mc=lowest, **self.span)

    def simulator(self, fit: EtasFit) -> Any:
        """Bind ``simulate_etas`` to a fit and to this span, for ``ensemble``."""
        return partial(simulate_etas, fit, **self.span)


def samples(
    catalogs: Mapping[str, pd.DataFrame],
    regions: Any,
    *,
    start: TimeLike | None = None,
    end: TimeLike | None = None,
    min_magnitude: float | None = None,
    spans: Mapping[str, Any] | None = None,
    least: int = 30,
    quiet: bool = False,
    default: Any = None,
) -> dict[str, Sample]:
    """Cut a :class:`Sample` for each region, from the catalog that best covers it.

    Parameters
    ----------
    catalogs : mapping
        From :meth:`Report.catalogs`.
    regions
        The reader's choice: names, a box, a GeoJSON file or a mapping. None is the whole catalog,
        unless there is a ``default``.
    start, end : optional
        No span goes past the years that its catalog covers.
    min_magnitude : float, optional
        By default a named catalog has its usual cut, and a file has the papers' cut of 2.
    spans : mapping, optional
        The paper's span for a region's label, or for ``"default"``. It serves where ``start`` or
        ``end`` is None. A catalog or file that the reader chose keeps its own span.
    least : int
        A region with fewer events is reported and left out.
    quiet : bool
        Report nothing.
    default : optional
        The paper's regions. They serve where the reader chose none. If the reader's catalog
        covers none of them, it is taken whole, under its own name. With a ``default``, even an
        empty one, each named feature of a GeoJSON file is a region, and the reader's regions are
        never replaced: if none is left, the error says why.
    """
    distinct = list({id(events): events for events in catalogs.values()}.values())
    own = bool(distinct[0].attrs.get("own_file"))
    chosen = own or bool(distinct[0].attrs.get("chosen"))
    tell = (lambda text: None) if quiet else say

    def cut(label: str, region: Region) -> Sample:
        parts = [select(events, region=region) for events in distinct]
        if default is not None and regions is not None and len(parts) > 1:
            # A dense local catalog must not speak for a region of which it sees one corner.
            shares = [_spread(part, region) for part in parts]
            parts = [p for p, s in zip(parts, shares, strict=True) if s >= HALF * max(shares)]
        inside = max(parts, key=len)
        whole = next(events for events in distinct if source(events) == source(inside))
        first, last, lowest = _coverage(whole)
        paper = None if chosen or not spans else spans.get(label, spans.get("default"))
        begin, finish = (
            given if given is not None else usual
            for given, usual in zip((start, end), paper or (None, None), strict=True)
        )
        if begin is not None:
            first = max(first, to_time(begin, "start"))
        if finish is not None:
            last = min(last, to_time(finish, "end"))
        lowest = lowest if min_magnitude is None else min_magnitude
        events = select(select(inside, start=first, min_magnitude=lowest), end=last)
        return Sample(label, region, events, first, last, lowest)

    if start is not None and end is not None:
        to_span(start, end)
    wanted = {} if regions is None else as_regions(regions, split=default is not None)
    if default is not None and not wanted:
        papers = as_regions(default) if len(default) else {}
        wanted = {k: r for k, r in papers.items() if not chosen or _spread(distinct[0], r) >= HALF}
        if chosen and wanted:
            inside = np.any([contains(r, *_places(distinct[0])) for r in wanted.values()], axis=0)
            if outside := int((~inside).sum()):
                tell(f"**Left out, outside the paper's regions:** {outside:,} of the events.")
        wanted = wanted or {source(distinct[0]): home_region(distinct[0])}
    found = [cut(label, region) for label, region in wanted.items()]
    kept = {sample.label: sample for sample in found if len(sample.events) >= least}
    thin = ", ".join(f"{s.title} ({len(s.events)})" for s in found if s.label not in kept)
    if thin:
        tell(f"**Left out, with no events{f' or fewer than {least}' * (least > 1)}:** {thin}.")
    if not kept and default is None and (own or regions is None):
        whole = cut("whole catalog", _around(distinct[0]))
        thin = f"the whole catalog ({len(whole.events)})"
        if len(whole.events) >= least:
            if found:
                tell("No region is left, so **the whole catalog** is taken as one.")
            kept = {whole.label: whole}
    if not kept:
        names = ", ".join(source(events) for events in distinct)
        raise ValueError(
            f"Too few events, where {least} are needed: {thin}. We looked in {names}. "
            "Change catalog, regions, start or end, or lower min_magnitude."
        )
    for name, s in {s.catalog: s for s in kept.values()}.items():
        early = start is not None and to_time(start, "start") < s.start
        if early or (end is not None and to_time(end, "end") > s.end):
            tell(f"Of your span, `{name}` covers only **from {s.start!s:.10} to {s.end!s:.10}**.")
    return kept


def describe(chosen: Mapping[str, Sample]) -> pd.DataFrame:
    """Tabulate each sample's catalog, span, cut and size.

    Parameters
    ----------
    chosen : mapping
        From :func:`samples`.
    """
    rows = {
        sample.title: {
            "catalog": sample.catalog,
            "from": str(sample.start.astype("datetime64[D]")),
            "to": str(sample.end.astype("datetime64[D]")),
            "M ≥": sample.min_magnitude,
            "events": len(sample.events),
        }
        for sample in chosen.values()
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def _places(events: pd.DataFrame) -> np.ndarray:
    return events[["longitude", "latitude"]].dropna().to_numpy().T


def _spread(events: pd.DataFrame, region: Region) -> float:
    return share_covered(region, *_places(events))


def home_region(events: pd.DataFrame) -> Region:
    """Give the region in which a catalog is fit for use, or else the box around its events."""
    return facts(events).get("region") or _around(events)


def facts(events: pd.DataFrame) -> dict[str, Any]:
    """Give what ``catalogs.yml`` says of a catalog. It says nothing of a reader's file."""
    return {} if events.attrs.get("own_file") else data_file("catalogs.yml").get(source(events), {})


def _coverage(events: pd.DataFrame) -> tuple[np.datetime64, np.datetime64, float]:
    entry = facts(events)
    if "covers" in entry:
        return *to_span(*entry["covers"]), entry["min_magnitude"]
    time = events["time"].to_numpy()
    first, last = (t.astype("datetime64[D]").astype(time.dtype) for t in (time.min(), time.max()))
    return first, last + DAY, _default_cut(events["magnitude"])


def _default_cut(magnitude: pd.Series) -> float:
    """Take the papers' cut, unless it would leave little of a catalog of very small events."""
    left = (magnitude >= PAPERS_CUT).sum()
    lowest = float(magnitude.min())
    return lowest if left < min(200, len(magnitude) / 2) else max(PAPERS_CUT, lowest)


def _around(events: pd.DataFrame) -> tuple[float, float, float, float]:
    west, east, south, north = bounding_box(*_places(events))
    side = min(0.01, (360 - east + west) / 2)
    return west - side, east + side, max(south - 0.01, -90), min(north + 0.01, 90)

"""Every catalog that a run may use, each where and when it is complete."""

from collections.abc import Mapping

import pandas as pd

from .._files import data_file
from .._table import source
from .._time import TimeLike, to_time
from ..methods.pooling import count_ratio as count_ratio
from ..methods.pooling import jackknife as jackknife
from ..methods.pooling import map_cells as map_cells
from .sampling import Sample, facts, home_region, samples
from .show import say


def pool(
    catalogs: Mapping[str, pd.DataFrame], *, since: TimeLike | None = None, trends: bool = False
) -> dict[str, Sample]:
    """Cut one complete :class:`Sample` from each catalog, for a question that pools them.

    A named catalog is cut to the region and the completeness that ``catalogs.yml`` gives it.
    For a reader's file, the completeness is measured.

    Parameters
    ----------
    catalogs : mapping
        From :meth:`Report.catalogs`. A stand-in keeps the region of the catalog that it replaces.
    since : optional
        Begin here, or as early as a catalog allows, at the cut that is complete from then on.
        By default each catalog begins where that gives most events.
    trends : bool
        Leave out, and name, the catalogs whose rates drift for reasons that are not natural.
        Begin the others in their first year that is fit for a study of trends.
    """
    first = next(iter(catalogs.values()))
    if first.attrs.get("chosen"):
        catalogs = {source(first): first}
    found = {}
    for name, events in catalogs.items():
        if trends and not facts(events).get("trends", True):
            say(f"`{source(events)}` is left out here: it is unfit for a study of trends.")
            continue
        stands_in = name != source(events)
        region = data_file("catalogs.yml")[name]["region"] if stands_in else home_region(events)
        whole = samples({name: events}, {name: region}, least=1, quiet=True)[name]
        if trends and (year := facts(events).get("trends_from")):
            whole = whole.since(year)
        found[name] = complete_part(whole, since=since)
    return found


def complete_part(whole: Sample, *, since: TimeLike | None = None) -> Sample:
    """Cut one sample to its complete years and magnitudes, by the rule of :func:`pool`."""
    levels = facts(whole.events).get("complete")
    later = whole if since is None else whole.since(since)
    if not levels:
        return later.complete()
    options = [later.since(year).above(cut) for year, cut in levels.items()]
    if since is not None:
        begin = max(to_time(since, "since"), min(option.start for option in options))
        options = [option for option in options if option.start <= begin]
    return max(options, key=lambda option: len(option.events)).single_entries()

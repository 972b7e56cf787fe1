"""Split a span of time into windows that the service answers in full."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from .client import Answer, Client, OverloadedError, ServiceError, now
from .query import Limits, request_url

SECOND = np.timedelta64(1, "s")
# A service that fails on a window as short as this is down, and halving would not help.
SHORT_SECONDS = 3600


class Window(NamedTuple):
    url: str
    retrieved: str
    table: pd.DataFrame | None
    seconds: int
    whole: bool = True  # False if the service may have left events out

    @property
    def rows(self) -> int:
        return 0 if self.table is None else len(self.table)


class Windows:
    """Ask for one window after another, and learn how many rows the service sends at most.

    Some services cut a long answer short and say nothing. So each answer that is the longest so
    far is asked for again in two parts. If the parts hold more events, its length was the cap.
    """

    def __init__(self, client: Client) -> None:
        self.client = client
        self.cap = math.inf
        self.longest_whole = 0  # any shorter answer is below the cap

    def answers(self, limits: Limits, start: np.datetime64, end: np.datetime64) -> Iterator[Window]:
        url = request_url(self.client.service, limits, start, end)
        seconds = int((end - start) / SECOND)
        middle = start + seconds // 2 * SECOND
        try:
            answer, table = self.client.ask(url, end, can_halve=seconds > SHORT_SECONDS)
        except OverloadedError:
            yield from self.answers(limits, start, middle)
            # Only now is it known that the window was too long, and the service was not down.
            self.client.keep(url, Answer(now(), too_many=True))
            yield from self.answers(limits, middle, end)
            return
        if answer.too_many and seconds < 2:
            raise ServiceError(
                f"{self.client.service['name']} finds even one second too much to send. "
                f"Try another service. The request was {url}"
            )
        if not answer.too_many:
            window = Window(url, answer.retrieved, table, seconds)
            events = _inside(table, start, end)
            if not self._may_be_cut(events, start, end):
                yield window
                return
            if seconds < 2:
                yield window._replace(whole=False)
                return
            # Each part must have room for more events, so they are shared evenly.
            middle = np.sort(events["time"].to_numpy())[len(events) // 2].astype("datetime64[s]")
            middle = min(max(middle, start + SECOND), end - SECOND)
            try:
                cut = len(events) >= self.cap or self._has_more(
                    events, limits, (start, middle, end)
                )
            except ServiceError:
                yield window._replace(whole=False)
                return
            if not cut:
                self.longest_whole = len(events)
                yield window
                return
            self.cap = min(self.cap, len(events))
        yield from self.answers(limits, start, middle)
        yield from self.answers(limits, middle, end)

    def _may_be_cut(self, events: pd.DataFrame, start: np.datetime64, end: np.datetime64) -> bool:
        if len(events) >= self.cap:
            return True
        if self.cap < math.inf or len(events) < max(self.longest_whole, 5):
            return False
        # A cut leaves one end of the window empty, for much longer than events lie apart.
        first, last = events["time"].min(), events["time"].max()
        bare_end = max(first - start, end - last) > (last - first) / len(events) * 5
        return bare_end or len(events) >= self.client.service["check_from"]

    def _has_more(
        self, events: pd.DataFrame, limits: Limits, edges: tuple[np.datetime64, ...]
    ) -> bool:
        parts = []
        for start, end in (edges[:2], edges[1:]):
            answer, table = self.client.ask(
                request_url(self.client.service, limits, start, end), end
            )
            parts.append(_inside(table, start, end))
            if answer.too_many or len(parts[-1]) >= len(events):
                return True
        found = {row for part in parts for row in _rows(part)}
        return len(found) > len(_rows(events))


def _inside(table: pd.DataFrame | None, start: np.datetime64, end: np.datetime64) -> pd.DataFrame:
    if table is None:
        return pd.DataFrame()
    return table[table["time"].between(start - SECOND, end + SECOND)]


def _rows(table: pd.DataFrame) -> set[int]:
    return set(pd.util.hash_pandas_object(table, index=False)) if len(table) else set()

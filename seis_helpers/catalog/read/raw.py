"""What every parser hands over: a file's rows, before their columns have a meaning."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ..._checks import within_limit
from ..._files import data_file


def known(section: str) -> Any:
    """Look up a section of ``data/layouts.yml``."""
    return data_file("layouts.yml")[section]


def check_count(events: int) -> None:
    within_limit(events, "events", "Split the catalog, or raise its magnitude cut.")


@dataclass
class Raw:
    table: pd.DataFrame  # indexed by line in the file
    layout: dict[str, Any] = field(default_factory=dict)
    header_line: int | None = None
    unit: str = "line"  # what the index counts
    decimal: str = "."
    padded_years: bool = False  # 0019 is AD 19, where 19 may be 2019
    faults: dict[str, list[int]] = field(default_factory=dict)  # reason: lines
    written: dict[int, str] = field(default_factory=dict)  # line: text that could not be read
    notes: list[str] = field(default_factory=list)  # what the reader must be told

    def fault(self, reason: str, line: int, text: object) -> None:
        """Mark a row to be set aside, keeping what the file said."""
        self.faults.setdefault(reason, []).append(line)
        self.written.setdefault(line, str(text)[:200])

    def at(self, line: object) -> str:
        return f"{self.unit} {line}"

    @property
    def header(self) -> str:
        return f"the header ({self.at(self.header_line)})" if self.header_line else "the table"

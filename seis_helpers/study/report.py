"""A notebook's record: its catalogs, figures, results and verdicts, kept in one folder."""

import copy
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr
from IPython.display import display

from .._checks import choice, count
from .._files import DATA, data_file
from ..plot.style import use_style
from . import show
from .sources import open_catalogs, open_named

CLAIM_COLUMNS = ["claim", "published", "computed", "verdict", "catalog"]
HOLD_COLUMNS = ["claim", "test", "result", "verdict", "comparisons", "catalog"]
REPRODUCED = {True: "reproduced", False: "differs", None: "not testable"}
SURVIVES = {True: "survives", False: "does not survive", None: "undecided"}


def published(study: str) -> dict[str, Any]:
    """Give the numbers that a paper printed, to be set beside computed ones."""
    known = sorted(path.stem for path in (DATA / "published").glob("*.yml"))
    return copy.deepcopy(data_file(f"published/{choice(study, known, 'study')}.yml"))


class Report:
    """Collects what a notebook finds, in ``output_dir/stem``, and sets the figure style.

    What an earlier run wrote there is removed first, so that the folder never mixes two runs.
    """

    def __init__(self, stem: str, output_dir: str | Path) -> None:
        self.folder = Path(output_dir).expanduser() / stem
        self.folder.mkdir(parents=True, exist_ok=True)
        for pattern in ("figure_*.png", "results.nc", "claims.csv", "holds.csv", "catalogs.json"):
            for stale in self.folder.glob(pattern):
                stale.unlink()
        self._hashes: dict[str, str] = {}
        self._claims: dict[str, list[Any]] = {}
        self._holds: dict[tuple[str, str], list[Any]] = {}
        use_style()

    def catalogs(
        self, catalog: str, national: Sequence[str], **reading: Any
    ) -> dict[str, pd.DataFrame]:
        """Open the ``national`` catalogs as the ``catalog`` parameter asks, and say which.

        Under each name is that catalog, or ``comcat`` in its place, or the reader's file, which
        ``read_catalog`` gets with the ``reading`` options. ``attrs["name"]`` tells which.
        """
        opened = open_catalogs(catalog, national, reading)
        for events in opened.values():
            self._hashes[events.attrs["name"]] = events.attrs["sha256"]
        return opened

    def bundled(self, name: str) -> pd.DataFrame:
        """Open a catalog that the notebook needs whatever the ``catalog`` parameter says."""
        events = open_named(name)
        self._hashes[name] = events.attrs["sha256"]
        return events

    def figure(self, drawn: Any, name: str) -> None:
        """Show a figure, given as such or by its axes, and keep it as ``figure_<name>.png``."""
        picture = show.png(drawn)
        plain = "".join(letter if letter.isalnum() else "_" for letter in name)
        (self.folder / f"figure_{plain}.png").write_bytes(picture)
        display(show.picture_bundle(picture, f"Figure: {name.replace('_', ' ')}"), raw=True)

    def claim(
        self,
        claim: str,
        *,
        published: str,
        computed: str,
        reproduced: bool | None,
        catalog: str,
        why: str = "",
    ) -> None:
        """Record a paper's claim: reproduced (True), differs (False) or not testable (None).

        ``why`` is the likely reason, shown unless the claim is reproduced.
        """
        verdict = REPRODUCED[None if reproduced is None else bool(reproduced)]
        reason = "" if reproduced else why
        self._claims[claim] = [claim, published, computed, verdict, catalog, reason]

    def holds(
        self,
        claim: str,
        *,
        test: str,
        result: str,
        survives: bool | None,
        comparisons: int,
        catalog: str,
    ) -> None:
        """Record a harder test of a claim: survives, does not, or (None) too little to decide."""
        choice(claim, self._claims, "claim")
        verdict = SURVIVES[None if survives is None else bool(survives)]
        tries = count(comparisons, "comparisons", least=0)
        self._holds[claim, test] = [claim, test, result, verdict, tries, catalog]

    def show_claims(self) -> None:
        rows = pd.DataFrame(self._claims.values(), columns=[*CLAIM_COLUMNS, "likely reason"])
        show.table(rows.drop(columns="catalog"), index=False)

    def show_holds(self) -> None:
        rows = pd.DataFrame(self._holds.values(), columns=HOLD_COLUMNS)
        show.table(rows.drop(columns="catalog"), index=False)

    def tally(self) -> pd.Series:
        """Count the harder tests' verdicts, and the ``comparisons`` behind them."""
        rows = pd.DataFrame(self._holds.values(), columns=HOLD_COLUMNS)
        counts = rows["verdict"].value_counts().reindex(SURVIVES.values(), fill_value=0)
        return pd.concat([counts, pd.Series({"comparisons": rows["comparisons"].sum()})])

    def save(self, results: xr.Dataset, **groups: xr.Dataset | xr.DataArray) -> None:
        """Write ``results.nc``, with further results as netCDF groups, and the verdicts."""
        partial = self.folder / "results.nc.partial"
        main = results.assign_attrs(catalog=", ".join(self._hashes) or results.attrs["catalog"])
        main.to_netcdf(partial, engine="h5netcdf", encoding=_packed(main))
        for name, group in groups.items():
            part = (
                group.to_dataset(name=group.name or name)
                if isinstance(group, xr.DataArray)
                else group
            )
            # In a group, netCDF would read a lone label as the root's dimension of that name.
            part = part.expand_dims([k for k in main.dims if k in part.coords and not part[k].ndim])
            part.to_netcdf(partial, "a", group=name, engine="h5netcdf", encoding=_packed(part))
        partial.replace(self.folder / "results.nc")
        (self.folder / "catalogs.json").write_text(json.dumps(self._hashes, indent=2) + "\n")
        if self._claims:
            claims = [row[:-1] for row in self._claims.values()]
            _write_csv(claims, CLAIM_COLUMNS, self.folder / "claims.csv")
            _write_csv(list(self._holds.values()), HOLD_COLUMNS, self.folder / "holds.csv")


def _packed(results: Any) -> dict[Any, dict[str, Any]]:
    large = [name for name, v in results.items() if v.size > 10_000 and v.dtype.kind in "fiu"]
    return {name: {"zlib": True, "complevel": 1} for name in large}


def _write_csv(rows: list[list[Any]], columns: list[str], path: Path) -> None:
    pd.DataFrame(rows, columns=columns).to_csv(path, index=False)

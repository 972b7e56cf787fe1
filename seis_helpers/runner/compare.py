"""Set the claims of several runs side by side."""

import csv
import json
from collections import Counter
from pathlib import Path
from typing import Any

from .plan import Job

TABLE = "comparison.csv"


def compare(jobs: list[Job], status: dict[str, str], root: Path) -> str:
    """Write one table with a row for each claim in each run, and return a summary of it."""
    # A notebook that gathers the others' claims would only repeat them.
    jobs = [job for job in jobs if not job.notebook.after] or jobs
    varied = _varied(jobs)
    rows, lines = [], []
    width = max(len(job.label) for job in jobs)
    for job in jobs:
        failed = status[job.label] == "failed"
        claims = [] if failed else _claims(job)
        head = {"run": job.run, "notebook": job.notebook.stem}
        head["status"] = "failed" if failed else "finished"
        # A claim has its own catalog column: the one that the catalog parameter led to.
        head |= {
            "catalog_parameter" if name == "catalog" else name: _text(job.parameters.get(name, ""))
            for name in varied
        }
        rows += [head | claim for claim in claims or [{}]]
        verdicts = Counter(claim.get("verdict", "") for claim in claims)
        tally = ", ".join(f"{n} {verdict}" for verdict, n in verdicts.most_common())
        lines.append(f"  {job.label:<{width}}  {'failed' if failed else tally or 'no claims'}")

    # Bring each claim's runs together, in the order in which the notebooks state their claims.
    groups: dict[tuple[str, str | None], list[dict[str, str]]] = {}
    for row in rows:
        groups.setdefault((row["notebook"], row.get("claim")), []).append(row)
    with (root / TABLE).open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(row for group in groups.values() for row in group)
    return "\n".join(["", f"The claims of all the runs are in {root / TABLE}", *lines])


def _varied(jobs: list[Job]) -> list[str]:
    """Name the parameters that differ between two runs of one notebook."""
    first: dict[str, dict[str, Any]] = {}
    varied = []
    for job in jobs:
        base = first.setdefault(job.notebook.stem, job.parameters)
        varied += [name for name, value in job.parameters.items() if value != base[name]]
    return list(dict.fromkeys(varied))


def _claims(job: Job) -> list[dict[str, str]]:
    if not (path := job.folder / "claims.csv").is_file():
        return []
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def _text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)

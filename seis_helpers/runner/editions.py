"""Copy the notebooks out of the package, with or without their solutions."""

import itertools
import json
from pathlib import Path
from typing import Any

from .. import _files
from .notebooks import NUMBERED
from .plan import parameter_sets

_BLANK: dict[str, Any] = {
    "cell_type": "code",
    "execution_count": None,
    "metadata": {},
    "outputs": [],
    "source": ["# Your answer"],
}


def is_solution(cell: dict[str, Any]) -> bool:
    return "solution" in cell["metadata"].get("tags", [])


def without_solutions(content: dict[str, Any]) -> dict[str, Any]:
    """Put one empty cell in the place of each solution, however many cells it takes."""
    cells: list[dict[str, Any]] = []
    for solution, group in itertools.groupby(content["cells"], is_solution):
        if solution:
            kept = {key: value for key, value in next(group).items() if key == "id"}
            cells.append(_BLANK | kept)
        else:
            cells += group
    return content | {"cells": cells}


def init(folder: Path, *, student: bool = False, force: bool = False) -> int:
    """Write the notebooks and parameter sets to a folder, and count the notebooks."""
    if folder.resolve() == _files.NOTEBOOKS.resolve():
        raise ValueError(f"{folder} holds the source notebooks. Choose another folder.")
    notebooks = sorted(_files.NOTEBOOKS.glob(NUMBERED))
    files = {}
    for path in [*notebooks, *parameter_sets().values()]:
        content = path.read_bytes()
        if student and path in notebooks:
            edition = without_solutions(json.loads(content))
            content = json.dumps(edition, indent=1, sort_keys=True, ensure_ascii=False).encode()
            content += b"\n"
        files[folder / path.relative_to(_files.NOTEBOOKS)] = content

    changed = [p.name for p, content in files.items() if p.exists() and p.read_bytes() != content]
    if changed and not force:
        raise ValueError(
            f"{folder} already has other versions of {', '.join(changed)}, so nothing was "
            "written. Choose another folder, or add --force to overwrite them."
        )
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return len(notebooks)

"""Say how to name the columns that were not found, with an argument that is ready to use."""

from typing import Any

from ..raw import Raw, known
from . import looks
from .guess import guess_roles
from .names import Given, Roles, is_nameless, parse_name


def argument(given: Given, **more: Any) -> str:
    """Write the ``columns`` option with more in it, keeping what the caller has passed.

    >>> argument({"time": [1], "id": []}, depth="z")
    "columns={'time': 1, 'id': None, 'depth': 'z'}"
    """
    passed = {role: found[0] if len(found) == 1 else found or None for role, found in given.items()}
    return f"columns={passed | more}"


def label(name: str) -> str | int:
    """Call a column by its number if it has no name."""
    return int(name.split()[1]) if is_nameless(name) else name


def two_candidates(role: str, names: list[str], where: str, given: Given) -> str:
    problem = f"More than one column in {where} could be the {role}: {', '.join(names):.400}."
    if role != "magnitude":
        return f"{problem} Choose with {argument(given, **{role: names[0]})}."
    # One scale alone may lack the largest events, so the advice lists them all, the best first.
    scales = known("scales")
    ranks = {
        name: parse_name(name)[1].replace("magnitude", "").replace("mag", "") for name in names
    }
    best = sorted(names, key=lambda n: scales.index(ranks[n]) if ranks[n] in scales else 99)
    return (
        f"{problem} Pass {argument(given, magnitude=best)} to give each event the first that it "
        "has, or name one of them to keep to one scale."
    )


def missing_columns(missing: list[str], raw: Raw, roles: Roles, given: Given) -> str:
    names = list(raw.table.columns)
    if all(map(is_nameless, names)):
        rows = by_number(raw, roles, given)
        return f"The table has no header, and is of no layout that we know. {rows}"
    problem = f"Found no {' or '.join(missing)} column in {raw.header}."
    if "date" in missing:
        problem += f" The column {roles['time'][0]!r} holds only times of day."
    return (
        f"{problem} The columns are: {', '.join(names):.400}. Say which is which, as in "
        f"{_example(missing, raw, roles, given)}. That is a guess: check it against the file."
    )


def by_number(raw: Raw, roles: Roles, given: Given) -> str:
    """Show the first rows under their column numbers, and how to give those."""
    rows = raw.table.iloc[:3, :40].fillna("").astype(str).to_numpy().tolist()
    rows.insert(0, [str(number) for number in range(1, len(rows[0]) + 1)] if rows else [])
    widths = [min(max(map(len, cells)), 30) for cells in zip(*rows, strict=True)]
    shown = ["  ".join(f"{c:>{w}.{w}}" for c, w in zip(row, widths, strict=True)) for row in rows]
    example = _example(looks.missing_roles(raw, roles), raw, roles, given)
    return "\n".join(
        [
            "These are the first rows, under their numbers (column 1, column 2 and so on):",
            *shown,
            f"Say which column holds what, as in {example}. That is a guess from the values: "
            "check it against the rows.",
        ]
    )


def _example(missing: list[str], raw: Raw, roles: Roles, given: Given) -> str:
    guessed = guess_roles(raw, roles, missing)
    return argument(given, **{role: label(name) for role, name in guessed.items()})

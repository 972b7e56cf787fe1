"""Every name, argument, notebook parameter and flag of a release still works as it did."""

import importlib
import json
from pathlib import Path

import pytest
from release import interface

RELEASES = [
    json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("*/interface.json"))
]
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def entries(part):
    return [pytest.param(*entry, id=entry[0]) for one in RELEASES for entry in one[part].items()]


def breaks(then, now):
    """List the ways in which a call or an attribute that worked then would fail now."""
    found = []
    today = {
        name: (i, kind, value) for i, (name, kind, value) in enumerate(now.get("arguments", []))
    }
    for position, (name, kind, default) in enumerate(then.get("arguments", [])):
        if name not in today:
            found.append(f"{name} is gone")
            continue
        new_position, new_kind, new_default = today.pop(name)
        if kind in BY_POSITION and (new_position, new_kind) != (position, kind):
            found.append(f"{name} has moved")
        if default is not None and new_default != default:
            found.append(f"{name} has another default")
    if "arguments" in then:
        required = [n for n, (_, kind, value) in today.items() if not value and "VAR" not in kind]
        found += [f"{name} is new and required" for name in required]
    for name, member in then.get("members", {}).items():
        if name in now.get("members", {}):
            found += [f"{name}: {fault}" for fault in breaks(member, now["members"][name])]
        else:
            found.append(f"{name} is gone")
    return found


@pytest.mark.parametrize(("module", "names"), entries("modules"))
def test_names_and_arguments(module, names):
    today = importlib.import_module(module)
    faults = {
        name: breaks(then, interface.describe(getattr(today, name)))
        if hasattr(today, name)
        else ["gone"]
        for name, then in names.items()
    }
    assert {name: found for name, found in faults.items() if found} == {}


@pytest.mark.parametrize(("stem", "defaults"), entries("notebooks"))
def test_notebook_parameters(stem, defaults):
    today = interface.notebook_parameters()[stem]
    assert {name: today.get(name, "gone") for name in defaults} == defaults


@pytest.mark.parametrize(("command", "flags"), entries("commands"))
def test_commands_and_flags(command, flags):
    assert set(flags) <= set(interface.flags()[command])


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        (lambda a, b=1, *, c=2, d=3: 0, []),
        (lambda a, b=1: 0, ["c is gone"]),
        (lambda a, *, b=1, c=2: 0, ["b has moved"]),
        (lambda a, b=1, *, c=5: 0, ["c has another default"]),
        (lambda a, b=1, *, c=2, d: 0, ["d is new and required"]),
    ],
)
def test_the_check_sees_each_kind_of_break(later, expected):
    released = interface.describe(lambda a, b=1, *, c=2: 0)
    assert breaks(released, interface.describe(later)) == expected

"""Describe what programs may rely on: names, arguments, notebook parameters, commands and flags.

To record a release, run this file with that release installed, and save what it prints.
"""

import dataclasses
import importlib
import inspect
import json
import re

from seis_helpers import _files
from seis_helpers.runner.cli import _parser
from seis_helpers.runner.notebooks import NUMBERED, open_notebook

PACKAGES = ["seis_helpers", "seis_helpers.plot", "seis_helpers.study"]


def imported_by_notebooks():
    """List the modules of the package that a notebook imports, or imports from."""
    found = set()
    for path in _files.NOTEBOOKS.glob(NUMBERED):
        code = "\n".join(open_notebook(path).sources)
        for module, names in re.findall(r"^from (seis_helpers\S*) import (.+)", code, re.M):
            found.add(module)
            for name in names.split(","):
                full = f"{module}.{name.split()[0]}"
                if hasattr(importlib.import_module(module), "__path__") and _is_module(full):
                    found.add(full)
    return sorted(found - set(PACKAGES))


def _is_module(name):
    return importlib.util.find_spec(name) is not None


def _is_ours(value):
    named = inspect.isclass(value) or callable(value)
    home = getattr(value, "__module__", None) or "" if named else "seis_helpers"
    return not inspect.ismodule(value) and home.startswith("seis_helpers")


def arguments(function):
    """Give each argument's name, kind and default, in order."""
    return [
        [
            p.name,
            p.kind.name,
            None if p.default is p.empty else re.sub(" at 0x.*", "", repr(p.default)),
        ]
        for p in inspect.signature(function).parameters.values()
    ]


def describe(value):
    """Describe a function by its arguments and its record, and a class by its members."""
    if inspect.isclass(value):
        names = [name for name in dir(value) if not name.startswith("_")]
        members = {name: _arguments_of(getattr(value, name)) for name in names}
        if dataclasses.is_dataclass(value):
            members |= {field.name: {} for field in dataclasses.fields(value)}
        return {"members": members} | _arguments_of(value.__init__)
    found = _arguments_of(value)
    returned = getattr(value, "__annotations__", {}).get("return") if found else None
    if inspect.isclass(returned) and _is_ours(returned):
        found["members"] = describe(returned)["members"]
    return found


def _arguments_of(value):
    return {"arguments": arguments(value)} if inspect.isfunction(value) else {}


def names(module_name):
    module = importlib.import_module(module_name)
    if module_name in PACKAGES:
        return module.__all__
    return [name for name, v in vars(module).items() if not name.startswith("_") and _is_ours(v)]


def notebook_parameters():
    return {
        path.stem: {name: p.default for name, p in open_notebook(path).parameters.items()}
        for path in sorted(_files.NOTEBOOKS.glob(NUMBERED))
    }


def flags():
    commands = next(action.choices for action in _parser()._actions if action.dest == "command")
    return {
        command: sorted(flag for action in parser._actions for flag in action.option_strings)
        for command, parser in commands.items()
    }


if __name__ == "__main__":
    modules = {
        module: {n: describe(getattr(importlib.import_module(module), n)) for n in names(module)}
        for module in PACKAGES + imported_by_notebooks()
    }
    whole = {"modules": modules, "notebooks": notebook_parameters(), "commands": flags()}
    print(json.dumps(whole, ensure_ascii=False, sort_keys=True))

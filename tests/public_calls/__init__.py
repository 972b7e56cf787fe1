"""One good call of every public function, gathered from the files of this folder.

Each file covers one topic, and may define any of these:

``methods(year)``, ``plots(year)``
    Map a function's name to its arguments. The first argument is the data.
``MEANINGFUL``
    Map a name to the kinds of spoiled data that it rightly accepts. See ``test_public_api.py``.
``LABELED``
    The names whose result is an xarray object.
``TAKE_NO_INPUT``
    Exported names that have no argument to test.
"""

import importlib
import pkgutil
from functools import cache

import seis_helpers as sh


def _parts(name):
    topics = (
        importlib.import_module(f"{__name__}.{m.name}") for m in pkgutil.iter_modules(__path__)
    )
    return [getattr(topic, name) for topic in topics if hasattr(topic, name)]


def listed(name):
    return [item for part in _parts(name) for item in part]


def meaningful():
    return {name: kinds for part in _parts("MEANINGFUL") for name, kinds in part.items()}


@cache
def methods(year=1990):
    return {name: given for part in _parts("methods") for name, given in part(year).items()}


@cache
def plots(year=1990):
    return {name: given for part in _parts("plots") for name, given in part(year).items()}


@cache
def result(name, year=1990):
    return getattr(sh, name)(**methods(year)[name])

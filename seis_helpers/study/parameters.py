"""Read a notebook's parameters by the rules of the command line, however they were passed in."""

import ast
import datetime
from typing import Any

from .._values import Unquoted, coerce


def read_parameters(namespace: dict[str, Any]) -> None:
    """Give each parameter the type that its annotation asks for, or raise ``ValueError``.

    Plain ``papermill`` passes ``-p eta 0.5`` as one number and ``-p regions 100,105,26,34`` as
    text. After this call they are lists, as they are with ``seis-helpers run``.

    Parameters
    ----------
    namespace
        The notebook's ``globals()``. Call this in the cell after the parameters.

    Examples
    --------
    >>> notebook = {"In": ["eta: list[float] = [0, 1]"], "eta": "0,1/2"}
    >>> read_parameters(notebook)
    >>> notebook["eta"]
    [0.0, 0.5]
    """
    for name, annotation in _annotations(namespace).items():
        try:
            value = _as_typed(namespace[name])
        except (KeyError, TypeError):
            continue  # an object that nobody could type, such as a polygon, stays as it is
        try:
            namespace[name] = coerce(Unquoted(value) if type(value) is str else value, annotation)
        except ValueError as error:
            raise ValueError(f"{name} takes {annotation}, but {error}") from None


def _annotations(namespace: dict[str, Any]) -> dict[str, str]:
    """Find the parameters cell: the last one that ran with nothing but annotated assignments."""
    # IPython keeps the cells in `In`. From Python 3.14, a notebook has no `__annotations__`.
    for source in reversed(namespace.get("In", [])):
        try:
            lines = ast.parse(source).body
        except SyntaxError:
            continue
        typed = [line for line in lines if isinstance(line, ast.AnnAssign)]
        if typed and all(isinstance(line, ast.AnnAssign | ast.Assign) for line in lines):
            return {ast.unparse(t.target): ast.unparse(t.annotation).strip("'") for t in typed}
    return {}


def _as_typed(value: Any) -> Any:
    """Turn a value back into the text, or the lists and mappings of text, that a user typed."""
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple):
        return [_as_typed(item) for item in value]
    if isinstance(value, dict):
        return {key: _as_typed(item) for key, item in value.items()}
    if value is None or isinstance(value, int | float | datetime.date):
        return Unquoted(value)
    raise TypeError

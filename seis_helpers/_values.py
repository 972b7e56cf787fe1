"""Turn what a user typed into the value that a parameter's annotation asks for.

Values stay text until their type is known. YAML's own guesses would read ``1e-3`` as text,
``+8`` as a number and ``no`` as false, whatever the notebook wants.
"""

import ast
import math
import os
import re
from typing import Any

import yaml

from ._checks import choice

_NONE = ("none", "null", "~", "")
_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_PYTHONIC = re.compile(r"""'[^']*'|"[^"]*"|[()]|:(?=[\[(])""")


class Unquoted(str):
    """Text that may stand for a number, a truth value, a list or nothing."""


class _TextLoader(yaml.BaseLoader):
    def construct_scalar(self, node: Any) -> str:
        text = super().construct_scalar(node)
        return str(text) if node.style else Unquoted(text)

    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
        mapping = super().construct_mapping(node, deep)
        keys = [key.value for key, _ in node.value]
        if repeated := [key for key in mapping if keys.count(key) > 1]:
            raise yaml.YAMLError(f"{repeated[0]!r} is given twice")
        return mapping


def load_yaml(text: str | bytes) -> Any:
    """Parse YAML into lists, mappings and text."""
    return yaml.load(text, _TextLoader)


def coerce(value: Any, annotation: str) -> Any:
    """Convert text, or lists and mappings of text, to the annotated type.

    >>> coerce(Unquoted("0, 1/2, 1e-3"), "list[float]")
    [0.0, 0.5, 0.001]
    >>> coerce(Unquoted("1970"), "Optional[str]")
    '1970'
    """
    return _convert(value, ast.parse(annotation, mode="eval").body)


def _convert(value: Any, node: ast.expr) -> Any:
    kind, inner = _split(node)
    if kind in ("Optional", "Union"):
        return _either(value, [*inner, ast.Constant(None)] if kind == "Optional" else inner)
    if kind == "Literal":
        allowed = {str(option): option for option in map(ast.literal_eval, inner)}
        return allowed[choice(value, allowed, "value")]
    anything = ast.Name("Any")
    if kind in ("list", "tuple", "Sequence"):
        value = _unpack(value)
        items = value if isinstance(value, list) else [value]
        return [_convert(item, inner[0] if inner else anything) for item in items]
    if kind in ("dict", "Mapping"):
        if not isinstance(mapping := _unpack(value), dict):
            raise ValueError(f"{value!r} is not a mapping, such as '{{name: value}}'.")
        return {str(k): _convert(v, inner[-1] if inner else anything) for k, v in mapping.items()}
    if kind not in _SCALARS:
        return _guess(_unpack(value))
    read, what = _SCALARS[kind]
    try:
        if isinstance(value, str):
            return read(value)
    except (ArithmeticError, KeyError, ValueError):
        pass
    raise ValueError(f"{value!r} is not {what}.")


def _split(node: ast.expr) -> tuple[str, list[ast.expr]]:
    """Split ``list[float]`` into its name and its arguments."""
    if isinstance(node, ast.BinOp):
        return "Union", [node.left, node.right]
    if isinstance(node, ast.Subscript):
        inner = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        return _split(node.value)[0], inner
    return ast.unparse(node).rpartition(".")[2], []


def _either(value: Any, options: list[ast.expr]) -> Any:
    types = [option for option in options if _split(option)[0] != "None"]
    if len(types) < len(options) and isinstance(value, Unquoted) and value.lower() in _NONE:
        return None
    faults = []
    # Anything passes for text, so that comes last.
    for option in sorted(types, key=lambda option: _split(option)[0] == "str"):
        try:
            return _convert(value, option)
        except ValueError as error:
            faults.append(str(error))
    raise ValueError(" ".join(faults))


def _unpack(value: Any) -> Any:
    """Open ``[1, 2]``, ``(1, 2)``, ``1,2`` or ``{a: 1}``; leave other values alone."""
    # os.path, because Path.exists raises on text too long to be a file's name.
    if not isinstance(value, Unquoted) or os.path.exists(value):  # noqa: PTH110
        return value
    text = value.strip()
    if not text.startswith(("[", "(", "{")):
        if "," not in text and ": " not in text:
            return value
        text = f"{{{text}}}" if ": " in text else f"[{text}]"
    # YAML knows no tuples, and wants a space after a key. Quoted text stays as it is.
    text = _PYTHONIC.sub(lambda m: {"(": "[", ")": "]", ":": ": "}.get(m[0], m[0]), text)
    try:
        return load_yaml(text)
    except yaml.YAMLError:
        raise ValueError(f"{value!r} is not a whole list or mapping. Check its brackets.") from None


def _guess(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(key): _guess(_unpack(item)) for key, item in value.items()}
    if isinstance(value, list):
        return [_guess(item) for item in value]
    if not isinstance(value, Unquoted):
        return value
    if value.lower() in _NONE:
        return None
    if value.lower() in ("true", "false"):
        return _TRUTH[value.lower()]
    for read in (int, _number):
        try:
            return read(value)
        except (ArithmeticError, ValueError):
            pass
    return str(value)


def _number(text: str) -> float:
    top, slash, bottom = text.partition("/")
    result = float(top) / float(bottom) if slash else float(top)
    if not math.isfinite(result):
        raise ValueError
    return result


def _whole(text: str) -> int:
    if text.strip().lstrip("+-").isdigit():
        return int(text)  # a long seed would lose digits as a float
    if not (number := _number(text)).is_integer():
        raise ValueError
    return int(number)


_SCALARS: dict[str, tuple[Any, str]] = {
    "str": (str, "a single piece of text"),
    "int": (_whole, "a whole number"),
    "float": (_number, "a finite number"),
    "bool": (lambda text: (_TRUTH | {"1": True, "0": False})[text.lower()], "true or false"),
}

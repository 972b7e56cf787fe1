"""Draw a user's label as it was typed, whatever signs or script it has."""

import re
import warnings
from contextlib import suppress
from functools import cache, partial
from typing import Any

from matplotlib import font_manager
from matplotlib.cbook import is_math_text
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.mathtext import MathTextParser
from matplotlib.text import Text

from .._checks import warn

# Between two dollar signs: one letter, or something with a subscript, a power or a command.
_FORMULA = re.compile(r"[A-Za-z]|.*[_^\\].*")
_PARSER = MathTextParser("path")


def guard_text(figure: Any) -> None:
    """Have a figure mend its text just before it is drawn, when every label is in place."""
    figure.draw = partial(_draw, figure)


def _draw(figure: Figure, renderer: Any) -> None:
    for ax in figure.axes:
        ax.get_xticklabels()  # a tick has no text until it is asked for
        ax.get_yticklabels()
    for text in figure.findobj(Text):
        _mend_dollars(text)
        _mend_font(text)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # we have said it once
        type(figure).draw(figure, renderer)


def _mend_dollars(text: Text) -> None:
    lines = text.get_text().split("\n")
    if all(_is_formula(line) for line in lines if is_math_text(line)):
        return
    if text.get_wrap():  # wrapping reads a formula even where it is told not to
        text.set_text(text.get_text().replace("$", r"\$"))
    else:
        text.set_parse_math(False)


def _is_formula(line: str) -> bool:
    """Tell ``$D_q$``, which is meant as a formula, from ``$5 to $10`` and from ``$x^$``."""
    if _lacking(line) or not all(_FORMULA.fullmatch(part) for part in line.split("$")[1::2]):
        return False
    try:
        _PARSER.parse(line)
    except (ValueError, RecursionError):
        return False
    return True


def _mend_font(text: Text) -> None:
    if not (letters := _lacking(text.get_text())):
        return
    if not (family := _family_with(letters)):
        _say_how_to_get_a_font()
    elif family not in (families := text.get_fontfamily()):
        text.set_fontfamily([*families, family])
        text.set_fontweight("normal")  # many fonts for Chinese have no bold face


def _lacking(words: str) -> frozenset[str]:
    """Find the letters that matplotlib's usual font does not have."""
    if words.isascii():
        return frozenset()
    font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    return frozenset(c for c in words if c.isprintable() and not font.get_char_index(ord(c)))


@cache
def _family_with(letters: frozenset[str]) -> str | None:
    # Ask the system: matplotlib's own list lacks any font that was installed after its first use.
    for path in sorted(font_manager.findSystemFonts(), key=lambda p: ("bold" in p.lower(), p)):
        with suppress(OSError, RuntimeError):  # a damaged font, or one that cannot be scaled
            font = FT2Font(path)
            # The "Last Resort" font claims every letter, and draws a box for each.
            real = "lastresort" not in font.family_name.lower().replace(" ", "")
            if real and all(font.get_char_index(ord(letter)) for letter in letters):
                font_manager.fontManager.addfont(path)
                return font.family_name
    return None


@cache
def _say_how_to_get_a_font() -> None:
    warn(
        "No installed font has all the letters of a label, so some are drawn as boxes. For "
        "Chinese, install Noto Sans CJK (on Debian or Ubuntu: apt install fonts-noto-cjk), "
        "and run the notebook again."
    )

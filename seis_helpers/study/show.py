"""Sentences, tables, figures and sliders as a notebook shows them."""

import base64
import html
import io
import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from IPython.display import display
from matplotlib.dates import DateLocator
from PIL import Image

from .._results import PRINT_FORMAT
from .._text import counted as counted
from .._text import in_words as in_words
from .._text import years_between as years_between
from ..plot._text import guard_text
from ..plot.catalogs import time_axis
from ..plot.style import figure_of


def say(text: str) -> None:
    """Show a sentence built from results. Only ``**bold**`` and backticks are markup.

    Everything else stays text, so a name from a reader's file can go in as it is.

    Parameters
    ----------
    text : str
        One paragraph.
    """
    display(sentence_bundle(text), raw=True)


def sentence_bundle(text: str) -> dict[str, str]:
    marked = re.sub(r"\*\*(.+?)\*\*", r"<strong>\1</strong>", html.escape(text))
    marked = re.sub(r"`(.+?)`", r"<code>\1</code>", marked)
    return _bundle(f"<p>{marked}</p>", text.replace("**", ""))


def table(rows: pd.DataFrame, *, digits: int = 3, index: bool = True) -> None:
    """Show a table whole, with a dash for what is missing.

    Parameters
    ----------
    rows : pandas.DataFrame
        Every row and column is shown.
    digits : int
        The most decimals of a number.
    index : bool
        Show the rows' labels.
    """
    options = {"index": index, "na_rep": "–", "float_format": lambda x: f"{round(x, digits):g}"}
    page = rows.to_html(border=0, justify="left", **options)
    page = re.sub(r"<(td|th)\b", r'<\1 style="text-align: left"', page)
    display(_bundle(re.sub(r"\n\s*", "", page), rows.to_string(**options)), raw=True)


def explore(
    draw: Callable[..., Any],
    *,
    start: Mapping[str, Any] | None = None,
    **sliders: Sequence[Any] | Mapping[str, Any],
) -> None:
    """Redraw ``draw(**values)``, which returns a figure or axes, whenever a slider moves.

    A reader with no kernel sees the first picture.

    Parameters
    ----------
    draw : function
        Takes a keyword for each slider. If it raises ``ValueError``, the last picture stays.
    start : mapping, optional
        The first value of some sliders. The others start in the middle.
    **sliders
        For each slider, a list of values or a mapping from label to value.
    """
    import ipywidgets as widgets

    controls = {}
    for name, values in sliders.items():
        pairs = list(values.items()) if isinstance(values, Mapping) else map(_labeled, values)
        options = list(pairs)
        controls[name] = widgets.SelectionSlider(
            options=options,
            value=(start or {}).get(name, options[len(options) // 2][1]),
            description=name.replace("_", " "),
            continuous_update=False,
            style={"description_width": "11em"},
            layout={"width": "38em"},
        )

    def picture() -> bytes:
        return png(draw(**{name: control.value for name, control in controls.items()}))

    def update(_: object) -> None:
        try:
            image.value, message.value = picture(), ""
        except ValueError as error:
            message.value = f"The picture is unchanged. {html.escape(str(error))}"

    first = picture()
    image = widgets.Image(value=first, layout={"max_width": "100%", "align_self": "flex-start"})
    message = widgets.HTML()
    for control in controls.values():
        control.observe(update, "value")
    box = widgets.VBox([*controls.values(), message, image])
    # Written out, because ipywidgets 7, which Colab has, cannot give its own bundle.
    model = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
    view = {"application/vnd.jupyter.widget-view+json": model}
    display({**view, **picture_bundle(first, "The explorer's first view")}, raw=True)


def save_figure(drawn: Any, folder: Path, name: str, *, also: str | None = None) -> bytes:
    """Write ``figure_<name>.png``, close the figure, and return the picture.

    ``also`` is a format for print, ``pdf`` or ``svg``. By default it is that of ``run --figures``.
    """
    stem = "figure_" + "".join(letter if letter.isalnum() else "_" for letter in name)
    picture = png(drawn)
    (folder / f"{stem}.png").write_bytes(picture)
    if kind := also or os.environ.get(PRINT_FORMAT):
        # Journals ask for TrueType fonts. With no date and fixed ids, a rerun gives the same file.
        undated = {"CreationDate" if kind == "pdf" else "Date": None}
        with plt.rc_context({"pdf.fonttype": 42, "svg.hashsalt": stem}):
            figure_of(drawn).savefig(folder / f"{stem}.{kind}", dpi=300, metadata=undated)
    return picture


def png(drawn: Any) -> bytes:
    """Render and close a figure. A palette of 256 colors makes it a third of the size."""
    figure, full, small = figure_of(drawn), io.BytesIO(), io.BytesIO()
    guard_text(figure)
    for ax in figure.axes:
        # The margin of a very long record can reach back before Matplotlib's first date.
        if isinstance(ax.xaxis.get_major_locator(), DateLocator) and ax.get_xlim()[0] < -719_000:
            time_axis(ax)
    try:
        figure.savefig(full, format="png", dpi=100, pil_kwargs={"compress_level": 0})
    finally:
        plt.close(figure)
    true = Image.open(full).convert("RGB")
    image = true.quantize(256, Image.Quantize.MAXCOVERAGE)
    # Give each palette entry the commonest color that it stands for, so flat areas keep theirs.
    pixels = np.asarray(true).reshape(-1, 3)
    _, where, counts = np.unique(pixels @ [65536, 256, 1], return_index=True, return_counts=True)
    where = where[counts.argsort()]
    palette = np.zeros((256, 3), dtype=np.uint8)
    palette[np.asarray(image).ravel()[where]] = pixels[where]
    image.putpalette(palette.tobytes())
    image.save(small, "png")
    return small.getvalue()


def picture_bundle(picture: bytes, text: str) -> dict[str, str]:
    return {"image/png": base64.b64encode(picture).decode(), "text/plain": text}


def _labeled(value: Any) -> tuple[str, Any]:
    return (f"{value:.4g}" if isinstance(value, float) else str(value)), value


def _bundle(page: str, text: str) -> dict[str, str]:
    # A dollar sign in an element of its own cannot open a formula.
    return {"text/html": page.replace("$", "<span>$</span>"), "text/plain": text}

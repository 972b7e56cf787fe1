"""Sphinx settings. The sources are the checkout itself, so links work on the site as in git."""

import inspect
import itertools
import json
import re
import shutil
from importlib import import_module, metadata
from pathlib import Path

from sphinx.application import Sphinx

from seis_helpers.runner.editions import is_solution

project = "seis-helpers"
release = metadata.version(project)
copyright = "the seis-helpers authors"

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
]
root_doc = "README"
include_patterns = ["README.md", "data/README.md", "docs/*.md", "notebooks/*.ipynb"]
exclude_patterns = [".*", "build", "docs/index.md"]

myst_enable_extensions = ["amsmath", "dollarmath", "html_image"]
myst_dmath_double_inline = True
myst_heading_anchors = 4
nb_execution_mode = "off"
nb_merge_streams = True
# A slider needs a running kernel, and its scripts would come from the web: show the figure.
nb_mime_priority_overrides = [("html", "application/vnd.jupyter.widget-view+json", None)]
nb_ipywidgets_js: dict[str, dict[str, str]] = {}

autodoc_typehints = "none"
autodoc_member_order = "bysource"
autosummary_generate = False
highlight_language = "text"

html_theme = "furo"
html_title = "Earthquake patterns, retested"
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_copy_source = False
html_theme_options = {"top_of_page_buttons": []}


def folded(source: str) -> str:
    """Wrap each solution, prose and code together, in an element that opens on a click."""

    def html(text: str) -> dict[str, object]:
        return {"cell_type": "markdown", "id": f"fold-{len(cells)}", "metadata": {}, "source": text}

    notebook = json.loads(source)
    cells: list[dict[str, object]] = []
    for solution, group in itertools.groupby(notebook["cells"], is_solution):
        if not solution:
            cells += group
            continue
        cells.append(html('<details class="solution"><summary>Solution</summary>'))
        for cell in group:
            if cell["cell_type"] == "markdown":  # a heading would open a section inside the fold
                cell["source"] = re.sub(r"\A#+ (.*)", r"**\1**", "".join(cell["source"]))
            cells.append(cell)
        cells.append(html("</details>"))
    return json.dumps(notebook | {"cells": cells})


def reference(match: re.Match[str]) -> str:
    """Document the public names of a package that are defined under a given module."""
    package, origin = match[1], match[2] or match[1]
    module = import_module(package)
    members = {name: getattr(module, name) for name in module.__all__}
    members = {
        name: member
        for name, member in members.items()
        if callable(member) and member.__module__.startswith(origin)
    }
    if not members:
        return ""
    lines = [f".. currentmodule:: {package}", "", ".. autosummary::", "   :nosignatures:", ""]
    lines += [f"   {name}" for name in members]
    for name, member in members.items():
        if inspect.isclass(member):
            lines += ["", f".. autoclass:: {name}", "   :members:"]
        else:
            lines += ["", f".. autofunction:: {name}"]
    return "\n".join(["```{eval-rst}", *lines, "```"])


def prepare(app: Sphinx, page: str, source: list[str]) -> None:
    if page == root_doc:
        source[0] += "\n\n" + Path(app.confdir, "index.md").read_text(encoding="utf-8")
    elif page.startswith("notebooks/"):
        source[0] = folded(source[0])
    elif page == "docs/api":
        source[0] = re.sub(r"<!-- names of (\S+)(?: from (\S+))? -->", reference, source[0])


def front_page(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copyfile(app.outdir / f"{root_doc}.html", app.outdir / "index.html")


def setup(app: Sphinx) -> None:
    app.connect("source-read", prepare)
    app.connect("build-finished", front_page)

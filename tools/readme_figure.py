"""Copy the figure of findings from the stored notebook 06 to docs/_static/findings.png."""

import base64
from pathlib import Path

import nbformat

ROOT = Path(__file__).parents[1]

cells = nbformat.read(ROOT / "notebooks/06_what_holds.ipynb", 4).cells
opening = next(cell for cell in cells if "Opening()" in cell.source)
picture = base64.b64decode(opening.outputs[-1].data["image/png"])
(ROOT / "docs/_static/findings.png").write_bytes(picture)

"""The first cells of notebooks 03 to 05 refuse what the studies cannot do, and name a way on."""

import json

import nbformat
import pytest

from seis_helpers._files import NOTEBOOKS

each_study = pytest.mark.parametrize("number", ["03", "04", "05"])


def check(number, folder, **parameters):
    """Run a notebook's imports, its parameters and the cell that checks them."""
    (path,) = NOTEBOOKS.glob(f"{number}_*.ipynb")
    cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    at = next(i for i, cell in enumerate(cells) if "parameters" in cell.metadata.get("tags", []))
    imports = next(cell for cell in cells if "import seis_helpers as sh" in cell.source)
    names = {}
    exec(imports.source + "\n" + cells[at].source, names)
    names.update(parameters, output_dir=str(folder))
    exec(cells[at + 1].source, names)
    return names


def geojson(path, *names):
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [[[x, 0], [x + 1, 0], [x, 1], [x, 0]]]},
        }
        for x, name in enumerate(names)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return str(path)


@each_study
def test_several_features_are_refused_by_name_and_one_alone_is_taken(number, tmp_path):
    with pytest.raises(ValueError, match=r"got West, East\..*\{West: your\.geojson\}"):
        check(number, tmp_path, region=geojson(tmp_path / "both.geojson", "West", "East"))
    names = check(number, tmp_path, region={"East": str(tmp_path / "both.geojson")})
    assert names["sh"].study.as_regions(names["region"], split=True)["East"].bounds == (1, 0, 2, 1)
    names = check(number, tmp_path, region=geojson(tmp_path / "west.geojson", "West"))
    assert list(names["sh"].study.as_regions(names["region"], split=True)) == ["West"]


@pytest.mark.parametrize("steps", [[0, 0.2], [-1, 0, 0.5]])
def test_cuts_that_are_too_close_or_below_the_events_are_refused_by_name(steps, tmp_path):
    with pytest.raises(ValueError, match="cut_steps"):
        check("04", tmp_path, cut_steps=steps)

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from seis_helpers._values import Unquoted, coerce, load_yaml

CASES = [
    ("bool", "false", False),
    ("bool", "Yes", True),
    ("int", "1e3", 1000),
    ("int", "010", 10),
    ("int", "12345678901234567890123", 12345678901234567890123),
    ("float", "1/3", 1 / 3),
    ("float", "1e-3", 0.001),
    ("float", "4", 4.0),
    ("str", "1970", "1970"),
    ("str", "1970-01-01", "1970-01-01"),
    ("str", "+08:00", "+08:00"),
    ("str", "no", "no"),
    ("str", "none", "none"),
    ("str", "a,b.csv", "a,b.csv"),
    ("list[int]", "[1,2]", [1, 2]),
    ("list[float]", "0.5", [0.5]),
    ("list[float]", "0, 2/9", [0.0, 2 / 9]),
    ("list[float]", "[]", []),
    ("list[str]", "['a', 'b']", ["a", "b"]),
    ("list[list[float]]", "[[1, 2], [1/2]]", [[1.0, 2.0], [0.5]]),
    ("Optional[float]", "None", None),
    ("Optional[list[int]]", "null", None),
    ("typing.Optional[str]", "2000", "2000"),
    ("str | float | None", "2", 2.0),
    ("Literal['ess', 'row']", "row", "row"),
    ("dict", "{time: 日期, magnitude: 4}", {"time": "日期", "magnitude": 4}),
    ("dict", "{time: '4'}", {"time": "4"}),
    ("Any", "taiwan", "taiwan"),
    ("Any", "taiwan,tibet", ["taiwan", "tibet"]),
    ("Any", "(-125, -114, 32.5, 42)", [-125, -114, 32.5, 42]),
    ("Any", "{mine: [100, 105, 30, 35]}", {"mine": [100, 105, 30, 35]}),
    ("Any", "shapes/fault.geojson", "shapes/fault.geojson"),
    ("Any", "nan", "nan"),
]


@pytest.mark.parametrize(("annotation", "text", "expected"), CASES)
def test_the_command_line_and_yaml_agree(annotation, text, expected):
    # repr tells 1 from 1.0 and True
    assert repr(coerce(Unquoted(text), annotation)) == repr(expected)
    assert repr(coerce(load_yaml(f"x: {text}")["x"], annotation)) == repr(expected)


@pytest.mark.parametrize(
    "text",
    [
        "{'mine': (100, 105, 30, 35)}",
        "{mine: (100, 105, 30, 35)}",
        "mine: (100, 105, 30, 35)",
        "{mine:[100,105,30,35]}",
    ],
)
def test_a_labeled_box_as_people_type_it(text):
    assert coerce(Unquoted(text), "Any") == {"mine": [100, 105, 30, 35]}


def test_a_file_name_keeps_its_commas(tmp_path):
    (path := tmp_path / "north,south.geojson").touch()
    assert coerce(Unquoted(path), "Any") == str(path)


@pytest.mark.parametrize(
    ("annotation", "text", "cause"),
    [
        ("int", "2.5", "whole number"),
        ("int", "true", "whole number"),
        ("float", "nan", "finite number"),
        ("float", "1/0", "finite number"),
        ("float", "None", "finite number"),
        ("float", "4,5", "finite number"),
        ("bool", "maybe", "true or false"),
        ("list[float]", "[1, two]", "'two' is not"),
        ("list[float]", "[1, 2", "brackets"),
        ("Optional[dict]", "time", "mapping"),
        ("Literal['ess', 'row']", "rows", "Did you mean 'row'"),
    ],
)
def test_ill_typed_values_are_refused(annotation, text, cause):
    with pytest.raises(ValueError, match=cause):
        coerce(Unquoted(text), annotation)


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False)))
def test_numbers_survive_exactly(numbers):
    assert coerce(Unquoted(json.dumps(numbers)), "list[float]") == numbers


@given(st.text("[]{}(),:'\"/ -.e10a*&!#\n\0"), st.sampled_from(sorted({case[0] for case in CASES})))
def test_any_text_gives_plain_data_or_a_clear_error(text, annotation):
    try:
        value = coerce(Unquoted(text), annotation)
    except ValueError as error:
        assert str(error).endswith(".")
    else:
        assert json.loads(json.dumps(value)) == value

import csv
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from seis_helpers._csv import read_csv, write_csv


def cells(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def test_formulas_become_text_and_negative_numbers_stay_numbers(tmp_path):
    labels = ["=1+1", "@SUM(A1)", "+A1", "-2+3", " =1", Path("=file.csv"), "-0.5", "-1e-3", "台湾"]
    write_csv(pd.DataFrame({"=label": labels, "low": -1.5}), path := tmp_path / "a.csv")
    written, lows = zip(*cells(path), strict=True)
    assert list(written) == [
        *("'=label", "'=1+1", "'@SUM(A1)", "'+A1", "'-2+3", "' =1", "'=file.csv"),
        *("-0.5", "-1e-3", "台湾"),
    ]
    assert set(lows[1:]) == {"-1.5"}


@given(st.lists(st.text("'=+-@ \t\r\n\",1aη", max_size=5), min_size=1, max_size=5))
@example(["NA", "nan", "", "007", "'=1", "''-1"])
def test_text_comes_back_exactly(tmp_path_factory, labels):
    path = tmp_path_factory.getbasetemp() / "text.csv"
    write_csv(pd.DataFrame({"n": 1, "label": labels}), path)
    assert read_csv(path)["label"].tolist() == labels


def test_numbers_come_back_exactly(tmp_path):
    values = [-0.1 - 0.2, np.nan, -np.inf, 1e-300]
    write_csv(pd.DataFrame({"low": values, "label": "1"}), path := tmp_path / "a.csv")
    back = read_csv(path, numbers=["low", "absent"])
    np.testing.assert_array_equal(back["low"], values)
    assert set(back["label"]) == {"1"}


@pytest.mark.parametrize(("record", "label"), [({}, "'=a"), ({"format": 2}, "=a")])
def test_an_apostrophe_of_format_1_is_the_users_own(tmp_path, record, label):
    (tmp_path / "run.json").write_text(json.dumps(record))
    (tmp_path / "a.csv").write_text("label\n'=a\n=b\n")
    assert read_csv(tmp_path / "a.csv")["label"].tolist() == [label, "=b"]

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from seis_helpers import _checks as check


def test_good_values_come_back_as_plain_types():
    assert type(check.number(np.float32(0.5), "alpha", above=0, below=1)) is float
    assert type(check.count(np.int64(check.LIMITS["bins"]), "bins")) is int
    assert check.not_negative(0, "delta_m") == 0
    assert check.choice("row", ["ess", "row"], "quantile") == "row"
    assert check.vector(2, "x").tolist() == [2.0]
    assert check.labels(pd.Series([3, 1]), "eta").tolist() == [3.0, 1.0]


@pytest.mark.parametrize("value", [True, "1", None, np.nan, np.inf, [1], 1j])
@pytest.mark.parametrize("function", [check.number, check.not_negative, check.count])
def test_what_is_no_number(function, value):
    with pytest.raises(ValueError, match=r"^size must be"):
        function(value, "size")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: check.number(1, "alpha", above=0, below=1), "above 0 and below 1, not 1"),
        (lambda: check.number(0, "h", above=0), "must be above 0, not 0"),
        (lambda: check.not_negative(-1, "c"), "0 or more"),
        (lambda: check.count(2.0, "n"), "whole number"),
        (lambda: check.count(1, "n", least=2), "at least 2"),
        (lambda: check.count(10**6 + 1, "bins"), "limit of 1,000,000. Ask for fewer bins"),
        (lambda: check.choice("Globl", ["row", "global"], "quantile"), "Did you mean 'global'"),
        (lambda: check.choice(["row"], ["row"], "quantile"), "Choose from: row"),
        (lambda: check.vector(["1"], "x"), "list of numbers"),
        (lambda: check.vector([[1], [1, 2]], "x"), "list of numbers"),
        (lambda: check.vector(np.eye(2), "x"), "one-dimensional"),
        (lambda: check.vector([1], "x", least=2), "Too few values in x: 1"),
        (lambda: check.vector([1, None, np.inf], "x"), "2 NaN or infinite .* position 1"),
        (lambda: check.labels([1, 1.0], "eta"), "repeats"),
    ],
)
def test_messages_name_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("value", [np.float32(4.3), np.array(4.3), xr.DataArray([1, 4.3]).max()])
def test_a_number_taken_from_an_array_keeps_its_decimals(value):
    assert check.number(value, "mc") == 4.3

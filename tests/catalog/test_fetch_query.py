import os
from pathlib import Path

import pandas as pd
import pytest
from event_service import TEXT_HEADER
from hypothesis import given, settings
from hypothesis import strategies as st

from seis_helpers.catalog.fetch.query import NotATableError, find_service, parse_answer

SAMPLES = os.environ.get("SEIS_HELPERS_FORMATS")
CELLS = ["", "1", "-9", "inf", "1e999", '"', "2000-01-01", "1107-02-12T03:00:60", "#", "\r", "\0"]


@pytest.mark.skipif(not SAMPLES, reason="SEIS_HELPERS_FORMATS does not name the sample files")
@pytest.mark.parametrize(
    ("service", "sample"),
    [
        ("usgs", "usgs_4.5_week.csv"),
        ("quakesearch", "geonet_haroharo.csv"),
        ("isc", "fdsn_text_obspy.txt"),
    ],
)
def test_real_answers(service, sample):
    expected = pd.read_csv(Path(SAMPLES, "expected.csv"), index_col="file").loc[sample]
    table = parse_answer(find_service(service), Path(SAMPLES, sample).read_text(encoding="utf-8"))
    assert len(table) == table.id.nunique() == expected.rows
    assert table.time[0] == pd.Timestamp(expected.time)
    numbers = ["latitude", "longitude", "depth", "magnitude"]
    assert table.loc[0, numbers].tolist() == expected[numbers].tolist()


def test_a_leap_second_carries_over_and_an_id_stays_text():
    text = f"{TEXT_HEADER}\n007|1998-12-31T23:59:60.5|1|2||||||Mw|5\n"
    (event,) = parse_answer(find_service("isc"), text).itertuples()
    assert (event.id, event.time) == ("007", pd.Timestamp("1999-01-01T00:00:00.5"))


@settings(max_examples=15)
@given(
    st.lists(
        st.lists(st.sampled_from(CELLS) | st.text("0159-:.TZé |", max_size=12), max_size=16),
        max_size=4,
    )
)
def test_any_rows_give_a_typed_table_or_a_clear_error(rows):
    text = "\n".join([TEXT_HEADER, *map("|".join, rows), ""])
    try:
        table = parse_answer(find_service("isc"), text)
    except NotATableError:
        return
    assert table.time.dtype == "datetime64[us]"
    assert set(table[["latitude", "longitude", "depth", "magnitude"]].dtypes.map(str)) == {
        "float64"
    }

import numpy as np
import pandas as pd
import pytest

import seis_helpers as sh
from seis_helpers._files import data_file

pytestmark = pytest.mark.filterwarnings("ignore::seis_helpers.SetAsideWarning")

BUNDLED = {"comcat": 51_978, "gansu": 35, "xianshuihe": 19}
NATIONAL = {"china": 40_800, "china_historical": 8_051, "taiwan": 55_467, "new_zealand": 32_296}


@pytest.fixture(scope="module")
def loaded():
    return {}


@pytest.fixture
def load(loaded, request):
    def once(name):
        if name in NATIONAL:
            request.getfixturevalue("national")
        if name not in loaded:
            loaded[name] = sh.load_catalog(name)
        return loaded[name]

    return once


def test_every_registered_catalog_is_tested():
    assert set(data_file("catalogs.yml")) == {*BUNDLED, *NATIONAL}


@pytest.mark.parametrize(("name", "rows"), (BUNDLED | NATIONAL).items())
def test_standard_form_and_every_row_accounted_for(load, name, rows):
    catalog = load(name)
    assert len(catalog) + len(sh.set_aside(catalog)) == rows
    assert list(catalog)[:5] == ["time", "latitude", "longitude", "depth", "magnitude"]
    assert catalog.time.dtype == "datetime64[us]"
    assert catalog.time.is_monotonic_increasing
    assert catalog.longitude.abs().max() <= 180
    assert (catalog.magnitude > 0).all()
    assert not (catalog.depth == -1).any() or name == "comcat"
    assert catalog.attrs["name"] == name


def test_a_misspelled_name_gets_the_nearest():
    with pytest.raises(ValueError, match="Did you mean 'taiwan'"):
        sh.load_catalog("Taiwam")


def test_local_dates_keep_their_day_in_utc():
    gansu = sh.load_catalog("gansu")
    assert all(
        str(time).startswith(date) for time, date in zip(gansu.time, gansu.date, strict=True)
    )
    assert gansu.latitude.isna().sum() == 2


@pytest.mark.parametrize(
    ("name", "utc", "magnitude"),
    [
        ("china", "1976-07-27 19:42", 7.5),  # Tangshan
        ("china_historical", "1976-07-27 19:42", 7.8),
        ("taiwan", "1999-09-20 17:47", 7.3),  # Chi-Chi
    ],
)
def test_great_earthquakes_fall_at_their_time_in_utc(load, name, utc, magnitude):
    minute = pd.Timestamp(utc)
    events = sh.select(load(name), start=minute, end=minute + pd.Timedelta(minutes=1))
    assert events.magnitude.max() == magnitude


@pytest.mark.parametrize("name", ["china", "china_historical"])
def test_huaxian_1556_is_before_the_reach_of_nanoseconds(load, name):
    assert len(sh.select(load(name), start=1556, end=1557, min_magnitude=7.5)) == 1


def test_counts_in_the_regions_of_china(load):
    expected = {"xinjiang": 2423, "tibet": 3822, "northeast_china": 101, "north_china": 694}
    expected |= {"south_china": 277, "east_china": 1072, "west_china": 6245}
    events = sh.select(load("china"), min_magnitude=4)
    series = sh.strain_series(events, regions=list(expected), eta=0, start=1970, end="2001-08-31")
    assert series.sum(["eta", "time"]).to_series().to_dict() == expected


@pytest.mark.parametrize(
    ("name", "region", "start", "end", "least", "events"),
    [
        ("china", "menyuan", 1970, 1986, None, 10),
        ("china_historical", "greater_north_china", 1500, 1991, 5, 401),
        ("taiwan", "taiwan", 1990, 2002, None, 26_502),
        ("new_zealand", "new_zealand", 1987, "2000-09-01", None, 8_051),
    ],
)
def test_counts_in_the_studies_boxes(load, name, region, start, end, least, events):
    chosen = sh.select(load(name), region=region, start=start, end=end, min_magnitude=least)
    assert len(chosen) == events


def test_flawed_historical_rows_are_set_aside_with_a_warning(national):
    with pytest.warns(sh.SetAsideWarning, match="set aside 29 row"):
        catalog = sh.load_catalog("china_historical")
    assert sh.set_aside(catalog).reason.value_counts().to_dict() == {
        "a BC date filed under year 1": 15,
        "0°N 0°E for an unknown position": 9,
        "no magnitude": 4,
        "a mistyped longitude": 1,
    }


@pytest.mark.parametrize("name", ["comcat", "new_zealand"])
def test_new_zealand_reaches_past_180(load, name):
    longitude = sh.select(load(name), region="new_zealand").longitude
    assert np.count_nonzero(longitude < 0) > 100
    assert longitude[longitude < 0].max() <= -178

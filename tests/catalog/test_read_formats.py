"""Every format gives the same events, however the file was saved."""

import bz2
import csv
import gzip
import lzma
import math
import os
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from catalog_samples import (
    CSV,
    EVENTS,
    FIRST,
    FORMATS,
    NDK,
    SECOND,
    STANDARD,
    as_bytes,
    assert_events,
    cells,
    magnitude,
    origin,
    quakeml,
    read,
    xlsx,
    zipped,
)

import seis_helpers as sh

SAMPLES = os.environ.get("SEIS_HELPERS_FORMATS")
EXPECTED = (
    list(csv.DictReader(Path(SAMPLES, "expected.csv").read_text().splitlines())) if SAMPLES else []
)
HEADER, ROWS = CSV.split("\n", 1)
EUROPEAN = CSV.replace(",", ";").replace(".", ",")


@pytest.mark.skipif(not SAMPLES, reason="SEIS_HELPERS_FORMATS names no folder of agencies' files")
@pytest.mark.parametrize("row", EXPECTED, ids=[row["file"] for row in EXPECTED])
def test_real_files(row):
    if row["file"].endswith(".ndk"):
        pytest.importorskip("obspy")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        catalog = sh.read_catalog(Path(SAMPLES, row["file"]), timezone=row["timezone_to_pass"])
    aside = sh.set_aside(catalog)
    rows = pd.concat([part[STANDARD] for part in (catalog, aside) if len(part)])
    assert len(rows) == int(row["rows"])
    expected = [float(row[name] or "nan") for name in STANDARD[1:]]
    found = rows[rows["time"] == pd.Timestamp(row["time"])].iloc[:, 1:].to_numpy()
    assert np.isclose(found, expected, rtol=0, atol=1e-9, equal_nan=True).all(axis=1).any()
    assert len(caught) == bool(len(aside) or "notes" in catalog.attrs)
    assert ("cut short" in catalog.attrs.get("notes", "")) == ("page_head" in row["file"])


@pytest.mark.skipif(not SAMPLES, reason="SEIS_HELPERS_FORMATS names no folder of agencies' files")
def test_a_real_year_of_scedc():
    with pytest.warns(sh.SetAsideWarning, match="14 with a type other than earthquake"):
        assert len(sh.read_catalog(Path(SAMPLES, "scedc_1971.catalog"))) == 813


@pytest.mark.parametrize("name", FORMATS)
def test_formats(tmp_path, name):
    catalog = read(tmp_path, FORMATS[name])
    assert_events(catalog)
    assert catalog.attrs["name"] == "events"
    local = name in ("taiwan felt", "cenc rapid", "cenc formal", "eqt")
    assert catalog.attrs["timezone"] == ("UTC+8" if local else "UTC+9" if name == "jma" else "UTC")


SAVED = {
    "byte-order mark": "\ufeff" + CSV,
    "utf-16": CSV.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CSV.encode("utf-16-be"),
    "utf-32": CSV.encode("utf-32"),
    "gbk": FORMATS["cenc formal"].encode("gbk"),
    "big5": FORMATS["taiwan felt"].encode("big5"),
    "quakeml in utf-16": FORMATS["quakeml"].replace("UTF-8", "UTF-16").encode("utf-16"),
    "windows": CSV.replace("\n", "\r\n") + "\x1a",
    "old mac": CSV.replace("\n", "\r"),
    "no last line end": CSV.rstrip(),
    "decimal commas": EUROPEAN,
    "separator line": "sep=;\n" + EUROPEAN,
    "zmap with decimal commas": FORMATS["zmap"].replace(".", ","),
    "zmap with a title": "My 2 events\n% by me\n" + FORMATS["zmap"],
    "quoted": "".join('"' + '","'.join(row).replace(".", ",") + '"\n' for row in cells()),
    "spaces": CSV.replace(",", " "),
    "spaces and units": "# Time  Lat (deg)  Lon (deg)  Depth (km)  Mag\n" + ROWS.replace(",", "  "),
    "full width": CSV.replace(",", "，").replace("4.5", "４.５").replace("-8", "−8"),
    "upper case": CSV.upper(),
    "other names": "Origin_Time_UTC,LAT_deg,Longitude (°E),Focal depth [km],Magnitude Mw\n" + ROWS,
    "title": 'Time and magnitude of events\n"From 2001, 2002",,\n\n' + CSV,
    "long title": "# notes\n" * 200 + CSV,
    "units row": f"{HEADER}\nUTC,deg,deg,m,\n" + ROWS.replace(".0,", "000,"),
    "zone in the title": "地震目录（北京时间）\n"
    + FORMATS["cenc rapid"].replace("发震时刻", "时间"),
    "empty rows": CSV.replace("\n", "\n\n,,,,\n  \n"),
    "trailing commas": HEADER + "\n" + ROWS.replace("\n", ",\n"),
    "typed units": CSV.replace("31.25", "31°15′N").replace("12.0,4.5", "12 km,M4.5"),
    "chinese units": CSV.replace("103.5,12.0,4.5", "东经103.5度,12公里,4.5级"),
    "gzip": gzip.compress(CSV.encode()),
    "gzipped workbook": gzip.compress(FORMATS["xlsx"]),
    "bzip2": bz2.compress(CSV.encode()),
    "xz": lzma.compress(CSV.encode()),
    "zip": zipped({"a/": "", "a/b.csv": CSV, "__MACOSX/._b.csv": "x"}),
}


@pytest.mark.parametrize("name", SAVED)
def test_files_as_people_save_them(tmp_path, name):
    assert_events(read(tmp_path, SAVED[name]))


@pytest.mark.parametrize(
    ("encoding", "place"),
    [
        ("gbk", "唐山"),
        ("gbk", "新疆阿克苏地区库车市"),
        ("big5", "宜蘭"),
        ("cp1252", "São Miguel – Açores"),
        ("cp1251", "Байкал и Сахалин"),
        ("cp932", "トカラ列島近海"),
        ("cp949", "경북 포항시 북구 흥해"),
        ("utf-8", "Évora"),
    ],
)
def test_place_names_survive_their_code_page(tmp_path, encoding, place):
    text = HEADER + ",place\n" + ROWS.replace("\n", f",{place}\n")
    assert read(tmp_path, text.encode(encoding))["place"].tolist() == [place] * 2


def test_other_columns_are_kept_and_labels_stay_text(tmp_path):
    text = HEADER + ",EventID,Stations,magnitude_error\n" + ROWS.replace("\n", ",007,12,NA\n")
    catalog = read(tmp_path, text)
    assert list(catalog.columns[5:]) == ["id", "Stations", "magnitude_error"]
    assert catalog.iloc[0, 5:7].tolist() == ["007", 12]
    assert catalog["magnitude_error"].isna().all()


def test_workbook_dates_titles_and_sheets(tmp_path):
    days = (EVENTS["time"] - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)
    rows = [
        [(d // 1, "date"), (d % 1, "date"), *r]
        for d, r in zip(days, EVENTS.values[:, 1:], strict=True)
    ]
    sheet = [["My events"], [], ["Date", "Time", "Lat", "Lon", "Depth", "ML"], *rows]
    assert_events(read(tmp_path, xlsx([["Read me"]], sheet)))
    with pytest.warns(UserWarning, match=r"\(row 6\).*sheet 'S1' only.*'S2'"):
        assert_events(read(tmp_path, xlsx([*sheet, rows[0][:-1]], cells())))


def test_spreadsheetml_skips_empty_cells_by_index(tmp_path):
    index = 'xmlns:s="urn:schemas-microsoft-com:office:spreadsheet" s:Index="5"'
    text = FORMATS["spreadsheetml"].replace(
        "<Cell><Data>12.0</Data></Cell><Cell>", f"<Cell {index}>"
    )
    catalog = read(tmp_path, text)
    assert math.isnan(catalog["depth"][0]) and catalog["magnitude"][0] == 4.5


def test_ndk_gives_the_centroid_and_moment_magnitude(tmp_path):
    pytest.importorskip("obspy")
    catalog = read(tmp_path, NDK)
    assert catalog["time"].astype(str).tolist() == [
        "2001-03-14 05:07:01.500",
        "2002-11-25 20:30:43.000",
    ]
    assert catalog.iloc[:, 1:4].equals(EVENTS.iloc[:, 1:4])
    expected = 2 / 3 * (np.log10([2e24, 5.5e26]) - 16.1)
    assert catalog["magnitude"].to_numpy() == pytest.approx(expected, abs=0.005)


def test_one_broken_ndk_record_costs_one_event(tmp_path):
    pytest.importorskip("obspy")
    lines = NDK.splitlines(keepends=True)
    with pytest.warns(sh.SetAsideWarning, match=r"1 with an unreadable record \(line 1\)"):
        assert read(tmp_path, "".join(lines[:3] + lines[4:]))["latitude"].tolist() == [-8.5]


def test_quakeml_follows_the_preferred_origin_and_magnitude(tmp_path):
    early = origin("o0", "2001-03-14T05:06:00Z", 30, 100, 0) + magnitude("m0", 3.0)
    preferred = (
        "<preferredOriginID>smi:x/o1</preferredOriginID>"
        "<preferredMagnitudeID>smi:x/m1</preferredMagnitudeID>"
    )
    dangling = "<preferredMagnitudeID>smi:x/m0</preferredMagnitudeID>"
    assert_events(read(tmp_path, quakeml(early + FIRST + preferred, SECOND + dangling)))


def test_quakeml_loses_no_event_to_its_type_or_a_missing_part(tmp_path):
    text = quakeml(
        FIRST + "<type>tectonic tremblor</type>",
        SECOND.replace("6.1", "2.0") + "<type>quarry_blast</type>",
        origin("o3", "2003-01-01T00:00:00Z", 1, 2, "NaN"),
        magnitude("m4", 5),
        SECOND,
    )
    with pytest.warns(sh.SetAsideWarning):
        catalog = read(tmp_path, text)
    assert_events(catalog)
    assert sh.set_aside(catalog)[["line", "reason"]].to_numpy().tolist() == [
        [5, "a type other than earthquake"],
        [6, "no magnitude"],
        [7, "no time"],
    ]


def test_quakeml_does_not_read_other_files(tmp_path):
    (tmp_path / "private.txt").write_text("private words")
    entity = f'<!DOCTYPE q [<!ENTITY x SYSTEM "{(tmp_path / "private.txt").as_uri()}">]>'
    text = quakeml(FIRST + "<description><text>at &x;</text></description>", SECOND)
    catalog = read(tmp_path, text.replace("?>", "?>" + entity))
    assert_events(catalog)
    assert "private" not in catalog.to_csv()


def test_eqt_before_christ_and_with_unknown_parts(tmp_path):
    text = " -7800000000000 34.50 107.807.0  -1000 某地\n 1556 1 0 0 0 0 34.50 109.700.0  -1000\n"
    with pytest.warns(sh.SetAsideWarning, match=r"no magnitude \(line 2\)"):
        catalog = read(tmp_path, text.encode("gbk"))
    assert catalog["time"].to_numpy()[0] == np.datetime64("-780-01-01") - np.timedelta64(8, "h")
    assert catalog["depth"].isna().all() and catalog["place"][0] == "某地"


def test_an_isc_page_that_is_cut_short_says_so(tmp_path):
    with pytest.warns(UserWarning, match="cut short: it states 40 events but holds 2"):
        assert_events(read(tmp_path, FORMATS["isc"].replace("found: 2", "found: 40")))


def test_a_dataframe_is_read_and_left_as_it_was():
    frame = EVENTS.rename(columns={"magnitude": "Mw"}).astype({"Mw": "float32", "depth": "Int64"})
    frame["time"] = frame["time"].dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo")
    frame = frame[::-1].set_index("time")
    before = frame.copy()
    assert_events(sh.read_catalog(frame))
    pd.testing.assert_frame_equal(frame, before)


def test_reading_a_catalog_again_changes_nothing(comcat):
    again = sh.read_catalog(comcat)
    pd.testing.assert_frame_equal(again, comcat)
    assert again.attrs["name"] == "comcat"


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_an_obspy_catalog(tmp_path):
    obspy = pytest.importorskip("obspy")
    (tmp_path / "a.xml").write_text(FORMATS["quakeml"])
    assert_events(sh.read_catalog(obspy.read_events(tmp_path / "a.xml")))


def test_a_table_is_read_without_obspy(tmp_path):
    (tmp_path / "a").write_bytes(as_bytes(FORMATS["zmap"]))
    code = (
        "import sys, seis_helpers as s; s.read_catalog(sys.argv[1]); print('obspy' in sys.modules)"
    )
    result = subprocess.check_output([sys.executable, "-c", code, tmp_path / "a"], text=True)
    assert result.strip() == "False"

"""Invented events in every format that read_catalog knows, and ways to read and damage them."""

import ast
import io
import json
import re
import warnings
import zipfile

import numpy as np
import pandas as pd

import seis_helpers as sh

STANDARD = ["time", "latitude", "longitude", "depth", "magnitude"]
EVENTS = pd.DataFrame(
    {
        "time": np.array(["2001-03-14T05:06:07", "2002-11-25T20:30:45"], dtype="datetime64[us]"),
        "latitude": [31.25, -8.5],
        "longitude": [103.5, -75.75],
        "depth": [12.0, 33.0],
        "magnitude": [4.5, 6.1],
    }
)
CSV = """\
time,latitude,longitude,depth,mag
2001-03-14 05:06:07,31.25,103.5,12.0,4.5
2002-11-25 20:30:45,-8.5,-75.75,33.0,6.1
"""


def origin(name, time, latitude, longitude, meters):
    values = {"time": time, "latitude": latitude, "longitude": longitude, "depth": meters}
    inner = "".join(f"<{tag}><value>{value}</value></{tag}>" for tag, value in values.items())
    return f'<origin publicID="smi:x/{name}">{inner}</origin>'


def magnitude(name, value):
    inner = f"<mag><value>{value}</value></mag><type>ML</type>"
    return f'<magnitude publicID="smi:x/{name}">{inner}</magnitude>'


def quakeml(*events):
    """Put one event on each line, from line 4."""
    lines = [f'<event publicID="smi:x/e{i}">{event}</event>\n' for i, event in enumerate(events)]
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2"'
        ' xmlns:q="http://quakeml.org/xmlns/quakeml/1.2">\n<eventParameters publicID="smi:x/all">\n'
        f"{''.join(lines)}</eventParameters></q:quakeml>\n"
    )


FIRST = origin("o1", "2001-03-14T05:06:07Z", 31.25, 103.5, 12000) + magnitude("m1", 4.5)
SECOND = origin("o2", "2002-11-25T20:30:45Z", -8.5, -75.75, 33000) + magnitude("m2", 6.1)


def ndk(date, clock, shift, latitude, longitude, depth, exponent, moment):
    name = "C" + date.replace("/", "") + clock[:5].replace(":", "") + "A"
    return (
        f"PDE  {date} {clock}  10.00   20.00  15.0 5.0 5.0 NOWHERE\n"
        f"{name}   B: 10   20  40 S: 30   40  50 M:  0    0   0 CMT: 1 TRIHD:  1.0\n"
        f"CENTROID:{shift:9.1f} 0.1{latitude:7.2f} 0.01{longitude:8.2f} 0.01{depth:6.1f}"
        "  0.5 FREE S-20200101000000\n"
        f"{exponent}" + "  1.000 0.010" * 6 + "\n"
        f"V10   1.000 10 100   0.000 20 200  -1.000 30 300 {moment:7.3f} 100 40   90 280 50   90\n"
    )


def cells():
    return [line.split(",") for line in CSV.splitlines()]


def tagged(row, cell):
    return "\n".join(row.format("".join(map(cell.format, line))) for line in cells())


def xlsx(*sheets, corner="Z99"):
    """Write a workbook. A pair (number, "date") is a number shown as a date."""
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    package = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'

    def cell(value):
        if isinstance(value, str):
            return f'<c t="inlineStr"><is><t>{value}</t></is></c>'
        return (
            f'<c s="1"><v>{value[0]}</v></c>' if type(value) is tuple else f"<c><v>{value}</v></c>"
        )

    numbers = range(1, len(sheets) + 1)
    parts = {
        "[Content_Types].xml": "<Types/>",
        "_rels/.rels": f'{package}<Relationship Id="r" Type="{links}/officeDocument" '
        'Target="xl/workbook.xml"/></Relationships>',
        "xl/workbook.xml": f'<workbook {main} xmlns:r="{links}"><sheets>'
        + "".join(f'<sheet name="S{i}" sheetId="{i}" r:id="r{i}"/>' for i in numbers)
        + "</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": package
        + "".join(
            f'<Relationship Id="r{i}" Type="{links}/worksheet" Target="worksheets/sheet{i}.xml"/>'
            for i in numbers
        )
        + "</Relationships>",
        "xl/styles.xml": f'<styleSheet {main}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/>'
        "</cellXfs></styleSheet>",
    }
    for i, rows in zip(numbers, sheets, strict=True):
        data = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
        parts[f"xl/worksheets/sheet{i}.xml"] = (
            f'<worksheet {main}><dimension ref="A1:{corner}"/><sheetData>{data}</sheetData>'
            "</worksheet>"
        )
    return zipped(parts)


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def feature(milliseconds, point, mag):
    properties = {"mag": mag, "time": milliseconds, "type": "earthquake"}
    return {"properties": properties, "geometry": {"type": "Point", "coordinates": point}}


# Each holds EVENTS.
FORMATS = {
    "plain": CSV,
    "usgs": """\
time,latitude,longitude,depth,mag,magType,id,updated,place,type,depthError
2002-11-25T20:30:45.000Z,-8.5,-75.75,33,6.1,mww,xx2,2020-01-01T00:00:00Z,"Far, Away",earthquake,1
2001-03-14T05:06:07.000Z,31.25,103.5,12,4.5,mb,xx1,2020-01-01T00:00:00Z,"Near, By",earthquake,2
""",
    "fdsn": """\
#EventID | Time | Latitude | Longitude | Depth/km | Author|MagType|Magnitude|EventLocationName
1 | 2001-03-14T05:06:07 | 31.25 | 103.5 | 12 | | mb | 4.5 | NEAR, BY
2|2002-11-25T20:30:45.000|-8.5|-75.75|33||Mw|6.1|
# Agencies whose data contributed:
# XX, YY
""",
    "geonet": """\
publicid,eventtype,origintime,modificationtime,longitude, latitude, magnitude, depth,depthtype
2001p1,,2001-03-14T05:06:07.000Z,2020-01-01T00:00:00Z,103.5, 31.25, 4.5, 12,
2002p2,earthquake,2002-11-25T20:30:45Z,2020-01-01T00:00:00Z,-75.75,-8.5,6.09999999999999964,33,
""",
    "quakeml": quakeml(FIRST, SECOND),
    "zmap": "103.5\t31.25\t2001\t3\t14\t4.5\t12\t5\t6\t7\n"
    "-75.75\t-8.5\t2002\t11\t25\t6.1\t33\t20\t30\t45\n",
    "zmap decimal": """\
  1.035e+02  31.25  2001.198   3  14  4.5  12   5   6   7  NaN  NaN  NaN
     -75.75  -8.50  2002.901  11  25  6.1  33  20  30  45  1.0  2.0  0.1
""",
    "isc": """\
<html><body><pre>
Events found: 2
--EVENT--|----ORIGIN (PRIME HYPOCENTRE)----|--MAGNITUDES--...
 EVENTID,AUTHOR ,DATE      ,TIME       ,LAT    ,LON     ,DEPTH,DEPFIX,AUTHOR ,TYPE ,MAG
       1,XX     ,2001-03-14,05:06:07.00, 31.250, 103.500, 12.0,TRUE  ,XX     ,mb   , 4.5,YY,MS,4
       2,XX     ,2002-11-25,20:30:45.00, -8.500, -75.750, 33.0,      ,XX     ,MS   , 6.1,

STOP
Agencies whose data contributed: XX, YY
</pre></body></html>
""",
    "isc with types": """\
EVENTID,TYPE,AUTHOR,DATE,TIME,LAT,LON,DEPTH,DEPFIX,AUTHOR,TYPE,MAG
1,ke,XX,2001-03-14,05:06:07.00,31.25,103.5,12.0,,XX,mb,4.5,YY,MS,4.1
2,se,XX,2002-11-25,20:30:45.00,-8.5,-75.75,33.0,,XX,MS,6.1
""",
    "isc-gem": """\
# Fields: date, lat, lon, depth and mw
#
#      date          ,  lat ,   lon , smajax, sminax, q , depth, unc, q ,  mw , unc, s , mo ,eventid
 2001-03-14 05:06:07 , 31.25, 103.50,   10.0,    5.0, A ,  12.0, 1.0, B , 4.50, 0.1, d , 1.1,  1
 2002-11-25 20:30:45 , -8.50, -75.75,       ,       , C ,  33.0, 2.0, A , 6.10, 0.2, p ,    ,  2
""",
    "csep": """\
lon,lat,M,time_string,depth,catalog_id,event_id
103.5,31.25,4.5,2001-03-14T05:06:07.000000,12,-1,
-75.75,-8.5,6.1,2002-11-25T20:30:45,33,-1,
""",
    "hmtk": """\
eventID,year,month,day,hour,minute,second,longitude,latitude,depth,magnitude,sigmaMagnitude
1,2001,3,14,5,6,7.0,103.5,31.25,12.0,4.5,nan
2,2002,11,25,20,30,45.0,-75.75,-8.5,33.0,6.1,0.2
""",
    "scedc": """\
#YYY/MM/DD HH:mm:SS.ss ET GT MAG M LAT LON DEPTH Q EVID
2001/03/14 05:06:07.00 eq l 4.50 l 31.250 103.500 12.0 A 1
2002/11/25 20:30:45.00 eq r 6.10 w -8.500 -75.750 33.0 C 2
""",
    "scedc padded": """\
###########################
# Two events              #
###########################
#YYY/MM/DD HH:mm:SS.ss ET GT MAG  M    LAT     LON     DEPTH Q  EVID     NPH NGRM
2001/03/14 05:06:07.00 eq  l 4.50 l    31.250  103.500  12.0 A        1   18    0
2002/11/25 20:30:45.00 eq  r 6.10 w    -8.500  -75.750  33.0 C        2  113   42

### Number of rows returned:2
""",
    "scedc service": """\
#EventID | Time | Latitude | Longtitude | Depth/km | ET | GT | MagType | Magnitude
1 | 2001/03/14 05:06:07.0000 | 31.25 | 103.5 | 12 | eq | l | l | 4.5
2 | 2002/11/25 20:30:45.0000 | -8.5 | -75.75 | 33 | eq | r | w | 6.1
# of events : 2
""",
    "scsn": """\
#YYY MM DD  HH mm SS.ss  LATITUDE LONGITUDE Q MAG     DEPTH NPH    RMS   EVID
2001 03 14  05 06 07.00  31 15.00 103 30.00 C 4.5     12.00 18     0.48  1000001
2002 11 25  20 30 45.00  -8 30.00 -75 45.00 A 6.1     33.00 21     0.27  1000002
""",
    "ncedc": """\
Date       Time             Lat       Lon  Depth   Mag Magt  Nst Gap  Clo  RMS  SRC   Event ID
----------------------------------------------------------------------------------------------
2001/03/14 05:06:07.00  31.2500  103.5000  12.00  4.50   Md   32  85    4 0.10 NCSN          1
2002/11/25 20:30:45.00  -8.5000  -75.7500  33.00  6.10   Mw  162 167  118 0.23 NCSN   21000002
""",
    "noa": """\
      DATE         TIME     LAT.   LONG.  DEPTH    MAGNITUDE
                   (GMT)    (N)    (E)    (km)       (Local)
 2001 MAR 14   05 06 07.0 31.2500 103.500   12         4.5
 2002 NOV 25   20 30 45.0 -8.5000 -75.750   33         6.1
""",
    "koeri": """\
No\tDeprem Kodu\tOlus tarihi\tOlus zamani\tEnlem\tBoylam\tDer(km)\txM\tMD\tML\tMw\tMs\tMb\tTip\tYer
1\t1\t2001.03.14\t05:06:07.00\t31.25\t103.5\t012.0\t4.5\t4.5\t0.0\t\t0.0\t0.0\tKe\tBIR YER
2\t2\t2002.11.25\t20:30:45.00\t-8.5\t-75.75\t033.0\t6.1\t0.0\t5.9\t6.1\t0.0\t0.0\tKe\tBIR YER
""",
    "jma": """\
地震の発生日,地震の発生時刻,震央地名,緯度,経度,深さ,Ｍ,最大震度
2002/11/26,05:30:45.0,某所沖,8°30.0′S,75°45.0′W,33 km,6.1,震度３
2001/03/14,14:06:07.0,某所,31°15.0′N,103°30.0′E,12 km,4.5,震度２
""",
    "one character": """\
年,月,日,时,分,秒,纬,经,深,级
2001,3,14,5,6,7,31.25,103.5,12,4.5
2002,11,25,20,30,45,-8.5,-75.75,33,6.1
""",
    "hypodd": """\
  1 31.25 103.5 12.0 12.5 -80.2 31.0 2.1 1.4 4.0 2001  3 14  5  6  7.00 4.5 4 2 6 9 0.006 0.041 1
  2 -8.5 -75.75 33.0 12.5 -80.2 31.0 2.1 1.4 4.0 2002 11 25 20 30 45.00 6.1 4 2 6 9 0.006 0.041 1
""",
    "hypodd events": """\
20010314   5060700   31.2500   103.5000     12.000  4.5    0.12    0.24   0.04        101
20021125  20304500   -8.5000   -75.7500     33.000  6.1    0.09    0.18   0.05        102
""",
    "growclust": """\
2001  3 14  5  6  7.000 1 31.25 103.5 12.0 4.5 1 1 40 3 15 10 0.0 0.0 -1.0 -1.0 -1.0 31.3 103.4 9.0
2002 11 25 20 30 45.000 2 -8.5 -75.75 33.0 6.1 2 9  1 0  0  0 0.0 0.0 -1.0 -1.0 -1.0 -8.4 -75.7 9.0
""",
    "gdms": """\
date,time,lat,lon,depth,ML,nstn
2001-03-14,05:06:07.00,31.25,103.5,12,4.5,9
2002-11-25,20:30:45.00,-8.5,-75.75,33,6.1,9
""",
    "taiwan felt": """\
2001年3月
編號,地震時間,經度,緯度,規模,深度,位置
001,2001-03-14 13:06:07,103.5,31.25,4.5,12,某縣近海
小區域,2002-11-26 04:30:45,-75.75,-8.5,6.1,33,某鄉
""",
    "cenc rapid": """\
发震时刻,震级(M),纬度(°),经度(°),深度(千米),参考位置
2001-03-14 13:06:07,4.5,31.25,103.5,12,某县
2002-11-26 04:30:45,6.1,-8.5,-75.75,33,某地
""",
    "cenc formal": """\
序号,发震日期（北京时间）,经度(°),纬度(°),震源深度(Km),震级类型,震级,事件类型
1,2001-03-14 13:06:07,103.5,31.25,12,ML,4.5,天然地震
2,2002-11-26 04:30:45,-75.75,-8.5,33,Ms,6.1,天然地震
""",
    "cenc utc": """\
序号,发震时刻(国际时),经度(°),纬度(°),震源深度(Km),Ms,Ms7,mL,mb,mB
1,2001-03-14 05:06:07,103.5,31.25,12,4.5,4.3,0.0,4.9,5.0
2,2002-11-25 20:30:45,-75.75,-8.5,33,6.1,0.0,0.0,5.8,6.3
""",
    "eqt": " 2001 31413 6 7 31.25 103.504.5  12  0 某县\n 20021126043045-08.50-075.756.10033000\n",
    "spreadsheetml": '<?xml version="1.0"?>\n'
    '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet><Table>'
    + tagged("<Row>{}</Row>", "<Cell><Data>{}</Data></Cell>")
    + "</Table></Worksheet></Workbook>",
    "html": f"<html><table>{tagged('<tr>{}</tr>', '<td>{}</td>')}</table></html>",
    "geojson": json.dumps(
        {
            "type": "FeatureCollection",
            "features": [
                feature(984546367000, [103.5, 31.25, 12], 4.5),
                feature(1038256245000, [-75.75, -8.5, 33], 6.1),
            ],
        }
    ),
    "xlsx": xlsx(cells()),
    "letters": """\
Y M D H M S Lat Lon Dep M
2001 3 14 5 6 7 31.25N 103.5E 12 4.5
2002 11 25 20 30 45 8.5S 75.75W 33 6.1
""",
}
NDK = ndk("2001/03/14", "05:06:60.0", 1.5, 31.25, 103.5, 12, 24, 2.0) + ndk(
    "2002/11/25", "20:30:45.0", -2, -8.5, -75.75, 33, 26, 5.5
)


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def read(folder, content, **options):
    """Read a file whose name says nothing of its format."""
    path = folder / "events"
    path.write_bytes(as_bytes(content))
    return sh.read_catalog(path, **options)


def advice(message):
    """Give the options that a message first tells the reader to pass, as a user would type them."""
    option = r"(\w+)=(\{.*?\}|'[^']*')"
    first = re.search(rf"{option}(?: and {option})?", str(message))
    pairs = zip(first.groups()[::2], first.groups()[1::2], strict=True)
    return {name: ast.literal_eval(value) for name, value in pairs if name}


def read_noting(folder, content, **options):
    """Give the catalog, and the text of its warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        catalog = read(folder, content, **options)
    return catalog, " ".join(str(w.message) for w in caught if issubclass(w.category, UserWarning))


def assert_events(catalog):
    pd.testing.assert_frame_equal(catalog[STANDARD], EVENTS, check_exact=True)


SCRAPS = [
    *(bytes([byte]) for byte in b",;|\t \n\r\"'#%.:-+/<>(\x00\xff\xe9eTZ09"),
    *map(as_bytes, ["nan", "inf", "1e999", "9" * 30, "9" * 400, "0000", "-1", "60", "24", "１"]),
    *map(as_bytes, ["time", "date", "year", "day", "mag", "lat", "id", "type", "年", "°", "²"]),
    *map(as_bytes, ["+08:00", "Mar", "PM", "true", "null", "[]", "\n\n", "\u2028", "\ufeff"]),
]
OPTIONS = [
    *[{}] * 6,
    {"timezone": "America/Santiago"},
    {"timezone": -9.5, "depth_unit": "m"},
    {"date_order": "dmy"},
    {"date_order": "ymd"},
    {"columns": {"time": 1, "latitude": 2, "longitude": 3, "magnitude": [4, 5]}},
    {"columns": {"year": 3, "day_of_year": 4, "id": 1, "event_type": 2}},
    {"columns": {"date": 2, "time": 3, "depth": None}},
]


def damaged(rng):
    """Give a sample with a few random edits, and options to read it with."""
    samples = [*FORMATS.values(), NDK]
    data = as_bytes(samples[rng.integers(len(samples))])
    for _ in range(rng.integers(1, 5)):
        at, other = rng.integers(len(data) + 1, size=2)
        middles = (SCRAPS[rng.integers(len(SCRAPS))], data[other : other + rng.integers(30)], b"")
        cut = rng.choice([0, 1, 4, 12, 9999], p=[0.4, 0.3, 0.15, 0.12, 0.03])
        data = data[:at] + middles[rng.choice(3, p=[0.7, 0.15, 0.15])] + data[at + cut :]
    return data, OPTIONS[rng.integers(len(OPTIONS))]


def check_outcome(folder, data, options):
    """Demand a sound catalog or a ValueError of our own wording, and tell which it was."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.filterwarnings("ignore", "events: ", UserWarning)
        try:
            catalog = read(folder, data, **options)
        except ValueError as error:
            cause = error.__context__.__traceback__
            while cause.tb_next:
                cause = cause.tb_next
            assert cause.tb_frame.f_globals["__name__"].startswith("seis_helpers"), error
            assert str(error).startswith("events: ") and str(error).endswith("."), error
            return False
        aside = sh.set_aside(catalog)
    assert list(catalog.columns[:5]) == STANDARD and catalog.columns.is_unique
    assert list(catalog.dtypes[:5]) == list(EVENTS.dtypes)
    assert catalog["time"].is_monotonic_increasing and catalog["time"].notna().all()
    assert catalog["latitude"].between(-90, 90).all()
    assert catalog["longitude"].between(-180, 180).all()
    assert catalog["magnitude"].between(-10, 11).all()
    assert len(catalog) + len(aside) > 0
    return True

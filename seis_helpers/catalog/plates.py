"""The plate boundaries of Bird's model PB2002."""

import pandas as pd

from .download import pinned_file

_COLUMNS = {
    "StartLong": "start_longitude",
    "StartLat": "start_latitude",
    "FinalLong": "end_longitude",
    "FinalLat": "end_latitude",
    "PlateBoundIdentifer": "plates",  # the file's own spelling
    "StepClass": "kind",
    "Orogen": "orogen",
}
_KINDS = {
    "SUB": "subduction zone",
    "OCB": "oceanic convergent boundary",
    "OSR": "oceanic spreading ridge",
    "OTF": "oceanic transform fault",
    "CCB": "continental convergent boundary",
    "CRB": "continental rift",
    "CTF": "continental transform fault",
}


def load_plate_boundaries() -> pd.DataFrame:
    """Load the plate boundaries of Bird (2003), as 5,819 segments of at most 110 km.

    The file is downloaded on first use, unless the folder named by ``SEIS_HELPERS_DATA`` holds it.

    Returns
    -------
    pandas.DataFrame
        One row a segment. Its ends are ``start_longitude``, ``start_latitude``,
        ``end_longitude`` and ``end_latitude``. ``plates`` names the two plates, ``kind`` is such
        as "subduction zone", and ``orogen`` is true inside a broad belt of deformation.

    Examples
    --------
    >>> load_plate_boundaries()["kind"].nunique()  # doctest: +SKIP
    7
    """
    table = pd.read_csv(pinned_file("plate_boundaries"))[list(_COLUMNS)].rename(columns=_COLUMNS)
    table["kind"] = table["kind"].map(_KINDS)
    table.attrs["name"] = "plate_boundaries"
    return table

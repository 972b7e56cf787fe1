"""From a file on disk to UTF-8 text: size limits, compression and encodings."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from ..._checks import within_limit
from .raw import known

_OPENERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_DAMAGE = (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CHINESE = ("gb18030", "cp950")
_CODE_PAGES = (*_CHINESE, "cp932", "cp949", "cp1251", "cp1252", "cp1250", "cp1253", "cp1254")
_EVERYDAY = {
    # Korean lies within the range of Chinese, but a run of Chinese would soon leave its part.
    "cp949": rb"\A[\x00-\x7f]*(?:[\xb0-\xc8][\xa1-\xfe][\x00-\x7f]*){8,}\Z",
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp950": rb"[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]",
    "cp1252": rb"(?<![\x80-\xff])[\x91-\x97\xa0-\xff]{1,2}(?![\x80-\xff])",
}
_PIECE = 1 << 26


def load(path: Path) -> bytes:
    """Give a file's bytes, unpacked if it is compressed. A workbook stays as it is."""
    try:
        if not path.is_file():
            found = "This is a folder" if path.is_dir() else "There is no such file"
            raise ValueError(f"{found}: {path}. Give the path of a catalog file.")
        _check_size(path.stat().st_size)
        data = path.read_bytes()
    except OSError as error:
        raise ValueError(f"The file cannot be opened: {error.strerror}.") from None
    try:
        # A browser may compress a compressed download again.
        for _ in range(2):
            for magic, opener in _OPENERS.items():
                if data.startswith(magic):
                    data = _inflate(opener(io.BytesIO(data)))
        return _unzip(data) if data.startswith(b"PK\x03\x04") else data
    except _DAMAGE as error:
        raise ValueError(
            f"The compressed file is damaged or cut short ({error}). Download or save it again."
        ) from None


def _check_size(size: int) -> None:
    within_limit(size, "bytes in a file", "Split the file, or keep fewer columns.")


def _inflate(stream: io.BufferedIOBase) -> bytes:
    data = stream.read(_PIECE)
    size = len(data)
    _check_size(size)
    # Measure first and keep nothing: a small file can unpack to more than the memory holds.
    while piece := stream.read(_PIECE):
        size += len(piece)
        _check_size(size)
    if size == len(data):
        return data
    stream.seek(0)
    return stream.read()


def _unzip(data: bytes) -> bytes:
    archive = zipfile.ZipFile(io.BytesIO(data))
    _check_size(sum(member.file_size for member in archive.infolist()))
    names = [name for name in archive.namelist() if not re.search("^__MACOSX|/$", name)]
    if "[Content_Types].xml" in names or "content.xml" in names or "xl/workbook.xml" in names:
        return data
    if len(names) != 1:
        raise ValueError(f"The archive holds {len(names)} files. Unpack it, and name the catalog.")
    inner = archive.read(names[0])
    if inner.startswith(b"PK\x03\x04"):
        _check_size(sum(m.file_size for m in zipfile.ZipFile(io.BytesIO(inner)).infolist()))
    return inner


def count_lines(data: bytes, start: int = 0) -> int:
    """Count line ends, several times quicker than ``bytes.count``."""
    view, step = np.frombuffer(data, dtype=np.uint8), 1 << 18
    return sum(
        int(np.count_nonzero(view[i : i + step] == 10)) for i in range(start, len(view), step)
    )


def to_utf8(data: bytes) -> tuple[bytes, str]:
    """Give the text in UTF-8 with plain line ends, and the encoding that it came in."""
    encoding = _encoding(data)
    if encoding != "ascii":
        data = data.decode(encoding, errors="replace").lstrip("\ufeff").encode(errors="replace")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n")
    if b"\r" in data:  # an old Mac's line end, unless it is inside a quoted cell
        data = re.sub(rb'((?<=[,;\t|])"[^"]{0,500}")|\r', lambda found: found[1] or b"\n", data)
    data = data.rstrip(b"\x1a\x00")  # DOS's end-of-file mark
    head = data[:4096]
    if len(re.findall(rb"[\x00-\x08\x0e-\x1a]", head)) > 4 + len(head) / 50:
        raise ValueError("This is neither text nor a workbook. Export the catalog as CSV.")
    # The table parser would end a cell at a NUL.
    return data.replace(b"\x00", "\ufffd".encode()), encoding


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    for start, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if head[start::2].count(0) > len(head) / 4 > 4 * head[1 - start :: 2].count(0):
            return encoding
    if data.isascii():
        return "ascii"
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8"
    # Only the cells with bytes beyond ASCII say anything about the encoding.
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 40, 0) if first else 0
    cells = re.split(rb"[\r\n\t,;<>\"]", data[start : start + 1_000_000])
    sample = b"\n".join(list(dict.fromkeys(c for c in cells if not c.isascii()))[:500])
    text = sample.decode(errors="replace")
    if 3 * text.count("\ufffd") < len(re.findall(r"[^\x00-\x7f]", text)):
        return "utf-8"  # a stray byte does not make it another encoding
    declared = re.search(rb"""<(?:\?xml|meta)[^>]*(?:encoding|charset)=["']?([\w-]+)""", head)
    name = declared[1].decode().lower() if declared else ""
    if name in ("gbk", "gb2312"):
        return "gb18030"
    if re.fullmatch(r"big5|shift_jis|euc-(kr|jp)|windows-125[0-8]|iso-8859-([1-9]|15)", name):
        return name
    return _code_page(head, sample)


def _beyond_ascii(data: bytes) -> int:
    return len(data.translate(None, bytes(range(128))))


def _code_page(head: bytes, sample: bytes) -> str:
    # Column names settle it where they can, as a detector is unsure of a few words.
    words = [word for word in known("names")["latitude"] if word[0] >= "\u4e00"]
    for encoding in _CHINESE:
        if any(word in head.decode(encoding, errors="replace") for word in words):
            return encoding
    # So do everyday characters, which fill a narrow range of bytes in each code page.
    for encoding, everyday in _EVERYDAY.items():
        if _beyond_ascii(re.sub(everyday, b"", sample)) <= 0.25 * _beyond_ascii(sample):
            text = sample.decode("gb2312" if encoding == "gb18030" else encoding, errors="replace")
            if text.count("\ufffd") <= len(text) / 100:  # GBK adds a few rare characters
                return encoding

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
    return best.encoding if best else "cp1252"

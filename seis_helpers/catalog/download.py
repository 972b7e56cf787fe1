"""Find a pinned file on this computer, or download it and check its hash."""

import os
import sys
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from .._files import data_file

HOST = "https://raw.githubusercontent.com"
TIMEOUT_SECONDS = 5


class CatalogUnavailableError(OSError):
    """A pinned file, such as a catalog, is not on this computer and could not be downloaded."""


class NetworkError(CatalogUnavailableError):
    """The server could not be reached, so other downloads would fail too."""


def offline() -> bool:
    return os.environ.get("SEIS_HELPERS_OFFLINE", "").lower() not in ("", "0", "false", "no")


def cache_folder() -> Path:
    import pooch

    return Path(pooch.os_cache("seis_helpers"))


def national_file(name: str, *, download: bool = True) -> Path:
    """Return the checked file of a national catalog, downloading it on first use."""
    entry = data_file("catalogs.yml")[name]
    return _find(entry, f"The {name} catalog", download, "; or use the bundled catalog")


def pinned_file(name: str, *, download: bool = True) -> Path:
    """Do the same for a file of ``downloads.yml``, which is no catalog."""
    entry = data_file("downloads.yml")[name]
    return _find(entry, f"The file {entry['file']}", download)


def _find(entry: dict[str, str], what: str, download: bool, other_way: str = "") -> Path:
    import pooch

    url = f"{HOST}/{quote(entry['source'])}"
    remedy = (
        f"Download {url} yourself, save it as {entry['file']}, and set SEIS_HELPERS_DATA to its "
        f"folder{other_way}."
    )
    folder = os.environ.get("SEIS_HELPERS_DATA")
    if folder and (given := Path(folder).expanduser() / entry["file"]).is_file():
        if pooch.file_hash(str(given)) != entry["sha256"]:
            raise CatalogUnavailableError(
                f"{entry['file']} in SEIS_HELPERS_DATA is damaged or is another version: "
                f"its SHA-256 hash is not the pinned one. {remedy}"
            )
        return given

    cached = cache_folder() / entry["file"]
    if cached.is_file():
        if pooch.file_hash(str(cached)) == entry["sha256"]:
            return cached
        with suppress(OSError):  # a read-only cache is reported below, with the remedy
            cached.unlink()
    if offline() or not download:
        why = "SEIS_HELPERS_OFFLINE forbids the network" if offline() else "the network is down"
        raise CatalogUnavailableError(f"{what} is not at hand, and {why}. {remedy}")
    _download(url, entry["sha256"], cached, remedy)
    return cached


def _download(url: str, sha256: str, target: Path, remedy: str) -> None:
    import pooch
    import requests
    from tqdm import tqdm

    failed = f"Could not download {target.name}"
    logger = pooch.get_logger()
    logger.disabled, was_disabled = True, logger.disabled
    # The size is not known yet, and pooch takes a bar with a total of 0 for no bar at all.
    with tqdm(
        total=1, desc=target.name, unit="B", unit_scale=True, leave=False, file=sys.stderr
    ) as bar:
        fetch = pooch.HTTPDownloader(progressbar=bar, timeout=TIMEOUT_SECONDS)
        try:
            # pooch writes to a temporary file, and keeps it only if the hash is right.
            pooch.retrieve(url, sha256, fname=target.name, path=target.parent, downloader=fetch)
        except (requests.ConnectionError, requests.Timeout) as error:
            raise NetworkError(f"{failed}: no answer from the server. {remedy}") from error
        except requests.exceptions.ChunkedEncodingError as error:
            raise CatalogUnavailableError(
                f"{failed}: the transfer broke off, so try again. {remedy}"
            ) from error
        except OSError as error:
            raise CatalogUnavailableError(f"{failed}: {error}. {remedy}") from error
        except ValueError as error:
            raise CatalogUnavailableError(
                f"{failed}: what arrived has the wrong SHA-256 hash and was discarded. {remedy}"
            ) from error
        finally:
            logger.disabled = was_disabled

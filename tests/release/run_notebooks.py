"""Run each release's notebooks, with its quick set, on today's package.

Usage: python tests/release/run_notebooks.py [--jobs N] [--output DIR]

The notebooks are stored beside this script without their outputs, so no git history is needed.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from seis_helpers.runner import cli


def run(release, output, jobs):
    folder = release / "notebooks"
    notebooks = sorted(folder.glob("*.ipynb"))
    words = ["run", *notebooks, "-f", folder / "parameters/quick.yml", "-j", jobs, "-o", output]
    if status := cli.main([str(word) for word in words]):
        return status
    # A table that the release wrote must still be written.
    tables = [path.relative_to(release / "results") for path in release.glob("results/*/*.csv")]
    if lost := [str(table) for table in tables if not (output / table).is_file()]:
        print(f"The notebooks of {release.name} no longer write {', '.join(lost)}.")
    return int(bool(lost))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("-j", "--jobs", default="2", metavar="N")
    parser.add_argument("-o", "--output", metavar="DIR", help="keep the results in this folder")
    args = parser.parse_args()
    releases = [path.parent for path in sorted(Path(__file__).parent.glob("*/notebooks"))]
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(args.output or scratch)
        return max(run(release, root / release.name, args.jobs) for release in releases)


if __name__ == "__main__":
    sys.exit(main())

"""Checks that QGIS stays at the edges of processing/.

A file reaches QGIS if it includes one of QGIS's headers at any depth, or if the precompiled header does.
At most half of the sources may, and none of the files that PLAIN names.
"""

import argparse
import re
import sys
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

# Patterns within processing/, in which * also spans folders.
PLAIN = [
    "input/*.h",
    "input/text/*",
    "input/time/*",
    "input/formats/*",
    "input/layout/*",
    "input/prepare/*",
    "input/readers/*",
    "report/*",
    "output/styles/style.h",
    "output/styles/qml.h",
    "output/files/*.h",
    "output/grid/grid.h",
    "output/grid/options.h",
    "output/tables/*.h",
    "output/rasters/*.h",
    "prediction/*.h",
    "prediction/observations/*",
    "prediction/model/*",
    "prediction/modelfile/*",
    "prediction/report/*",
    "explore/*",
    "cluster/*.h",
    "zones/*",
    "classify/*",
    "outliers/*",
    "design/*.h",
    "simulation/*",
]
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)
PRECOMPILED = re.compile(r"target_precompile_headers\(([^)]*)\)")
QGIS = re.compile(r"(?:.*/)?(?:qgs|qgis)\w*\.h")


@cache
def includes_of(file: Path) -> list[str]:
    text = file.read_text(encoding="utf-8")
    if file.name == "CMakeLists.txt":
        return re.findall(r"[\w./]+\.h\b", " ".join(PRECOMPILED.findall(text)))
    return INCLUDE.findall(text)


def way_to_qgis(root: Path, start: Path) -> list[str]:
    """The shortest chain of includes from a file to a header of QGIS; empty if there is none."""
    ways: dict[Path, list[str]] = {start: []}
    files = [start]
    for file in files:
        for name in includes_of(file):
            places = (file.parent / name, root / name)
            own = next((place.resolve() for place in places if place.is_file()), None)
            if own is None and QGIS.fullmatch(name):
                return [*ways[file], name]
            if own is not None and own not in ways:
                ways[own] = [*ways[file], name]
                files.append(own)
    return []


def survey(root: Path) -> dict[str, list[str]]:
    """Each file of processing/, with its way to QGIS."""
    top = root / "processing"
    lists = top / "CMakeLists.txt"
    forced = way_to_qgis(root, lists) if lists.is_file() else []
    if forced:
        forced.insert(0, "the precompiled header")
    return {file.relative_to(top).as_posix(): way_to_qgis(root, file) or forced
            for file in sorted(top.rglob("*")) if file.suffix in (".h", ".cpp")}


def tally(ways: dict[str, list[str]]) -> tuple[int, int]:
    """How many sources reach QGIS, and how many there are."""
    sources = [way for name, way in ways.items() if name.endswith(".cpp")]
    return sum(map(bool, sources)), len(sources)


def problems(ways: dict[str, list[str]]) -> Iterator[str]:
    for name, way in ways.items():
        if way and any(fnmatchcase(name, pattern) for pattern in PLAIN):
            yield f"processing/{name}: must stay plain, but includes {' -> '.join(way)}"
    reaching, total = tally(ways)
    if 2 * reaching > total:
        yield f"processing/: {reaching} of {total} sources reach QGIS, and at most half may"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", nargs="?", type=Path, default=Path(__file__).parent.parent)
    parser.add_argument("--count", action="store_true", help="also print how many sources reach QGIS")
    arguments = parser.parse_args()
    ways = survey(arguments.root.resolve())
    if arguments.count:
        print("{} of {} sources reach QGIS".format(*tally(ways)))
    found = list(problems(ways))
    for problem in found:
        print(problem)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())

"""Checks that includes point one way: each folder may use itself and those before it in ORDER.

Prints each include that runs against the order, and each source in a folder that the order lacks. A released
path that only forwards to a header's present place is outside the order, and is for other programs alone.
"""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder, which does not cover its sub-folders, or a single file.
ORDER = [
    "engine/core",
    "engine/kernels",
    "engine/space",
    "engine/curves",
    "engine/variogram",
    "engine/solver",
    "engine/kriging",
    "engine/drift",
    "engine/filling",
    "engine/robust",
    "engine/model",
    "engine/laws",
    "engine/prediction",
    "engine/validation",
    "engine/fitting",
    "engine/support",
    "engine/simulation",
    "engine/indices",
    "engine/design",
    "engine/cluster",
    "engine/zoning",
    "engine/classification",
    "engine/screening",
    "engine/diagnostics",
    "engine",
    "processing/common",
    "processing/input/data",
    "processing/input/text",
    "processing/input/time",
    "processing/input/table",
    "processing/input/formats",
    "processing/input/sources",
    "processing/input/layout",
    "processing/input/prepare",
    "processing/input/raster",
    "processing/input/terrain",
    "processing/input/readers",
    "processing/report",
    "processing/report/sections",
    "processing/output/styles",
    "processing/output/files",
    "processing/output/grid",
    "processing/output/tables",
    "processing/output/rasters",
    "processing/prediction/observations",
    "processing/prediction/model",
    "processing/prediction/modelfile",
    "processing/prediction/outputs",
    "processing/prediction/report",
    "processing/prediction",
    "processing/indices",
    "processing/explore",
    "processing/cluster",
    "processing/zones",
    "processing/classify",
    "processing/outliers",
    "processing/design",
    "processing/simulation",
    "processing/parameters",
    "processing/adapter",
    "processing/algorithms",
    "processing",
    "plugin/compat.h",
    "plugin/showwatcher.h",
    "plugin/time",
    "plugin/viewer",
    "plugin",
]
TOPS = ("engine", "processing", "plugin")
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def forwards(file: Path) -> bool:
    return file.is_file() and file.read_text(encoding="utf-8").startswith("// A released path")


def rank(file: Path) -> int | None:
    """The place in ORDER of a file, given from the root."""
    for entry in (file.as_posix(), file.parent.as_posix()):
        if entry in ORDER:
            return ORDER.index(entry)
    return None


def resolve(root: Path, source: Path, name: str) -> Path | None:
    """The project's file that an include names, from the root; None for another library's."""
    beside = (root / source.parent / name).resolve()
    if beside.is_file() and beside.is_relative_to(root):
        return beside.relative_to(root)
    target = Path(re.sub("^curvekrige/", "engine/", name))
    return target if target.parts[0] in (*TOPS, "tests", "benchmarks") else None


def problems(root: Path) -> Iterator[str]:
    for file in sorted(path for top in TOPS for path in (root / top).rglob("*")):
        if file.suffix not in (".h", ".cpp") or forwards(file):
            continue
        source = file.relative_to(root)
        own = rank(source)
        if own is None:
            yield f"{source}: its folder is not in ORDER of scripts/includes.py"
            continue
        for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
            match = INCLUDE.match(line)
            target = resolve(root, source, match[1]) if match else None
            if target is None:
                continue
            other = rank(target)
            if forwards(root / target):
                yield f"{source}:{number}: {target} only forwards, so include the header that it names"
            elif other is None or other > own:
                yield f"{source}:{number}: {ORDER[own]} may not include {target}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", nargs="?", type=Path, default=Path(__file__).parent.parent)
    found = list(problems(parser.parse_args().root.resolve()))
    for problem in found:
        print(problem)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/python3
"""Fails unless the built provider still offers every name of a release.

The JSON file lists, by algorithm, the names of its parameters and outputs, and its choices as NAME=word.
"""
import argparse
import ctypes
import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication


def names_of(algorithm: Any) -> set[str]:
    parameters = algorithm.parameterDefinitions()
    names = {item.name() for item in [*parameters, *algorithm.outputDefinitions()]}
    return names | {f"{p.name()}={word}" for p in parameters if p.type() == "enum" for word in p.options()}


def offered() -> dict[str, set[str]]:
    build = Path(os.environ.get("CURVEKRIGE_BUILD", Path(__file__).resolve().parent.parent / "build"))
    library = build / "plugins/curvekrige/builds/local/libcurvekrige.so"
    if not library.exists():
        sys.exit("The plugin is not built yet. Run scripts/build.")
    with tempfile.TemporaryDirectory() as profile:
        os.environ.update(QT_QPA_PLATFORM="offscreen", XDG_RUNTIME_DIR=profile)
        application = QgsApplication([], True, profile)
        ctypes.PyDLL(str(library)).curvekrigeAddProvider()
        algorithms = application.processingRegistry().providerById("curvekrige").algorithms()
        names = {algorithm.name(): names_of(algorithm) for algorithm in algorithms}
        application.exitQgis()
    return names


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", type=Path)
    released: dict[str, list[str]] = json.loads(parser.parse_args().names.read_text("utf-8"))
    now = offered()
    lost = [f"The algorithm {algorithm} is gone." for algorithm in released if algorithm not in now]
    lost += [f"{algorithm} no longer offers {name}." for algorithm, names in released.items()
             if algorithm in now for name in names if name not in now[algorithm]]
    if lost:
        sys.exit("\n".join(lost))
    print(f"interface: all {sum(map(len, released.values()))} released names are offered")


if __name__ == "__main__":
    main()

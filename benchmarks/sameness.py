"""Whether two builds give the same outputs, bit for bit, and how their times and memory compare.

`record FOLDER [JOB ...]` runs the jobs of samenessjobs.py, and keeps a folder for each.
`compare FOLDER FOLDER [JOB ...]` names what differs, and exits with 1 if anything does. It leaves out only
the folders' own paths, time stamps, random ids in styles and the progress bar. Record both on one machine,
since the last digits depend on the processor.
"""
import argparse
import json
import re
import shutil
import sqlite3
import struct
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing
from io import BytesIO
from itertools import compress
from os.path import commonprefix
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from osgeo import gdal

from common import ROOT, print_table, timed
from samenessjobs import JOBS, Lines, ModelOf, Output, Raster, Table

RUNS = "runs.json"
MODEL_HEADER = 44  # bytes, of which the first 12 are the signature and the version
MOST_SHOWN = 8
NUMBER = re.compile(r"-?\d+\.?\d*(?:[eE][-+]?\d+)?")
UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
STAMPS = ("last_change", "update_time", "timestamp")
TICKS = [str(tick * 10 // 4) if tick % 4 == 0 else "." for tick in range(40)] + ["100 - done.\n"]

# What a file holds, by the names of its parts. Each is an array or a list of lines.
Parts = dict[str, Any]


def without_progress(output: str) -> list[str]:
    """qgis_process puts the next ticks of its progress bar in front of a message."""
    lines, ticks = [], list(TICKS)
    for line in output.splitlines(keepends=True):
        while ticks and line.startswith(ticks[0]):
            line = line.removeprefix(ticks.pop(0))
        lines += line.splitlines()
    return [line for line in lines if line]


def argument(name: str, value: object, folder: Path) -> object:
    if isinstance(value, (Table, Raster, Lines)):
        return value.write(folder / name.lower())
    if isinstance(value, Output):
        return folder / (name.lower() + value.suffix)
    return folder.parent / value.job / "output_model.ckm" if isinstance(value, ModelOf) else value


def record_job(name: str, root: Path) -> None:
    job, folder = JOBS[name], root / name
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    words = [f"{key}={argument(key, value, folder)}" for key, value in job.parameters.items()]
    command = [f"curvekrige:{job.algorithm}", "--", *words]
    # The JSON reply would part the warnings from the other messages, and so lose their order.
    run = timed(["sh", "-c", 'exec "$@" 2>&1', "sh", ROOT / "scripts/process", "run", *command])
    log, _, results = run.output.rpartition("----------------\nResults\n----------------\n")
    kept = {"command": command, "status": 0, "log": without_progress(log),
            "results": dict(line.split(":\t", 1) for line in results.splitlines() if ":\t" in line),
            "seconds": run.seconds, "cpu_seconds": run.cpu_seconds, "megabytes": run.megabytes}
    (folder / RUNS).write_text(json.dumps({"paths": [str(root)], "runs": [kept]}, indent=1))
    print(f"{name}: {run.seconds:.1f} s, {run.megabytes:.0f} MB", flush=True)


def record(root: Path, names: Sequence[str]) -> None:
    """A job that reads a saved model brings along the job that saves it."""
    sources = [JOBS[name].parameters["INPUT"] for name in names]
    wanted = {*names, *(source.job for source in sources if isinstance(source, ModelOf))}
    for name in JOBS:
        if name in wanted:
            record_job(name, root)


def read_cbor(file: BytesIO) -> Any:
    """Reads the part of CBOR that Qt writes for a saved model."""
    major, size = divmod(file.read(1)[0], 32)
    extra = file.read(1 << (size - 24)) if size >= 24 else b""
    if major == 7:
        if size >= 25:
            return struct.unpack(">" + "efd"[size - 25], extra)[0]
        return {20: False, 21: True}.get(size)
    size = int.from_bytes(extra, "big") if extra else size
    if major in (0, 1):
        return -1 - size if major else size
    if major in (2, 3):
        return file.read(size) if major == 2 else file.read(size).decode()
    if major == 4:
        return [read_cbor(file) for _ in range(size)]
    return dict((read_cbor(file), read_cbor(file)) for _ in range(size))


def is_matrix(item: Any) -> bool:
    return (isinstance(item, list) and len(item) == 3 and isinstance(item[0], int)
            and isinstance(item[2], (bytes, dict)))


def read_matrix(item: Any, observed: Any = None) -> Any:
    """See docs/model-file.md."""
    rows, columns, body = item
    if isinstance(body, bytes):
        return np.frombuffer(body, "<f8").reshape(columns, rows).T
    planes = [np.frombuffer(zlib.decompress(plane[4:]), np.uint8) for plane in body["planes"]]
    bits = np.column_stack(planes).view("<u8").reshape(columns, rows).T
    if (shifts := read_matrix(body["shifts"])).size:
        bits = np.where(np.isfinite(observed), bits ^ (observed - shifts.T).view("<u8"), bits)
    return bits.view("<f8") / body["factor"] if body["factor"] > 0 else bits.view("<f8")


def model_parts(data: bytes) -> Parts:
    body = read_cbor(BytesIO(data[MODEL_HEADER:]))
    observed = read_matrix(body["observed"])

    def leaves(name: str, item: Any) -> Iterator[tuple[str, Any]]:
        if is_matrix(item):
            yield name, read_matrix(item, observed)
        elif item and isinstance(item, (dict, list)):
            for key, part in item.items() if isinstance(item, dict) else enumerate(item):
                yield from leaves(f"{name}/{key}", part)
        else:
            yield name, [repr(item)]

    return {"version": [data[:12].hex()], **dict(leaves("", body))}


def raster_parts(path: Path) -> Parts:
    raster = gdal.Open(str(path))
    about = gdal.Info(raster, format="json", allMetadata=True)
    del about["description"], about["files"]
    about["metadata"].pop("DERIVED_SUBDATASETS", None)
    return {"cells": raster.ReadAsArray(), "metadata": json.dumps(about, indent=0).splitlines()}


def style_lines(text: str) -> Iterator[str]:
    """Qt writes attributes in any order, also in those that hold XML, and QGIS gives symbols random ids."""
    for element in ElementTree.fromstring(UUID.sub("ID", text)).iter():
        yield f"{element.tag} with {len(element)} children: {(element.text or '').strip()}"
        for name, value in sorted(element.attrib.items()):
            yield from style_lines(value) if value.startswith("<symbol") else [f"{name}={value}"]


def package_parts(path: Path) -> Parts:
    """The tables of a GeoPackage, without the times at which they were written."""
    parts = {}
    with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as package:
        for name, schema in package.execute("SELECT name, sql FROM sqlite_master WHERE type = 'table'"):
            rows = package.execute(f'SELECT * FROM "{name}"')
            kept = [column[0] not in STAMPS for column in rows.description]
            parts[name] = [schema, *(repr(list(compress(row, kept))) for row in rows)]
    return parts


def run_parts(data: bytes) -> Parts:
    parts = {}
    for number, run in enumerate(json.loads(data)["runs"], 1):
        parts[f"run {number}, status"] = [str(run["status"])]
        parts[f"run {number}, log"] = run["log"]
        parts |= {f"run {number}, {name}": [str(value)] for name, value in run["results"].items()}
    return parts


def parts_of(path: Path, own_paths: Sequence[str]) -> Parts:
    data = path.read_bytes()
    if path.name == RUNS:
        parts = run_parts(data)
    elif path.suffix == ".ckm":
        parts = model_parts(data)
    elif path.suffix == ".tif":
        parts = raster_parts(path)
    elif path.suffix == ".gpkg":
        parts = package_parts(path)
    elif path.suffix == ".qml":
        parts = {"style": list(style_lines(data.decode()))}
    else:
        parts = {"text": data.decode(errors="surrogateescape").split("\n")}
    own = re.compile("|".join(map(re.escape, sorted(own_paths, key=len, reverse=True))))
    return {name: [own.sub("FOLDER", line) for line in part] if isinstance(part, list) else part
            for name, part in parts.items()}


def array_difference(first: Any, second: Any) -> str:
    if (first.shape, first.dtype) != (second.shape, second.dtype):
        return f"{first.shape} of {first.dtype} became {second.shape} of {second.dtype}"
    bits = f"u{first.itemsize}"
    differs = first.view(bits) != second.view(bits)
    if not differs.any():
        return ""
    old, new = first[differs].astype(float), second[differs].astype(float)
    finite = np.isfinite(old) & np.isfinite(new)
    steps, sizes = np.abs(old[finite] - new[finite]), np.maximum(np.abs(old), np.abs(new))[finite]
    return (f"{differs.sum()} of {differs.size} numbers, by up to {steps.max(initial=0):.3g} "
            f"({(steps / np.maximum(sizes, 1e-300)).max(initial=0):.3g} of the value)"
            + ("" if finite.all() else f", and {(~finite).sum()} of them are not finite in both"))


def text_difference(first: list[str], second: list[str]) -> str:
    if first == second:
        return ""
    old, new = "\n".join(first), "\n".join(second)
    amount = ""
    if NUMBER.sub("0", old) == NUMBER.sub("0", new):
        amount = array_difference(np.array(NUMBER.findall(old), float), np.array(NUMBER.findall(new), float))
    if len(first) != len(second):
        amount = f"{len(first)} lines became {len(second)}"
    start = len(commonprefix([old, new]))
    line, shown = old.count("\n", 0, start) + 1, max(old.rfind("\n", 0, start) + 1, start - 50)
    before, after = (text[shown:start + 50].partition("\n")[0] for text in (old, new))
    return f"{amount or 'the words'}; first on line {line}, where {before!r} became {after!r}"


def part_difference(first: Any, second: Any) -> str:
    if first is None or second is None:
        return f"only in the {'second' if first is None else 'first'}"
    if type(first) is not type(second):
        return "of another kind"
    return text_difference(first, second) if isinstance(first, list) else array_difference(first, second)


def differences(folders: Sequence[Path], kept: Sequence[Any]) -> Iterator[str]:
    files = [{path.relative_to(folder): path for path in folder.rglob("*") if path.is_file()}
             for folder in folders]
    for name in sorted({*files[0], *files[1]}):
        if name not in files[0] or name not in files[1]:
            yield f"{name}: {part_difference(files[0].get(name), files[1].get(name))}"
        elif files[0][name].read_bytes() != files[1][name].read_bytes():
            first, second = (parts_of(own[name], about["paths"]) for own, about in zip(files, kept))
            found = [f"{name}, {part}: {difference}" for part in first | second
                     if (difference := part_difference(first.get(part), second.get(part)))]
            yield from found[:MOST_SHOWN]
            if len(found) > MOST_SHOWN:
                yield f"{name}: {len(found) - MOST_SHOWN} more parts"


def costs(runs: Sequence[Any]) -> list[float]:
    return [sum(run["seconds"] for run in runs), sum(run["cpu_seconds"] for run in runs),
            max((run["megabytes"] for run in runs), default=0)]


def cost_row(name: str, first: Sequence[Any], second: Sequence[Any]) -> list[str]:
    return [name, *(f"{old:.1f} → {new:.1f} ({new / max(old, 1e-9):.2f}×)"
                    for old, new in zip(costs(first), costs(second)))]


def compare(roots: Sequence[Path], names: Sequence[str]) -> bool:
    """A job that only one of the folders has is a difference."""
    names = names or sorted({path.parent.name for root in roots for path in root.glob(f"*/{RUNS}")})
    if not names:
        raise SystemExit("Neither folder holds a recorded job.")
    rows, found = [], {}
    runs: tuple[list[Any], list[Any]] = [], []
    for name in names:
        if lacking := [str(root) for root in roots if not (root / name / RUNS).exists()]:
            found[name] = [f"{RUNS}: not recorded in {' or '.join(lacking)}"]
            continue
        kept = [json.loads((root / name / RUNS).read_text()) for root in roots]
        found[name] = list(differences([root / name for root in roots], kept))
        rows.append(cost_row(name, kept[0]["runs"], kept[1]["runs"]))
        for all_runs, about in zip(runs, kept):
            all_runs += about["runs"]
    print_table(["Job", "Seconds", "Processor seconds", "Peak memory, MB"], [*rows, cost_row("All", *runs)])
    for name, lines in found.items():
        for line in lines:
            print(f"{name}/{line}")
    differing = sum(map(bool, found.values()))
    print(f"{len(names) - differing} of {len(names)} jobs are the same.")
    return differing == 0


if __name__ == "__main__":
    gdal.UseExceptions()
    parser = argparse.ArgumentParser(description=__doc__)
    actions = parser.add_subparsers(dest="action", required=True)
    for action, count in ("record", 1), ("compare", 2):
        own_parser = actions.add_parser(action)
        own_parser.add_argument("folders", nargs=count, metavar="FOLDER", type=Path)
        own_parser.add_argument("jobs", nargs="*", metavar="JOB", help="by default, all")
    arguments = parser.parse_args()
    resolved = [folder.resolve() for folder in arguments.folders]
    if arguments.action == "compare":
        raise SystemExit(0 if compare(resolved, arguments.jobs) else 1)
    if unknown := set(arguments.jobs) - set(JOBS):
        parser.error(f"There is no job {', '.join(sorted(unknown))}. The jobs are {', '.join(JOBS)}.")
    record(resolved[0], arguments.jobs or list(JOBS))

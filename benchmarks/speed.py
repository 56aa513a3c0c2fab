"""Times whole runs beside gstat, SAGA and the floor. docs/performance.md holds the figures."""
import json
import os
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from common import ROOT, SIDE, Timing, hardware, print_table, process, timed, write_stations

CELLS = 1_000_000
NUGGET, SILL, SCALE = 13, 200, 100_000
PEER_ROWS = (10, 110)  # A peer maps two strips of one slice. Their times give its set-up and its cost a cell.


@dataclass
class Job:
    name: str
    stations: int
    slices: int
    neighbours: int


JOBS = [Job("regional", 400, 52, 0), Job("continental", 4500, 60, 32), Job("dense", 100_000, 52, 32)]


def parameters_of(job: Job, folder: Path, outputs: Path, defaults: bool,
                  cells: int = CELLS) -> dict[str, object]:
    parameters: dict[str, object] = {
        "INPUT": folder / f"{job.name}.csv", "EXTENT": f"0,{SIDE},0,{SIDE}", "PIXEL_SIZE": SIDE / cells**0.5,
        "OUTPUT": outputs / "values.tif", "OUTPUT_VARIANCE": outputs / "variance.tif"}
    if defaults:
        parameters["OUTPUT_SD"] = outputs / "sd.tif"
    else:
        parameters |= {"VARIOGRAM": f"{NUGGET} Nug + {SILL} Exp({SCALE})", "NEIGHBOURS": job.neighbours}
    return parameters


def ours(job: Job, folder: Path, defaults: bool = False, cells: int = CELLS, repeats: int = 3) -> Timing:
    return process("krige", parameters_of(job, folder, folder, defaults, cells), repeats)


def scaled(job: Job, seconds: list[float]) -> float:
    """From the two strips to the whole grid and all slices."""
    per_row = (seconds[1] - seconds[0]) / (PEER_ROWS[1] - PEER_ROWS[0])
    return job.slices * (seconds[0] + per_row * (1000 - PEER_ROWS[0]))


def gstat(job: Job, folder: Path, rows: int) -> Timing:
    run = timed(["Rscript", ROOT / "benchmarks/gstat_speed.R", folder / f"{job.name}.csv",
                 *map(str, (rows, job.neighbours, NUGGET, SILL, SCALE))])
    run.seconds = float(run.output)
    return run


def saga(job: Job, folder: Path, rows: int) -> Timing:
    points = folder / f"{job.name}.shp"
    if not points.exists():
        timed(["ogr2ogr", points, folder / f"{job.name}.csv", "-select", "t001", "-oo", "X_POSSIBLE_NAMES=x",
               "-oo", "Y_POSSIBLE_NAMES=y", "-oo", "AUTODETECT_TYPE=YES"])
    options = {
        "POINTS": points, "FIELD": "t001",
        "PREDICTION": folder / "saga.sgrd", "VARIANCE": folder / "error.sgrd",
        "TARGET_USER_SIZE": 1000, "TARGET_USER_XMIN": 500, "TARGET_USER_XMAX": 999_500,
        "TARGET_USER_YMIN": 501_500, "TARGET_USER_YMAX": 500_500 + 1000 * rows,
        "VAR_MODEL": f"{NUGGET}+{SILL}*(1-exp(-x/{SCALE}))", "VAR_NSKIP": 1 + job.stations // 1000}
    if job.neighbours:
        options |= {"SEARCH_POINTS_ALL": 0, "SEARCH_POINTS_MAX": job.neighbours}
    return timed(["saga_cmd", "-f=q", "statistics_kriging", "0", *(f"-{k}={v}" for k, v in options.items())])


def product_rates() -> dict[str, float]:
    program = Path(os.environ.get("CURVEKRIGE_BUILD", ROOT / "build")) / "benchmarks/kernel_benchmarks"
    runs = json.loads(timed([program, "--benchmark_format=json"]).output)["benchmarks"]
    return {run["name"].split("/")[0]: run["flops"] / run["threads"] for run in runs}


def operations(job: Job) -> float:
    """Of the products that give a cell its slices and its variance."""
    used = job.neighbours or job.stations
    return float(CELLS * (2 * used * job.slices + used**2))


def seconds_to_write(job: Job, folder: Path) -> float:
    band, start = bytes(4 * CELLS), time.perf_counter()
    with (folder / "bytes").open("wb") as file:
        for _ in range(job.slices + 1):
            file.write(band)
        os.fsync(file.fileno())
    return time.perf_counter() - start


def compare(folder: Path) -> None:
    tiny = write_stations(folder / "tiny.csv", 5, 2)
    start_up = process("krige", {"INPUT": tiny, "VARIOGRAM": "1 Exp(1000)"}, 3).seconds
    rates = product_rates()
    print(f"On {hardware()}. Start-up takes {start_up:.1f} s. Matrix products run at "
          f"{rates['engine'] / 1e9:.0f} GFLOP/s, and at {rates['eigen'] / 1e9:.0f} with plain Eigen.\n")
    rows = []
    for job in JOBS:
        write_stations(folder / f"{job.name}.csv", job.stations, job.slices)
        given, defaults = ours(job, folder), ours(job, folder, defaults=True)
        floor = start_up + operations(job) / rates["engine"] + seconds_to_write(job, folder)
        row = [job.name, f"{given.seconds:.1f} s, {given.megabytes:.0f} MB", f"{floor:.1f} s"]
        for peer in (gstat, saga):
            runs = [peer(job, folder, strip) for strip in PEER_ROWS]
            whole = scaled(job, [run.seconds for run in runs])
            row.append(f"{whole:,.0f} s ({whole / given.seconds:,.0f}×), {runs[1].megabytes:.0f} MB")
        rows.append([*row, f"{defaults.seconds:.1f} s ({defaults.seconds / given.seconds:.1f}×), "
                           f"{defaults.megabytes:.0f} MB"])
    print_table(["Job", "CurveKrige", "Floor", "gstat, scaled", "SAGA, scaled", "On defaults"], rows)


def growth(folder: Path) -> None:
    tenth, small = Job("tenth", 10_000, 52, 32), Job("small", 300, 60, 0)
    for job in (tenth, small):
        write_stations(folder / f"{job.name}.csv", job.stations, job.slices)
    runs = {
        "dense, with 10,000 stations": ours(tenth, folder),
        "dense, with 10,000 stations, on defaults": ours(tenth, folder, defaults=True),
        "continental, with ten times the cells": ours(JOBS[1], folder, cells=10 * CELLS, repeats=1),
        "the automatic fit alone, 300 × 60": process("krige", {"INPUT": folder / "small.csv"}, 3),
        "the automatic fit alone, 10,000 × 52": process("krige", {"INPUT": folder / "tenth.csv"}, 3),
        "the automatic fit alone, 100,000 × 52": process("krige", {"INPUT": folder / "dense.csv"}, 3)}
    print_table(["Run", "Seconds", "MB"],
                [[name, f"{run.seconds:.1f}", f"{run.megabytes:.0f}"] for name, run in runs.items()])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        compare(Path(scratch))
        growth(Path(scratch))

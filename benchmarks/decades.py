"""Times long daily records beside the NumPy script dualweights.py. docs/performance.md holds the figures."""
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from common import ROOT, SIDE, Timing, hardware, print_table, process, timed

VARIOGRAM = "0.25 Nug + 4 Exp(100000)"
JOBS = {"decade": (500, 3653, 400), "dense": (3000, 3653, 400), "fifty": (500, 18_262, 200)}


def waves(random: Any, xy: Any, count: int, scale: float) -> Any:
    """Columns whose sums with independent normal weights have an exponential covariance."""
    frequencies = random.normal(size=(2, count)) / np.abs(random.normal(size=count)) / scale
    return np.sqrt(2 / count) * np.cos(xy @ frequencies + random.uniform(0, 2 * np.pi, count))


def elevation(xy: Any) -> Any:
    random = np.random.default_rng(2)
    return 400 * np.exp(0.7 * waves(random, xy, 100, SIDE / 8) @ random.normal(size=100))


def write_job(folder: Path, stations: int, days: int, side: int) -> dict[str, object]:
    """Daily temperatures with a lapse rate. Late starts, outages and single days leave a quarter missing."""
    random, size = np.random.default_rng(1), SIDE / side
    row, column = np.mgrid[:side, :side].reshape(2, -1)
    raster = gdal.GetDriverByName("GTiff").Create(str(folder / "elevation.tif"), side, side, 1, gdal.GDT_Float32)
    raster.SetGeoTransform((0, size, 0, SIDE, 0, -size))
    heights = elevation(np.column_stack([(column + 0.5) * size, SIDE - (row + 0.5) * size])).reshape(side, side)
    raster.WriteArray(heights)
    raster.FlushCache()

    xy, day = random.uniform(0, SIDE, (stations, 2)), np.arange(days)
    weather = random.normal(size=(days, 1000))
    for k in range(1, days):
        weather[k] = 0.8 * weather[k - 1] + 0.6 * weather[k]
    at_stations = heights[((SIDE - xy[:, 1]) // size).astype(int), (xy[:, 0] // size).astype(int)]
    values = 15 - 10 * np.cos(2 * np.pi * day / 365.25) - 0.0065 * at_stations[:, None]
    values += 2 * waves(random, xy, 1000, SIDE / 10) @ weather.T + random.normal(0, 0.5, (stations, days))
    starts, outages = days * random.uniform(-0.6, 0.6, (stations, 1)), random.uniform(0, days, (stations, 1))
    values[(day < starts) | (abs(day - outages) < days / 25) | (random.uniform(size=values.shape) < 0.05)] = np.nan
    header = "id,x,y," + ",".join((np.datetime64("1975-01-01") + day).astype(str))
    np.savetxt(folder / "stations.csv", np.column_stack([np.arange(stations), xy, values]),
               "S%d" + ",%.1f" * (2 + days), header=header, comments="")
    return {"INPUT": folder / "stations.csv", "DRIFT_RASTERS": folder / "elevation.tif"}


def median(runs: list[Timing]) -> Timing:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def compare(name: str, folder: Path, repeats: int) -> list[str]:
    job, output = write_job(folder, *JOBS[name]), folder / "map.tif"
    mapped = job | {"TEMPLATE": folder / "elevation.tif", "OUTPUT": output}
    script = [sys.executable, ROOT / "benchmarks/dualweights.py", folder / "stations.csv", folder / "elevation.tif"]
    runs: list[list[Timing]] = [[], [], []]
    for _ in range(repeats):
        for kind, times in enumerate(runs):
            output.unlink(missing_ok=True)
            times.append(timed([*script, output]) if kind == 0 else
                         process("ked", mapped | ({"VARIOGRAM": VARIOGRAM} if kind == 1 else {})))
    output.unlink()
    peer, given, defaults = map(median, runs)
    fit = process("ked", job | {"OUTPUT_MODEL": folder / "fit.ckm"})
    return ["{:,} × {:,}, {}²".format(*JOBS[name]), f"{peer.seconds:.1f} s, {peer.megabytes:,.0f} MB",
            *(f"{run.seconds:.1f} s ({run.seconds / peer.seconds:.2f}×), {run.megabytes:,.0f} MB"
              for run in (given, defaults)),
            f"{fit.seconds:.1f} s, {fit.megabytes:,.0f} MB", f"{(folder / 'fit.ckm').stat().st_size / 1e6:.0f} MB"]


def areas(folder: Path) -> None:
    job, side = write_job(folder, 500, 365, 400), SIDE / 32
    turns = np.linspace(0, 2 * np.pi, 41)
    ring = side / 2 * (1 + 0.2 * np.sin(5 * turns))[:, None] * np.column_stack([np.cos(turns), np.sin(turns)])
    polygons = [", ".join(f"{x:.0f} {y:.0f}" for x, y in ring + side * (np.array(divmod(k, 32)) + 0.7))
                for k in range(1000)]
    (folder / "areas.csv").write_text("name,wkt\n" + "".join(f'a{k},"POLYGON(({text}))"\n' for k, text in enumerate(polygons)))
    fit = process("ked", job, 3)
    whole = process("ked", job | {"AREAS": folder / "areas.csv", "OUTPUT_AREAS": folder / "means.csv"}, 3)
    print(f"The means of 1,000 polygons, from 500 stations on 365 days, take {whole.seconds - fit.seconds:.1f} s "
          "beyond the fit.")


if __name__ == "__main__":
    names = sys.argv[1:] or [*JOBS, "areas"]
    with tempfile.TemporaryDirectory() as scratch:
        print(hardware())
        print_table(["Stations × days, cells", "NumPy", "Given variogram", "Defaults", "The fit alone", "Model"],
                    [compare(name, Path(scratch), 3 if name == "decade" else 1) for name in names if name in JOBS])
        if "areas" in names:
            areas(Path(scratch))

"""Times long daily records beside the NumPy script dualweights.py. docs/performance.md holds the figures."""
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from common import ROOT, SIDE, arguments, hardware, in_turn, print_table, process, write_stations

VARIOGRAM = "0.25 Nug + 4 Exp(100000)"
JOBS = {"decade": (500, 3653, 400), "dense": (3000, 3653, 400), "fifty": (500, 18_262, 200)}
FORMATS: list[tuple[str, dict[str, object]]] = [
    ("map.tif", {}), ("map.tif", {"COMPRESSION": "zstd"}), ("map.tif", {"PRECISION": 0.01}),
    ("map.tif", {"PRECISION": 0.01, "CLOUD_OPTIMIZED": "true"}), ("map.nc", {}),
    ("map.nc", {"PRECISION": 0.01}), ("map.zarr", {"PRECISION": 0.01})]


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
    terrain = folder / "elevation.tif"
    raster = gdal.GetDriverByName("GTiff").Create(str(terrain), side, side, 1, gdal.GDT_Float32)
    raster.SetGeoTransform((0, size, 0, SIDE, 0, -size))
    centres = np.column_stack([(column + 0.5) * size, SIDE - (row + 0.5) * size])
    heights = elevation(centres).reshape(side, side)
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
    single_days = random.uniform(size=values.shape) < 0.05
    values[(day < starts) | (abs(day - outages) < days / 25) | single_days] = np.nan
    header = "id,x,y," + ",".join((np.datetime64("1975-01-01") + day).astype(str))
    np.savetxt(folder / "stations.csv", np.column_stack([np.arange(stations), xy, values]),
               "S%d" + ",%.1f" * (2 + days), header=header, comments="")
    return {"INPUT": folder / "stations.csv", "DRIFT_RASTERS": terrain}


def command(algorithm: str, parameters: dict[str, object]) -> list[str | Path]:
    return [ROOT / "scripts/process", *arguments(algorithm, parameters)]


def compare(name: str, folder: Path) -> list[str]:
    job, outputs = write_job(folder, *JOBS[name]), folder / "outputs"
    mapped = job | {"TEMPLATE": folder / "elevation.tif", "OUTPUT": outputs / "map.tif"}
    script: list[str | Path] = [sys.executable, ROOT / "benchmarks/dualweights.py", folder / "stations.csv",
                                folder / "elevation.tif", outputs / "map.tif"]
    peer, given, defaults = in_turn(
        [script, command("ked", mapped | {"VARIOGRAM": VARIOGRAM}), command("ked", mapped)], outputs,
        1 if name == "dense" else 3)
    fit = process("ked", job | {"OUTPUT_MODEL": folder / "fit.ckm"})
    return ["{:,} × {:,}, {}²".format(*JOBS[name]), str(peer), given.beside(peer), defaults.beside(peer),
            str(fit), f"{(folder / 'fit.ckm').stat().st_size / 1e6:.0f} MB"]


def errors(folder: Path) -> None:
    """What standard errors and periods cost, beside the plain map of the same saved model."""
    job, model, outputs = write_job(folder, *JOBS["decade"]), folder / "decade.ckm", folder / "outputs"
    process("ked", job | {"OUTPUT_MODEL": model})
    plain = {"INPUT": model, "DRIFT_RASTERS": job["DRIFT_RASTERS"], "TEMPLATE": job["DRIFT_RASTERS"],
             "OUTPUT": outputs / "map.tif"}
    sd, months = {"OUTPUT_SD": outputs / "sd.tif"}, {"PERIODS": "month"}
    jobs = {"The plain map": plain, "With `OUTPUT_SD`": plain | sd, "`PERIODS=month`": plain | months,
            "`PERIODS=month`, with `OUTPUT_SD`": plain | months | sd}
    runs = in_turn([command("predict", parameters) for parameters in jobs.values()], outputs)
    print_table(["From the saved model", "Time and memory"],
                [[name, run.beside(runs[0])] for name, run in zip(jobs, runs)])


def areas(folder: Path) -> None:
    job, side = write_job(folder, 500, 365, 400), SIDE / 32
    turns = np.linspace(0, 2 * np.pi, 41)
    ring = side / 2 * (1 + 0.2 * np.sin(5 * turns))[:, None] * np.column_stack([np.cos(turns), np.sin(turns)])
    polygons = [", ".join(f"{x:.0f} {y:.0f}" for x, y in ring + side * (np.array(divmod(k, 32)) + 0.7))
                for k in range(1000)]
    rows = (f'a{k},"POLYGON(({text}))"\n' for k, text in enumerate(polygons))
    (folder / "areas.csv").write_text("name,wkt\n" + "".join(rows))
    fit = process("ked", job, 3)
    whole = process("ked", job | {"AREAS": folder / "areas.csv", "OUTPUT_AREAS": folder / "means.csv"}, 3)
    print(f"The means of 1,000 polygons, from 500 stations on 365 days, take "
          f"{whole.seconds - fit.seconds:.1f} s beyond the fit.")


def formats(folder: Path) -> None:
    """Maps a year of days from a saved model, so that writing is much of the time."""
    job, model = write_job(folder, 500, 365, 400), folder / "year.ckm"
    process("ked", job | {"OUTPUT_MODEL": model})
    grid = {"INPUT": model, "DRIFT_RASTERS": job["DRIFT_RASTERS"], "TEMPLATE": job["DRIFT_RASTERS"]}
    rows = []
    for name, options in FORMATS:
        with tempfile.TemporaryDirectory() as place:
            run = process("predict", grid | options | {"OUTPUT": Path(place) / name})
            size = sum(file.stat().st_size for file in Path(place).rglob("*") if file.is_file())
        stated = " ".join(f"`{key}={value}`" for key, value in options.items())
        rows.append([f"`{name}` {stated}".strip(), f"{run.seconds:.1f}", f"{size / 1e6:.0f}"])
    print_table(["Output", "Seconds", "MB"], rows)


def tomorrow(folder: Path) -> None:
    job, model = write_job(folder, *JOBS["decade"]), folder / "decade.ckm"
    process("ked", job | {"OUTPUT_MODEL": model})
    lines = [line.split(",") for line in (folder / "stations.csv").read_text().splitlines()[1:]]
    (folder / "today.csv").write_text("id,1985-01-01\n" + "".join(f"{row[0]},{row[-1]}\n" for row in lines))
    run = process("predict", {"INPUT": model, "OBSERVATIONS": folder / "today.csv",
                              "TEMPLATE": job["DRIFT_RASTERS"], "OUTPUT": folder / "today.tif"}, 3)
    tiny = write_stations(folder / "tiny.csv", 5, 2)
    start_up = process("krige", {"INPUT": tiny, "VARIOGRAM": "1 Exp(1000)"}, 3)
    print(f"A new day from a saved model takes {run.seconds:.1f} s, and start-up {start_up.seconds:.1f} s.")


if __name__ == "__main__":
    others = {"errors": errors, "areas": areas, "formats": formats, "tomorrow": tomorrow}
    names = sys.argv[1:] or [*JOBS, *others]
    with tempfile.TemporaryDirectory() as scratch:
        print(hardware())
        print_table(["Stations × days, cells", "NumPy", "Given variogram", "Defaults", "Fit alone", "Model"],
                    [compare(name, Path(scratch)) for name in names if name in JOBS])
        for name in names:
            if name in others:
                others[name](Path(scratch))

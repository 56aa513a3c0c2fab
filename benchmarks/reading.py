"""Times the reading of large CSV files, and of folders of many. docs/inputs.md holds the figures."""

import shutil
import tempfile
from pathlib import Path

import numpy as np

from common import hardware, print_table, process, write_stations

DAYS = 1000


def write_long(path: Path, rows: int) -> Path:
    """A row per station and day, in random order."""
    random = np.random.default_rng(1)
    stations = [f"S{k},{x:.0f},{y:.0f}" for k, (x, y) in enumerate(random.uniform(0, 1e6, (rows // DAYS, 2)))]
    days = (np.datetime64("2020-01-01") + np.arange(DAYS)).astype(str).tolist()
    with path.open("w") as file:
        file.write("station,x,y,date,value\n")
        for part in np.array_split(random.permutation(rows), 100):
            file.writelines(f"{stations[row // DAYS]},{days[row % DAYS]},{value:.2f}\n"
                            for row, value in zip(part.tolist(), random.normal(15, 5, len(part)).tolist()))
    return path


def write_folder(folder: Path, files: int) -> Path:
    """A file per station, each with ten years of three variables and their flags, laid out as NOAA's are."""
    random = np.random.default_rng(1)
    days = (np.datetime64("2010-01-01") + np.arange(3653)).astype(str).tolist()
    header = "STATION,DATE,LATITUDE,LONGITUDE,ELEVATION,NAME," + ",".join(
        f"{name},{name}_ATTRIBUTES" for name in ("PRCP", "TMAX", "TMIN"))
    records = ["".join(f'"@","{day}",$,"{a:5}",",,7,0700","{b:5}",",,7","{c:5}",",,7"\n'
                       for day, (a, b, c) in zip(days, random.integers(0, 400, (len(days), 3)).tolist()))
               for _ in range(20)]
    folder.mkdir(exist_ok=True)
    for k, (lat, lon) in enumerate(random.uniform((30, -120), (48, -75), (files, 2)).tolist()):
        place = f'"{lat:.4f}","{lon:.4f}","600","TOWN, NE US"'
        rows = records[k % 20].replace("@", f"USC{k:08}").replace("$", place)
        (folder / f"USC{k:08}.csv").write_text(f"{header}\n{rows}")
    return folder


def measure(name: str, path: Path, variable: str = "") -> list[str]:
    run = process("curves", {"INPUT": path} | ({"VARIABLE": variable} if variable else {}))
    size = sum(file.stat().st_size for file in (path.iterdir() if path.is_dir() else [path]))
    return [name, f"{size / 1e6:.0f}", f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}",
            f"{run.megabytes:.0f}"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "in.csv"
        results = [measure(f"Wide, {stations:,} × {slices:,}", write_stations(table, stations, slices))
                   for stations, slices in ((3, 3), (100_000, 52), (200, 20_000))]
        results += [measure(f"Long, {rows:,} shuffled rows", write_long(table, rows))
                    for rows in (2_500_000, 5_000_000, 10_000_000)]
        many = Path(folder) / "files"
        results += [measure(f"{files:,} files of 3,653 days", write_folder(many, files), "TMAX")
                    for files in (1250, 2500, 5000)]
        archive = Path(shutil.make_archive(str(many), "zip", many))
        results.append(measure("The same 5,000 in a ZIP", archive, "TMAX"))
    print(hardware())
    print_table(["Table", "File, MB", "Seconds", "CPU seconds", "Memory, MB"], results)

"""Times the reading of large wide and long CSV files. docs/inputs.md holds the figures."""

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


def measure(name: str, path: Path) -> list[str]:
    run = process("curves", {"INPUT": path})
    return [name, f"{path.stat().st_size / 1e6:.0f}", f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}",
            f"{run.megabytes:.0f}"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "in.csv"
        results = [measure(f"Wide, {stations:,} × {slices:,}", write_stations(table, stations, slices))
                   for stations, slices in ((3, 3), (100_000, 52), (200, 20_000))]
        results += [measure(f"Long, {rows:,} shuffled rows", write_long(table, rows))
                    for rows in (2_500_000, 5_000_000, 10_000_000)]
    print(hardware())
    print_table(["Table", "File, MB", "Seconds", "CPU seconds", "Memory, MB"], results)

"""Values that cover several slices, made from real records. docs/spans.md holds the figures.

Each file is a wide table with the fields station, lon and lat. Every third station of a daily record gives
one total from Saturday to Monday, and of an hourly record one mean a day.
"""
import argparse
import csv
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from common import print_table, process


def read_record(path: Path) -> tuple[list[list[str]], Any, Any]:
    """The stations' names and places, the times, and the values."""
    with path.open() as file:
        rows = list(csv.DictReader(file))
    names = [name for name in rows[0] if name[:4].isdigit()]
    given = np.array(names, "datetime64[s]")
    step = given[1] - given[0]
    times = np.arange(given[0], given[-1] + step, step)
    values = np.full((len(rows), len(times)), np.nan)
    values[:, (given - given[0]) // step] = [[float(row[name] or "nan") for name in names] for row in rows]
    return [[row["station"], row["lon"], row["lat"]] for row in rows], times, values


def filled(path: Path, places: list[list[str]], times: Any, spans: list[tuple[int, int, int, float]]) -> Any:
    """The value, lower and upper bound that `smooth` gives, each by station and time."""
    step = times[1] - times[0]
    with path.open("w") as file:
        file.write("station,lon,lat,start,end,value\n")
        for station, first, count, value in spans:
            file.write(f"{','.join(places[station])},{times[first]},{times[first] + count * step},{value}\n")
    output = path.with_name("filled.csv")
    process("smooth", {"INPUT": path, "BASIS": "none", "OUTPUT_FILLED": output})
    found = np.full((3, len(places), len(times)), np.nan)
    rows = {place[0]: k for k, place in enumerate(places)}
    with output.open() as file:
        for row in csv.DictReader(file):
            time = np.datetime64(row["time"][:19].replace("/", "-").replace(" ", "T"))
            found[:, rows[row["id"]], (time - times[0]) // step] = row["value"], row["lower"], row["upper"]
    return found


def trial(path: Path, scratch: Path) -> list[str]:
    places, times, values = read_record(path)
    is_daily = times[1] - times[0] == np.timedelta64(1, "D")
    days = times.astype("datetime64[D]")
    # Saturdays, or midnights.
    starts = np.flatnonzero(days.astype(int) % 7 == 2 if is_daily else times == days)
    count = 3 if is_daily else 24
    even = np.full(values.shape, np.nan)
    long = []
    for station in range(0, len(places), 3):
        for first in starts[starts + count <= len(times)]:
            part = values[station, first:first + count]
            if not np.isnan(part).any():
                even[station, first:first + count] = part.mean()
                long.append((station, first, count, part.sum() if is_daily else part.mean()))
    hidden = ~np.isnan(even)
    short = [(station, time, 1, values[station, time])
             for station, time in np.argwhere(~hidden & ~np.isnan(values))]
    shared = filled(scratch / "in.csv", places, times, short + long)[:, hidden]
    gaps = filled(scratch / "in.csv", places, times, short)[0, hidden]
    truth = values[hidden]
    errors = [f"{np.sqrt(np.mean((one - truth) ** 2)):.2f}" for one in (even[hidden], gaps, shared[0])]
    is_held = (shared[1] <= truth + 1e-6) & (truth <= shared[2] + 1e-6)
    return [f"{path.parent.name}/{path.name}", *errors, f"{is_held[even[hidden] > 0].mean():.0%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    with tempfile.TemporaryDirectory() as scratch:
        rows = [trial(path.resolve(), Path(scratch)) for path in parser.parse_args().files]
    print_table(["RMSE", "Even shares", "Filled as gaps", "Shared out", "90% intervals hold"], rows)


if __name__ == "__main__":
    main()

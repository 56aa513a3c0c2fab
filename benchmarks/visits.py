"""Wells that are each visited 30 times in 30 years, on days of their own. docs/gaps.md holds the figures."""
import csv
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from common import print_table, process

VISITS, DAYS, TARGETS, SIDE = 30, 10_957, 50, 100_000
NOISE = 0.2  # of a visit, in metres
START = np.datetime64("1990-01-01")


def level(xy: Any, day: Any) -> Any:
    """A water table in metres, with a season of about 3 m either way and a decline that varies."""
    x, y = xy[:, :1] / SIDE, xy[:, 1:] / SIDE
    season = (3 + np.sin(3 * x)) * np.sin(2 * np.pi * day / 365.25)
    return 50 + 10 * np.sin(4 * x) + 5 * np.cos(5 * y) + season - (1 + np.cos(4 * y)) * day / 7300


def measure(wells: int, folder: Path) -> list[object]:
    random = np.random.default_rng(1)
    targets = random.uniform(0.1 * SIDE, 0.9 * SIDE, (TARGETS, 2))
    xy, days = random.uniform(0, SIDE, (wells, 2)), random.integers(DAYS, size=(wells, VISITS))
    values = level(xy, days) + random.normal(0, NOISE, days.shape)
    (folder / "visits.csv").write_text("id,x,y,date,level\n" + "".join(
        f"W{i},{xy[i, 0]:.0f},{xy[i, 1]:.0f},{START + days[i, k]},{values[i, k]:.2f}\n"
        for i, k in np.ndindex(days.shape)))
    (folder / "targets.csv").write_text(
        "id,x,y\n" + "".join(f"T{i},{x},{y}\n" for i, (x, y) in enumerate(targets)))
    run = process("krige", {"INPUT": folder / "visits.csv", "TARGETS": folder / "targets.csv",
                            "SLICES": "2005-01-01:2005-12-01:1 month",
                            "OUTPUT_POINTS": folder / "points.csv"})
    rows = list(csv.DictReader((folder / "points.csv").read_text().splitlines()))
    months = np.arange("2005-01", "2006-01", dtype="datetime64[M]").astype("datetime64[D]")
    truth = level(targets, (months - START).astype(int)).ravel()
    value, lower, upper = (np.array([float(row[name]) for row in rows])
                           for name in ("value", "lower", "upper"))
    visits = truth + random.normal(0, NOISE, truth.shape)
    return [f"{wells:,}", f"{np.sqrt(np.mean((value - truth) ** 2)):.2f} m",
            f"{np.mean((lower <= visits) & (visits <= upper)):.0%}", f"{run.seconds:.0f} s",
            f"{run.megabytes:,.0f} MB"]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        print_table(["Wells", "RMSE", "New visits inside the 90% interval", "Time", "Memory"],
                    [measure(wells, Path(scratch)) for wells in (250, 450, 5000)])


if __name__ == "__main__":
    main()

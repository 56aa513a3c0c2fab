"""Monthly totals of simulated daily rain over catchments, with and without long gaps at the gauges.

docs/areas.md holds the figures.
"""
import csv
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from common import print_table, process

NETWORKS, GAUGES, SIDE, HALF, NODES = 20, 40, 100_000, 7000, 5
DAYS = np.arange("2021-01-01", "2023-01-01", dtype="datetime64[D]")
CENTRES = (np.mgrid[:4, :4].reshape(2, -1).T + 0.5) * SIDE / 4
CORNERS = HALF * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])


def rain_at(places: Any, random: Any) -> Any:
    """Dry on three days of five, and wetter in some places throughout."""
    distances = np.linalg.norm(places[:, None] - places, axis=2)

    def field(scale: float, count: int) -> Any:
        root = np.linalg.cholesky(np.exp(-distances / scale) + 1e-6 * np.eye(len(places)))
        return root @ random.normal(size=(len(places), count))

    weather = 0.7 * field(40_000, len(DAYS)) + 0.7 * random.normal(size=len(DAYS))
    return 8 * np.maximum(weather - 0.3, 0) ** 1.7 * np.exp(0.25 * field(30_000, 1))


def share_inside(seed: int, has_gaps: bool) -> float:
    random = np.random.default_rng(seed)
    gauges = random.uniform(0, SIDE, (GAUGES, 2))
    offsets = (np.mgrid[:NODES, :NODES].reshape(2, -1).T - (NODES - 1) / 2) * 2 * HALF / NODES
    rain = rain_at(np.vstack([gauges, *(centre + offsets for centre in CENTRES)]), random)
    months = np.unique(DAYS.astype("datetime64[M]"), return_inverse=True)[1]
    truth = (rain[GAUGES:].reshape(len(CENTRES), -1, len(DAYS)).mean(axis=1) @ np.eye(24)[months]).ravel()
    if has_gaps:
        for gauge, first in zip(range(0, GAUGES, 2), random.integers(438, size=GAUGES)):
            rain[gauge, first:first + 292] = np.nan
    with tempfile.TemporaryDirectory() as scratch:
        table, areas, totals = (Path(scratch) / name for name in ("gauges.csv", "areas.csv", "totals.csv"))
        np.savetxt(table, np.column_stack([np.arange(GAUGES), gauges, rain[:GAUGES]]),
                   "S%d" + ",%.2f" * (2 + len(DAYS)), comments="",
                   header="id,x,y," + ",".join(DAYS.astype(str)))
        rings = [", ".join(f"{x} {y}" for x, y in centre + CORNERS) for centre in CENTRES]
        areas.write_text("name,wkt\n" + "".join(
            f'a{k},"POLYGON(({ring}))"\n' for k, ring in enumerate(rings)))
        process("krige", {"INPUT": table, "AREAS": areas, "OUTPUT_AREAS": totals, "PERIODS": "month",
                          "STATISTIC": "sum"})
        rows = csv.DictReader(totals.read_text().splitlines())
        return float(np.mean([float(row["lower"]) <= total <= float(row["upper"])
                              for row, total in zip(rows, truth)]))


def main() -> None:
    rows = []
    for name, has_gaps in (("Complete", False), ("Half the gauges lack 40% in one piece", True)):
        with ThreadPoolExecutor(2) as pool:
            shares = list(pool.map(share_inside, range(NETWORKS), [has_gaps] * NETWORKS))
        rows.append([name, f"{np.mean(shares):.1%}", f"{min(shares):.0%}"])
    print_table(["Record", "Inside the 90% interval", "In the worst network"], rows)


if __name__ == "__main__":
    main()

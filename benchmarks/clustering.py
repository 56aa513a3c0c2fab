"""Measures curvekrige:cluster. docs/clustering.md holds the figures.

  benchmarks/run clustering shapes          Rand index on simulated regions of many shapes
  benchmarks/run clustering files CSV...    the same for files with the fields station and region
  benchmarks/run clustering size [N]        time and memory for N stations (4,500) by 60 months
"""

import csv
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from common import hardware, print_table, process

Array = Any
SEEDS = (1, 2, 3)
METHODS = [{"METHOD": "variogram"}, {"METHOD": "dynamic"}, {"METHOD": "dynamic", "PAIR_WEIGHTS": "printed"}]


def disc(x: Array, y: Array) -> Array:
    return 1 * (np.hypot(x - 0.45, y - 0.55) < 0.3)


def discs(x: Array, y: Array) -> Array:
    return (np.hypot(x - 0.3, y - 0.3) < 0.25) + 2 * (np.hypot(x - 0.75, y - 0.72) < 0.17)


def rings(x: Array, y: Array) -> Array:
    return np.digitize(np.hypot(x - 0.5, y - 0.5), [0.24, 0.46])


def river(x: Array, y: Array) -> Array:
    return 1 * (abs(y - 0.5 - 0.25 * np.sin(7 * x)) < 0.17)


def wedges(count: int) -> Callable[[Array, Array], Array]:
    return lambda x, y: (count * (0.5 + np.arctan2(y - 0.5, x - 0.5) / (2 * np.pi))).astype(int) % count


@dataclass
class Landscape:
    name: str
    region: Callable[[Array, Array], Array]
    deviations: Sequence[float]
    scales: Sequence[float] | float = 0.2
    nuggets: Sequence[float] | float = 0
    stations: int = 300
    times: int = 40
    seamless: bool = False  # the regions share their random numbers, so the field has no break at a border
    gaps: float = 0


LANDSCAPES = [
    Landscape("Disc, by sill", disc, (1, 1.5)),
    Landscape("Two unequal discs", discs, (1.5, 1, 2.3), stations=400),
    Landscape("Winding band", river, (1, 1.6)),
    Landscape("Rings, by range", rings, (1, 1, 1), (0.6, 0.08, 0.22), stations=400),
    Landscape("Wedges, by nugget", wedges(3), (1, 1, 1), 0.3, (0, 0.2, 0.7)),
    Landscape("Five wedges", wedges(5), (1, 2, 4, 1.4, 2.8), stations=500),
    Landscape("Seamless wedges, by sill", wedges(3), (1, 1.4, 2), seamless=True),
    Landscape("Seamless discs, by range", discs, (1, 1, 1), (0.2, 0.6, 0.06), stations=400, seamless=True),
    Landscape("Twelve times", wedges(3), (1, 1.6, 2.5), times=12),
    Landscape("Sixty stations", wedges(2), (1, 2), stations=60),
    Landscape("A fifth of the values missing", wedges(3), (1, 1.5, 2.2), gaps=0.2),
    Landscape("One region", wedges(1), (1,)),
]


def correlated(places: Array, scale: float, noise: Array) -> Array:
    distances = np.hypot(*(axis[:, None] - axis for axis in places.T))
    return np.linalg.cholesky(np.exp(-distances / scale)) @ noise


def simulate(landscape: Landscape, seed: int, file: Path) -> None:
    random = np.random.default_rng(seed)
    shape = (landscape.stations, landscape.times)
    xy = random.uniform(size=(landscape.stations, 2))
    regions = landscape.region(*xy.T)
    values, shared = np.empty(shape), random.normal(size=shape)
    fields: Array = np.broadcast(landscape.deviations, landscape.scales, landscape.nuggets)
    for k, (deviation, scale, nugget) in enumerate(fields):
        rows = slice(None) if landscape.seamless else regions == k
        field = random.normal(size=shape) * nugget**0.5
        field[rows] += correlated(xy[rows], scale, shared[rows]) * (1 - nugget) ** 0.5
        values[regions == k] = deviation * field[regions == k]
    clock = np.c_[np.linspace(0, 1, landscape.times), np.zeros(landscape.times)]
    values = correlated(clock, 0.3, values.T).T
    values[random.uniform(size=shape) < landscape.gaps] = np.nan
    header = "station,x,y,region," + ",".join(f"t{t + 1}" for t in range(landscape.times))
    np.savetxt(file, np.c_[np.arange(len(xy)), xy, regions, values], "%.7g", ",", header=header, comments="")


def column(file: Path, name: str) -> Array:
    with file.open() as stream:
        return np.array([row[name] for row in csv.DictReader(stream)])


def rand_index(file: Path) -> float:
    true, found = column(file, "region"), column(file, "cluster")
    agree = (true[:, None] == true) == (found[:, None] == found)
    return float(agree[np.triu_indices(len(true), 1)].mean())


def compare(name: str, files: list[Path], output: Path) -> list[object]:
    """The mean Rand indices with the true number of clusters, and the numbers chosen without it."""
    count = len(set(column(files[0], "region")))

    def index(file: Path, seed: int, method: dict[str, str]) -> float:
        process("cluster", {"INPUT": file, "SEED": seed, "CLUSTERS": count, "OUTPUT": output, **method})
        return rand_index(output)

    runs = list(zip(files, SEEDS))
    indices = [f"{np.mean([index(file, seed, method) for file, seed in runs]):.2f}" for method in METHODS]
    chosen = [process("cluster", {"INPUT": file, "SEED": seed}).results["CLUSTERS"] for file, seed in runs]
    return [name, *indices, count, ", ".join(map(str, chosen))]


def shapes(work: Path) -> Iterator[list[object]]:
    for landscape in LANDSCAPES:
        for seed in SEEDS:
            simulate(landscape, seed, work / f"{seed}.csv")
        yield compare(landscape.name, [work / f"{seed}.csv" for seed in SEEDS], work / "out.csv")


def size(stations: int, work: Path) -> Iterator[list[object]]:
    simulate(Landscape("", discs, (1.5, 1, 2.3), stations=stations, times=60, gaps=0.05), 1, work / "in.csv")
    outputs = {"OUTPUT": work / "o.csv", "OUTPUT_ZONES": work / "z.gpkg", "OUTPUT_REPORT": work / "r.html"}
    for method in ("variogram", "dynamic", "hierarchical", "kmeans"):
        run = process("cluster", {"INPUT": work / "in.csv", "METHOD": method, **outputs})
        yield [method, f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}", f"{run.megabytes:.0f}"]


def main(work: Path) -> None:
    header = ["Data", "`variogram`", "`dynamic`", "with printed weights", "Regions", "Chosen by `variogram`"]
    match sys.argv[1:]:
        case ["shapes"]:
            print_table(header, list(shapes(work)))
        case ["files", *names]:
            files = map(Path, names)
            print_table(header, [compare(file.stem, [file] * len(SEEDS), work / "out.csv") for file in files])
        case ["size", *count]:
            print(hardware())
            rows = size(int(count[0]) if count else 4500, work)
            print_table(["Method", "Seconds", "CPU seconds", "MB"], list(rows))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))

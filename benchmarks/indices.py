"""Indices against a known truth, while the network grows; and their speed. docs/indices.md holds the figures.

Usage: benchmarks/run indices [truth] [speed] [thinned TABLE LIMIT]
"""
import csv
import sys
import tempfile
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import decades
from common import hardware, print_table, process
from records import Record, write

NETWORKS, STATIONS, EARLY, TARGETS, SIDE, HALF, NODES, YEARS = 6, 60, 20, 100, 100_000, 8000, 5, 10
DAYS = np.arange("2011-01-01", f"{2011 + YEARS}-01-01", dtype="datetime64[D]")
YEAR = DAYS.astype("datetime64[Y]").astype(int) - 41
CENTRES = (np.mgrid[:3, :3].reshape(2, -1).T + 0.5) * SIDE / 3
CORNERS = HALF * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])


@dataclass
class Index:
    name: str
    parameters: dict[str, object]
    of_year: Callable[[Any], Any]

    def of(self, curves: Any) -> Any:
        return np.stack([self.of_year(curves[..., YEAR == year]) for year in range(YEARS)], axis=-1)


def longest_run(holds: Any) -> Any:
    counts = np.cumsum(holds, axis=-1)
    return (counts - np.maximum.accumulate(np.where(holds, 0, counts), axis=-1)).max(axis=-1)


INDICES = {
    "rain": [Index("The total of rain", {"INDEX": "sum"}, lambda v: v.sum(-1)),
             Index("Wet days", {"INDEX": "count_above", "LIMIT": 0.95}, lambda v: (v > 0.95).sum(-1)),
             Index("The wettest day", {"INDEX": "maximum"}, lambda v: v.max(-1)),
             Index("The longest dry spell", {"INDEX": "spell_below", "LIMIT": 0.95},
                   lambda v: longest_run(v < 0.95))],
    "temperature": [Index("Frost days", {"INDEX": "count_below", "LIMIT": 0}, lambda v: (v < 0).sum(-1)),
                    Index("Mean temperature", {"INDEX": "mean"}, lambda v: v.mean(-1))],
    "dust": [Index("Days of PM10 above 50", {"INDEX": "count_above", "LIMIT": 50},
                   lambda v: (v > 50).sum(-1))]}


def curves_at(kind: str, places: Any, random: Any) -> Any:
    """Weather that persists for days, and places that differ throughout and by season, with no trend."""
    distances = np.linalg.norm(places[:, None] - places, axis=2)
    root = np.linalg.cholesky(0.95 * np.exp(-distances / 40_000) + 0.05 * np.eye(len(places)))
    local, shared = root @ random.normal(size=(len(places), len(DAYS))), random.normal(size=len(DAYS))
    for day in range(1, len(DAYS)):
        local[:, day] = 0.4 * local[:, day - 1] + np.sqrt(0.84) * local[:, day]
        shared[day] = 0.6 * shared[day - 1] + 0.8 * shared[day]
    lasting, seasonal = (root @ random.normal(size=(len(places), 2))).T[:, :, None]
    winter = np.cos(2 * np.pi * np.arange(len(DAYS)) / 365.25)
    if kind == "rain":
        return np.round(8 * np.maximum(0.7 * (local + shared) - 0.3, 0) ** 1.7 * np.exp(0.2 * lasting), 1)
    if kind == "dust":
        return np.exp(3.2 + 0.3 * winter + 0.4 * shared + 0.35 * local + 0.15 * lasting)
    return 8 + (0.5 * seasonal - 8) * winter + 3 * shared + 2 * local + lasting


def read(table: Path, places: int) -> Any:
    """The value and its two bounds, each by place and period."""
    rows = csv.DictReader(table.read_text().splitlines())
    found = np.array([[row[name] or "nan" for name in ("value", "lower", "upper")] for row in rows], float)
    return found.T.reshape(3, places, -1)


def share_inside(found: Any, truth: Any) -> float:
    return float(np.mean((found[1] - 1e-4 <= truth) & (truth <= found[2] + 1e-4)))


def try_network(kind: str, seed: int) -> list[list[float]]:
    """Two thirds of the stations start halfway through."""
    random = np.random.default_rng(seed)
    places = random.uniform(0, SIDE, (STATIONS + TARGETS, 2))
    offsets = (np.mgrid[:NODES, :NODES].reshape(2, -1).T - (NODES - 1) / 2) * 2 * HALF / NODES
    curves = curves_at(kind, np.vstack([places, *(centre + offsets for centre in CENTRES)]), random)
    observed, unseen, nodes = np.split(curves, [STATIONS, STATIONS + TARGETS])
    nodes = nodes.reshape(len(CENTRES), -1, len(DAYS))
    observed[EARLY:, YEAR < YEARS // 2] = np.nan
    figures = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        table = np.column_stack([np.arange(STATIONS), places[:STATIONS], observed])
        np.savetxt(folder / "stations.csv", table, "S%d" + ",%.2f" * (2 + len(DAYS)), comments="",
                   header="id,x,y," + ",".join(DAYS.astype(str)))
        np.savetxt(folder / "targets.csv", places[STATIONS:], "%.1f,%.1f", comments="", header="x,y")
        rings = [", ".join(f"{x} {y}" for x, y in centre + CORNERS) for centre in CENTRES]
        write(folder / "areas.csv",
              [["name", "wkt"], *([f"a{k}", f"POLYGON(({ring}))"] for k, ring in enumerate(rings))])
        process("krige", {"INPUT": folder / "stations.csv", "OUTPUT_MODEL": folder / "m.ckm"})

        def run(parameters: Mapping[str, object]) -> tuple[Any, Any]:
            process("indices", {"INPUT": folder / "m.ckm", "TARGETS": folder / "targets.csv",
                                "AREAS": folder / "areas.csv", "OUTPUT_POINTS": folder / "p.csv",
                                "OUTPUT_AREAS": folder / "a.csv", **parameters})
            return read(folder / "p.csv", TARGETS), read(folder / "a.csv", len(CENTRES))

        for index in INDICES[kind]:
            truth, (points, areas) = index.of(unseen), run(index.parameters)
            normal = truth.mean(axis=1, keepdims=True)
            of_curve = run(index.parameters | {"AREA_INDEX": "curve"})[1]
            normals, anomalies, trends = (run(index.parameters | {"COMPARE": how})[0]
                                          for how in ("normal", "difference", "trend"))
            early, late = (points[0][:, half].sum() / truth[:, half].sum()
                           for half in np.split(np.arange(YEARS), 2))
            figures.append([early - 1, late - 1, share_inside(points, truth), share_inside(normals, normal),
                            share_inside(anomalies, truth - normal), share_inside(trends, 0 * normal),
                            share_inside(areas, index.of(nodes).mean(axis=1)),
                            share_inside(of_curve, index.of(nodes.mean(axis=1)))])
    return figures


def against_truth() -> None:
    rows = []
    for kind, indices in INDICES.items():
        with ThreadPoolExecutor(2) as pool:
            figures = np.mean(list(pool.map(try_network, [kind] * NETWORKS, range(NETWORKS))), axis=0)
        rows += [[index.name, *(f"{bias:+.1%}" for bias in own[:2]), *(f"{share:.0%}" for share in own[2:])]
                 for index, own in zip(indices, figures)]
    print_table(["Index", f"Bias, {EARLY} stations", f"Bias, {STATIONS}", "Years", "Normals", "Anomalies",
                 "Trends", "Areas, by places", "Areas, by curve"], rows)


def thinned(table: Path, limit: float, folder: Path) -> None:
    """Counts above a limit at held-out stations, when the first half keeps a quarter of the others."""
    record = Record(table, [], folder)
    half, dates = record.values.shape[1] // 2, record.header[record.first:]
    sums = np.zeros((3, 2))
    for fold in range(5):
        is_asked = np.arange(len(record.sites)) % 5 == fold
        asked, given = np.flatnonzero(is_asked), np.flatnonzero(~is_asked)
        values = record.values.copy()
        values[np.delete(given, np.s_[::4]), :half] = np.nan
        means = record.predict(values, given, asked, options={"OUTPUT_MODEL": folder / "m.ckm"})[..., 0]
        process("indices", {"INPUT": folder / "m.ckm", "INDEX": "count_above", "LIMIT": limit,
                            "PERIODS": "day", "TARGETS": folder / "targets.csv",
                            "OUTPUT_POINTS": folder / "days.csv"})
        counts = [record.values[asked] > limit, means > limit, read(folder / "days.csv", len(asked))[0]]
        is_known = np.isfinite(record.values[asked])
        sums += [[part.sum() for part in np.split(count * is_known, [half], axis=1)] for count in counts]
    print_table(["Counted on", f"Before {dates[half]}", "After"],
                [[name, *(f"{ratio - 1:+.1%}" for ratio in own / sums[0])]
                 for name, own in zip(("The mean curve", "Realisations"), sums[1:])])


def speed(folder: Path) -> None:
    job, model = decades.write_job(folder, *decades.JOBS["decade"]), folder / "decade.ckm"
    process("ked", job | {"OUTPUT_MODEL": model})
    grid = {"INPUT": model, "TEMPLATE": job["DRIFT_RASTERS"], "OUTPUT": folder / "map.tif"}
    errors = {f"OUTPUT_{name}": folder / f"{name}.tif" for name in ("SD", "LOWER", "UPPER")}
    jobs: list[tuple[str, dict[str, object]]] = [
        ("predict", {}), ("indices", {"INDEX": "count_below", "LIMIT": 0}),
        ("indices", {"INDEX": "spell_above", "LIMIT": 20}), ("indices", {"INDEX": "maximum", "WINDOW": 5}),
        ("indices", {"INDEX": "mean", "COMPARE": "trend"}),
        ("indices", {"INDEX": "mean", "PERIODS": "month", "COMPARE": "difference"})]
    runs = [process(name, grid | options | (errors if options else {}), 3) for name, options in jobs]
    print(hardware())
    print_table(["Run", "Seconds", "Over the daily map", "MB"],
                [[" ".join([name, *(f"{key}={value}" for key, value in options.items())]),
                  f"{run.seconds:.1f}", f"{run.seconds / runs[0].seconds:.1f}", f"{run.megabytes:.0f}"]
                 for (name, options), run in zip(jobs, runs)])


if __name__ == "__main__":
    words = sys.argv[1:] or ["truth", "speed"]
    with tempfile.TemporaryDirectory() as place:
        if "truth" in words:
            against_truth()
        if "speed" in words:
            speed(Path(place))
        if "thinned" in words:
            thinned(Path(words[-2]), float(words[-1]), Path(place))

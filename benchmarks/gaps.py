"""Gaps and faulty stations, planted in real records. docs/gaps.md holds the figures.

It takes the files that accuracy.py takes, and by default the Colorado example.
"""
import argparse
import csv
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from accuracy import FOLDS, NOT_SLICES, predictions, scores, write
from common import ROOT, print_table, process

FAULTS = [(1.8, 32), (10, 0), (1, -20)]  # a factor and an offset


class Record:
    """A wide table, and runs on copies of it that have other values."""

    def __init__(self, path: Path, drift: list[str], folder: Path) -> None:
        with path.open() as file:
            self.header, *rows = csv.reader(file)
        self.first = 1 + max(self.header.index(name) for name in NOT_SLICES.intersection(self.header))
        self.sites = [row[:self.first] for row in rows]
        self.values = np.array([[cell or "nan" for cell in row[self.first:]] for row in rows], float)
        self.name = f"{path.parent.name} {path.stem}"
        self.drift = [name for name in drift if name in self.header]
        self.folder = folder

    def predict(self, values: Any, given: Any, asked: Any, robust: str = "auto") -> Any:
        """From the stations `given`, at the stations `asked`."""
        rows = [self.sites[i] + ["" if np.isnan(value) else f"{value:.8g}" for value in values[i]] for i in given]
        parameters: dict[str, object] = {
            "INPUT": write(self.folder / "stations.csv", [self.header] + rows),
            "TARGETS": write(self.folder / "targets.csv", [self.header[:self.first]] + [self.sites[i] for i in asked]),
            "OUTPUT_POINTS": self.folder / "points.csv", "ROBUST": robust}
        process("ked" if self.drift else "krige", parameters | ({"DRIFT_FIELDS": ";".join(self.drift)} if self.drift else {}))
        return predictions(self.folder / "points.csv")

    def in_gaps(self, gaps: Any) -> str:
        everyone = np.arange(len(self.values))
        gaps[np.all(gaps | np.isnan(self.values), axis=1)] = False
        found = self.predict(np.where(gaps, np.nan, self.values), everyone, everyone)
        return ", ".join(scores(found, np.where(gaps, self.values, np.nan).ravel()))

    def held_out(self, values: Any, robust: str) -> str:
        folds = np.arange(len(values)) % FOLDS
        found = [self.predict(values, np.flatnonzero(folds != k), np.flatnonzero(folds == k), robust) for k in range(FOLDS)]
        truth = [self.values[folds == k].ravel() for k in range(FOLDS)]
        return scores(np.vstack(found), np.concatenate(truth))[0]


def gap_patterns(stations: int, slices: int) -> list[Any]:
    random = np.random.default_rng(1)
    station, time = np.indices((stations, slices))
    return [random.random((stations, slices)) < 0.15,
            (station % 5 == 0) & (3 * time // slices == station // 5 % 3),
            (station % 2 == 0) & (2 * time < slices)]


def spoilt(values: Any) -> Any:
    result = values.copy()
    for turn, station in enumerate(range(7, len(values), 21)):
        factor, offset = FAULTS[turn % len(FAULTS)]
        result[station] = values[station] * factor + offset
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--drift", nargs="*", default=["elevation"], help="covariate fields, used where a file has them")
    options = parser.parse_args()
    gaps, faults = [], []
    with tempfile.TemporaryDirectory() as scratch:
        for path in options.files or sorted((ROOT / "examples/colorado").glob("tm*.csv")):
            record = Record(path.resolve(), options.drift, Path(scratch))
            gaps.append([record.name, *map(record.in_gaps, gap_patterns(*record.values.shape))])
            faults.append([record.name, *(record.held_out(values, robust) for values in (record.values, spoilt(record.values))
                                          for robust in ("off", "auto"))])
    print_table(["RMSE, coverage", "15% scattered", "A third at every fifth station", "Half open halfway"], gaps)
    print_table(["RMSE", "Clean, off", "Clean, auto", "Faulty, off", "Faulty, auto"], faults)


if __name__ == "__main__":
    main()

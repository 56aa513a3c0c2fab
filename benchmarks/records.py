"""Wide tables of real stations, and the scores of predictions at them.

The columns are an id, lon and lat or x and y, perhaps a name, a fold and covariates, and then the slices.
"""
import csv
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from common import ROOT, process, timed

FOLDS = 5
NOT_SLICES = {"name", "fold", "lon", "lat", "x", "y", "elevation", "coast", "wetness"}


def write(path: Path, rows: list[list[str]]) -> Path:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


class Record:
    """A table, and runs on copies of it that have other values."""

    def __init__(self, path: Path, drift: Sequence[str], folder: Path) -> None:
        with path.open() as file:
            self.header, *rows = csv.reader(file)
        self.first = 1 + max(self.header.index(name) for name in NOT_SLICES.intersection(self.header))
        self.sites = [row[:self.first] for row in rows]
        self.values = np.array([[cell or "nan" for cell in row[self.first:]] for row in rows], float)
        self.drift = [name for name in drift if name in self.header]
        self.name = f"{path.parent.name} {path.stem}" + (" with covariates" if self.drift else "")
        self.folder = folder

    def column(self, name: str) -> Any:
        return np.array([site[self.header.index(name)] for site in self.sites], float)

    def predict(self, values: Any, given: Any, asked: Any, rival: str = "",
                options: Mapping[str, object] = {}) -> Any:
        """From the stations `given`: by station `asked` and slice, the value and its 90% interval."""
        cells = [["" if np.isnan(value) else f"{value:.8g}" for value in values[i]] for i in given]
        rows = [self.sites[i] + own for i, own in zip(given, cells)]
        stations = write(self.folder / "stations.csv", [self.header] + rows)
        places = [self.sites[i] for i in asked]
        targets = write(self.folder / "targets.csv", [self.header[:self.first]] + places)
        output = self.folder / "points.csv"
        if rival:
            timed(["Rscript", ROOT / "benchmarks/rivals_accuracy.R", rival, stations, targets, output,
                   str(values.shape[1]), *self.drift])
        else:
            files: dict[str, object] = {"INPUT": stations, "TARGETS": targets, "OUTPUT_POINTS": output}
            drift = {"DRIFT_FIELDS": ";".join(self.drift)} if self.drift else {}
            process("ked" if self.drift else "krige", {**files, **drift, **options})
        with output.open() as file:
            found = [[row["value"], row["lower"], row["upper"]] for row in csv.DictReader(file)]
        return np.array(found, float).reshape(len(asked), -1, 3)

    def by_folds(self, predict: Callable[[Any, Any], Any]) -> Any:
        """Each station from the other folds: the table's own, or else station i in fold i mod 5."""
        folds = self.column("fold") if "fold" in self.header else np.arange(len(self.values)) % FOLDS
        parts = {k: predict(np.flatnonzero(folds != k), np.flatnonzero(folds == k)) for k in np.unique(folds)}
        found = np.empty((len(folds), *next(iter(parts.values())).shape[1:]))
        for k, part in parts.items():
            found[folds == k] = part
        return found

    def held_out(self, values: Any, rival: str = "", options: Mapping[str, object] = {}) -> Any:
        return self.by_folds(lambda given, asked: self.predict(values, given, asked, rival, options))


def rmse(found: Any, truth: Any) -> float:
    return float(np.sqrt(np.nanmean((found[..., 0] - truth)**2)))


def misses(found: Any, truth: Any) -> Any:
    return np.maximum(0, np.maximum(found[..., 1] - truth, truth - found[..., 2]))


def coverage(found: Any, truth: Any) -> float:
    return float(np.mean(misses(found, truth)[np.isfinite(truth)] == 0))


def interval_score(found: Any, truth: Any) -> float:
    """Gneiting and Raftery's, at 90%: the width, plus 20 times any miss."""
    return float(np.nanmean(found[..., 2] - found[..., 1] + 20 * misses(found, truth)))

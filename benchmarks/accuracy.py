"""Hold-out accuracy of the defaults beside gstat's. docs/accuracy.md holds the figures.

With no arguments it takes the Colorado example. Otherwise it takes wide CSV files whose columns are an id,
lon and lat or x and y, perhaps name and elevation, and then the slices.
"""
import argparse
import csv
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from common import ROOT, print_table, process, timed

FOLDS = 5
NOT_SLICES = {"name", "lon", "lat", "x", "y", "elevation", "coast", "wetness", "fold"}


def write(path: Path, rows: list[list[str]]) -> Path:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def predictions(path: Path) -> Any:
    """A row per target and slice: the value, and the ends of its interval."""
    with path.open() as file:
        return np.array([[row["value"], row["lower"], row["upper"]] for row in csv.DictReader(file)], float)


def scores(found: Any, truth: Any) -> list[str]:
    value, lower, upper = found[np.isfinite(truth)].T
    known = truth[np.isfinite(truth)]
    inside = (lower <= known) & (known <= upper)
    return [f"{np.sqrt(np.mean((value - known)**2)):.3f}", f"{inside.mean():.1%}"]


def blanked(rows: list[list[str]], first: int, share: float) -> list[list[str]]:
    """Blanks that share of the values: half of them singly, and half as stations that opened late."""
    random = np.random.default_rng(1)
    result = []
    for row in rows:
        slices = len(row) - first
        gaps = random.random(slices) < share / 2
        gaps[:slices // 2] |= random.random() < share
        result.append(row[:first] + ["" if gap else cell for cell, gap in zip(row[first:], gaps)])
    return result


def hold_out(path: Path, folder: Path, gaps: float = 0, drift: str = "") -> list[object]:
    """Station i is held out in fold i mod 5, and predicted by a whole new fit."""
    with path.open() as file:
        header, *rows = csv.reader(file)
    first = 1 + max(header.index(name) for name in NOT_SLICES.intersection(header))
    training, output = blanked(rows, first, gaps), folder / "points.csv"
    ours, theirs, truth = [], [], []
    for fold in range(FOLDS):
        kept = [row for i, row in enumerate(training) if i % FOLDS != fold]
        stations = write(folder / "stations.csv", [header] + kept)
        targets = write(folder / "targets.csv", [row[:first] for row in [header] + rows[fold::FOLDS]])
        parameters: dict[str, object] = {"INPUT": stations, "TARGETS": targets, "OUTPUT_POINTS": output}
        process("ked" if drift else "krige", parameters | ({"DRIFT_FIELDS": drift} if drift else {}))
        ours.append(predictions(output))
        timed(["Rscript", ROOT / "benchmarks/gstat_accuracy.R", stations, targets, output,
               str(len(header) - first), *([drift] if drift else [])])
        theirs.append(predictions(output))
        truth += [float(cell or "nan") for row in rows[fold::FOLDS] for cell in row[first:]]
    name = f"{path.parent.name} {path.stem}" + (f" with {drift}" if drift else "")
    return [name + (f", {gaps:.0%} gaps" if gaps else ""), f"{len(rows)} × {len(header) - first}",
            *scores(np.vstack(ours), np.array(truth)), *scores(np.vstack(theirs), np.array(truth))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--gaps", type=float, default=0, help="the share of training values to blank")
    parser.add_argument("--drift", default="", help="a covariate field, such as elevation")
    options = parser.parse_args()
    files = options.files or sorted((ROOT / "examples/colorado").glob("*.csv"))
    with tempfile.TemporaryDirectory() as scratch:
        rows = [hold_out(path.resolve(), Path(scratch), options.gaps, options.drift) for path in files]
    print_table(["Data", "Stations × slices", "RMSE", "Coverage", "gstat's RMSE", "gstat's coverage"], rows)


if __name__ == "__main__":
    main()

"""Gaps and faulty stations, planted in real records. docs/gaps.md holds the figures.

It takes the files that accuracy.py takes, and by default the Colorado example.
"""
import argparse
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from common import ROOT, print_table
from records import Record, coverage, rmse

FAULTS = [(1.8, 32), (10, 0), (1, -20)]  # a factor and an offset


def in_gaps(record: Record, gaps: Any) -> str:
    everyone = np.arange(len(record.values))
    gaps[np.all(gaps | np.isnan(record.values), axis=1)] = False
    found = record.predict(np.where(gaps, np.nan, record.values), everyone, everyone)
    truth = np.where(gaps, record.values, np.nan)
    return f"{rmse(found, truth):.2f}, {coverage(found, truth):.0%}"


def with_faults(record: Record) -> list[str]:
    return [f"{rmse(record.held_out(values, options={'ROBUST': robust}), record.values):.3f}"
            for values in (record.values, spoilt(record.values)) for robust in ("off", "auto")]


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
    parser.add_argument("--drift", nargs="*", default=["elevation"], help="covariates, where a file has them")
    options = parser.parse_args()
    gaps, faults = [], []
    with tempfile.TemporaryDirectory() as scratch:
        for path in options.files or sorted((ROOT / "examples/colorado").glob("tm*.csv")):
            record = Record(path.resolve(), options.drift, Path(scratch))
            gaps.append([record.name, *(in_gaps(record, one) for one in gap_patterns(*record.values.shape))])
            faults.append([record.name, *with_faults(record)])
    print_table(["RMSE, coverage", "15% scattered", "A third at every fifth", "Half open halfway"], gaps)
    print_table(["RMSE", "Clean, off", "Clean, auto", "Faulty, off", "Faulty, auto"], faults)


if __name__ == "__main__":
    main()

"""Rain at held-out gauges: a map's scores and time, and the realisations' wet days. See docs/rain.md.

It takes daily records in the tables that records.py describes. With none it makes one up.
"""
import argparse
import csv
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from common import hardware, print_table, process, write_stations
from records import Record, coverage, interval_score, rmse, write

REALISATIONS = 100


def made_up(path: Path) -> Path:
    """The benchmarks' weather without its season, cut off so that a third of the values are wet."""
    with write_stations(path, 150, 365).open() as file:
        header, *rows = csv.reader(file)
    values = np.array([row[3:] for row in rows], float)
    values += np.random.default_rng(1).normal(-1.3, 2, values.shape[1]) - values.mean(axis=0)
    amounts = np.round(np.maximum(values, 0)**2, 1)
    return write(path, [header] + [row[:3] + list(map(str, own)) for row, own in zip(rows, amounts)])


def column(path: Path, name: str) -> Any:
    with path.open() as file:
        return np.array([row[name] for row in csv.DictReader(file)], float)


def map_scores(record: Record, distribution: str) -> list[str]:
    def predict(given: Any, asked: Any) -> Any:
        options = {"DISTRIBUTION": distribution, "THRESHOLD": 0}
        found = record.predict(record.values, given, asked, options=options)
        chances = column(record.folder / "points.csv", "probability")
        return np.dstack([found, chances.reshape(found.shape[:2])])

    known = np.isfinite(record.values)
    found, truth = record.by_folds(predict)[known], record.values[known]
    wettest = np.argsort(found[:, 0])[-len(truth) // 20:]
    return [record.name, distribution, f"{rmse(found, truth):.3f}", f"{found[:, 0].sum() / truth.sum():.1%}",
            f"{np.mean((found[:, 3] - (truth > 0))**2):.3f}", f"{interval_score(found, truth):.2f}",
            f"{coverage(found[wettest], truth[wettest]):.0%}"]


def wet_days(record: Record, threshold: float) -> list[str]:
    """How often the realisations' 90% range holds a gauge's wet days, and its longest dry spell."""
    def statistics(wet: Any) -> Any:
        days = np.arange(1, wet.shape[-1] + 1)
        return np.stack([wet.sum(-1), (days - np.maximum.accumulate(wet * days, -1)).max(-1)], -1)

    def simulate(given: Any, asked: Any) -> Any:
        model, output = record.folder / "model.ckm", record.folder / "draws.csv"
        record.predict(record.values, given, asked, options={"OUTPUT_MODEL": model})
        process("simulate", {"SAVED_MODEL": model, "TARGETS": record.folder / "targets.csv",
                             "REALIZATIONS": REALISATIONS, "POINTS_LAYOUT": "wide", "OUTPUT_POINTS": output})
        with output.open() as file:
            header, *rows = csv.reader(file)
        first = header.index("realization") + 1
        draws = np.array([row[first:first + record.values.shape[1]] for row in rows], float)
        known = np.isfinite(record.values[asked])[:, None]
        wet = (draws.reshape(len(asked), REALISATIONS, -1) > threshold) & known
        return np.quantile(statistics(wet), [0.05, 0.95], axis=1).transpose(1, 2, 0)

    ends, truth = record.by_folds(simulate), statistics(record.values > threshold)
    shares = np.mean((ends[..., 0] <= truth) & (truth <= ends[..., 1]), axis=0)
    return [record.name, *(f"{share:.0%}" for share in shares)]


def map_seconds(record: Record, path: Path) -> list[str]:
    """Whole runs on the default grid."""
    job = {"INPUT": path, "OUTPUT": record.folder / "map.tif"}
    runs = [process("krige", {**job, "DISTRIBUTION": kind}) for kind in ("normal", "rain")]
    return [record.name, *(f"{run.seconds:.1f}" for run in runs)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--wet", type=float, default=1, help="the amount above which a day counts as wet")
    options = parser.parse_args()
    scores, ranges, seconds = [], [], []
    with tempfile.TemporaryDirectory() as scratch:
        for path in options.files or [made_up(Path(scratch) / "showers.csv")]:
            record = Record(path.resolve(), [], Path(scratch))
            scores += [map_scores(record, kind) for kind in ("normal", "rain")]
            ranges.append(wet_days(record, options.wet))
            seconds.append(map_seconds(record, path.resolve()))
    print_table(["Data", "DISTRIBUTION", "RMSE", "Total", "Brier", "Interval score", "Wettest 5%"], scores)
    print_table(["The 90% range holds", "Wet days", "Longest dry spell"], ranges)
    print_table([f"Seconds a map, on {hardware()}", "normal", "rain"], seconds)


if __name__ == "__main__":
    main()

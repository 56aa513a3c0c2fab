"""Fills the gaps of a wide table, and scores them against a table of withheld values, of the same shape.

docs/gaps.md holds the figures.
"""
import argparse
import csv
import tempfile
from pathlib import Path

import numpy as np

from common import print_table, process


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("record", type=Path, help="an id, two coordinates, and a column for every time")
    parser.add_argument("withheld", type=Path)
    options = parser.parse_args()
    truth = np.genfromtxt(options.withheld, delimiter=",", skip_header=1)[:, 3:].ravel()
    with tempfile.TemporaryDirectory() as scratch:
        filled = Path(scratch) / "filled.csv"
        run = process("smooth", {"INPUT": options.record.resolve(), "OUTPUT_FILLED": filled})
        rows = list(csv.DictReader(filled.read_text().splitlines()))
    if len(rows) != len(truth):
        raise SystemExit("The filled record has other stations or times than the withheld table.")
    known = ~np.isnan(truth)
    value, lower, upper = (np.array([float(row[name]) for row in rows])[known]
                           for name in ("value", "lower", "upper"))
    errors, inside = value - truth[known], (lower <= truth[known]) & (truth[known] <= upper)
    fifths = np.array_split(inside[np.argsort(value)], 5)
    print_table(["MAE", "RMSE", "Inside the 90% interval", "In the lowest fifth", "In the highest", "Time"],
                [[f"{np.abs(errors).mean():.2f}", f"{np.sqrt(np.mean(errors**2)):.2f}",
                  *(f"{part.mean():.0%}" for part in (inside, fifths[0], fifths[-1])),
                  f"{run.seconds:.0f} s"]])


if __name__ == "__main__":
    main()

"""Hold-out accuracy of the defaults beside gstat, splines and a random forest. See docs/accuracy.md.

With no files it takes the Colorado example, with elevation. records.py says what other files must hold.
"""
import argparse
import tempfile
from pathlib import Path

import numpy as np

from common import ROOT, print_table
from records import Record, coverage, interval_score, rmse

RIVALS = ["gstat", "spline", "forest"]


def compare(record: Record, rivals: list[str]) -> list[list[str]]:
    """Its row in each of the three tables."""
    truth = record.values
    found = [record.held_out(truth, rival) for rival in ["", *rivals]]
    covered = [f"{coverage(one, truth):.1%}" for one in found]
    if "elevation" in record.drift:
        order, fifth = np.argsort(record.column("elevation"), kind="stable"), len(truth) // 5
        covered += [f"{coverage(found[0][few], truth[few]):.1%}" for few in (order[:fifth], order[-fifth:])]
    return [[record.name, "{} × {}".format(*truth.shape), *(f"{rmse(one, truth):.3f}" for one in found)],
            [record.name, *(f"{interval_score(one, truth):.2f}" for one in found)], [record.name, *covered]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--drift", nargs="*", default=["elevation"], help="covariates, where a file has them")
    parser.add_argument("--rivals", nargs="*", default=RIVALS, choices=RIVALS)
    options = parser.parse_args()
    files = options.files or sorted((ROOT / "examples/colorado").glob("*.csv"))
    with tempfile.TemporaryDirectory() as scratch:
        records = [Record(path.resolve(), options.drift, Path(scratch)) for path in files]
        rows = [compare(record, options.rivals) for record in records]
    names = ["CurveKrige", *options.rivals]
    headers = [["RMSE", "Stations × slices", *names], ["Interval score", *names],
               ["Coverage", *names, "Ours in the lowest fifth", "In the highest"]]
    for k, header in enumerate(headers):
        print_table(header, [row[k] for row in rows])


if __name__ == "__main__":
    main()

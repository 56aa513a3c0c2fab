"""The automatic choices on 240 simulated networks, against kriging with the true model."""
import argparse
import csv
import math
import os
import statistics
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path

from common import print_table

Row = dict[str, str]
ANSWERS = ("points", "periods", "areas", "realisations")
WORST_ALLOWED = 1.5


def numbers(rows: Iterable[Row], column: str) -> list[float]:
    return [value for row in rows if math.isfinite(value := float(row[column]))]


def summary(name: str, rows: Sequence[Row]) -> list[object]:
    cells: list[object] = [name, len(rows)]
    for answer in ANSWERS:
        coverage = statistics.fmean(numbers(rows, f"{answer}_coverage"))
        cells.append(f"{statistics.median(numbers(rows, answer)):.2f} ({coverage:.0%})")
    claimed = statistics.median(numbers(rows, "claimed"))
    coverage = statistics.fmean(numbers(rows, "claimed_coverage"))
    return [*cells, f"{max(numbers(rows, 'points')):.2f}", f"{claimed:.2f} ({coverage:.0%})"]


def report(rows: Sequence[Row]) -> None:
    groups = [("All", rows)]
    for column, label in (("values", "Values: {}"), ("layout", "Layout: {}"), ("extra", "Extra data: {}"),
                          ("gaps", "Record: {}"), ("stations", "{} stations")):
        for kind in dict.fromkeys(row[column] for row in rows):
            groups.append((label.format(kind), [row for row in rows if row[column] == kind]))
    print_table(["Networks", "Count", *map(str.capitalize, ANSWERS), "Worst at points", "Claimed"],
                [summary(*group) for group in groups])
    described = ("network", "values", "layout", "extra", "stations", "gaps")
    failures = [row for row in rows if not float(row["points"]) <= WORST_ALLOWED]
    columns = [*described, *ANSWERS]
    print_table(columns, [[row[column] for column in columns] for row in failures])
    for answer in ANSWERS:
        ratios = numbers(rows, answer)
        print(f"{answer}: {sum(ratio > WORST_ALLOWED for ratio in ratios)} networks are beyond "
              f"{WORST_ALLOWED} times the true model's score, and the worst is {max(ratios):.2f}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", default="1", help="draws other networks of the same kinds")
    parser.add_argument("--rows", type=Path, help="a CSV file that gets a row for each network")
    arguments = parser.parse_args()
    program = Path(os.environ["CURVEKRIGE_BUILD"]) / "benchmarks/choice_benchmarks"
    text = subprocess.run([program, arguments.seed], stdout=subprocess.PIPE, text=True, check=True).stdout
    if arguments.rows:
        arguments.rows.write_text(text)
    report(list(csv.DictReader(text.splitlines())))


if __name__ == "__main__":
    main()

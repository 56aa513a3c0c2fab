"""Plants faults in Colorado's temperatures, and counts what curvekrige:outliers finds and wrongly flags."""

import csv
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from common import ROOT, print_table, process

FAULTS = {
    "Offset of 3 °C": lambda curve: curve + 3,
    "Offset of 6 °C": lambda curve: curve - 6,
    "Stuck for five months": lambda curve: np.r_[curve[:8], [curve[7]] * 4],
    "Fahrenheit": lambda curve: 1.8 * curve + 32,
    "One month 10 °C too high": lambda curve: curve + 10 * (np.arange(12) == 3),
    "A month late": lambda curve: np.roll(curve, 1),
}
OPTIONS: list[dict[str, str]] = [{}, {"DRIFT_FIELDS": "elevation"}]
ROUNDS, EACH = 10, 2


def shares(name: str, options: dict[str, str], work: Path) -> list[str]:
    flagged: Counter[str] = Counter()
    totals: Counter[str] = Counter()
    for seed in range(ROUNDS):
        header, *rows = csv.reader((ROOT / "examples/colorado" / name).read_text().splitlines())
        planted = dict(zip(np.random.default_rng(seed).permutation(len(rows)), EACH * list(FAULTS)))
        for row, fault in planted.items():
            rows[row][5:] = FAULTS[fault](np.array(rows[row][5:], float))  # type: ignore[no-untyped-call]
        with (work / "in.csv").open("w") as file:
            csv.writer(file).writerows([header, *rows])
        process("outliers", {"INPUT": work / "in.csv", "OUTPUT": work / "out.csv", **options})
        for row, verdict in enumerate(csv.DictReader((work / "out.csv").read_text().splitlines())):
            totals[planted.get(row, "None")] += 1
            flagged[planted.get(row, "None")] += int(verdict["flag"])
    return [f"{flagged[fault] / totals[fault]:.0%}" for fault in [*FAULTS, "None"]]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        columns = [shares(name, options, Path(folder))
                   for name in ("tmax.csv", "tmin.csv") for options in OPTIONS]
    print_table(["Fault", "Maxima", "with elevation", "Minima", "with elevation"],
                list(zip([*FAULTS, "None"], *columns)))

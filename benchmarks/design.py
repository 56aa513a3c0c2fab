"""Times designs for 200 stations, 5,000 candidates and 2,000 targets."""
import tempfile
from pathlib import Path

import numpy as np

from common import SIDE, hardware, print_table, process, write_stations


def write_points(path: Path, count: int, seed: int) -> Path:
    points = np.random.default_rng(seed).uniform(0, SIDE, (count, 2))
    np.savetxt(path, points, "%.2f", ",", header="x,y", comments="")
    return path


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        base = {"INPUT": write_stations(folder / "stations.csv", 200, 12),
                "CANDIDATES": write_points(folder / "candidates.csv", 5000, 2),
                "TARGETS": write_points(folder / "targets.csv", 2000, 3), "OUTPUT": folder / "design.csv"}
        cases: dict[str, dict[str, object]] = {
            "Add 20": {"ADD": 20},
            "Add 20, worst variance": {"ADD": 20, "CRITERION": "worst"},
            "Add 20, amount": {"ADD": 20, "CRITERION": "amount"},
            "Add 20, threshold": {"ADD": 20, "CRITERION": "threshold", "THRESHOLD": 20},
            "Add 20, `METHOD=scores`": {"ADD": 20, "METHOD": "scores"},
            "Close 20": {"REMOVE": 20},
            "Relocate 20": {"ADD": 20, "REMOVE": 20},
        }
        rows = []
        for case, parameters in cases.items():
            run = process("design", base | parameters, repeats=3)
            change = run.results["VARIANCE_AFTER"] / run.results["VARIANCE_BEFORE"] - 1
            rows.append([case, f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}", f"{run.megabytes:.0f}",
                         f"{change:+.1%}"])
    print(hardware())
    print_table(["Request", "Seconds", "CPU seconds", "Peak MB", "Variance"], rows)


if __name__ == "__main__":
    main()

"""Times 100 realisations of 12 slices on square grids."""
import tempfile
from pathlib import Path

from common import SIDE, hardware, print_table, process, write_stations


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        base: dict[str, object] = {"EXTENT": f"0,{SIDE},0,{SIDE}", "REALIZATIONS": 100, "THRESHOLD": 20}
        for kind in ("MEAN", "SD", "QUANTILES", "EXCEEDANCE", "BREACH"):
            base[f"OUTPUT_{kind}"] = folder / f"{kind}.tif"
        few = write_stations(folder / "few.csv", 200, 12)
        cases: list[tuple[str, int, dict[str, object]]] = [
            ("200 stations", 500, {"INPUT": few}),
            ("200 stations, realisations written too", 250, {"INPUT": few, "OUTPUT": folder / "all.tif"}),
            ("5,000 stations", 250, {"INPUT": write_stations(folder / "many.csv", 5000, 12)}),
            ("Unconditional, 5 functions", 250, {"VARIOGRAM": f"1 Nug + 9 Exp({SIDE / 10})"}),
        ]
        rows = []
        for case, side, parameters in cases:
            run = process("simulate", base | parameters | {"PIXEL_SIZE": SIDE / side})
            rows.append([case, f"{side} × {side}", f"{run.seconds:.0f}", f"{run.cpu_seconds:.0f}",
                         f"{run.megabytes:.0f}"])
    print(hardware())
    print_table(["Case", "Cells", "Seconds", "CPU seconds", "Peak MB"], rows)


if __name__ == "__main__":
    main()

"""Times `ked` with ten years of daily grids of growing size. docs/grids.md holds the figures."""

import tempfile
from pathlib import Path

import netCDF4
import numpy as np

from common import SIDE, hardware, print_table, process, write_stations

DAYS = 3653


def write_grid(path: Path, cells: int) -> Path:
    """Daily fields over the stations' square, a slice to a chunk as reanalyses are stored."""
    random = np.random.default_rng(1)
    with netCDF4.Dataset(path, "w") as file:
        for name, values in (("time", np.arange(DAYS) + 1.0), ("y", np.linspace(0, SIDE, cells)),
                             ("x", np.linspace(0, SIDE, cells))):
            file.createDimension(name, len(values))
            axis = file.createVariable(name, "f8", (name,))
            axis[:] = values
            if name != "time":
                axis.setncatts({"axis": name.upper(), "standard_name": f"projection_{name}_coordinate",
                                "units": "m"})
        field = file.createVariable("t", "f4", ("time", "y", "x"), chunksizes=(1, cells, cells))
        for day in range(DAYS):
            field[day] = random.standard_normal((cells, cells), np.float32)
    return path


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        stations = write_stations(folder / "stations.csv", 100, DAYS)
        rows = []
        for side in (50, 100, 200, 400):
            grid = write_grid(folder / "grid.nc", side)
            run = process("ked", {"INPUT": stations, "DRIFT_RASTERS": grid, "METHOD": "trace",
                                  "VARIOGRAM": "1 Exp(300000)", "BASIS": "none", "PIXEL_SIZE": SIDE / 200,
                                  "EXTENT": f"0,{SIDE},0,{SIDE}", "OUTPUT": folder / "map.tif"})
            rows.append([f"{side} × {side}", f"{grid.stat().st_size / 1e6:,.0f}", f"{run.seconds:.1f}",
                         f"{run.megabytes:.0f}"])
    print(hardware())
    print_table(["Cells of the covariate", "File, MB", "Seconds", "Memory, MB"], rows)

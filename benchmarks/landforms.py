"""Times what landforms add to `ked` on 10,000 × 10,000 cells. docs/covariates.md holds the figures."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from common import hardware, print_table, process

CELLS, CELL, STATIONS = 10_000, 30.0, 200
LAYOUTS: dict[str, list[str]] = {"Plain": [], "Tiled and compressed": ["TILED=YES", "COMPRESS=DEFLATE"]}


def ground(x: Any, y: Any) -> tuple[Any, Any]:
    """The height, and its part that lies in ridges and valleys a few kilometres wide."""
    ridges = 200 * np.sin(x / 1300 + np.sin(y / 5000)) * np.cos(y / 1700)
    return 1500 + 600 * np.sin(x / 40_000) * np.cos(y / 55_000) + ridges, ridges


def write_terrain(path: Path, layout: list[str]) -> Path:
    raster = gdal.GetDriverByName("GTiff").Create(str(path), CELLS, CELLS, 1, gdal.GDT_Float32, layout)
    raster.SetGeoTransform((0, CELL, 0, CELLS * CELL, 0, -CELL))
    centres = (np.arange(CELLS) + 0.5) * CELL
    for top in range(0, CELLS, 512):
        raster.GetRasterBand(1).WriteArray(ground(centres, centres[::-1][top:top + 512, None])[0], 0, top)
        raster.FlushCache()
    return path


def write_minima(path: Path) -> Path:
    """Twelve months that cool with height, and more so in the valleys."""
    random = np.random.default_rng(1)
    x, y = random.uniform(0, CELLS * CELL, (2, STATIONS))
    heights, ridges = ground(x, y)
    values = (ridges / 100 - 0.006 * heights)[:, None] + random.normal(0, 0.4, (STATIONS, 12))
    header = "id,x,y," + ",".join(f"t{month}" for month in range(1, 13))
    np.savetxt(path, np.column_stack([np.arange(STATIONS), x, y, values]), "S%d" + ",%.2f" * 14,
               header=header, comments="")
    return path


if __name__ == "__main__":
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        stations = write_minima(folder / "stations.csv")
        job = {"INPUT": stations, "PIXEL_SIZE": 300, "OUTPUT": folder / "map.tif"}
        for label, options in LAYOUTS.items():
            terrain = write_terrain(folder / "elevation.tif", options)
            runs = [process("ked", {**job, "DRIFT_RASTERS": terrain, "LANDFORMS": choice}, 3)
                    for choice in ("off", "auto")]
            rows.append([label, *(f"{run.seconds:.1f} s, {run.megabytes:,.0f} MB" for run in runs)])
    print(hardware())
    print_table(["GeoTIFF", "`LANDFORMS=off`", "`LANDFORMS=auto`"], rows)

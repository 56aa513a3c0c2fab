"""Times zones on 10 million cells of 50 bands, and scores them against the zones that made the data."""
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from common import hardware, print_table, process

SIDE, BANDS, STRIP = 3163, 50, 256


def true_zones(top: int) -> tuple[Any, Any, Any]:
    """Of a strip of rows: the zones, numbered by their mean from 0, and the cells' places from 0 to 1."""
    y, x = np.mgrid[top:min(SIDE, top + STRIP), 0:SIDE] / SIDE
    zones = np.where(x + 0.1 * np.sin(9 * y) < 0.4, 0, 2)
    zones[(x - 0.7) ** 2 + (y - 0.3) ** 2 < 0.03] = 1
    zones[(y > 0.75) & (x > 0.2) & (x < 0.7)] = 3
    return zones, x, y


def write_season(path: Path, options: list[str]) -> None:
    """Weekly NDVI, whose noise is larger than the differences between the zones."""
    random = np.random.default_rng(1)
    weeks = np.arange(BANDS) / BANDS
    curves = np.array([0.2 + height * np.exp(-((weeks - peak) / 0.2) ** 2)
                       for height, peak in ((0.3, 0.5), (0.4, 0.5), (0.5, 0.5), (0.55, 0.62))], np.float32)
    raster = gdal.GetDriverByName("GTiff").Create(str(path), SIDE, SIDE, BANDS, gdal.GDT_Float32, options)
    raster.SetGeoTransform([0, 10, 0, 0, 0, -10])
    for band in range(BANDS):
        raster.GetRasterBand(band + 1).SetDescription(str(np.datetime64("2024-01-01") + 7 * band))
    for top in range(0, SIDE, STRIP):
        zones, x, y = true_zones(top)
        values = curves.T[:, zones] + 0.15 * random.standard_normal((BANDS, *zones.shape), np.float32)
        for band in range(BANDS):
            values[band][np.sin(17 * x + 5 * band) * np.cos(13 * y + 3 * band) > 0.45] = np.nan
        raster.WriteRaster(0, top, SIDE, len(zones), values.tobytes())
        raster.FlushCache()


def main() -> None:
    rows = []
    layouts: dict[str, list[str]] = {"GeoTIFF in strips": [],
                                     "GeoTIFF in compressed tiles": ["TILED=YES", "COMPRESS=DEFLATE"]}
    for name, options in layouts.items():
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(temporary)
            write_season(folder / "ndvi.tif", options + ["BIGTIFF=YES"])
            run = process("zones", {"INPUT": folder / "ndvi.tif", "OUTPUT": folder / "zones.tif",
                                    "OUTPUT_ZONES": folder / "polygons.gpkg",
                                    "OUTPUT_REPORT": folder / "report.html"})
            truth = np.vstack([true_zones(top)[0] for top in range(0, SIDE, STRIP)])
            right = np.mean(gdal.Open(str(folder / "zones.tif")).ReadAsArray() == truth + 1)
        rows.append([name, f"{run.seconds:.0f}", f"{run.megabytes:.0f}", f"{right:.2%}"])
    print(hardware())
    print_table(["Input", "Seconds", "Peak MB", "Cells in their true zone"], rows)


if __name__ == "__main__":
    main()

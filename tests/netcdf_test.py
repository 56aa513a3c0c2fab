"""Opens the plugin's NetCDF and Zarr files with xarray and CDO, and checks their times, places and names."""
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
import xarray

PROCESS = Path(__file__).parent.parent / "scripts" / "process"
MONTHS = ["2023-12-01", "2024-01-01", "2024-02-01"]


def run(*command):
    return subprocess.run([str(word) for word in command], check=True, capture_output=True, text=True).stdout


class OtherPrograms(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        table, cls.map, cls.sd, cls.stations, cls.store = (
            Path(folder.name) / name for name in ("in.csv", "m.nc", "sd.nc", "s.nc", "l.zarr"))
        # A station at each cell's centre, so that the map holds their values.
        table.write_text("id,lon,lat,date,TMAX (°C)\n" + "".join(
            f"S{x}{y},{10.5 + x},{50.5 + y},{month},{x + 10 * y + 100 * k}\n"
            for x in range(3) for y in range(2) for k, month in enumerate(MONTHS)), encoding="utf-8")
        given = ["--", f"INPUT={table}", "VARIABLE=TMAX"]
        cls.folder = Path(folder.name)
        cls.kriged = [*given, "METHOD=trace", "VARIOGRAM=1 Exp(100000)", "BASIS=none", "EXTENT=10,13,50,52",
                      "PIXEL_SIZE=1"]
        run(PROCESS, "run", "curvekrige:krige", *cls.kriged, f"OUTPUT={cls.map}", f"OUTPUT_SD={cls.sd}",
            f"OUTPUT_LOWER={cls.store}", "COMPRESSION=deflate")
        run(PROCESS, "run", "curvekrige:curves", *given, f"OUTPUT_NETCDF={cls.stations}")

    def open(self, name):
        path = self.folder / name
        return xarray.open_zarr(path, chunks=None) if path.suffix == ".zarr" else xarray.open_dataset(path)

    def test_xarray_reads_the_map(self):
        with xarray.open_dataset(self.map) as data:
            self.assertEqual(data.time_bnds.values[2].astype("datetime64[D]").astype(str).tolist(),
                             ["2024-02-01", "2024-03-01"])
            self.assertAlmostEqual(float(data.TMAX.sel(time="2024-01-01", lon=12.5, lat=51.5)), 112, places=3)
            self.assertEqual(data.TMAX.units, "degC")
            self.assertIn("1 Exp(100000)", data.history)
        with xarray.open_dataset(self.sd) as data:
            self.assertEqual(data.TMAX_sd.long_name, "TMAX: standard error")

    def test_xarray_reads_zarr(self):
        with xarray.open_zarr(self.store, chunks=None) as data:
            cell = data.TMAX_lower.sel(time="2024-01-01", lon=12.5, lat=51.5)
            self.assertAlmostEqual(float(cell), 112, places=3)
            self.assertEqual(cell.units, "degC")

    def test_a_sum_can_be_told_from_a_mean_and_both_have_their_crs(self):
        for statistic, name in ("sum", "sum.nc"), ("mean", "mean.zarr"):
            run(PROCESS, "run", "curvekrige:krige", *self.kriged, "PERIODS=year", f"STATISTIC={statistic}",
                f"OUTPUT={self.folder / name}")
            with self.open(name) as data:
                self.assertEqual(data.TMAX.cell_methods, f"area: point time: {statistic}")
                self.assertEqual(data[data.TMAX.grid_mapping].grid_mapping_name, "latitude_longitude")

    def test_xarray_reads_a_zarr_whose_crs_and_unit_have_degree_signs(self):
        run(PROCESS, "run", "curvekrige:krige", *self.kriged[:-2], "TARGET_CRS=EPSG:32632", "UNIT=°Ré",
            "PIXEL_SIZE=50000", f"OUTPUT={self.folder / 'utm.zarr'}")
        with self.open("utm.zarr") as data:
            self.assertEqual(data.TMAX.units, "°Ré")
            self.assertIn("UTM zone 32N", data.crs.crs_wkt)

    def test_realisations_have_dates_and_outnumber_the_bands_of_a_geotiff(self):
        for name in "r.nc", "r.zarr":
            run(PROCESS, "run", "curvekrige:simulate", *self.kriged, "REALIZATIONS=22000",
                f"OUTPUT={self.folder / name}")
            with self.open(name) as data:
                self.assertEqual(dict(data.TMAX.sizes), {"realization": 22000, "time": 3, "lat": 2, "lon": 3})
                cell = data.TMAX.sel(realization=[1, 22000], time="2024-01-01", lon=12.5, lat=51.5)
                np.testing.assert_allclose(cell, 112, atol=0.01)

    def test_cdo_reads_the_map(self):
        self.assertEqual(run("cdo", "-s", "showdate", self.map).split(), MONTHS)
        self.assertEqual(run("cdo", "-s", "showname", self.map).split(), ["TMAX"])
        self.assertIn("lonlat", run("cdo", "-s", "griddes", self.map))
        values = run("cdo", "-s", "output", "-remapnn,lon=12.5_lat=51.5", self.map).split()
        np.testing.assert_allclose([float(value) for value in values], [12, 112, 212], atol=1e-3)

    def test_both_read_the_stations(self):
        with xarray.open_dataset(self.stations) as data:
            station = data.TMAX.swap_dims(station="id").sel(id="S21")
            self.assertEqual((float(station.lon), float(station.lat)), (12.5, 51.5))
            self.assertEqual(float(station.sel(time="2024-02-01")), 212)
        self.assertEqual(run("cdo", "-s", "showdate", self.stations).split(), MONTHS)


if __name__ == "__main__":
    unittest.main()

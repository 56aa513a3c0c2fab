"""The peer of decades.py: what an expert would write in NumPy. Arguments: stations, elevation, output."""
import sys

import numpy as np
import pandas as pd
from osgeo import gdal
from scipy.linalg import solve
from scipy.spatial.distance import cdist

NUGGET, SILL, SCALE = 0.25, 4, 100_000

table = pd.read_csv(sys.argv[1], index_col=0)
xy, values = table[["x", "y"]].to_numpy(), table.iloc[:, 2:].to_numpy()
values = np.where(np.isnan(values), np.nanmean(values, axis=0), values)
terrain = gdal.Open(sys.argv[2])
heights, (left, size, _, top, _, _) = terrain.ReadAsArray(), terrain.GetGeoTransform()
at_stations = heights[((top - xy[:, 1]) // size).astype(int), ((xy[:, 0] - left) // size).astype(int)]
drift = np.column_stack([np.ones(len(xy)), at_stations])
system = np.block([[SILL * np.exp(-cdist(xy, xy) / SCALE) + NUGGET * np.eye(len(xy)), drift],
                   [drift.T, np.zeros((2, 2))]])
dual = solve(system, np.vstack([values, np.zeros((2, values.shape[1]))])).T.astype(np.float32)

rows, columns = heights.shape
output = gdal.GetDriverByName("GTiff").Create(sys.argv[3], columns, rows, len(dual), gdal.GDT_Float32,
                                              ["INTERLEAVE=BAND", "BIGTIFF=YES", "BLOCKYSIZE=20"])
output.SetGeoTransform(terrain.GetGeoTransform())
sides = np.ones((len(xy) + 2, 20 * columns), np.float32)
strip = np.empty((len(dual), 20 * columns), np.float32)
for first in range(0, rows, 20):
    row, column = np.mgrid[first:first + 20, :columns].reshape(2, -1)
    cells = np.column_stack([left + (column + 0.5) * size, top - (row + 0.5) * size])
    sides[:-2], sides[-1] = SILL * np.exp(cdist(xy, cells).astype(np.float32) / -SCALE), heights[row, column]
    output.WriteArray(np.matmul(dual, sides, out=strip).reshape(len(dual), 20, columns), 0, first)
    output.FlushCache()

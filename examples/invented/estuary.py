#!/usr/bin/python3
"""Invents a clear bay and a muddy river behind a narrow spit, for the manual's example of barriers.

Writes water.csv, which holds the polygon, and solids.csv, which holds monthly suspended solids in mg/l.
The coordinates are metres.

Usage: examples/invented/estuary.py FOLDER
"""
import sys
from pathlib import Path

import numpy as np

folder = Path(sys.argv[1])
folder.mkdir(exist_ok=True)
random = np.random.default_rng(1)

north = np.linspace(0, 17_000, 60)
river = 1500 + 700 * np.sin(north / 2000)  # its middle; it flows north, and joins the bay round the spit
angles = np.linspace(0, 2 * np.pi, 30)
shore = [*zip(river - 500, north), (500, 20_000), (14_000, 20_000), (15_000, 9000), (13_000, 0),
         *zip(river + 1600, north), *zip(river[::-1] + 500, north[::-1])]
island = [*zip(9000 + 1200 * np.cos(angles[:-1]), 11_000 + 2000 * np.sin(angles[:-1]))]
rings = ",".join("(" + ",".join(f"{x:.0f} {y:.0f}" for x, y in [*ring, ring[0]]) + ")"
                 for ring in (shore, island))
(folder / "water.csv").write_text(f'name,WKT\nestuary,"POLYGON({rings})"\n')

bay = np.array([(x, y) for x in (6000, 9000, 12_500) for y in (1500, 5000, 8000, 14_500, 18_500)], float)
bay += random.uniform(-400, 400, bay.shape)
places = np.vstack([np.column_stack([river, north])[2::5], [(2500, 18_500)], bay])
# The way to the sea, which starts at the tip of the spit.
upstream = np.r_[18_500 - places[:13, 1], np.zeros(len(bay))]
floods = 1 + 0.5 * np.cos(2 * np.pi * (np.arange(12) - 2) / 12)
values = (5 + np.outer(upstream / 500, floods)) * np.exp(random.normal(0, 0.05, (len(places), 12)))
with (folder / "solids.csv").open("w") as table:
    print("station,x,y," + ",".join(f"2025-{month:02d}" for month in range(1, 13)), file=table)
    for number, (place, curve) in enumerate(zip(places, values), 1):
        print(f"S{number},{place[0]:.0f},{place[1]:.0f}," + ",".join(f"{v:.1f}" for v in curve), file=table)

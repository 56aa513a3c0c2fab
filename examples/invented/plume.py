#!/usr/bin/python3
"""Invents a plume of nitrate in groundwater, for the manual's example of a design that knows values.

Writes wells.csv, which holds yearly concentrations in mg/l, and sites.csv, which holds the places where a
new well could be drilled, with its cost. The coordinates are metres.

Usage: examples/invented/plume.py FOLDER
"""
import sys
from pathlib import Path

import numpy as np

folder = Path(sys.argv[1])
folder.mkdir(exist_ok=True)
random = np.random.default_rng(1)

# As on most sites, the wells crowd around the source.
wells = np.vstack([(250, 300) + random.normal(0, 40, (8, 2)), random.uniform((0, 0), (1000, 600), (22, 2))])
years = np.arange(2018, 2026)
along, across = wells[:, :1] - 250, wells[:, 1:] - 300
length = np.where(along > 0, 300 + 15 * (years - 2018), 70)
values = 4 + 400 * np.exp(-(along / length) ** 2 - (across / 90) ** 2)
values *= np.exp(random.normal(0, 0.15, values.shape))
with (folder / "wells.csv").open("w") as table:
    print("well,x,y," + ",".join(map(str, years)), file=table)
    for number, (place, curve) in enumerate(zip(wells, values), 1):
        print(f"W{number},{place[0]:.0f},{place[1]:.0f}," + ",".join(f"{v:.1f}" for v in curve), file=table)

# The water table lies deeper to the east, where drilling costs more.
with (folder / "sites.csv").open("w") as table:
    print("site,x,y,cost", file=table)
    for number, (x, y) in enumerate(((x, y) for x in range(50, 1000, 75) for y in range(50, 600, 70)), 1):
        print(f"C{number},{x},{y},{3000 + 8 * x}", file=table)

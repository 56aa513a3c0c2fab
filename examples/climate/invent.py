#!/usr/bin/python3
"""Invents daily minimum temperatures up to 2020, for the manual's example of indices.

The stations and their monthly means are Colorado's. The weather is random, and the plains warm by up to
0.06 °C a year while the west does not. Half of the stations start halfway through.

Usage: examples/climate/invent.py TABLE [FIRST_YEAR]
"""
import csv
import sys
from pathlib import Path

import numpy as np

with (Path(__file__).parent.parent / "colorado" / "tmin.csv").open() as source:
    stations = list(csv.reader(source))[1::2]
places = np.array([row[2:4] for row in stations], float)
monthly = np.array([row[5:] for row in stations], float)
days = np.arange(f"{sys.argv[2] if len(sys.argv) > 2 else 1991}-01-01", "2021-01-01", dtype="datetime64[D]")
years = (days - np.datetime64("2006-01-01")).astype(float) / 365.2425

random = np.random.default_rng(1)
distances = np.linalg.norm(places[:, None] - places, axis=2)
covariance = 9 * np.exp(-distances / 8) + 0.5 * np.eye(len(places))
weather = np.linalg.cholesky(covariance) @ random.normal(size=(len(places), len(days)))
for day in range(1, len(days)):
    weather[:, day] = 0.6 * weather[:, day - 1] + 0.8 * weather[:, day]
seasons = np.array([np.interp(years, (np.arange(12) + 0.5) / 12, means, period=1) for means in monthly])
values = seasons + weather + 0.06 * np.clip((places[:, :1] + 106) / 4, 0, 1) * years
values[::2, :len(days) // 2] = np.nan

with open(sys.argv[1], "w", newline="") as target:
    table = csv.writer(target)
    table.writerow(["station", "lon", "lat", *days.astype(str)])
    for row, curve in zip(stations, values):
        table.writerow([row[0], *row[2:4], *("" if np.isnan(value) else f"{value:.2f}" for value in curve)])

"""The jobs of sameness.py, and their simulated inputs.

The fit takes other ways as the stations, times and values grow, so the jobs lie on both sides of each
such size. A new short cut needs a job beyond it.
"""
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from common import SIDE

WAVES = 100
FIRST_DAY = np.datetime64("2001-01-01")


def elevation(x: Any, y: Any) -> Any:
    return 1000 + 500 * np.sin(23 * x / SIDE) * np.cos(17 * y / SIDE) + 300 * np.sin(9 * (x + y) / SIDE)


@dataclass(frozen=True)
class Table:
    """A wide CSV of daily values. Tables with one seed share their weather and their first stations."""

    stations: int
    times: int
    kind: str = "normal"
    gaps: float = 0  # the share of the values that are missing, half of them in runs
    faults: bool = False
    codes: bool = False  # whether a few values are negative codes
    lapse: float = 0  # the change with 1,000 m of elevation
    noise: float = 0.5
    first: int = 0  # the first day
    seed: int = 1

    def weather(self, xy: Any, random: Any) -> Any:
        shared = np.random.default_rng([self.seed, 1])
        frequencies = shared.normal(size=(2, WAVES)) / np.abs(shared.normal(size=WAVES)) / (SIDE / 5)
        phases = shared.uniform(0, 2 * np.pi, WAVES)
        amplitudes = shared.normal(size=(self.first + self.times, WAVES))
        for day in range(1, len(amplitudes)):
            amplitudes[day] = 0.8 * amplitudes[day - 1] + 0.6 * amplitudes[day]
        values = 2 * np.sqrt(2 / WAVES) * np.cos(xy @ frequencies + phases) @ amplitudes[self.first:].T
        values += self.lapse * (elevation(*xy.T)[:, None] / 1000 - 1)
        return values + random.normal(0, self.noise, values.shape)

    def of_kind(self, weather: Any, random: Any) -> Any:
        days = self.first + np.arange(self.times)
        if self.kind == "rain":
            return np.round(np.maximum(weather + random.normal(-1, 1.5, self.times), 0)**2, 1)
        if self.kind == "skewed":
            return 0.1 + np.exp(2 + 0.45 * weather)
        if self.kind == "percent":
            return np.clip(50 + 20 * weather, 0, 100)
        if self.kind == "level":
            weather = 0 * weather
        if self.kind == "direction":
            return (20 * weather + 15 * days) % 360
        return weather + 5 + 10 * np.sin(2 * np.pi * days / 365)

    def spoil(self, values: Any, random: Any) -> None:
        if self.faults:
            values[7] = 1.8 * values[7] + 32
            values[19] += 273.15
            values[random.integers(self.stations, size=4), random.integers(self.times, size=4)] += 80
        if self.gaps:
            values[random.random(values.shape) < self.gaps / 2] = np.nan
            length = round(2 * self.gaps * self.times)
            for row in values[::4]:
                start = random.integers(self.times - length)
                row[start:start + length] = np.nan
        if self.codes:
            values[random.integers(self.stations, size=5), random.integers(self.times, size=5)] = -3

    def write(self, stem: Path) -> Path:
        xy = np.random.default_rng([self.seed, 0]).uniform(0, SIDE, (self.stations, 2))
        random = np.random.default_rng([self.seed, 2, self.stations, self.times])
        values = self.of_kind(self.weather(xy, random), random)
        self.spoil(values, random)
        errors = random.choice([0, 0.3, 1.5], self.stations)
        days = FIRST_DAY + self.first + np.arange(self.times)
        form = "S%d" + ",%.2f" * (4 + self.times) + "\n"
        with (path := stem.with_suffix(".csv")).open("w") as file:
            file.write("id,x,y,elevation,error," + ",".join(map(str, days)) + "\n")
            for i, (x, y) in enumerate(xy):
                file.write((form % (i, x, y, elevation(x, y), errors[i], *values[i])).replace("nan", ""))
        return path


@dataclass(frozen=True)
class Raster:
    """Elevation, or else noise that has no data in the west."""

    is_useless: bool = False

    def write(self, stem: Path) -> Path:
        cells, step = 120, SIDE / 100
        centres = (np.arange(cells) - 9.5) * step
        x, y = np.meshgrid(centres, centres[::-1])
        noise = np.where(x < SIDE / 8, -9999, np.random.default_rng(5).normal(size=x.shape))
        path = stem.with_suffix(".tif")
        raster = gdal.GetDriverByName("GTiff").Create(str(path), cells, cells, 1, gdal.GDT_Float32)
        raster.SetGeoTransform([-10 * step, step, 0, SIDE + 10 * step, 0, -step])
        raster.GetRasterBand(1).SetNoDataValue(-9999)
        raster.GetRasterBand(1).WriteArray(noise if self.is_useless else elevation(x, y))
        return path


@dataclass(frozen=True)
class Lines:
    text: str

    def write(self, stem: Path) -> Path:
        (path := stem.with_suffix(".csv")).write_text(self.text)
        return path


@dataclass(frozen=True)
class Output:
    suffix: str


@dataclass(frozen=True)
class ModelOf:
    job: str


@dataclass(frozen=True)
class Job:
    algorithm: str
    parameters: Mapping[str, object]


TIF, CSV = Output(".tif"), Output(".csv")
REPORT = {"OUTPUT_REPORT": Output(".html")}
GRID = {"EXTENT": f"0,{SIDE},0,{SIDE}", "PIXEL_SIZE": SIDE / 10}
# Patches are compressed only where the cells are small beside the distances between stations.
FINE = {"EXTENT": "400000,464000,400000,436000", "PIXEL_SIZE": 2000}
TARGETS = Lines("id,x,y\nA,500000,500000\nB,213000,871000\nC,990000,12000\n")
AREAS = {"AREAS": Lines('id,WKT\nP,"POLYGON((2e5 2e5,5e5 2e5,4e5 5e5,2e5 2e5))"\n'
                        'Q,"POLYGON((6e5 6e5,7e5 6e5,7e5 8e5,6e5 8e5,6e5 6e5))"\n'), "OUTPUT_AREAS": CSV}
MAPS: dict[str, object] = {**GRID, "TARGETS": TARGETS, "OUTPUT_POINTS": CSV, "OUTPUT": TIF, "OUTPUT_SD": TIF}
USUAL: dict[str, object] = {**MAPS, "OUTPUT_CV": CSV, "OUTPUT_MODEL": Output(".ckm")}


def job(algorithm: str, source: object, *sets: Mapping[str, object], **more: object) -> Job:
    """A parameter that is None takes back that of an earlier set."""
    given = {name: value for some in (*sets, more) for name, value in some.items()}
    kept = {name: value for name, value in given.items() if value is not None}
    return Job(algorithm, {"INPUT": source, **kept})


def krige(table: Table, *sets: Mapping[str, object], **more: object) -> Job:
    return job("krige", table, USUAL, *sets, **more)


def ked(table: Table, *sets: Mapping[str, object], **more: object) -> Job:
    return job("ked", replace(table, lapse=-6), USUAL, {"DRIFT_RASTERS": Raster()}, *sets, **more)


JOBS = {
    "faults": krige(Table(90, 70, gaps=0.1, faults=True), REPORT, ERROR_FIELD="error", OUTPUT_VARIANCE=TIF),
    "skewed": krige(Table(260, 12, "skewed"), CV="blocks", QUANTILES="0.1,0.9"),
    "scores-log": krige(Table(60, 110, "skewed", gaps=0.1), METHOD="scores", TRANSFORM="log", CV="kfold",
                        ERROR_FIELD="error", ESTIMATE="mean"),
    "lambda-sqrt": krige(Table(40, 210, "skewed", gaps=0.1), METHOD="lambda", TRANSFORM="sqrt", CV="blocks",
                         FOLDS=3, REFIT=True),
    "pointwise": krige(Table(520, 12), METHOD="pointwise"),
    "components": krige(Table(410, 410), METHOD="scores"),
    "gaussian": krige(Table(150, 12, noise=0.1), VARIOGRAM="40 Gau(300000)"),
    "noise": krige(Table(60, 12, noise=200)),
    "level": krige(Table(20, 12, "level")),
    "radius": krige(Table(120, 12, gaps=0.1), RADIUS=150000),
    "percent": krige(Table(50, 40, "percent", gaps=0.1), CV="kfold", FOLDS=3, REFIT=True),
    "directions": krige(Table(50, 30, "direction", gaps=0.15), REPORT, DISTRIBUTION="direction"),
    "directions-long": krige(Table(160, 2100, "direction", gaps=0.05), FINE, DISTRIBUTION="direction"),
    "rain-areas": krige(Table(50, 120, "rain", gaps=0.05, codes=True), AREAS, REPORT, PERIODS="month",
                        STATISTIC="sum"),
    "rain-normal": krige(Table(40, 50, "rain", gaps=0.1), AREAS, DISTRIBUTION="normal", PERIODS="week"),
    "rain-sqrt": krige(Table(40, 50, "rain", gaps=0.1), TRANSFORM="sqrt"),
    "rain-medium": krige(Table(60, 600, "rain"), OUTPUT_PROBABILITY=TIF),
    "rain-long": krige(Table(160, 2600, "rain", gaps=0.05, codes=True), FINE),
    "long-sampled": ked(Table(300, 2100, gaps=0.2), FINE, OUTPUT_CV=None),
    "long-months": krige(Table(70, 760, gaps=0.1), FINE, PERIODS="month"),
    "long-complete": krige(Table(820, 500), FINE),
    "long-unvalidated": krige(Table(1100, 2750, gaps=0.02), FINE, METHOD="trace", OUTPUT_CV=None,
                              OUTPUT_MODEL=None),
    "ked-long": ked(Table(160, 2100, gaps=0.05, faults=True), FINE, REPORT),
    "ked-long-by-cells": ked(Table(410, 760, gaps=0.2), FINE),
    "ked-short": ked(Table(70, 24, gaps=0.1, faults=True), REPORT, DRIFT_FIELDS="elevation",
                     ERROR_FIELD="error"),
    "ked-twice": job("ked", Table(70, 12, gaps=0.05), USUAL, DRIFT_RASTERS=Raster(is_useless=True)),
    "ked-900": ked(Table(900, 8), CV="kfold"),
    "ked-2100": ked(Table(2100, 6, gaps=0.05, faults=True), REPORT),
    "gam": ked(Table(90, 16, gaps=0.1, faults=True), REPORT, DRIFT_MODEL="gam"),
    "gam-long": ked(Table(160, 2100, "skewed", gaps=0.05), FINE, DRIFT_MODEL="gam", TRANSFORM="log"),
    "drift-curves": ked(Table(50, 220, gaps=0.05), DRIFT_CURVES=Table(80, 220, noise=1)),
    "drift-curves-1100": job("ked", Table(1100, 6), USUAL, DRIFT_CURVES=Table(200, 6, noise=1),
                             METHOD="trace", CV="kfold", FOLDS=35),
    "cokrige": job("cokrige", Table(40, 16, gaps=0.1), USUAL, REPORT, COVARIABLES=Table(70, 16, "skewed")),
    "cokrige-500": job("cokrige", Table(180, 6), USUAL, COVARIABLES=Table(320, 6, noise=1)),
    "cokrige-long": job("cokrige", Table(60, 5100), USUAL, COVARIABLES=Table(90, 5100, noise=0.1),
                        METHOD="trace", CV_COVARIABLES="drop"),
    "stations-6000": krige(Table(6000, 5, gaps=0.05, faults=True), OUTPUT_CV=None),
    "stations-20500": krige(Table(20500, 4, faults=True), METHOD="trace", MODEL="gaussian", NUGGET=0),
    "predict": job("predict", ModelOf("faults"), MAPS, REPORT, OUTPUT_CV=CSV, CV="kfold"),
    "observations": job("predict", ModelOf("ked-short"), MAPS, OUTPUT_CV=CSV,
                        OBSERVATIONS=Table(65, 3, gaps=0.1, faults=True, lapse=-6, first=24)),
    "simulate": job("simulate", Table(40, 12, gaps=0.1), MAPS, REALIZATIONS=5),
    "design": job("design", Table(40, 12, gaps=0.1), GRID, ADD=3, REMOVE=2, CANDIDATE_COUNT=100,
                  TARGET_COUNT=100, OUTPUT=CSV, OUTPUT_VARIANCE_AFTER=TIF),
    "design-rain": job("design", Table(40, 60, "rain", gaps=0.1, codes=True), ADD=2, OUTPUT=CSV),
    "variogram": job("variogram", Table(60, 20, gaps=0.1), REPORT, COMPONENTS=2, OUTPUT=CSV,
                     OUTPUT_MODELS=CSV, OUTPUT_COMPONENTS=CSV),
    "smooth": job("smooth", Table(40, 90, gaps=0.2), REPORT, OUTPUT=CSV, OUTPUT_FILLED=CSV),
}

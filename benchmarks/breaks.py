"""Plants steps in simulated 40-year monthly networks, and counts what is found and what is wrongly accused.

docs/breaks.md holds the figures.
"""
import argparse
import csv
import re
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from common import print_table, process

STATIONS, MONTHS, STEPPED = 60, 480, 6
DATES = np.datetime64("1981-01") + np.arange(MONTHS)


@dataclass
class Kind:
    name: str
    persistence: float = 0.2  # of the stations' own noise, from month to month
    trends: float = 0  # the deviation of their own, per decade
    grows: bool = False
    is_rain: bool = False


KINDS = [Kind("Seasons that differ between stations"),
         Kind("And local trends of 0.2 a decade", trends=0.2),
         Kind("And a network that grows", trends=0.2, grows=True),
         Kind("Noise that persists (0.5 from month to month)", persistence=0.5),
         Kind("Noise that wanders (0.95), as in wells", persistence=0.95),
         Kind("Monthly rain", persistence=0, is_rain=True)]


def network(kind: Kind, random: Any) -> tuple[Any, Any]:
    """The places, and the values or for rain their logarithms."""
    xy, month = random.uniform(0, 200_000, (STATIONS, 2)), np.arange(MONTHS)
    root = np.linalg.cholesky(np.exp(-np.linalg.norm(xy[:, None] - xy, axis=2) / 300_000))
    noise = random.normal(size=(STATIONS, MONTHS))
    for k in range(1, MONTHS):
        noise[:, k] = kind.persistence * noise[:, k - 1] + np.sqrt(1 - kind.persistence**2) * noise[:, k]
    level, swing, phase, trend = random.normal(size=(4, STATIONS, 1))
    values = 2 * level + (10 + swing) * np.sin(2 * np.pi * month / 12 + 0.1 * phase)
    values += (0.25 + kind.trends * trend) * month / 120 + 0.3 * noise
    values += root @ random.normal(size=noise.shape)
    if kind.is_rain:
        values = 4 + 0.1 * level + 0.4 * np.sin(2 * np.pi * month / 12) + 0.15 * noise
        values += 0.6 * root @ random.normal(size=noise.shape)
    values[random.random(values.shape) < 0.03] = np.nan
    if kind.grows:
        values[month < MONTHS * random.uniform(-0.3, 0.7, (STATIONS, 1))] = np.nan
    return xy, values


def noise_of(xy: Any, values: Any, station: int) -> float:
    """The deviation of a station from its six nearest, without seasons and trends."""
    nearest = np.argsort(np.linalg.norm(xy - xy[station], axis=1))[1:7]
    differences = values[station] - values[nearest].mean(axis=0)
    known, month = ~np.isnan(differences), np.arange(MONTHS)
    design = np.column_stack([month, np.eye(12)[month % 12]])[known]
    fitted = design @ np.linalg.lstsq(design, differences[known], rcond=None)[0]
    return float(np.std(differences[known] - fitted))


def trial(kind: Kind, seed: int) -> list[int]:
    """How many steps were found within a year of their date, and how many sound stations were accused."""
    random = np.random.default_rng(seed)
    xy, values = network(kind, random)
    noises = [noise_of(xy, values, station) for station in range(STEPPED)]
    planted = {}
    for station, noise in enumerate(noises):
        planted[station] = int(random.integers(np.argmax(~np.isnan(values[station])) + 24, MONTHS - 24))
        values[station, planted[station]:] += 2 * noise * random.choice([-1, 1])
    with tempfile.TemporaryDirectory() as scratch:
        table, verdicts = Path(scratch) / "stations.csv", Path(scratch) / "verdicts.csv"
        columns = np.column_stack([np.arange(STATIONS), xy, np.exp(values) if kind.is_rain else values])
        np.savetxt(table, columns, "S%d" + ",%.2f" * (2 + MONTHS), comments="",
                   header="id,x,y," + ",".join(f"{date}-01" for date in DATES))
        process("outliers", {"INPUT": table, "OUTPUT": verdicts, "THREADS": 1})
        rows = list(csv.DictReader(verdicts.read_text().splitlines()))
    steps = [[int((np.datetime64(date) - DATES[0]).astype(int))
              for date in re.findall(r"by \S+ from (\d{4}-\d\d)", row["reason"])] for row in rows]
    return [sum(any(abs(month - planted[station]) <= 12 for month in steps[station]) for station in planted),
            sum(bool(months) for months in steps[STEPPED:])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--networks", type=int, default=20, help="of each kind")
    count = parser.parse_args().networks
    rows = []
    for kind in KINDS:
        with ThreadPoolExecutor(2) as pool:
            found, accused = np.sum(list(pool.map(trial, [kind] * count, range(count))), axis=0)
        rows.append([kind.name, f"{found / (count * STEPPED):.0%}",
                     f"{accused / (count * (STATIONS - STEPPED)):.1%}"])
    print_table(["Network", "Steps found", "Sound stations accused"], rows)


if __name__ == "__main__":
    main()

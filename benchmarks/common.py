"""What the benchmarks share: timed runs, simulated stations and tables."""
import json
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
SIDE = 1_000_000.0  # of the simulated region, in metres


@dataclass
class Timing:
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:,.0f} MB"

    def beside(self, other: "Timing") -> str:
        return f"{self.seconds:.1f} s ({self.seconds / other.seconds:.2f}×), {self.megabytes:,.0f} MB"

    @property
    def results(self) -> Any:
        """The results of an algorithm."""
        return json.loads(self.output)["results"]


def timed(command: Sequence[str | Path]) -> Timing:
    """Runs a command to its end. Memory is the peak resident size."""
    with (tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors,
          tempfile.NamedTemporaryFile("w+") as peak):
        start = time.perf_counter()
        # A child of this process would start with this process's peak as its own.
        child = subprocess.Popen(["time", "-f", "%M", "-o", peak.name, *command], stdout=output,
                                 stderr=errors)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode != 0:
            raise SystemExit(f"{command} failed:\n{output.read()}{errors.read()}")
        return Timing(seconds, usage.ru_utime + usage.ru_stime, int(peak.read()) / 1024, output.read())


def median(runs: Sequence[Timing]) -> Timing:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def arguments(algorithm: str, parameters: Mapping[str, object]) -> list[str]:
    """Those of scripts/process."""
    return ["run", f"curvekrige:{algorithm}", "--", *(f"{key}={value}" for key, value in parameters.items())]


def process(algorithm: str, parameters: Mapping[str, object], repeats: int = 1) -> Timing:
    """The median of whole qgis_process runs, start-up included."""
    command = [str(ROOT / "scripts/process"), "--json", *arguments(algorithm, parameters)]
    return median([timed(command) for _ in range(repeats)])


def in_turn(commands: Sequence[Sequence[str | Path]], outputs: Path, repeats: int = 3) -> list[Timing]:
    """The median of each command. They take turns, so that a busy spell of the machine slows them alike.

    The folder `outputs` is emptied before each run, since deleting a large raster takes time too. A pause
    follows, as a virtual machine writes much faster into memory that it freed within the last seconds.
    """
    runs: list[list[Timing]] = [[] for _ in commands]
    for _ in range(repeats):
        for command, times in zip(commands, runs):
            outputs.mkdir()
            times.append(timed(command))
            gigabytes = sum(file.stat().st_size for file in outputs.rglob("*")) / 1e9
            shutil.rmtree(outputs)
            time.sleep(4 * gigabytes)
    return [median(times) for times in runs]


def write_stations(path: Path, stations: int, slices: int, seed: int = 1) -> Path:
    """A wide CSV of a seasonal cycle, plus weather that is correlated in space and time, plus noise."""
    random = np.random.default_rng(seed)
    waves = 300
    # These frequencies give an exponential covariance whose scale is a tenth of the region.
    frequencies = random.normal(size=(2, waves)) / np.abs(random.normal(size=waves)) / (SIDE / 10)
    phases = random.uniform(0, 2 * np.pi, waves)
    amplitudes = random.normal(size=(waves, slices))
    for column in range(1, slices):
        amplitudes[:, column] = 0.8 * amplitudes[:, column - 1] + 0.6 * amplitudes[:, column]
    season = 15 + 10 * np.sin(2 * np.pi * np.arange(slices) / slices)
    with path.open("w") as file:
        file.write("id,x,y," + ",".join(f"t{column + 1:03d}" for column in range(slices)) + "\n")
        for first in range(0, stations, 5000):
            xy = random.uniform(0, SIDE, (min(5000, stations - first), 2))
            values = season + 2 * np.sqrt(2 / waves) * np.cos(xy @ frequencies + phases) @ amplitudes
            values += random.normal(0, 0.5, values.shape)
            np.savetxt(file, np.column_stack([first + np.arange(len(xy)), xy, values]),
                       "S%d" + ",%.2f" * (2 + slices))
    return path


def hardware() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    name = next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), "unknown")
    return f"{len(os.sched_getaffinity(0))} cores of {name}"


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """As Markdown."""
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)

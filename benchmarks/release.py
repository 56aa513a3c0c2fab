"""Times this build beside another checkout's: benchmarks/run release CHECKOUT [RAIN.csv].

Run scripts/build in that checkout first. RAIN.csv is a wide table of daily rain, which is mapped on defaults.
"""
import os
import sys
import tempfile
from pathlib import Path

import decades
import speed
from common import ROOT, arguments, hardware, in_turn, print_table, write_stations


def compare(other: Path, rain: list[str], folder: Path) -> None:
    outputs = folder / "outputs"
    jobs = {}
    for job in speed.JOBS:
        write_stations(folder / f"{job.name}.csv", job.stations, job.slices)
        for kind, defaults in (("given variogram", False), ("defaults", True)):
            parameters = speed.parameters_of(job, folder, outputs, defaults)
            jobs[f"{job.name}, {kind}"] = arguments("krige", parameters)
    jobs["The fit of 3,000 stations × 3,653 days"] = arguments(
        "ked", decades.write_job(folder, *decades.JOBS["dense"]) | {"OUTPUT_MODEL": outputs / "fit.ckm"})
    for table in rain:
        jobs["Rain on the default grid"] = arguments("krige", {"INPUT": table, "OUTPUT": outputs / "map.tif"})
    rows, repeats = [], int(os.environ.get("REPEATS", 3))
    for name, words in jobs.items():
        theirs, ours = in_turn([["env", f"CURVEKRIGE_BUILD={other / 'build'}", other / "scripts/process",
                                 *words], [ROOT / "scripts/process", *words]], outputs, repeats)
        rows.append([name, str(theirs), ours.beside(theirs)])
    print(hardware())
    print_table(["Job", "The other build", "This build"], rows)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        raise SystemExit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        compare(Path(sys.argv[1]).resolve(), sys.argv[2:], Path(scratch))

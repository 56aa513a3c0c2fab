"""How evenly the progress bar moves on long records, and how soon a cancelled run stops.

It runs the algorithms inside this process, so that QGIS's start-up and shutdown are not counted.
"""
import os
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

import numpy as np

from common import ROOT, print_table
from decades import JOBS, VARIOGRAM, write_job

CANCELLED_AT = (0.05, 0.15, 0.25, 0.35, 0.5, 0.65, 0.8)  # shares of a whole run's time


def run(algorithm: str, parameters: dict[str, object], cancel_after: float | None = None) -> Any:
    """Rows of the seconds since the start and the percentage shown, the last at the end of the run."""
    from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback
    from qgis.PyQt.QtCore import Qt
    feedback, steps, start = QgsProcessingFeedback(), [(0.0, 0.0)], time.perf_counter()
    feedback.progressChanged.connect(lambda shown: steps.append((time.perf_counter() - start, shown)),
                                     Qt.ConnectionType.DirectConnection)
    if cancel_after is not None:
        threading.Timer(cancel_after, feedback.cancel).start()
    chosen = QgsApplication.processingRegistry().createAlgorithmById(f"curvekrige:{algorithm}")
    _, succeeded = chosen.run({name: str(value) for name, value in parameters.items()},
                              QgsProcessingContext(), feedback)
    if not succeeded and cancel_after is None:
        raise SystemExit(feedback.textLog())
    return np.array([*steps, (time.perf_counter() - start, 100)])


def measure(name: str, algorithm: str, parameters: dict[str, object], folder: Path) -> list[str]:
    def fresh(cancel_after: float | None = None) -> Any:
        for raster in folder.glob("out*"):
            raster.unlink()
        return run(algorithm, parameters, cancel_after)

    seconds, shown = fresh().T
    shares = 100 * seconds / seconds[-1]
    off = max(np.abs(shares - shown).max(), (shares[1:] - shown[:-1]).max())
    waits = [fresh(share * seconds[-1])[-1, 0] - share * seconds[-1] for share in CANCELLED_AT]
    print(name, "at each tenth of the time:", np.interp(np.arange(10, 100, 10), shares, shown).round(),
          "and after cancelling:", np.round(waits, 1), file=sys.stderr)
    return [name, f"{seconds[-1]:.1f} s", f"{np.diff(seconds).max():.1f} s", f"{off:.0f}",
            f"{max(waits):.1f} s"]


def main(names: list[str], folder: Path) -> None:
    rows = []
    for name in names:
        job = write_job(folder, *JOBS[name])
        grid = {"TEMPLATE": job["DRIFT_RASTERS"], "OUTPUT": folder / "out.tif"}
        rows.append(measure(name, "ked", job | grid, folder))
        if name != "decade":
            continue
        model = folder / "fit.ckm"
        rows.append(measure("given variogram", "ked", job | grid | {"VARIOGRAM": VARIOGRAM}, folder))
        rows.append(measure("the fit alone", "ked", job | {"OUTPUT_MODEL": folder / "out.ckm"}, folder))
        run("ked", job | {"OUTPUT_MODEL": model})
        saved = job | grid | {"INPUT": model, "OUTPUT_SD": folder / "outsd.tif"}
        rows.append(measure("saved, with errors", "predict", saved, folder))
        rows.append(measure("saved, by months", "predict", saved | {"PERIODS": "month"}, folder))
    print_table(["Job", "Time", "Longest halt of the bar", "Most points off the share of time",
                 "Longest wait after cancelling"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ |= {"QT_QPA_PLATFORM": "offscreen", "QGIS_CUSTOM_CONFIG_PATH": scratch}
        sys.path.append(str(Path(os.environ.get("CURVEKRIGE_BUILD", ROOT / "build")) / "plugins"))
        from qgis.core import QgsApplication
        application = QgsApplication([], False)
        application.initQgis()
        __import__("curvekrige").classFactory(None).initProcessing()
        main(sys.argv[1:] or list(JOBS), Path(scratch))

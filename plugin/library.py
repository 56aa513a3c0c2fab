"""Opens the C++ library, unless it was built for another QGIS, whose classes may be laid out differently."""

import ctypes
import html
import sys
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog

STAMP = "curvekrigeLibrary"
REMEDY = "Install the CurveKrige package made for this QGIS and system, or make one with scripts/package."


class LoadError(Exception):
    pass


def load_once(path: Path) -> ctypes.PyDLL:
    """A process keeps the first library that it loads from a path, whatever is put there later."""
    status, application = path.stat(), QgsApplication.instance()
    stamp = f"{status.st_size} {status.st_mtime_ns}"
    if (application.property(STAMP) or stamp) != stamp:
        raise LoadError("CurveKrige has been replaced since QGIS started. Restart QGIS to use the new one.")
    library = ctypes.PyDLL(str(path))
    application.setProperty(STAMP, stamp)
    return library


def open_library() -> ctypes.PyDLL:
    folder = Path(__file__).parent
    running = Qgis.version().split("-")[0]
    try:
        built = (folder / "qgis-version.txt").read_text().strip()
        if built != running:
            raise LoadError(f"CurveKrige was built for QGIS {built}, and this is QGIS {running}. {REMEDY}")
        return load_once(folder / "libcurvekrige.so")
    except OSError as error:
        raise LoadError(f"CurveKrige's library cannot be loaded ({error}). {REMEDY}") from error


class Refusal:
    """Stands in for the plugin, and tells the user why."""

    def __init__(self, iface: Any, message: str) -> None:
        QgsMessageLog.logMessage(message, "CurveKrige", Qgis.MessageLevel.Critical, False)
        if iface:
            iface.messageBar().pushMessage(html.escape(message), Qgis.MessageLevel.Critical, 0)
        else:
            print(message, file=sys.__stderr__, flush=True)

    def initProcessing(self) -> None:
        pass

    def initGui(self) -> None:
        pass

    def unload(self) -> None:
        pass

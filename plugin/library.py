"""Opens the C++ library, unless it was built for another QGIS, whose classes may be laid out differently."""

import ctypes
import hashlib
import html
import os
import sys
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog

LOADED = "curvekrigeLibrary"
REMEDY = "Install the CurveKrige package made for this QGIS and system, or make one with scripts/package."


class LoadError(Exception):
    pass


def copy_in_memory(contents: bytes) -> str:
    """The path of a file with these contents, which lasts as long as the process."""
    descriptor = os.memfd_create("curvekrige")
    with open(descriptor, "wb", closefd=False) as copy:
        copy.write(contents)
    return f"/proc/self/fd/{descriptor}"


def load_copy(path: Path) -> ctypes.PyDLL:
    """QGIS installs a ZIP by writing over the old files, which would wreck libraries loaded from them."""
    contents, application = path.read_bytes(), QgsApplication.instance()
    digest = hashlib.sha256(contents).hexdigest()
    if not application.property(LOADED):
        for bundled in (path.parent / "lib").glob("*.so*"):
            ctypes.CDLL(copy_in_memory(bundled.read_bytes()))
        copy = copy_in_memory(contents)
        ctypes.PyDLL(copy)
        application.setProperty(LOADED, [digest, copy])
    loaded, copy = application.property(LOADED)
    if loaded != digest:
        raise LoadError("CurveKrige has been replaced since QGIS started. Restart QGIS to use the new one.")
    return ctypes.PyDLL(copy)


def open_library(is_desktop: bool) -> ctypes.PyDLL:
    folder = Path(__file__).parent
    running = Qgis.version().split("-")[0]
    try:
        built = (folder / "qgis-version.txt").read_text().strip()
        if built != running:
            raise LoadError(f"CurveKrige was built for QGIS {built}, and this is QGIS {running}. {REMEDY}")
        path = folder / "libcurvekrige.so"
        return load_copy(path) if is_desktop else ctypes.PyDLL(str(path))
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

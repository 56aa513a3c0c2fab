"""Opens the build of the C++ library that fits this QGIS, or says why none does."""

import ctypes
import hashlib
import html
import sys
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog
from qgis.PyQt.QtCore import QT_VERSION

from . import compat, patches
from .builds import Build, Target, candidates, read_builds

LOADED = "curvekrigeLibrary"
FOLDER = "curvekrigeFolder"


class LoadError(Exception):
    pass


def open_patch_release(build: Build, running: Target, is_desktop: bool) -> str:
    if running.system != "linux":
        raise OSError("another patch release can be checked only on Linux")
    contents = patches.unbound(build.library.read_bytes(), build.target.qgis, running.qgis)
    changed = patches.changed_table(build.library.parent)
    if not changed:
        path = compat.private_copy(build.library, contents)
        grown_class = ctypes.PyDLL(path).curvekrigeGrownClass
        grown_class.restype = ctypes.c_char_p
        changed = grown_class(is_desktop).decode()
    if changed:
        raise OSError(f"QGIS has changed its class {changed}")
    return path


def open_build(build: Build, running: Target, is_desktop: bool) -> str:
    """Returns the path under which it is loaded. Throws OSError."""
    if build.target.qgis != running.qgis:
        return open_patch_release(build, running, is_desktop)
    file = build.library
    path = compat.private_copy(file, file.read_bytes()) if is_desktop else str(file)
    ctypes.PyDLL(path)
    return path


def digest_of(build: Build) -> str:
    return hashlib.sha256(build.library.read_bytes()).hexdigest() if build.library.is_file() else ""


def open_library(is_desktop: bool) -> ctypes.PyDLL:
    folder, application = Path(__file__).parent, QgsApplication.instance()
    application.setProperty(FOLDER, str(folder))
    running = Target(Qgis.version().split("-")[0], QT_VERSION >> 16, compat.SYSTEM, compat.MACHINE,
                     compat.distribution())
    builds = read_builds(folder)
    fitting = candidates(builds, running)
    if application.property(LOADED):
        digest, path = application.property(LOADED)
        if digest not in map(digest_of, fitting):
            raise LoadError("CurveKrige has been replaced since QGIS started. "
                            "Restart QGIS to use the new one.")
        return ctypes.PyDLL(path)
    reasons = []
    for build in fitting:
        try:
            path = open_build(build, running, is_desktop)
        except (OSError, ValueError) as error:
            reasons.append(f"The library for {build.target} cannot be loaded: {error}.")
            continue
        if is_desktop:
            application.setProperty(LOADED, [digest_of(build), path])
        return ctypes.PyDLL(path)
    targets = " and ".join(str(build.target) for build in builds)
    held = f"It was built for {targets}." if builds else "Its builds are missing or damaged."
    raise LoadError(" ".join([f"CurveKrige has no build that fits {running}.",
                              *(reasons or [held]), compat.remedy()]))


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

"""Loads CurveKrige's C++ library, because qgis_process starts only Python plugins."""

import ctypes
from pathlib import Path


class Plugin:
    def __init__(self) -> None:
        self._library = ctypes.PyDLL(str(Path(__file__).with_name("libcurvekrige.so")))

    def initProcessing(self) -> None:
        self._library.curvekrigeAddProvider()

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        self._library.curvekrigeRemoveProvider()


def classFactory(iface: object) -> Plugin:
    return Plugin()

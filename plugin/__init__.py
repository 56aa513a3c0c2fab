"""Loads CurveKrige's C++ library, because qgis_process starts only Python plugins."""

import ctypes
from pathlib import Path


class Plugin:
    def __init__(self) -> None:
        self._library = ctypes.PyDLL(str(Path(__file__).with_name("libcurvekrige.so")))

    def initProcessing(self) -> None:
        self._library.curvekrigeAddProvider()

    def initGui(self) -> None:
        from qgis.PyQt import sip
        from qgis.utils import iface

        self.initProcessing()
        self._library.curvekrigeStartDesktop(ctypes.c_void_p(sip.unwrapinstance(iface)), __file__.encode())

    def unload(self) -> None:
        self._library.curvekrigeStopDesktop()
        self._library.curvekrigeRemoveProvider()


def classFactory(iface: object) -> Plugin:
    return Plugin()

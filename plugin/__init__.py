"""Loads CurveKrige's C++ library, because qgis_process starts only Python plugins."""

import ctypes
from typing import Any

from .library import LoadError, Refusal, open_library


class Plugin:
    def __init__(self, library: ctypes.PyDLL) -> None:
        self._library = library

    def initProcessing(self) -> None:
        self._library.curvekrigeAddProvider()

    def initGui(self) -> None:
        from qgis.PyQt import sip
        from qgis.utils import iface

        interface = ctypes.c_void_p(sip.unwrapinstance(iface))
        self._library.curvekrigeStartDesktop(interface)
        self.initProcessing()

    def unload(self) -> None:
        self._library.curvekrigeStopDesktop()
        self._library.curvekrigeRemoveProvider()


def classFactory(iface: Any) -> Plugin | Refusal:
    try:
        return Plugin(open_library(iface is not None))
    except LoadError as error:
        return Refusal(iface, str(error))

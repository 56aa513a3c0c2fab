"""Lets a Linux build run on another patch release of its QGIS, as far as that is seen to fit.

The build records the length of the table of virtual functions of each QGIS class that it uses. Those must be
the same here, every function that it calls must exist, and no class may have grown (classsizes.h).
"""

import ctypes
from pathlib import Path

LIBRARIES = ("qgis_core", "qgis_gui")
RTLD_DL_SYMENT = 1


class Symbol(ctypes.Structure):
    """Elf64_Sym."""

    _fields_ = [("head", ctypes.c_uint64), ("value", ctypes.c_uint64), ("size", ctypes.c_uint64)]


def symbol_size(name: str) -> int:
    """In the running process; 0 if it has no such symbol."""
    process = ctypes.CDLL(None)
    try:
        address = ctypes.byref(ctypes.c_char.in_dll(process, name))
    except ValueError:
        return 0
    facts, symbol = (ctypes.c_void_p * 4)(), ctypes.POINTER(Symbol)()
    found = process.dladdr1(address, facts, ctypes.byref(symbol), RTLD_DL_SYMENT)
    return int(symbol.contents.size) if found and symbol else 0


def changed_table(folder: Path) -> str:
    """The first class whose table has another length than vtables.txt records; empty if there is none."""
    for line in (folder / "vtables.txt").read_text(encoding="utf-8").splitlines():
        name, size = line.split()
        if symbol_size(name) != int(size, 16):
            return name.removeprefix("_ZTV").lstrip("0123456789")
    return ""


def unbound(contents: bytes, built: str, running: str) -> bytes:
    """The library without its need for the exact files of its own QGIS, whose names end in the whole version.

    The running ones are opened for all to use, and the C library takes their places in the list of needs.
    """
    for name in LIBRARIES:
        ctypes.CDLL(f"lib{name}.so.{running}", ctypes.RTLD_GLOBAL)
        needed = f"lib{name}.so.{built}\0".encode()
        contents = contents.replace(needed, b"libc.so.6".ljust(len(needed), b"\0"))
    return contents

"""Every difference between Linux, Windows and macOS in loading a library."""

import ctypes
import hashlib
import os
import platform
import shutil
import tempfile
from pathlib import Path

SYSTEM = platform.system().lower().replace("darwin", "macos")
MACHINE = {"amd64": "x86_64", "arm64": "aarch64"}.get(platform.machine().lower(), platform.machine().lower())


def distribution() -> str:
    """Such as debian12, on Linux."""
    try:
        lines = Path("/etc/os-release").read_text(encoding="utf-8").splitlines()
    except OSError:
        return ""
    facts = {key: value.strip("\"'") for key, _, value in (line.partition("=") for line in lines)}
    return facts.get("ID", "") + facts.get("VERSION_ID", "")


def remedy() -> str:
    if SYSTEM == "linux":
        return "Run this in CurveKrige's source folder, then restart QGIS: scripts/package --install"
    shell = "the OSGeo4W shell" if SYSTEM == "windows" else "a terminal"
    return (f"Run this in {shell}, in CurveKrige's source folder, then restart QGIS: "
            "cmake -P cmake/InstallForUser.cmake")


def copy_in_memory(contents: bytes) -> str:
    """The path of a file with these contents, which lasts as long as the process."""
    descriptor = os.memfd_create("curvekrige")
    with open(descriptor, "wb", closefd=False) as copy:
        copy.write(contents)
    return f"/proc/self/fd/{descriptor}"


def copy_on_disk(library: Path) -> str:
    """Of the library's whole folder. Windows cannot delete one in use, so it is kept, once for each build."""
    digest = hashlib.sha256(library.read_bytes()).hexdigest()[:16]
    copy = Path(tempfile.gettempdir(), f"curvekrige-{digest}")  # on these systems, the user's own folder
    if not (copy / library.name).exists():
        with tempfile.TemporaryDirectory(dir=copy.parent) as scratch:
            whole = Path(shutil.copytree(library.parent, Path(scratch, "build")))
            shutil.rmtree(copy, ignore_errors=True)
            whole.rename(copy)
    return str(copy / library.name)


def private_copy(library: Path, contents: bytes) -> str:
    """QGIS installs a ZIP by writing over the old files, which fails or wrecks a library in use.

    Only Linux takes other `contents` than the file's.
    """
    if SYSTEM != "linux":
        return copy_on_disk(library)
    for bundled in (library.parent / "lib").glob("*.so*"):
        ctypes.CDLL(copy_in_memory(bundled.read_bytes()))
    return copy_in_memory(contents)

"""The builds that a package holds, each a folder of builds/ with a build.json, and the choice among them."""

import json
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Target:
    """What a build was made for, or what is running."""

    qgis: str
    qt: int
    system: str
    machine: str
    distribution: str = ""

    def series(self) -> tuple[list[str], int, str, str]:
        """All that patch releases of one QGIS share."""
        return self.qgis.split(".")[:2], self.qt, self.system, self.machine

    def __str__(self) -> str:
        return f"QGIS {self.qgis} (Qt {self.qt}, {self.distribution or self.system}, {self.machine})"


@dataclass(frozen=True)
class Build:
    target: Target
    library: Path


def read_builds(plugin: Path) -> list[Build]:
    """A folder whose description is damaged is passed over."""
    builds = []
    for file in sorted(plugin.glob("builds/*/build.json")):
        try:
            facts = json.loads(file.read_text(encoding="utf-8"))
            library = file.with_name(facts.pop("library"))
            builds.append(Build(Target(**facts), library))
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            continue
    return builds


def candidates(builds: list[Build], running: Target) -> list[Build]:
    """Those of the running series, best first: the same distribution, then the nearest patch release."""
    def patch(target: Target) -> int:
        return int(target.qgis.split(".")[2])

    return sorted((build for build in builds if build.target.series() == running.series()),
                  key=lambda build: (build.target.distribution != running.distribution,
                                     abs(patch(build.target) - patch(running))))

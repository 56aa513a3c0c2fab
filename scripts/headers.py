"""Holds the fence around the engine's installed headers, which cmake/PublicHeaders.cmake lists.

The umbrella header includes the supported ones and no others, and each says that it is supported. A frozen
header is no larger than the size beside its name, and a forwarding one declares nothing. No installed header
includes a private one. Outside the files that keep them for old programs, the engine does not use retired
words. Prints what breaks these rules.
"""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path

UMBRELLA = "curvekrige.h"
MARK = "// Supported:"
LIST = re.compile(r"^set\(CURVEKRIGE_(\w+)_HEADERS\n(.*?)^\)", re.MULTILINE | re.DOTALL)
ENTRY = re.compile(r"^ *(\S+\.h)(?: +# (\d+))?$", re.MULTILINE)
INCLUDE = re.compile(r'^#include "curvekrige/(.+)"', re.MULTILINE)
NOT_CODE = re.compile(r'"(?:\\.|[^"\\\n])*"|//.*|/\*(?s:.*?)\*/|^#(?:include|pragma).*', re.MULTILINE)
PRIVATE = re.compile(r"^( *)private:$.*?(?=^\1(?:\};|public:|protected:))", re.MULTILINE | re.DOTALL)
RETIRED = re.compile(r"\b\w*(?:[jJ]udges|Contest)\w*|\b(?:contest|frame|judge)\b")
INSTEAD = "validation stations, the search among candidates, the base model"
KEEP_RETIRED = ("fitting/contest.h", "fitting/contest.cpp", "fitting/problem.h", "fitting/heldout.cpp")


def code_of(file: Path) -> str:
    return NOT_CODE.sub("", file.read_text(encoding="utf-8"))


def size_of(header: Path) -> int:
    """The words and signs of its code, without the private sections of its classes."""
    return len(re.findall(r"\w+|\S", PRIVATE.sub("", code_of(header))))


def problems(root: Path) -> Iterator[str]:
    engine = root / "engine"
    text = (root / "cmake" / "PublicHeaders.cmake").read_text(encoding="utf-8")
    lists = {kind: dict(ENTRY.findall(entries)) for kind, entries in LIST.findall(text)}
    supported, frozen = lists["SUPPORTED"], lists["FROZEN"] | lists["FORWARDING"]

    gathered = INCLUDE.findall((engine / UMBRELLA).read_text(encoding="utf-8"))
    for name in sorted(supported.keys() ^ set(gathered)):
        yield f"engine/{UMBRELLA}: must include the supported headers and no others, and differs in {name}"
    for name, recorded in frozen.items():
        size = size_of(engine / name)
        if size > int(recorded or 0):
            yield (f"engine/{name}: is frozen at {recorded or 0} words and signs of code, and has {size}. "
                   "Put what is new into a private header.")
    for name in supported | frozen:
        for included in INCLUDE.findall((engine / name).read_text(encoding="utf-8")):
            if included not in supported | frozen:
                yield f"engine/{name}: is installed, so it may not include {included}, which is private"
    for file in sorted([*engine.rglob("*.h"), *engine.rglob("*.cpp")]):
        name = file.relative_to(engine).as_posix()
        if (MARK in file.read_text(encoding="utf-8")) != (name in supported):
            yield f'engine/{name}: the supported headers, and no others, have a line that starts "{MARK}"'
        for word in sorted(set(RETIRED.findall(code_of(file)))) if name not in KEEP_RETIRED else []:
            yield f"engine/{name}: {word} is a retired word. Use the field's own: {INSTEAD}."


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", nargs="?", type=Path, default=Path(__file__).parent.parent)
    found = list(problems(parser.parse_args().root))
    for problem in found:
        print(problem)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())

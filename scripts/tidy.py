"""Runs clang-tidy on the build's sources, in batches, and skips those that passed before.

Much of clang-tidy's time goes into parsing the headers of Qt, QGIS and Eigen, so sources with the same flags
are included into one unit. Sources that define the same private name are kept apart. One that still does not
compile beside the others is tried again in a smaller batch, and at last alone.

It also fails where the build compiles two sources as one unit, and both define a private name. The compiler
takes two such functions for overloads, and may call the wrong one without a word.
"""

import argparse
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TIDY = "clang-tidy-22"  # the first that leaves system headers unchecked, which is most of the work
BATCH = 40
INCLUDE = re.compile(r'^#include ["<](.+)[">]', re.MULTILINE)
ERROR = re.compile(r"^(.+?):\d+:\d+: (?:fatal )?error: .*\[clang-diagnostic-error\]$", re.MULTILINE)
PRIVATE = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
DEFINED = re.compile(r"^(?:struct |class |enum (?:class )?|using |\w[^(=\n]*?[ &*])"
                     r"(\w+)(?=[({[]| [={:]| final)", re.MULTILINE)
CONSTANT = re.compile(r"(?:^\w.*|^ +|,) (k[A-Z]\w*) =", re.MULTILINE)
# Highway includes such a source once for each instruction set.
STANDS_ALONE = "HWY_TARGET_INCLUDE"

Flags = tuple[str, ...]
Batch = tuple[Flags, list[Path]]


def flags_of(command: str) -> Flags:
    """Keep what affects parsing. Clang cannot read the precompiled header, so it gets what that includes."""
    words = shlex.split(command)
    kept = [word for word in words if word.startswith(("-D", "-I", "-std", "-fPIC", "-m"))]
    for flag, path in zip(words, words[1:]):
        if flag == "-isystem":
            kept.append(f"-isystem{path}")
        elif flag == "-include":
            kept += [f"-include{name}" for name in INCLUDE.findall(text_of(Path(path)))]
    return tuple(kept)


@cache
def text_of(file: Path) -> str:
    return file.read_text(encoding="utf-8")


def with_headers(source: Path) -> list[Path]:
    """The source, and the project's headers that it includes at any depth."""
    found = [source]
    for file in found:
        for name in INCLUDE.findall(text_of(file)):
            places = (ROOT / re.sub("^curvekrige/", "engine/", name), file.parent / name)
            found += [place for place in places if place.is_file() and place not in found][:1]
    return found


def fingerprint(source: Path, flags: Flags, setup: str) -> str:
    parts = [setup, *flags, str(source), *map(text_of, with_headers(source))]
    return hashlib.sha256("\0".join(parts).replace(str(ROOT), "").encode()).hexdigest()


def private_names(source: Path) -> set[str]:
    text = "".join(PRIVATE.findall(text_of(source)))
    return {*DEFINED.findall(text), *CONSTANT.findall(text)}


def sources_of(file: Path, build: Path) -> list[Path]:
    """The project's sources behind an entry of compile_commands.json, which may be a unit of CMake's."""
    is_unit = file.parent.name == "Unity"
    files = [Path(name).resolve() for name in INCLUDE.findall(text_of(file))] if is_unit else [file]
    return [source for source in files if not source.is_relative_to(build)]


def clashes(unit: list[Path]) -> list[str]:
    owners: dict[str, Path] = {}
    return [f"{source}: the private name {name} is also in {owners[name].name}, which is compiled with it"
            for source in unit for name in sorted(private_names(source))
            if owners.setdefault(name, source) != source]


def split(sources: list[Path]) -> list[list[Path]]:
    """Put each source into the first batch that has room and none of its private names."""
    batches: list[tuple[list[Path], set[str]]] = []
    for source in sources:
        names = private_names(source)
        fitting = [batch for batch in batches if len(batch[0]) < BATCH and batch[1].isdisjoint(names)]
        if not fitting:
            batches.append(([], set()))
        members, taken = fitting[0] if fitting else batches[-1]
        members.append(source)
        taken |= names
    return [members for members, _ in batches]


def tidy(batch: Batch) -> subprocess.CompletedProcess[str]:
    flags, sources = batch
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.writelines(f'#include "{source}"\n' for source in sources)
        unit.flush()
        options = ["--quiet", f"--config-file={ROOT}/.clang-tidy", "--header-filter=.*"]
        main = unit.name if len(sources) > 1 else str(sources[0])
        command = [TIDY, *options, main, "--", *flags, "-ferror-limit=0", "-w"]
        return subprocess.run(command, capture_output=True, text=True, errors="replace")


def check(batch: Batch, stamps: dict[Path, Path]) -> bool:
    """Print the findings, stamp the sources that have none, and tell whether all passed."""
    flags, sources = batch
    done = tidy(batch)
    broken = {Path(name) for name in ERROR.findall(done.stdout)}
    if len(sources) > 1 and (broken or done.returncode not in (0, 1)):
        apart = [source for source in sources if source in broken]
        if len(apart) in (0, len(sources)):
            apart = sources[len(sources) // 2:]
        else:  # the rest did compile, but an error can hide findings
            print("clang-tidy: checking apart", *(source.relative_to(ROOT) for source in apart), flush=True)
        rest = [source for source in sources if source not in apart]
        return all([check((flags, rest), stamps), check((flags, apart), stamps)])
    named = {source for source in sources if concerns(source, done.stdout)}
    if done.returncode == 0 or named:
        for source in set(sources) - named:
            stamps[source].touch()
    if done.returncode != 0:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


def concerns(source: Path, findings: str) -> bool:
    return any(f"/{file.name}:" in findings for file in with_headers(source))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--cache", type=Path, required=True)
    parser.add_argument("paths", type=Path, nargs="*", default=[ROOT])
    arguments = parser.parse_args()
    arguments.cache.mkdir(parents=True, exist_ok=True)
    subprocess.run(["cmake", "--log-level=ERROR", arguments.build], check=True, stdout=subprocess.DEVNULL)
    version = subprocess.check_output([TIDY, "--version"], text=True).split("Host CPU")[0]
    setup = version + text_of(ROOT / ".clang-tidy") + text_of(Path(__file__))

    stamps: dict[Path, Path] = {}
    groups: dict[Flags, list[Path]] = defaultdict(list)
    batches: list[Batch] = []
    build = arguments.build.resolve()
    units = [(flags_of(entry["command"]), sources_of(Path(entry["file"]).resolve(), build))
             for entry in json.loads(text_of(build / "compile_commands.json"))]
    clashing = [clash for _, unit in units for clash in clashes(unit)]
    for clash in clashing:
        print(clash)
    for flags, source in ((flags, source) for flags, unit in units for source in unit):
        wanted = any(source.is_relative_to(path.resolve()) for path in arguments.paths)
        if not wanted or source in stamps:
            continue
        stamps[source] = arguments.cache / fingerprint(source, flags, setup)
        if stamps[source].exists():
            continue
        if STANDS_ALONE in text_of(source):
            batches.append((flags, [source]))
        else:
            groups[flags].append(source)
    for flags, sources in groups.items():
        batches += [(flags, some) for some in split(sources)]

    due = sum(len(sources) for _, sources in batches)
    print(f"clang-tidy: {due} of {len(stamps)} sources to check, in {len(batches)} batches", flush=True)
    batches.sort(key=lambda batch: -len(batch[1]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(lambda batch: check(batch, stamps), batches))) and not clashing else 1


if __name__ == "__main__":
    sys.exit(main())

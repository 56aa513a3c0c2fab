"""Runs a script of scripts/ on a small tree."""

import subprocess
import sys
import tempfile
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"


def write(root, name, text=""):
    file = Path(root, name)
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text)
    return file


def run_on(script, texts, *options):
    """The exit status and the output, for a tree that has these texts by their files' names."""
    with tempfile.TemporaryDirectory() as root:
        for name, text in texts.items():
            write(root, name, text)
        command = [sys.executable, SCRIPTS / script, *options, root]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    return done.returncode, done.stdout

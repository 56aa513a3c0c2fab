"""What scripts/slurm asks of Slurm, with mocks of its commands. tests/slurm.sh runs a real one."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

SCRIPT = Path(__file__).resolve().parents[2] / "scripts" / "slurm"

# Notes each call. Like Slurm, it refuses an index from MaxArraySize on, and names the cluster that it picked.
MOCK = """#!/usr/bin/python3
import json, os, re, sys
name, words = os.path.basename(sys.argv[0]), sys.argv[1:]
options = dict(word.split("=", 1) for word in words if word.startswith("--") and "=" in word)
with open(os.environ["CALLS"], "a") as calls:
    print(json.dumps([name, options, words, os.environ.get("SBATCH_ARRAY_INX")]), file=calls)
size, cluster = int(os.environ["SIZE"]), options.get("--clusters", "").split(",")[-1]
if name == "sbatch":
    indices = re.findall("[0-9]+", options.get("--array", "").split("%")[0])
    if any(int(index) >= size for index in indices) or os.environ.get("REFUSED") in words:
        sys.exit("Batch job submission failed")
    print("7" + (";" + cluster if cluster else ""))
elif name == "scontrol":
    print(f"MaxArraySize            = {size}")
    print("SchedulerParameters     = " + os.environ.get("SCHEDULER", "(null)"))
elif name == "squeue":
    print(("CLUSTER: " + cluster + chr(10) if cluster else "") + os.environ.get("QUEUED", ""))
elif name == "process":
    if os.environ.get("FAULT") in words:
        sys.exit(1)
    for word in words:
        if word.startswith("OUTPUT"):
            open(word.split("=", 1)[1], "w").close()
"""


class SlurmTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        for name in ("sbatch", "scontrol", "squeue", "scancel", "process", "python3"):
            (self.folder / name).write_text(MOCK, encoding="utf-8")
            (self.folder / name).chmod(0o755)
        self.environment = {
            "PATH": f"{self.folder}:{os.defpath}",
            "CURVEKRIGE_PROCESS": "process",
            "CALLS": str(self.folder / "calls"),
            "SIZE": "1001",
        }

    def call(self, *words: str, **more: str) -> "subprocess.CompletedProcess[str]":
        (self.folder / "calls").write_text("", encoding="utf-8")
        return subprocess.run([str(SCRIPT), *words], cwd=self.folder, env=self.environment | more,
                              capture_output=True, text=True, check=False)

    def submit(self, *options: str, **more: str) -> "subprocess.CompletedProcess[str]":
        return self.call("submit", "work", "krige", *options, "--", "OUTPUT=map.tif", **more)

    def calls(self, name: str) -> list[Any]:
        lines = (self.folder / "calls").read_text(encoding="utf-8").splitlines()
        return [call[1:] for call in map(json.loads, lines) if call[0] == name]

    def given(self, name: str, option: str) -> list[Any]:
        return [options.get(option) for options, _, _ in self.calls(name)]

    def run_job(self, words: list[str], **more: str) -> list[Any]:
        """Runs what sbatch was given, and returns the tiles that it predicted."""
        self.call(*words[words.index("step"):], **more)
        return [word for _, run, _ in self.calls("process") for word in run if word.startswith("TILE=")]

    def test_only_the_parts_are_an_array(self) -> None:
        for number, option in enumerate(["--array=%2", "-a1-5%2", "--quiet"]):
            self.call("submit", f"work{number}", "krige", "--tiles=5", "--mem=1G", option, "--",
                      "OUTPUT=m.tif", SBATCH_ARRAY_INX="%2" if option == "--quiet" else "%9")
            self.assertEqual(self.given("sbatch", "--array"), [None, "1-5%2", None])
            self.assertEqual(self.given("sbatch", "--mem"), ["1G"] * 3)
            for _, words, inherited in self.calls("sbatch"):
                self.assertFalse(inherited or any(word.startswith("-a") for word in words))

    def test_other_indices_are_refused(self) -> None:
        self.assertIn("at a time", self.submit("--tiles=5", "--array=2-3").stderr)
        self.assertFalse((self.folder / "work").exists())

    def test_every_command_goes_to_the_cluster_of_the_first_job(self) -> None:
        self.submit("--tiles=2", "-Mdawn,dusk")
        self.assertEqual(self.given("sbatch", "--clusters"), ["dawn,dusk", "dusk", "dusk"])
        self.assertEqual(self.given("scontrol", "--clusters"), ["dusk"])
        busy = self.call("resume", "work", "--mem=1G", QUEUED="7_[1-2]")
        self.assertIn("scancel --clusters=dusk", busy.stderr)
        self.assertEqual(self.call("resume", "work").returncode, 0)
        self.assertIn("refused the mosaic", self.call("resume", "work", REFUSED="mosaic").stderr)
        self.assertEqual(self.given("scancel", "--clusters"), ["dusk"])

    def test_tasks_share_more_tiles_than_an_array_may_have(self) -> None:
        self.environment["SIZE"] = "4"
        self.assertIn("up to 3 parts", self.submit("--tiles=8", "--array=%2").stdout)
        (_, fit, _), (options, part, _), _ = self.calls("sbatch")
        self.assertEqual(options["--array"], "1-3%2")
        self.run_job(fit)
        tiles = [self.run_job(part, SLURM_ARRAY_TASK_ID=task, FAULT="TILE=5/8") for task in "123"]
        self.assertEqual(tiles, [[f"TILE={k}/8" for k in range(first, 9, 3)] for first in (1, 2, 3)])

        self.call("resume", "work")
        (options, part, _), _ = self.calls("sbatch")
        self.assertEqual(options["--array"], "2%2")
        self.assertEqual(self.run_job(part, SLURM_ARRAY_TASK_ID="2"), ["TILE=5/8"])

    def test_the_scheduler_may_allow_fewer_tasks(self) -> None:
        self.submit("--tiles=5000", SCHEDULER="defer,max_array_tasks=50")
        self.assertEqual(self.given("sbatch", "--array"), [None, "1-50", None])

    def test_one_job_runs_all_parts_where_arrays_are_off(self) -> None:
        self.submit("--tiles=2", SIZE="0")
        self.assertEqual(self.given("sbatch", "--array"), [None] * 3)
        (_, fit, _), (_, part, _), _ = self.calls("sbatch")
        self.run_job(fit)
        self.assertEqual(self.run_job(part), ["TILE=1/2", "TILE=2/2"])


if __name__ == "__main__":
    unittest.main()

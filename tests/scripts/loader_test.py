"""The parts of the loader that need no QGIS."""
import configparser
import ctypes
import importlib.util
import json
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock


def load(name):
    spec = importlib.util.spec_from_file_location(name, Path(__file__).parents[2] / "plugin" / f"{name}.py")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


builds, compat, patches = map(load, ("builds", "compat", "patches"))


class Loader(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def add(self, name, qgis, qt=5, system="linux", machine="x86_64", distribution="debian12"):
        file = self.folder / "builds" / name / "build.json"
        file.parent.mkdir(parents=True)
        file.write_text(json.dumps(dict(qgis=qgis, qt=qt, system=system, machine=machine,
                                        distribution=distribution, library="lib")))
        return file

    def chosen(self, *running):
        found = builds.candidates(builds.read_builds(self.folder), builds.Target(*running))
        return [build.library.parent.name for build in found]

    def test_each_qgis_gets_its_own_builds_best_first(self):
        self.add("far", "3.40.1")
        self.add("near", "3.40.7")
        self.add("foreign", "3.40.6", distribution="ubuntu24.04")
        self.add("older", "3.4.6")
        self.add("qt6", "3.40.6", qt=6)
        self.add("arm", "3.40.6", machine="aarch64")
        self.add("windows", "3.40.6", system="windows", distribution="")
        self.assertEqual(self.chosen("3.40.6", 5, "linux", "x86_64", "debian12"), ["near", "far", "foreign"])
        self.assertEqual(self.chosen("3.40.6", 5, "windows", "x86_64"), ["windows"])
        self.assertEqual(self.chosen("4.0.0", 6, "linux", "x86_64"), [])

    def test_a_damaged_description_hides_only_its_own_build(self):
        self.add("good", "3.40.6")
        for k, text in enumerate(["", "[]", "{}", '{"library": "a"}', "3"]):
            self.add(f"bad{k}", "3.40.6").write_text(text)
        self.assertEqual(self.chosen("3.40.6", 5, "linux", "x86_64"), ["good"])

    def test_windows_and_macos_load_a_copy_that_outlasts_its_original(self):
        library = self.add("a", "3.40.6").with_name("lib")
        for system in ("windows", "macos"):
            with mock.patch.object(compat, "SYSTEM", system), \
                    mock.patch.object(tempfile, "tempdir", str(self.folder)):
                library.write_text("old")
                old = Path(compat.private_copy(library, b""))
                self.assertEqual(Path(compat.private_copy(library, b"")), old)
                library.write_text("new")
                self.assertEqual(Path(compat.private_copy(library, b"")).read_text(), "new")
                self.assertEqual(old.read_text(), "old")
                self.assertTrue(old.with_name("build.json").exists())
                self.assertIn("InstallForUser.cmake", compat.remedy())

    def test_the_desktop_of_every_qgis_may_load_it(self):
        metadata = configparser.ConfigParser()
        metadata.read(Path(__file__).parents[2] / "metadata.txt")
        self.assertTrue(metadata.getboolean("general", "supportsQt6"))  # QGIS 3 on Qt 6 asks for it
        self.assertEqual(metadata["general"]["qgisMaximumVersion"], "4.99")

    def test_a_table_of_another_length_is_named(self):
        ctypes.CDLL("libstdc++.so.6", ctypes.RTLD_GLOBAL)
        for size, changed in (("28", ""), ("30", "St9exception")):  # two words of header, and three functions
            (self.folder / "vtables.txt").write_text(f"_ZTVSt9exception {size}\n")
            self.assertEqual(patches.changed_table(self.folder), changed)
        self.assertEqual(patches.symbol_size("_ZTV7Nothing"), 0)


if __name__ == "__main__":
    unittest.main()

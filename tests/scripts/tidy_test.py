"""How scripts/tidy.py reads the units of a build."""

import runpy
import tempfile
import unittest
from pathlib import Path

from trees import SCRIPTS, write

TIDY = runpy.run_path(str(SCRIPTS / "tidy.py"))


class Units(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.root = Path(folder.name).resolve()

    def write(self, name, text=""):
        return write(self.root, name, text)

    def private(self, name, code):
        return self.write(name, f"namespace {{\n{code}\n}}  // namespace\n")

    def test_a_unit_stands_for_its_sources_but_not_for_generated_ones(self):
        a, b = self.write("a.cpp", '#include "a.h"\n'), self.write("b.cpp")
        made = self.write("build/made.cpp")
        unit = self.write("build/Unity/a.cxx", "".join(f'#include "{file}"\n\n' for file in (a, b, made)))
        for entry, sources in [(unit, [a, b]), (a, [a]), (made, [])]:
            self.assertEqual(TIDY["sources_of"](entry, self.root / "build"), sources)

    def test_private_overloads_in_two_sources_clash(self):
        found = TIDY["clashes"]([self.private("a.cpp", "int half(int a) { return a / 2; }"),
                                 self.private("b.cpp", "double half(double a) { return a / 2; }")])
        self.assertEqual(len(found), 1)
        self.assertIn("b.cpp: the private name half is also in a.cpp", found[0])

    def test_final_classes_go_by_their_names(self):
        unit = [self.private(f"{i}.cpp", f"class {name} final : public Sink {{}};")
                for i, name in enumerate("ABA")]
        self.assertEqual(TIDY["clashes"](unit[:2]), [])
        self.assertEqual(len(TIDY["clashes"](unit)), 1)


if __name__ == "__main__":
    unittest.main()

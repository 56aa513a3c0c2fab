"""Runs scripts/includes.py on small trees."""

import unittest

from trees import run_on


def check(files):
    """The exit status and the output, for a tree whose files each include one name."""
    texts = {}
    for name, included in files.items():
        opening = "// A released path\n" if name.endswith("released.h") else ""
        texts[name] = f'{opening}#include "{included}"\n'
    return run_on("includes.py", texts)


class Includes(unittest.TestCase):
    def test_those_that_follow_the_order_pass(self):
        self.assertEqual(check({"plugin/a.cpp": "processing/provider.h",
                                "processing/output/rasters/a.h": "processing/output/grid/grid.h",
                                "processing/common/a.h": "curvekrige/core/types.h",
                                "engine/core/a.h": "Eigen/Core"}), (0, ""))

    def test_those_against_it_are_named(self):
        for source, target in [("engine/core/a.h", "processing/common/text.h"),
                               ("engine/core/a.h", "engine/kernels/product.h"),
                               ("engine/validation/a.cpp", "engine/fitting/fit.h"),
                               ("processing/adapter/a.h", "plugin/compat.h"),
                               ("processing/input/readers/a.h", "processing/parameters/arguments.h"),
                               ("processing/output/grid/a.h", "processing/output/rasters/tiff.h"),
                               ("plugin/a.cpp", "tests/support/harness.h")]:
            status, output = check({source: target})
            self.assertEqual(status, 1)
            self.assertRegex(output, f"^{source}:1: .* may not include {target}")

    def test_a_released_path_may_forward_upward_but_is_not_for_the_project(self):
        released = {"engine/core/released.h": "curvekrige/kernels/linalg.h"}
        self.assertEqual(check(released), (0, ""))
        status, output = check({**released, "engine/space/a.cpp": "curvekrige/core/released.h"})
        self.assertEqual(status, 1)
        self.assertIn("engine/core/released.h only forwards", output)

    def test_a_relative_path_is_followed(self):
        status, output = check({"processing/common/a.h": "../report/b.h", "processing/report/b.h": "vector"})
        self.assertEqual(status, 1)
        self.assertIn("may not include processing/report/b.h", output)

    def test_an_unknown_folder_fails(self):
        for source in ("engine/extra/a.h", "processing/input/a.h", "processing/output/grid/extra/a.h"):
            status, output = check({source: "vector"})
            self.assertEqual(status, 1)
            self.assertIn("not in ORDER", output)


if __name__ == "__main__":
    unittest.main()

"""Runs scripts/qgisreach.py on small trees."""

import unittest

from trees import run_on


def check(files, precompiled="<QtCore>"):
    """The exit status and the output, for a processing/ whose files each include one name."""
    texts = {f"processing/{name}": f"#include <{included}>\n" for name, included in files.items()}
    texts["processing/CMakeLists.txt"] = f"target_precompile_headers(a PRIVATE\n  {precompiled})\n"
    return run_on("qgisreach.py", texts, "--count")


class QgisReach(unittest.TestCase):
    def test_half_of_the_sources_may_reach_it(self):
        files = {"adapter/a.cpp": "qgis.h", "adapter/a.h": "qgis.h", "report/b.cpp": "QString"}
        self.assertEqual(check(files), (0, "1 of 2 sources reach QGIS\n"))

    def test_more_may_not(self):
        status, output = check({"adapter/a.cpp": "qgis.h", "adapter/b.cpp": "b.h",
                                "adapter/b.h": "qgsfield.h", "report/c.cpp": "QString"})
        self.assertEqual(status, 1)
        self.assertIn("2 of 3 sources reach QGIS, and at most half may", output)

    def test_a_plain_file_is_named_with_its_way_there(self):
        status, output = check({"input/data/sites.h": "processing/common/a.h", "common/a.h": "qgsfeature.h"})
        self.assertEqual(status, 1)
        self.assertIn("sites.h: must stay plain, but includes processing/common/a.h -> qgsfeature.h", output)

    def test_the_precompiled_header_counts(self):
        status, output = check({"report/a.cpp": "QString"}, "<QtCore> <qgsvectorlayer.h>")
        self.assertEqual(status, 1)
        self.assertIn("the precompiled header -> qgsvectorlayer.h", output)

    def test_headers_that_include_each_other_end(self):
        self.assertEqual(check({"report/a.cpp": "a.h", "report/a.h": "b.h", "report/b.h": "a.h"})[0], 0)


if __name__ == "__main__":
    unittest.main()

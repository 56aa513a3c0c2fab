"""Runs scripts/headers.py on small trees."""

import unittest

from trees import run_on

FROZEN = "class A {\npublic:\n  int a();\n\nprivate:\n  int mA;\n};\n"
TREE = {
    "cmake/PublicHeaders.cmake": "set(CURVEKRIGE_SUPPORTED_HEADERS\n  open.h\n)\n"
                                 "set(CURVEKRIGE_FROZEN_HEADERS\n  frozen.h  # 12\n)\n"
                                 "set(CURVEKRIGE_FORWARDING_HEADERS\n  old.h\n)\n",
    "engine/old.h": '#include "curvekrige/open.h"\n',
    "engine/curvekrige.h": '#include "curvekrige/open.h"\n',
    "engine/open.h": "// Supported: yes.\nint open();\n",
    "engine/frozen.h": FROZEN,
}


def check(changes):
    """The exit status and the output, for the tree with some files replaced."""
    return run_on("headers.py", TREE | changes)


class Headers(unittest.TestCase):
    def refuses(self, changes, words):
        status, output = check(changes)
        self.assertEqual(status, 1)
        self.assertIn(words, output)

    def test_comments_private_members_and_supported_headers_may_grow(self):
        self.assertEqual(check({"engine/frozen.h": "// More words.\n" + FROZEN.replace("mA", "mA, mB"),
                                "engine/open.h": TREE["engine/open.h"] + "int more();\n"}), (0, ""))

    def test_a_frozen_header_gains_no_function_member_or_parameter(self):
        for grown in (FROZEN + "int b();\n", FROZEN.replace("a();", "a();\n  int b;"),
                      FROZEN.replace("a()", "a(int b = 0)"),
                      FROZEN.replace("};", "protected:\n  int b;\n};")):
            self.refuses({"engine/frozen.h": grown}, "engine/frozen.h: is frozen at 12 words")

    def test_a_forwarding_header_declares_nothing(self):
        self.refuses({"engine/old.h": TREE["engine/old.h"] + "int b();\n"}, "engine/old.h: is frozen at 0")

    def test_an_installed_header_includes_no_private_one(self):
        self.refuses({"engine/open.h": TREE["engine/open.h"] + '#include "curvekrige/own.h"\n'},
                     "may not include own.h")

    def test_the_umbrella_has_exactly_the_supported_headers(self):
        self.refuses({"engine/curvekrige.h": ""}, "differs in open.h")
        wider = TREE["engine/curvekrige.h"] + '#include "curvekrige/frozen.h"\n'
        self.refuses({"engine/curvekrige.h": wider}, "differs in frozen.h")

    def test_only_supported_headers_are_marked(self):
        self.refuses({"engine/open.h": "int open();\n"}, "engine/open.h: the supported headers")
        self.refuses({"engine/own.h": "// Supported: no.\n"}, "engine/own.h: the supported headers")

    def test_retired_words_are_named_in_code_alone(self):
        self.refuses({"engine/a.cpp": "int count = problem.judges.size();\n"}, "judges is a retired word")
        self.refuses({"engine/a.cpp": "holdContest(problem);\n"}, "holdContest is a retired word")
        outside_code = '// It judges.\n#include "curvekrige/fitting/contest.h"\n'
        self.assertEqual(check({"engine/a.cpp": outside_code}), (0, ""))


if __name__ == "__main__":
    unittest.main()

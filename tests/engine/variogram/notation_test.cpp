#include "curvekrige/variogram/notation.h"

#include "tests/engine/support/fields.h"

namespace curvekrige {
namespace {

using namespace support;
using testing::HasSubstr;

TEST(Notation, ReadsWhatItWrites) {
  const std::string text =
      "5 Nug + 100 Exp(1.5); 60 Mat(300, kappa=1.5); 9 Sph(2, angle=160, ratio=0.4) + 1e-08 Pow(0.5)";
  EXPECT_EQ(toText(parseVariograms(text)), text);
  EXPECT_EQ(variogramOf("2 Nug(0)").nugget, 2);
}

TEST(Notation, PointsAtTheFaultyTerm) {
  for (const std::string term : {"3 Foo(2)", "3 Exp(-2)", "3 Exp(2", "3 Pow(2.5)", "3 Sph(2, ratio=7)",
                                 "3 Exp(2, tilt=1)", "3 Exc(2, kappa=3)"})
    EXPECT_THAT(refusalOf([&] { parseVariograms("1 Nug + " + term); }), HasSubstr(term));
}

}  // namespace
}  // namespace curvekrige

#include "tests/support/harness.h"

namespace curvekrige {

class Rejections : public AlgorithmTest {
protected:
  static QString refused(const QVariantMap &change, const QString &id = "krige") {
    return refusal(id, QVariantMap{{"INPUT", example("tmax.csv")}} | change);
  }
};

TEST_F(Rejections, OfAChoiceListTheChoices) {
  EXPECT_THAT(refused({{"METHOD", "trase"}}), testing::AllOf(Mentions("'trase'"), Mentions("auto, trace")));
}

TEST_F(Rejections, OfAModelNameItsExtension) {
  EXPECT_THAT(refused({{"INPUT", write("fit.model", "x")}}, "predict"), Mentions("*.ckm"));
}

TEST_F(Rejections, TellAMissingFileFromOneOfTheWrongKind) {
  EXPECT_THAT(refused({{"TEMPLATE", write("junk.tif", "junk")}}), Mentions("cannot be opened as a raster"));
  EXPECT_THAT(refused({{"MASK", copyOfExample("elevation.tif")}}), Mentions("cannot be opened as a vector"));
  EXPECT_THAT(refused({{"COVARIABLES", path("none.csv")}}, "cokrige"),
              testing::AllOf(Mentions("none.csv"), Mentions("does not exist")));
}

}  // namespace curvekrige

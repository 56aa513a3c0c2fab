#include <qgsprocessingfeedback.h>
#include <qgsprocessingmodelalgorithm.h>

#include "tests/support/harness.h"

namespace curvekrige {

class UnknownNames : public AlgorithmTest {
protected:
  QVariantMap job = {{"INPUT", example("tmax.csv")}, {"METHOD", "trace"}, {"MODEL", "exponential"}};
};

TEST_F(UnknownNames, GetAWarningWithTheNearestRealOne) {
  EXPECT_THAT(
      run("krige", job | QVariantMap{{"PIXLE_SIZE", 3}, {"neighbours", 5}}).warnings,
      testing::AllOf(Mentions("no parameter PIXLE_SIZE, so it is ignored. The nearest name is PIXEL_SIZE."),
                     Mentions("no parameter neighbours, so it is ignored. The nearest name is NEIGHBOURS.")));
}

TEST_F(UnknownNames, AnotherAlgorithmsPointToIt) {
  EXPECT_THAT(run("krige", job | QVariantMap{{"DRIFT_RASTERS", "x.tif"}}).warnings,
              testing::AllOf(Mentions("belongs to"), Mentions("ked")));
}

TEST_F(UnknownNames, RealOnesGetNone) {
  EXPECT_THAT(run("krige", job).warnings, testing::Not(Mentions("no parameter")));
}

TEST_F(UnknownNames, AModelsOwnInputsGetNone) {
  QgsProcessingModelChildAlgorithm step("curvekrige:krige");
  step.setChildId("krige");
  for (const QString &name : job.keys())
    step.addParameterSources(name, {QgsProcessingModelChildParameterSource::fromStaticValue(job[name])});
  QgsProcessingModelAlgorithm model;
  model.addChildAlgorithm(step);
  QgsProcessingContext context;
  QgsProcessingFeedback feedback(false);
  bool ok = false;
  model.run({{"OF_THE_MODEL", 1}}, context, &feedback, &ok);
  EXPECT_TRUE(ok);
  EXPECT_THAT(feedback.textLog(), testing::Not(Mentions("no parameter")));
}

}  // namespace curvekrige

#include "tests/support/harness.h"

namespace curvekrige {

using Glossary = AlgorithmTest;

TEST_F(Glossary, MessagesGiveTheLabelsOfTheParametersThatTheyName) {
  EXPECT_THAT(refusal("design", {}),
              Mentions("ADD is 'Stations to add', REMOVE is 'Stations to close', BUDGET is 'Budget'."));
  EXPECT_THAT(run("ked", {{"INPUT", example("tmax.csv")}, {"METHOD", "trace"}}).warnings,
              Mentions("DRIFT_CURVES is 'Covariate curves' (advanced)"));
}

}  // namespace curvekrige

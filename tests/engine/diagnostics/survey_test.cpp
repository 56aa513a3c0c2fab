#include "curvekrige/diagnostics/survey.h"
#include "tests/engine/support/fitting.h"

namespace curvekrige {

using namespace support;

TEST_F(Fitting, TheSurveyRanksEveryFamily) {
  const VariogramSurvey survey = surveyVariograms(mData, {}, 2, mLog);
  EXPECT_EQ(survey.ranking.size(), kFamilyCount);
  EXPECT_TRUE(std::ranges::is_sorted(survey.ranking, {}, &RankedVariogram::rmse));
  EXPECT_EQ(survey.components.size(), 3);
}

}  // namespace curvekrige

#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/fitting.h"

namespace curvekrige {

using namespace support;
using testing::HasSubstr;

TEST_F(Fitting, ACovariableHelpsWhateverItsUnit) {
  const Sample dense{"dense", mData.primary.xy, mData.primary.times, mValues + 0.2 * normal(60, 12, 11)};
  mData = {mData.space,
           mData.primary.rows({0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19})};
  const double alone = fit(mData).rmse;
  for (const Method method : {Method::Trace, Method::Scores, Method::Auto}) {
    mData.covariables = {dense};
    const Matrix before = predict({.method = method}).values;
    EXPECT_LT(crossValidate(mFit, {}, mLog).pooled.rmse, (method == Method::Scores ? 1 : 0.5) * alone);
    mData.covariables[0].values *= 1000;
    EXPECT_LT(distance(predict({.method = method}).values, before), 1e-6);
  }
}

TEST_F(Fitting, CovariablesThatCannotHelpAreNamedAndDropped) {
  const Matrix alone = predict().values;
  const Sample &own = mData.primary;
  mData.covariables = {{"copy", own.xy, own.times, 2 * mValues},
                       {"faraway", own.xy.array() + 1e5, own.times, normal(60, 12, 12)}};
  EXPECT_EQ(distance(predict().values, alone), 0);
  EXPECT_THAT(mLog.warnings, testing::AllOf(HasSubstr("copy"), HasSubstr("faraway")));
}

TEST_F(Fitting, OneGivenVariogramLeavesCovariablesUnusedAndSaysSo) {
  mData.covariables = {simulate(20, 12, "1 Exp(30)", 14).primary};
  predict({.given = parseVariograms("1 Exp(30)")});
  EXPECT_THAT(mLog.warnings, HasSubstr("covariables are not used"));
}

}  // namespace curvekrige

#include "curvekrige/diagnostics/variogramviews.h"
#include "tests/engine/support/fitting.h"

namespace curvekrige {

using namespace support;

TEST_F(Fitting, VariogramViewsFollowTheirModels) {
  mData.covariables = {
      {"other", mData.primary.xy.array() + 0.5, mData.primary.times, mValues + 0.3 * normal(60, 12, 13)}};
  const Fit joint = fit(mData, {.method = Method::Trace});
  const std::vector<VariogramView> views = variogramViews(*joint.problem, *joint.joint, mLog);
  ASSERT_EQ(views.size(), 3);
  EXPECT_TRUE(views[1].isFromCovariances);
  for (const VariogramView &view : views) {
    const Lag &lag = view.empirical.lags.at(4);
    EXPECT_NEAR(lag.gamma / naiveSemivariance(view.model, lag.distance, 0), 1, 0.3) << view.name;
  }
}

}  // namespace curvekrige

#include "curvekrige/diagnostics/variogramviews.h"
#include "tests/engine/support/fitting.h"
#include "tests/engine/support/terrain.h"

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

// The drift takes up part of a long-range field, and the covariate adds to every distance.
TEST(VariogramViews, TheEnvelopeHoldsTheBinsOfTheTrueModelAndNotThoseOfAWrongOne) {
  const auto shareInside = [](const std::string &model) {
    double share = 0;
    for (unsigned seed = 1; seed <= 6; ++seed) {
      const Fit fitted = fit(inTerrain(100, 21, "0.05 Nug + 1 Exp(80, z1=1500)", seed),
                             {.smoothing = {BasisChoice::None}, .given = {variogramOf(model)}});
      Feedback silent;
      const VariogramView view = variogramViews(*fitted.problem, *fitted.lead, silent).at(0);
      // Straight lines between independent slices keep two thirds of their variance.
      for (Index k = 0; const Lag &lag : view.empirical.lags) {
        share += (view.lower[k] <= 1.5 * lag.gamma && 1.5 * lag.gamma <= view.upper[k] ? 1.0 : 0) /
                 static_cast<double>(6 * view.lower.size());
        ++k;
      }
    }
    return share;
  };
  EXPECT_GT(shareInside("1 Nug + 20 Exp(80, z1=1500)"), 0.85);
  EXPECT_LT(shareInside("1 Nug + 20 Exp(20, z1=1500)"), 0.3);
}

TEST_F(Fitting, ARegionalTrendIsTakenOffTheBinsAndSaidSo) {
  mValues.colwise() += 0.1 * mData.primary.xy.col(0);
  const Fit fitted =
      fit(mData, {.smoothing = {BasisChoice::None}, .given = {variogramOf("0.7 Nug + 15 Exp(30)")}});
  const VariogramView view = variogramViews(*fitted.problem, *fitted.lead, mLog).at(0);
  EXPECT_TRUE(view.isWithoutTrend);
  EXPECT_LE(view.outside(), 3);
}

}  // namespace curvekrige

#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/simulation/simulator.h"
#include "tests/engine/support/terrain.h"

namespace curvekrige {

using namespace support;
using testing::AllOf;
using testing::Gt;
using testing::Lt;

namespace {

constexpr Wanted kSpread{.deviation = true, .interval = true};

// Each station's deviations from the slices' means, times its factor.
Observations roughened(Observations data, const Vector &factors) {
  data.primary.values = factors.asDiagonal() * centred(data.primary.values);
  return data;
}

Eigen::ArrayXXd inside(const Fit &fitted, const Observations &places) {
  const Prediction found =
      Predictor(fitted.model, places.primary.times).predict(places.primary.xy, places.covariates, kSpread);
  const auto truth = places.primary.values.array();
  return (found.lower.array() <= truth && truth <= found.upper.array()).cast<double>();
}

void expectCoverageOnBothSides(const Observations &all, const Vector &side) {
  const Eigen::ArrayXd shares =
      inside(fit(partOf(all, 0, 200), {.method = Method::Trace}), partOf(all, 200, 300)).rowwise().mean();
  for (const Eigen::ArrayX<bool> &chosen : {Eigen::ArrayX<bool>(side.tail(300).array() < 0.25),
                                            Eigen::ArrayX<bool>(side.tail(300).array() > 0.75)})
    EXPECT_THAT(chosen.select(shares, 0).sum() / static_cast<double>(chosen.count()),
                AllOf(Gt(0.85), Lt(0.95)));
}

Observations roughInTheEast(Index stations) {
  const Observations data = simulate(stations, 24, "0.3 Nug + 2 Exp(20)", 1);
  return roughened(data, (data.primary.xy.col(0) / 60).array().exp());
}

}  // namespace

TEST(LocalVariance, IntervalsHoldInRoughAndInSmoothCountry) {
  const Observations all = roughInTheEast(500);
  expectCoverageOnBothSides(all, all.primary.xy.col(0) / 100);
}

TEST(LocalVariance, IntervalsHoldHighAndLowWhereHeightsAreMixed) {
  Observations all = inTerrain(500, 24, "1 Nug + 0.5 Exp(20)", 1);
  const Vector heights = all.covariates.fixed.col(0) / 1000;
  all.primary.values.colwise() += 6 * heights;
  all = roughened(all, (1.5 * heights).array().exp());
  all.primary.values.colwise() -= 6 * heights;
  expectCoverageOnBothSides(all, heights);
}

TEST(LocalVariance, LeavesTheValuesAndTheTraceVarianceAlone) {
  const Observations all = roughInTheEast(220), places = partOf(all, 200, 20);
  const Fit fitted = fit(partOf(all, 0, 200), {.method = Method::Trace});
  ASSERT_FALSE(fitted.model->localVariance.isEmpty());
  const Predictor predictor(fitted.model, all.primary.times);
  const Prediction alone = predictor.predict(places.primary.xy, {}, {.traceVariance = true}),
                   both =
                       predictor.predict(places.primary.xy, {}, {.traceVariance = true, .deviation = true});
  ASSERT_EQ(alone.traceVariance.size(), 20);
  EXPECT_EQ(alone.traceVariance, both.traceVariance);
  EXPECT_EQ(alone.values, both.values);
}

TEST(LocalVariance, FollowsAStormThatMovesFromSliceToSlice) {
  Observations data = simulate(300, 40, "1 Nug + 1 Exp(20)", 1);
  data.primary.values = centred(data.primary.values);
  for (Index t = 0; t < 40; ++t)
    data.primary.values.col(t).array() *=
        ((data.primary.xy.col(0).array() < 50) == (t % 2 == 0)).select(4, Eigen::ArrayXd::Ones(300));
  const Matrix sd = Predictor(fit(data, {.method = Method::Trace}).model, data.primary.times)
                        .predict(Matrix{{20, 50}}, {}, kSpread)
                        .sd.reshaped(2, 20);
  EXPECT_GT(sd.row(0).mean() / sd.row(1).mean(), 2);
}

TEST(LocalVariance, ShowersDoNotBlowUpTheStandardError) {
  Observations data = simulate(150, 100, "0.3 Nug + 2 Exp(30)", 1);
  data.primary.values = (centred(data.primary.values).array() - 0.5).max(0).square();
  const Fit fitted = fit(data, {.method = Method::Trace, .transform = {Transform::Kind::Sqrt}});
  const Matrix sd =
      Predictor(fitted.model, data.primary.times).predict(100 * uniform(300, 2, 5), {}, kSpread).sd;
  EXPECT_LT(sd.maxCoeff(), data.primary.values.maxCoeff());
}

TEST(LocalVariance, HasNoStepsAndTheSameBitsInAnyBatch) {
  const Observations data = roughInTheEast(150);
  const Predictor predictor(fit(data).model, data.primary.times);
  Matrix line(4000, 2);
  line << Vector::LinSpaced(4000, -20, 120), Vector::LinSpaced(4000, 30, 70);
  const Matrix sd = predictor.predict(line, {}, kSpread).sd;
  EXPECT_LT((sd.topRows(3999).cwiseQuotient(sd.bottomRows(3999)).array() - 1).abs().maxCoeff(), 0.02);
  EXPECT_EQ(distance(predictor.predict(line.middleRows(1234, 3), {}, kSpread).sd, sd.middleRows(1234, 3)), 0);
}

TEST(LocalVariance, IsNearlyOneFigureOnASmallEvenNetwork) {
  const Observations data = simulate(12, 24, "0.3 Nug + 2 Exp(20)", 1);
  const Predictor predictor(fit(data).model, data.primary.times);
  const Matrix factors =
      predictor.latent(predictor.locate(100 * uniform(200, 2, 5), {}), {}, true, Feedback()).localFactors;
  EXPECT_LT(std::sqrt(factors.maxCoeff() / factors.minCoeff()), 1.3);
}

TEST(LocalVariance, SmallNetworksReachTheirCoverage) {
  for (const Index stations : {10, 20}) {
    double share = 0;
    for (unsigned seed = 1; seed <= 40; ++seed) {
      const Observations all = persistent(80, 12, seed);
      share += inside(fit(partOf(all, 0, stations)), partOf(all, 20, 60)).mean() / 40;
    }
    EXPECT_THAT(share, AllOf(Gt(0.875), Lt(0.93))) << stations;
  }
}

// An odd station raises its neighbours' errors, which must not come back to widen its own interval.
TEST(LocalVariance, CrossValidationDoesNotSeeTheHeldOutStation) {
  Observations data = roughInTheEast(150);
  data.primary.xy.row(1) = data.primary.xy.row(0).array() + 0.5;
  data.primary.values.row(1) = data.primary.values.row(0);
  const auto sdOfFirst = [&] {
    const Fit fitted = fit(data, {.method = Method::Trace, .given = {variogramOf("1 Nug + 100 Exp(20)")}});
    Feedback silent;
    const Scores own = crossValidate(fitted, {}, silent).stations[0];
    return own.rmse / own.z;
  };
  data.primary.values.row(0) += 0.3 * normal(1, 24, 8);
  const double usual = sdOfFirst();
  data.primary.values.row(0) += 3 * normal(1, 24, 9);
  EXPECT_LT(sdOfFirst() / usual, 1.6);
}

TEST(LocalVariance, RealisationsSpreadLikeIt) {
  const Observations data = roughInTheEast(150);
  const auto model = fit(data, {.method = Method::Trace, .smoothing = {BasisChoice::None}}).model;
  const Matrix places{{5, 50}, {95, 50}};
  const Prediction kriged = Predictor(model, Vector{{3}}).predict(places, {}, kSpread);
  Feedback silent;
  const Matrix misses =
      Simulator(model, Vector{{3}}, {3000}, silent).simulate(places).colwise() - kriged.values.col(0);
  EXPECT_GT(kriged.sd(1) / kriged.sd(0), 2);
  EXPECT_LT(
      distance(misses.cwiseAbs2().rowwise().mean().cwiseSqrt().cwiseQuotient(kriged.sd), Vector::Ones(2)),
      0.08);
}

}  // namespace curvekrige

#include <Eigen/LU>

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/simulation/simulator.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

const char *const kModel = "1 Nug + 9 Exp(30)";

// Ordinary kriging's weights and variance, with `errors` on the diagonal.
Kriged naiveWeights(const Matrix &xy, const Vector &errors, const Eigen::RowVector2d &at) {
  const Index count = xy.rows();
  const auto covariance = [](const Eigen::RowVector2d &lag) {
    return 10 - naiveSemivariance(variogramOf(kModel), lag[0], lag[1]);
  };
  Matrix system = Matrix::Ones(count + 1, count + 1);
  Vector side = Vector::Ones(count + 1);
  system(count, count) = 0;
  for (Index i = 0; i < count; ++i) {
    for (Index j = 0; j < count; ++j)
      system(i, j) = covariance(xy.row(i) - xy.row(j)) + (i == j ? errors[i] : 0);
    side[i] = covariance(xy.row(i) - at);
  }
  const Vector weights = system.partialPivLu().solve(side);
  return {weights.head(count), 10 - weights.dot(side)};
}

class WithErrors : public testing::Test {
protected:
  WithErrors() { mPrimary.errors = uniform(20, 1, 5); }
  /// The record is 6 long.
  Vector traceErrors() const { return 6 * mPrimary.errors.cwiseAbs2(); }

  Observations mData = simulate(20, 7, "0.2 Nug + 2 Exp(30)", 1);
  Sample &mPrimary = mData.primary;
  FitOptions mGiven{
      .method = Method::Trace, .smoothing = {BasisChoice::None}, .given = {variogramOf(kModel)}};
  Feedback mSilent;
};

}  // namespace

TEST_F(WithErrors, KrigingEqualsTheNaiveSolver) {
  const Matrix targets = 100 * uniform(4, 2, 2);
  for (const double radius : {kInfinity, 500.0}) {
    mGiven.radius = radius;
    const Prediction found = Predictor(fit(mData, mGiven).model, mPrimary.times).predict(targets, {}, {true});
    for (Index i = 0; i < 4; ++i) {
      const auto [weights, variance] = naiveWeights(mPrimary.xy, traceErrors(), targets.row(i));
      EXPECT_LT(distance(found.values.row(i), weights.transpose() * mPrimary.values), 1e-8);
      EXPECT_NEAR(found.traceVariance[i], variance, 1e-8);
    }
  }
}

TEST_F(WithErrors, CrossValidationEqualsLeavingEachOut) {
  const Validation found = crossValidate(fit(mData, mGiven), {}, mSilent);
  for (Index i = 0; i < 20; ++i) {
    Indices others = allIndices(20);
    std::erase(others, i);
    const Sample rest = mPrimary.rows(others);
    const Vector weights = naiveWeights(rest.xy, traceErrors()(others), mPrimary.xy.row(i)).values;
    EXPECT_LT(distance(found.errors.row(i), weights.transpose() * rest.values - mPrimary.values.row(i)),
              1e-8);
  }
}

TEST_F(WithErrors, TheFillsVariancesPassThroughTheWeights) {
  mPrimary.values = (uniform(20, 7, 6).array() < 0.25).select(kNoData, mPrimary.values);
  const Matrix target{{40, 60}};
  const Vector weights = naiveWeights(mPrimary.xy, traceErrors(), target.row(0)).values;
  for (const double radius : {kInfinity, 500.0}) {
    mGiven.radius = radius;
    const auto model = fit(mData, mGiven).model;
    const Predictor predictor(model, mPrimary.times);
    const Matrix expected = weights.cwiseAbs2().transpose() * *model->errors.own +
                            (weights.transpose() * model->errors.shared->cwiseSqrt()).cwiseAbs2();
    EXPECT_GT(expected.mean(), 0.01);
    EXPECT_LT(distance(predictor.latent(predictor.locate(target, {}), {}, true, mSilent).observationVariance,
                       expected),
              1e-8);
  }
}

TEST_F(WithErrors, TheLikelihoodKeepsThemOutOfTheNuggetAndTheMapGains) {
  const Observations all = simulate(220, 21, "0.1 Nug + 2 Exp(30)", 3);
  const Indices rows = allIndices(220);
  const Sample others = all.primary.rows({rows.begin() + 120, rows.end()});
  Observations data{all.space, all.primary.rows({rows.begin(), rows.begin() + 120}), {Matrix(120, 0)}};
  const Vector errors = 2 * (uniform(120, 1, 4).array() < 0.5).cast<double>();
  data.primary.values += errors.asDiagonal() * normal(120, 21, 5);
  const auto missesOf = [&](const Fit &fitted) {
    const Prediction found = Predictor(fitted.model, others.times).predict(others.xy, {}, {true, true});
    return std::pair(rms(found.values - others.values),
                     rms((found.values - others.values).cwiseQuotient(found.sd)));
  };
  const double unaware = missesOf(fit(data)).first;
  data.primary.errors = errors;
  const Variogram found =
      fit(data, {.method = Method::Trace, .smoothing = {BasisChoice::None}}).variograms[0];
  EXPECT_LT(found.nugget / 20, 0.4);
  const auto [aware, z] = missesOf(fit(data));
  EXPECT_LT(aware, 0.95 * unaware);
  EXPECT_NEAR(z, 1, 0.1);
}

TEST_F(WithErrors, RealisationsSpreadAsTheStandardErrorsSayAlsoInGaps) {
  mPrimary.values.topLeftCorner(3, 4).setConstant(kNoData);
  const auto model = fit(mData, {.method = Method::Trace, .smoothing = {BasisChoice::None}}).model;
  const Matrix places = mPrimary.xy.topRows(6);
  const Prediction kriged = Predictor(model, mPrimary.times).predict(places, {}, {true, true});
  const Matrix misses =
      Simulator(model, mPrimary.times, {2000}, mSilent).simulate(places) - kriged.values.replicate(1, 2000);
  const Vector spreads = misses.reshaped(6 * 7, 2000).cwiseAbs2().rowwise().mean().cwiseSqrt();
  EXPECT_LT(distance(spreads.cwiseQuotient(kriged.sd.reshaped()), Vector::Ones(6 * 7)), 0.15);
}

TEST(Surface, HasNoSpeckOnAStationUnlessTheVariogramIsGiven) {
  const Observations data = simulate(60, 8, "1 Nug + 2 Exp(30)", 1);
  const auto speck = [&](const FitOptions &options) {
    const Predictor predictor(fit(data, options).model, data.primary.times);
    const Wanted wanted{.deviation = true, .surface = true};
    const Prediction on = predictor.predict(data.primary.xy, {}, wanted),
                     beside = predictor.predict(Matrix(data.primary.xy.array() + 1e-4), {}, wanted);
    return std::max(distance(on.values, beside.values), distance(on.sd, beside.sd));
  };
  EXPECT_LT(speck({}), 1e-3);
  EXPECT_LT(speck({.neighbours = 12}), 1e-3);
  EXPECT_GT(speck({.method = Method::Trace, .given = {variogramOf("7 Nug + 14 Exp(30)")}}), 1);
}

}  // namespace curvekrige

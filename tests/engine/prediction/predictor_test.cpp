#include "curvekrige/prediction/predictor.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/fpca.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

constexpr Wanted kAll{true, true, true};

FitOptions given(const std::string &variograms, Method method = Method::Trace) {
  return {.method = method, .smoothing = {BasisChoice::None}, .given = parseVariograms(variograms)};
}

Prediction predict(const Observations &data, const FitOptions &options, const Matrix &xy,
                   const Covariates &covariates = {}) {
  return Predictor(fit(data, options).model, data.primary.times).predict(xy, covariates, kAll);
}

Indices nearest(const Matrix &xy, const Eigen::RowVector2d &at, Index count) {
  const Vector squares = (xy.rowwise() - at).rowwise().squaredNorm();
  Indices order = allIndices(xy.rows());
  std::ranges::sort(order, {}, [&](Index i) { return squares[i]; });
  order.resize(count);
  return order;
}

class Kriges : public testing::Test {
protected:
  Observations mData = simulate(40, 7, "0.2 Nug + 2 Exp(30)", 1);
  Sample &mPrimary = mData.primary;
  Matrix mTargets = 100 * uniform(5, 2, 2);
};

}  // namespace

TEST_F(Kriges, AsTheNaiveSolverFromAllStationsOrTheNearest) {
  for (const char *text : {"1 Nug + 9 Exp(30)", "9 Sph(60, angle=20, ratio=0.5)", "1 Nug + 2 Pow(1.2)",
                           "1 Nug + 3 Gau(20) + 4 Wav(50)"}) {
    for (const Index neighbours : {40, 9}) {
      FitOptions options = given(text);
      options.neighbours = neighbours;
      const Prediction found = predict(mData, options, mTargets);
      for (Index i = 0; i < mTargets.rows(); ++i) {
        const Sample near = mPrimary.rows(nearest(mPrimary.xy, mTargets.row(i), neighbours));
        const Kriged expected = naiveKriging({options.given}, {near.xy}, near.values, mTargets.row(i));
        EXPECT_LT(distance(found.values.row(i).transpose(), expected.values), 1e-7) << text;
        EXPECT_NEAR(found.traceVariance[i], expected.variance, 1e-7) << text;
      }
    }
  }
}

TEST_F(Kriges, WithDriftAsTheNaiveSolver) {
  mData.covariates.fixed = 1000 * uniform(40, 1, 3);
  mData.fixedNames = {"height"};
  const Covariates atTargets{1000 * uniform(5, 1, 4)};
  for (const Index neighbours : {40, 12}) {
    FitOptions options = given("1 Nug + 9 Exp(30)");
    options.neighbours = neighbours;
    options.trend = Trend::Linear;
    const Prediction found = predict(mData, options, mTargets, atTargets);
    for (Index i = 0; i < mTargets.rows(); ++i) {
      const Indices rows = nearest(mPrimary.xy, mTargets.row(i), neighbours);
      const Sample near = mPrimary.rows(rows);
      const Kriged expected = naiveKriging({options.given}, {near.xy}, near.values, mTargets.row(i), 0,
                                           sideBySide(near.xy, selectRows(mData.covariates.fixed, rows)),
                                           sideBySide(mTargets, atTargets.fixed).row(i));
      EXPECT_LT(distance(found.values.row(i).transpose(), expected.values), 1e-7);
      EXPECT_NEAR(found.traceVariance[i], expected.variance, 1e-7);
    }
  }
}

TEST_F(Kriges, WithACovariableAsTheNaiveSolver) {
  mData.covariables = {simulate(25, 7, "3 Exp(30)", 5).primary};
  for (const Index neighbours : {0, 10}) {
    FitOptions options = given("1 Nug + 9 Exp(30); 0.3 Nug + 6 Exp(30); 2 Nug + 8 Exp(30)");
    options.neighbours = neighbours;
    const Prediction found = predict(mData, options, mTargets);
    for (Index i = 0; i < mTargets.rows(); ++i) {
      const Sample &other = mData.covariables[0];
      const Sample a = mPrimary.rows(nearest(mPrimary.xy, mTargets.row(i), neighbours > 0 ? neighbours : 40));
      const Sample b = other.rows(nearest(other.xy, mTargets.row(i), neighbours > 0 ? neighbours : 25));
      const Matrix data = sideBySide(Matrix(a.values.transpose()), Matrix(b.values.transpose())).transpose();
      const Kriged expected = naiveKriging({options.given}, {a.xy, b.xy}, data, mTargets.row(i));
      EXPECT_LT(distance(found.values.row(i).transpose(), expected.values), 1e-7);
      EXPECT_NEAR(found.traceVariance[i], expected.variance, 1e-7);
    }
  }
}

// Two scores of each variable, at other stations and other times, under the coregionalisation that is fitted.
TEST_F(Kriges, ScoresOfSeveralVariablesAsOneFullSolve) {
  const Sample other = mData.covariables.emplace_back(simulate(25, 11, "0.1 Nug + 3 Exp(30)", 5).primary);
  const Fit fitted =
      fit(mData, {.method = Method::Scores, .smoothing = {BasisChoice::None}, .components = 2});
  ASSERT_EQ(fitted.variograms.size(), 10);
  const Prediction found = Predictor(fitted.model, mPrimary.times).predict(mTargets, {}, kAll);

  const Components own = principalComponents({Basis::linear(mPrimary.times), mPrimary.values}, {2});
  Vector scores(130);
  scores << own.scores.reshaped(),
      principalComponents({Basis::linear(other.times), other.values}, {2}).scores.reshaped();
  for (Index i = 0; i < mTargets.rows(); ++i) {
    Matrix curve = own.mean.coefficients;
    double variance = 0;
    for (Index k = 0; k < 2; ++k) {
      const Kriged score = naiveKriging({fitted.variograms}, {mPrimary.xy, mPrimary.xy, other.xy, other.xy},
                                        scores, mTargets.row(i), k);
      curve += score.values[0] * own.harmonics.coefficients.row(k);
      variance += score.variance;
    }
    EXPECT_LT(distance(found.values.row(i), curve), 1e-6);
    EXPECT_NEAR(found.traceVariance[i], variance, 1e-6);
  }
}

TEST_F(Kriges, WholeCurvesWithLambdaWeights) {
  FitOptions options = given("5 Exp(40); 2 Exp(10)", Method::Lambda);
  options.components = 2;
  EXPECT_LT(distance(predict(mData, options, mTargets).values,
                     predict(mData, given("5 Exp(40) + 2 Exp(10)"), mTargets).values),
            1e-9);
}

TEST_F(Kriges, TheStationsExactlyByEveryMethod) {
  for (const Method method :
       {Method::Auto, Method::Trace, Method::Scores, Method::Lambda, Method::Pointwise}) {
    const Prediction found =
        predict(mData, {.method = method, .smoothing = {BasisChoice::None}}, mPrimary.xy);
    EXPECT_LT(distance(found.values, mPrimary.values), 1e-7);
    EXPECT_EQ(distance(found.traceVariance, Vector::Zero(40)), 0);
  }
}

TEST_F(Kriges, NothingBeyondTheRadius) {
  FitOptions options = given("9 Exp(30)");
  options.radius = 30;
  const Prediction found = predict(mData, options, Matrix{{50, 50}, {500, 50}});
  EXPECT_TRUE(found.values.row(0).allFinite());
  EXPECT_TRUE(found.values.row(1).array().isNaN().all() && std::isnan(found.sd(1, 0)));
}

TEST_F(Kriges, TheSameBitsInAnyBatchAndOnAnyThreads) {
  Matrix line(130, 2);
  line << Vector::LinSpaced(130, 0, 100), Vector::LinSpaced(130, 20, 60);
  for (const Index neighbours : {0, 8}) {
    const auto onThreads = [&](int threads, const Matrix &xy) {
      const ThreadLimit limit(threads);
      return predict(mData, {.neighbours = neighbours}, xy);
    };
    const Prediction whole = onThreads(1, line), part = onThreads(4, line.middleRows(97, 11));
    EXPECT_EQ(distance(whole.values.middleRows(97, 11), part.values), 0);
    EXPECT_EQ(distance(whole.sd.middleRows(97, 11), part.sd), 0);
  }
}

TEST_F(Kriges, NoSliceOutsideTheCurvesUnlessTheyRepeat) {
  const Vector slices{{2.5, 9.5}};
  EXPECT_THAT(refusalOf([&] { Predictor(fit(mData).model, slices); }), testing::HasSubstr("SLICES"));
  const Matrix values =
      Predictor(fit(mData, {.smoothing = {BasisChoice::Fourier}}).model, slices).predict(mTargets).values;
  EXPECT_LT(distance(values.col(0), values.col(1)), 1e-9);
}

}  // namespace curvekrige

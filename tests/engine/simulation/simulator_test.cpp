#include "curvekrige/simulation/simulator.h"

#include <gmock/gmock.h>

#include <random>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/fit.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/simulation/ensemble.h"
#include "curvekrige/simulation/loadings.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

Matrix scatteredXy(Index count, int seed) {
  std::mt19937_64 random(seed);
  Matrix xy(count, 2);
  for (double &value : xy.reshaped()) value = static_cast<double>(random() % 100000) / 1e4;
  return xy;
}

const Vector kTimes = Vector::LinSpaced(4, 1, 4);

FreeField freeField(const std::string &models) {
  return {{},
          parseVariograms(models),
          orthonormalFunctions(Basis::Kind::Legendre, 3, kTimes, {}),
          20 + kTimes.array()};
}

Observations stations(Index count = 40) {
  Feedback feedback;
  const Matrix xy = scatteredXy(count, 1);
  const Simulator truth(freeField("0.2 Nug + 6 Exp(4); 0.1 Nug + 0.5 Exp(2)"), {1, 7}, feedback);
  return {Space::planar(xy), {"", xy, kTimes, truth.simulate(xy)}};
}

std::shared_ptr<const Model> modelOf(const Observations &observations, FitOptions options) {
  Feedback feedback;
  options.smoothing.basis = BasisChoice::None;
  return fitModel(observations, options, feedback).model;
}

std::vector<FitOptions> someFits() {
  return {{.method = Method::Trace},
          {.method = Method::Scores},
          {.method = Method::Lambda, .estimateMean = false},
          {.method = Method::Trace, .given = parseVariograms("2 Pow(1.5)")},
          {.method = Method::Trace, .given = parseVariograms("5 Mat(1, kappa=2.5)"), .trend = Trend::Linear},
          {.method = Method::Trace, .neighbours = 8}};
}

TEST(Simulator, ConditionalFieldsHonourTheStations) {
  const Observations observations = stations();
  Feedback feedback;
  for (const FitOptions &options : someFits()) {
    const Simulator simulator(modelOf(observations, options), kTimes, {5}, feedback);
    const Matrix nudged = observations.primary.xy.array() + 1e-12;
    EXPECT_LT(
        (simulator.simulate(nudged) - observations.primary.values.replicate(1, 5)).cwiseAbs().maxCoeff(),
        1e-5);
  }
}

TEST(Simulator, MeanAndVarianceConvergeToKrigings) {
  constexpr Index kCount = 3000;
  const Observations observations = stations();
  const Matrix targets = 1.3 * scatteredXy(8, 2);
  const Vector slices{{1, 2, 4}};
  Feedback feedback;
  for (const FitOptions &options : someFits()) {
    const auto model = modelOf(observations, options);
    const Prediction kriged = Predictor(model, slices).predict(targets, {}, {.deviation = true});
    const Ensemble ensemble =
        summariseEnsemble(Simulator(model, slices, {kCount}, feedback).simulate(targets), 3, {});
    EXPECT_LT((ensemble.mean - kriged.values).cwiseQuotient(kriged.sd).cwiseAbs().maxCoeff(),
              4 / std::sqrt(kCount));
    EXPECT_LT((ensemble.deviation.cwiseQuotient(kriged.sd).array() - 1).abs().maxCoeff(),
              4 / std::sqrt(2 * kCount));
  }
}

TEST(Simulator, ErrorsAreCorrelatedAlongTheCurveAsTheDataAre) {
  Observations observations = stations(150);
  Matrix &values = observations.primary.values;
  values.col(1) = 5 - 2 * values.col(0).array();
  values.col(2) = selectRows(values.col(2), shuffledIndices(150, 1));
  Feedback feedback;
  const Simulator simulator(modelOf(observations, {.method = Method::Trace}), kTimes, {2000}, feedback);
  Matrix draws = centred(simulator.simulate(scatteredXy(1, 3)).reshaped(4, 2000).transpose());
  draws.colwise().normalize();
  EXPECT_NEAR(draws.col(0).dot(draws.col(1)), -1, 1e-6);
  EXPECT_NEAR(draws.col(0).dot(draws.col(2)), 0, 0.25);
}

TEST(Simulator, FreeCurvesHaveTheSumOfTheVariogramsAsTraceVariogram) {
  const Vector times = Vector::LinSpaced(60, 2, 9);
  const Matrix xy{{0, 0}, {0.6, 0.8}};
  Feedback feedback;
  for (const Basis::Kind kind : {Basis::Kind::Fourier, Basis::Kind::Legendre}) {
    const FreeField field{
        {}, parseVariograms("4 Exp(2); 1 Sph(0.5)"), orthonormalFunctions(kind, 3, times, 7), times};
    const Matrix gram = field.functions * quadratureWeights(times).asDiagonal() * field.functions.transpose();
    EXPECT_TRUE(gram.isIdentity(0.01));
    const Matrix values = Simulator(field, {4000}, feedback).simulate(xy);
    const Matrix differences = (values.row(0) - values.row(1)).reshaped(60, 4000);
    EXPECT_NEAR(differences.cwiseAbs2().rowwise().mean().dot(quadratureWeights(times)) / 2,
                4 * (1 - std::exp(-0.5)) + 2, 0.15);
    EXPECT_LT((summariseEnsemble(values, 60, {}).mean.row(0) - times.transpose()).cwiseAbs().maxCoeff(),
              0.08);
  }
}

TEST(Simulator, IsTheSameOnAnyNumberOfThreads) {
  const auto model =
      modelOf(stations(300), {.method = Method::Trace, .given = parseVariograms("1 Nug + 5 Exp(3)")});
  Feedback feedback;
  std::vector<Matrix> results;
  for (const int threads : {1, 3}) {
    const ThreadLimit limit(threads);
    results.push_back(Simulator(model, kTimes, {100}, feedback).simulate(scatteredXy(5, 4)));
  }
  EXPECT_EQ(results[0], results[1]);
}

TEST(Simulator, RefusesAnUnboundedModelWithoutStations) {
  Feedback feedback;
  EXPECT_THAT([&] { Simulator(freeField("1 Exp(1); 1 Pow(1)"), {}, feedback); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("unbounded")));
}

TEST(Simulator, RefusesAMeanOfTheWrongLength) {
  Feedback silent;
  FreeField field = freeField("1 Exp(1)");
  field.mean = Vector::Zero(field.functions.cols() + 1);
  expectRefusal("an entry per slice", [&] { Simulator(field, {}, silent); });
}

TEST(Simulator, RefusesToConditionOnNoModel) {
  Feedback silent;
  expectRefusal("fitted model", [&] { Simulator(nullptr, Vector::Ones(1), {}, silent); });
}

}  // namespace
}  // namespace curvekrige

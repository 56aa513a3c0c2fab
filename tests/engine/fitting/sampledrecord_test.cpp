// A record that is at least twice its sample of times is never predicted whole, which must change little.
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/coordinates.h"
#include "curvekrige/fitting/baseline.h"
#include "curvekrige/fitting/heldoutruns.h"
#include "curvekrige/fitting/selection.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/sometimes.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/terrain.h"

namespace curvekrige {

using namespace support;

namespace {

// Its spread follows the seasons and grows from west to east, and each station has a long gap.
Observations seasonalRecord(Index stations, Index times) {
  Observations data = persistent(stations, times, 1);
  Matrix &values = data.primary.values;
  const Matrix draws = uniform(stations, 1, 8), noise = normal(stations, times, 3);
  const Vector east = data.primary.xy.col(0) / data.primary.xy.col(0).maxCoeff();
  for (Index t = 0; t < times; ++t)
    values.col(t) = 40 + (1.5 + std::sin(static_cast<double>(t) / 58)) *
                             (values.col(t) + east.cwiseProduct(noise.col(t))).array();
  for (Index i = 0; i < stations; ++i)
    values.row(i)
        .segment(std::lround(0.7 * draws(i) * static_cast<double>(times)), times / 5)
        .setConstant(kNoData);
  return data;
}

const Fit &sampledFit() {
  static const Fit fitted = fit(seasonalRecord(270, 2400), {});
  return fitted;
}

}  // namespace

TEST(SampledRecord, IsCalibratedAsIfItWerePredictedWhole) {
  const Observations data = seasonalRecord(80, 7600);
  for (const Transform::Kind scale : {Transform::Kind::None, Transform::Kind::Log}) {
    FitOptions options{.given = parseVariograms("1 Nug + 2 Exp(30)"), .transform = {scale}};
    const Fit sampled = fit(data, options);
    Budget budget = usualBudget();
    budget.recordTimes = exactBudget().recordTimes;
    options.budget = &budget;
    const Fit whole = fit(data, options);
    ASSERT_TRUE(isSampled(*sampled.problem));
    ASSERT_FALSE(isSampled(*whole.problem));
    sampled.model->validate();
    EXPECT_NEAR(sampled.rmse / whole.rmse, 1, 1e-9);
    const Matrix xy = 100 * uniform(30, 2, 5);
    const Wanted wanted{.deviation = true, .interval = true};
    const Prediction ours = Predictor(sampled.model, data.primary.times).predict(xy, {}, wanted),
                     theirs = Predictor(whole.model, data.primary.times).predict(xy, {}, wanted);
    EXPECT_LT(rms(ours.sd.cwiseQuotient(theirs.sd).array() - 1), 0.01);
    EXPECT_LT(rms((ours.upper - ours.lower).cwiseQuotient(theirs.upper - theirs.lower).array() - 1), 0.02);
    Feedback silent;
    EXPECT_NEAR(crossValidate(sampled, {}, silent).pooled.coverage, 0.9, 0.01);
    EXPECT_LT(rms(ours.values - theirs.values), 0.01 * rms(theirs.sd));
  }
}

TEST(SampledRecord, IsFittedAsWellAsByAllItsStationsAndTimes) {
  const Fit &sampled = sampledFit();
  Budget budget = usualBudget();
  budget.recordTimes = exactBudget().recordTimes;
  const Fit whole = fit(seasonalRecord(270, 2400), {.budget = &budget});
  ASSERT_TRUE(isSampled(*sampled.problem));
  EXPECT_NEAR(sampled.rmse / whole.rmse, 1, 0.005);
  const auto scoreOf = [](const Fit &fitted, const std::string &method) {
    return std::ranges::find_if(fitted.ranking,
                                [&](const auto &row) { return row.description.starts_with(method); })
        ->score;
  };
  for (const char *method : {"trace", "scores", "pointwise"})
    EXPECT_NEAR(scoreOf(sampled, method) / scoreOf(whole, method), 1, 0.005) << method;
  Feedback silent;
  const Scores ours = crossValidate(sampled, {}, silent).pooled,
               theirs = crossValidate(whole, {}, silent).pooled;
  EXPECT_NEAR(ours.crps / theirs.crps, 1, 0.005);
  EXPECT_NEAR(ours.coverage, theirs.coverage, 0.005);
}

TEST(SampledRecord, IsCrossValidatedAtSomeTimesAsAtAll) {
  const Fit &fitted = sampledFit();
  Feedback silent;
  const ValidationOptions scheme{.folds = {FoldOptions::Scheme::Auto}};
  const Indices times = timesValidatedUnasked(fitted);
  const Validation all = crossValidate(fitted, scheme, silent),
                   some = crossValidateAt(fitted, scheme, times, silent);
  ASSERT_LT(some.errors.cols(), all.errors.cols());
  const Matrix expected = selectColumns(all.errors, times);
  EXPECT_TRUE((expected.array().isNaN() == some.errors.array().isNaN()).all());
  EXPECT_LT((expected - some.errors).cwiseAbs().maxCoeff<Eigen::PropagateNumbers>(), 1e-8);
  EXPECT_NEAR(all.pooled.rmse, fitted.rmse, 1e-8);
  EXPECT_NEAR(some.pooled.rmse / all.pooled.rmse, 1, 0.01);
  EXPECT_NEAR(some.pooled.coverage, all.pooled.coverage, 0.005);
  EXPECT_NEAR(scoresOfPlainKriging(fitted, {}, scheme, some, silent).value().rmse / some.pooled.rmse,
              scoresOfPlainKriging(fitted, {}, scheme, all, silent).value().rmse / all.pooled.rmse, 1e-8);
}

TEST(SampledRecord, IsCrossValidatedAtAllTimesIfAStormMakesItsError) {
  Fit fitted = sampledFit();
  fitted.squaredErrors[7] = fitted.squaredErrors.sum() / 5;
  EXPECT_EQ(std::ssize(timesValidatedUnasked(fitted)), fitted.model->times.size());
}

// A held-out station has then made most of its neighbours' values.
TEST(LongRecord, HasHonestErrorsWhileFewStationsReport) {
  constexpr Index kStations = 100, kTimes = 1500, kFirst = 320, kSparse = 180;
  const Observations world = simulate(kStations + 60, kTimes, "0.03 Nug + 1 Exp(40)", 1);
  Observations data = partOf(world, 0, kStations);
  Matrix &values = data.primary.values;
  values = (uniform(kStations, kTimes, 2).array() < 0.03).select(kNoData, values);
  values.block(8, kFirst, kStations - 8, kSparse).setConstant(kNoData);
  Budget budget = usualBudget();
  budget.longRecordValues = 100'000;
  budget.pilotValues = 30'000;  // whose runs of times miss those
  const Sample unseen = partOf(world, kStations, 60).primary;
  const auto sizeOfErrors = [&](const Budget &taken) {
    const Fit fitted =
        fit(data, {.method = Method::Trace, .smoothing = {BasisChoice::None}, .budget = &taken});
    const Prediction found =
        Predictor(fitted.model, unseen.times).predict(unseen.xy, {}, {.deviation = true});
    return rms((found.values - unseen.values).cwiseQuotient(found.sd).middleCols(kFirst, kSparse));
  };
  const double quick = sizeOfErrors(budget), refilled = sizeOfErrors(usualBudget());
  EXPECT_LT(std::abs(quick - 1), std::abs(refilled - 1) + 0.01);
  EXPECT_NEAR(quick, 1, 0.1);
}

TEST(SampledRecord, DoesNotDependOnTheThreads) {
  const Model &usual = *sampledFit().model;
  const ThreadLimit limit(threadCount() == 1 ? 3 : 1);
  const Fit again = fit(seasonalRecord(270, 2400), {});
  EXPECT_EQ(again.rmse, sampledFit().rmse);
  EXPECT_EQ(distance(again.model->calibration.scale, usual.calibration.scale), 0);
}

TEST(HeldOutRuns, MergesAveragedSystemsWithoutChangingTheirPrediction) {
  Feedback silent;
  const Problem problem(inTerrain(50, 40, "0.1 Nug + 1 Exp(30)", 1),
                        {.method = Method::Trace, .smoothDrift = true}, silent);
  const Selection selection = selectModel(problem, silent);
  const auto model = std::make_shared<Model>(selection.model);
  model->blocks[0].weight *= 0.5;
  for (const char *text : {"1 Nug + 1 Sph(50)", "0.2 Nug + 1 Exp(10)"}) {
    Block other = model->blocks[0];
    other.process = Process::of(parseVariograms(text)[0]);
    other.weight /= 2;
    other.profile = Matrix();
    model->blocks.push_back(other);
  }
  const Indices times{3, 4, 5, 20};
  const Latent expected = selection.heldOut->predictAt(model, times, silent),
               found = HeldOutRuns(*selection.heldOut, *model, silent).at(times, silent);
  EXPECT_LT(distance(found.values, expected.values), 1e-9);
  EXPECT_LT(distance(found.krigingVariance, expected.krigingVariance), 1e-9);
  EXPECT_LT(distance(found.driftVariance, expected.driftVariance), 1e-9);
}

TEST(SomeTimes, AreScorableAsInTheWholeRecord) {
  const Matrix observed = normal(6, 9, 1);
  ObservationErrors errors{.faultyValues = {{1, 2}, {4, 3}, {2, 7}}, .unsupported = {0, 5}};
  errors.own = errors.shared = std::make_shared<Matrix>(normal(6, 9, 2).cwiseMax(1).array() - 1);
  const Indices stations{4, 1, 2}, times{2, 3, 5, 8};
  const Matrix expected = errors.scorable(observed)(stations, times),
               found = scorableAt(errors, observed, stations, times);
  EXPECT_TRUE(
      (found.array() == expected.array() || (found.array().isNaN() && expected.array().isNaN())).all());
}

TEST(Coordinates, InRunsAreThoseOfTheBasis) {
  Vector nodes = uniform(700, 1, 1).array() + 0.1;
  for (Index t = 1; t < nodes.size(); ++t) nodes[t] += nodes[t - 1];
  const auto basis = Basis::linear(nodes);
  const Matrix coefficients = normal(500, 700, 2), expected = basis->toOrthonormal(coefficients);
  Matrix found = Matrix::Zero(500, 700);
  forRunsOfCoordinates(*basis, coefficients,
                       [&](Index first, const Matrix &run) { found.middleCols(first, run.cols()) += run; });
  EXPECT_LT(distance(found, expected), 1e-12);
  const Matrix some = coordinatesToFit(*basis, coefficients, usualBudget()),
               chosen = selectColumns(expected, sampleIndices(700, usualBudget().variogramCoordinates));
  EXPECT_LT(distance(some, chosen * expected.norm() / chosen.norm()), 1e-9);
}

}  // namespace curvekrige

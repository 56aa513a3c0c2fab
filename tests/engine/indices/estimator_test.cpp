// Indices at places whose true curves are known.
#include "curvekrige/indices/estimator.h"

#include "tests/engine/indices/plans.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

constexpr Index kGauges = 60, kUnseen = 150, kSeasons = 6, kSeasonDays = 100;

class KnownCurves {
public:
  /// With `early` stations, the others start halfway through. Places keep the share `lasting` of their
  /// levels.
  KnownCurves(unsigned seed, const std::function<double(double)> &warp, Index early = kGauges,
              double lasting = 1)
      : mData(persistent(kGauges + kUnseen, kSeasons * kSeasonDays, seed)) {
    Matrix &values = mData.primary.values;
    values.colwise() -= Vector((1 - lasting) * values.rowwise().mean());
    values = ((values.rowwise() - values.colwise().mean()) / 2).rowwise() +
             normal(1, values.cols(), seed + 50).row(0);
    values = values.unaryExpr(warp);
    mTruth = values.bottomRows(kUnseen);
    mPlaces = mData.primary.xy.bottomRows(kUnseen);
    values.conservativeResize(kGauges, Eigen::NoChange);
    mData.primary.xy.conservativeResize(kGauges, Eigen::NoChange);
    values.bottomLeftCorner(kGauges - early, values.cols() / 2).setConstant(kNoData);
    model = fit(mData, {.choosesTransform = true}).model;
  }

  struct Trial {
    IndexEstimate found;
    IndexCheck check;
    Matrix truth, ofMeanCurve;

    double coverage() const {
      return (found.quantiles[0].array() <= truth.array() + 1e-4 &&
              found.quantiles[1].array() >= truth.array() - 1e-4)
          .cast<double>()
          .mean();
    }
  };

  Trial attempt(const IndexDefinition &index, Comparison comparison = Comparison::None,
                Index first = 0) const {
    IndexPlan plan = evenPlan(index, kSeasons, kSeasonDays, comparison);
    plan.slices = mData.primary.times;
    Feedback feedback;
    const IndexEstimator estimator(
        *model, plan,
        HeldOutErrors::of(model, mData.primary.values, plan.slices, {.withLatent = true}, feedback), {},
        feedback);
    const Index count = kUnseen - first;
    const Distribution slices =
        Predictor(model, plan.slices)
            .distribution(mPlaces.bottomRows(count), {Matrix(count, 0)}, {.deviation = true});
    return {estimator.ofPlaces(slices, count, {{0.05, 0.95}}), estimator.check(), indexOfCurves(plan, mTruth),
            indexOfCurves(plan, slices.mean())};
  }

  std::shared_ptr<const Model> model;

private:
  static Matrix indexOfCurves(const IndexPlan &plan, const Matrix &curves) {
    Matrix found(curves.rows(), plan.outputs());
    const LatentCurves known = LatentCurves::of(curves);
    for (Index first = 0; first < curves.rows(); first += kStripPlaces) {
      const IndexDraws draws =
          compareDraws(plan, IndexCalculator(plan, 0).ofKnown(known, first, 1), 0.5).draws;
      for (Index i = first; i < std::min(curves.rows(), first + kStripPlaces); ++i)
        for (Index k = 0; k < found.cols(); ++k) found(i, k) = draws[k](i - first, 0);
    }
    return found;
  }

  Observations mData;
  Matrix mTruth, mPlaces;
};

// With whole levels, the luck of which places have gauges moves a count by a tenth, and hides any bias.
constexpr double kSmallLevels = 0.25;

double asItIs(double value) { return value; }
double asRain(double value) { return std::round(80 * std::pow(std::max(0.6 * value - 0.2, 0.0), 1.7)) / 10; }

}  // namespace

TEST(IndexEstimator, IsUnbiasedWhereTheMeanCurveIsNotAndItsIntervalsHold) {
  const KnownCurves world(1, asItIs, kGauges, kSmallLevels);
  const auto hot = world.attempt({IndexDefinition::Kind::Count, false, 2});
  EXPECT_NEAR(hot.found.values.sum() / hot.truth.sum(), 1, 0.1);
  EXPECT_LT(hot.ofMeanCurve.sum(), 0.85 * hot.found.values.sum());
  EXPECT_NEAR(hot.coverage(), 0.92, 0.06);
  EXPECT_NEAR(hot.check.pooled.coverage, hot.coverage(), 0.06);
  EXPECT_NEAR(hot.check.pooled.rmse / rms(hot.found.values - hot.truth), 1, 0.3);
  for (const auto kind :
       {IndexDefinition::Kind::Mean, IndexDefinition::Kind::Maximum, IndexDefinition::Kind::Spell})
    EXPECT_NEAR(world.attempt({kind}).coverage(), 0.91, 0.07) << static_cast<int>(kind);

  const auto tail = world.attempt({IndexDefinition::Kind::Count, false, 2}, Comparison::None, kUnseen - 3);
  EXPECT_EQ(tail.found.values, hot.found.values.bottomRows(3)) << "A place's value depends on no other";
}

TEST(IndexEstimator, WhatLastsStaysInANormalAndCancelsInAnAnomaly) {
  const KnownCurves world(2, asItIs);
  const auto years = world.attempt({}), normals = world.attempt({}, Comparison::Normal),
             anomalies = world.attempt({}, Comparison::Difference);
  EXPECT_LT(distance(years.found.values, years.ofMeanCurve), 1e-4);
  EXPECT_GT(normals.found.deviations.mean(), 0.85 * years.found.deviations.mean());
  EXPECT_LT(anomalies.found.deviations.mean(), 0.3 * years.found.deviations.mean());
  EXPECT_NEAR(normals.coverage(), 0.9, 0.08);
  EXPECT_NEAR(anomalies.coverage(), 0.9, 0.05);
}

TEST(IndexEstimator, StationsThatStartLateMakeNoTrend) {
  const KnownCurves world(3, asItIs, kGauges / 4);
  const auto mean = world.attempt({}, Comparison::Trend);
  // Two places differ by about 1, and a new station's level must not pass for a change.
  EXPECT_LT(rms(mean.found.values - mean.truth) * kSeasons, 0.15);
  const auto peak = world.attempt({IndexDefinition::Kind::Maximum}, Comparison::Trend);
  EXPECT_LT(std::abs((peak.found.values - peak.truth).mean()) * kSeasons, 0.1);
}

TEST(IndexEstimator, CountsWetDaysAndDrySpellsWithoutTheMeanCurvesDrizzle) {
  const KnownCurves world(4, asRain, kGauges, kSmallLevels);
  ASSERT_FALSE(world.model->rain.isEmpty());
  const auto wet = world.attempt({IndexDefinition::Kind::Count, false, 0.95});
  EXPECT_NEAR(wet.found.values.sum() / wet.truth.sum(), 1, 0.07);
  EXPECT_GT(wet.ofMeanCurve.sum(), 1.05 * wet.found.values.sum());
  EXPECT_NEAR(wet.coverage(), 0.91, 0.07);
  EXPECT_NEAR(world.attempt({IndexDefinition::Kind::Spell, true, 0.95}).coverage(), 0.92, 0.07);
  EXPECT_GE(world.attempt({IndexDefinition::Kind::Sum}).found.quantiles[0].minCoeff(), 0);
}

TEST(IndexEstimator, GaugesThatStartLateMakeNoTrendInRain) {
  const auto change = [](const KnownCurves::Trial &trial) {
    return trial.found.values.rightCols(kSeasons / 2).sum() / trial.truth.rightCols(kSeasons / 2).sum() -
           trial.found.values.leftCols(kSeasons / 2).sum() / trial.truth.leftCols(kSeasons / 2).sum();
  };
  constexpr unsigned kWorlds = 8;  // one alone moves the heavy days by about 8%
  double totals = 0, wetDays = 0, heavyDays = 0;
  for (unsigned seed = 0; seed < kWorlds; ++seed) {
    const KnownCurves world(10 + seed, asRain, kGauges / 3, kSmallLevels);
    totals += change(world.attempt({IndexDefinition::Kind::Sum})) / kWorlds;
    wetDays += change(world.attempt({IndexDefinition::Kind::Count, false, 0.95})) / kWorlds;
    heavyDays += change(world.attempt({IndexDefinition::Kind::Count, false, 10.05})) / kWorlds;
  }
  EXPECT_NEAR(totals, 0, 0.03);
  EXPECT_NEAR(wetDays, 0, 0.03);
  EXPECT_NEAR(heavyDays, 0, 0.06);
}

TEST(IndexEstimator, CountsExceedancesOfLognormalValues) {
  const KnownCurves world(5, [](double value) { return std::exp(3 + 0.6 * value); });
  ASSERT_NE(world.model->transform.kind, Transform::Kind::None);
  const auto days = world.attempt({IndexDefinition::Kind::Count, false, 50});
  EXPECT_NEAR(days.found.values.sum() / days.truth.sum(), 1, 0.1);
  EXPECT_NEAR(days.coverage(), 0.91, 0.07);
}

}  // namespace curvekrige

#include "curvekrige/support/pooledpatches.h"

#include "tests/engine/support/longmodels.h"

namespace curvekrige {

using namespace support;

class PooledModel : public testing::TestWithParam<ModelKind> {};

TEST_P(PooledModel, GivesTheTotalsOfTheExactSlices) {
  const LongModel known(GetParam());
  ASSERT_TRUE(PooledPatches::suits(*known.model));
  Matrix weights = Matrix::Zero(LongModel::kTimes, 7);
  for (Index t = 0; t < weights.rows(); ++t) weights(t, t / 30) = 1.0 / 30;
  const PeriodSums months(weights, true), slope(Vector::LinSpaced(weights.rows(), -1, 1), false);
  const Feedback feedback;
  const Vector &times = known.model->times;
  const Predictor predictor(known.model, times, feedback, budgetWithPatches());
  const Distribution exact =
      Predictor(known.model, times, feedback, exactBudget())
          .distribution(known.cells, known.covariates, {.deviation = true, .surface = true});
  const PooledPatches::Totals found =
      PooledPatches(predictor, months, {months, slope}, feedback).at(known.cells, known.covariates, feedback);
  EXPECT_LT(distance(found.values, months.totals(exact.mean(), false)), 2 * PooledPatches::kValueTolerance);
  for (size_t k = 0; const PeriodSums *sums : {&months, &slope}) {
    const Matrix bounds = sums->totals(exact.sd(), true), &quick = found.bounds[k++];
    EXPECT_LT(shareApart(quick, bounds), PooledPatches::kWorstTolerance);
    EXPECT_LT(rms(quick - bounds), PooledPatches::kUsualTolerance * rms(bounds));
  }
  const PooledPatches bare(predictor, months, {}, feedback);
  EXPECT_EQ(distance(bare.at(known.cells, known.covariates, feedback).values, found.values), 0);
}

INSTANTIATE_TEST_SUITE_P(EveryLinearKind, PooledModel,
                         testing::Values(ModelKind::Averaged, ModelKind::Given, ModelKind::Scores,
                                         ModelKind::Pointwise, ModelKind::Smoothed, ModelKind::Local,
                                         ModelKind::Slopes, ModelKind::Splines, ModelKind::Cokriging,
                                         ModelKind::Positive, ModelKind::Storms));

// The fill then has a huge variance, which only the few cells beside that gauge take on.
TEST(PooledPatches, FollowAGaugeThatMissedAStorm) {
  constexpr Index kStations = 200, kTimes = 1200, kPeriods = 4;
  Observations data = simulate(kStations, kTimes, "0.03 Nug + 1 Exp(40)", 2);
  Matrix &values = data.primary.values;
  for (Index t = 50; t < kTimes; t += 110) values.col(t) *= 15;
  values = (uniform(kStations, kTimes, 4).array() < 0.01).select(kNoData, values);
  const auto model = fit(data, {.given = parseVariograms("0.03 Nug + 1 Exp(40)"), .robust = false}).model;
  Matrix weights = Matrix::Zero(kTimes, kPeriods);
  for (Index t = 0; t < kTimes; ++t) weights(t, t * kPeriods / kTimes) = 1.0 * kPeriods / kTimes;
  const PeriodSums periods(weights, true);
  const Feedback feedback;
  const Predictor predictor(model, model->times);
  const PooledPatches pooled(predictor, periods, {periods}, feedback);
  for (Index patch = 0; patch < 16; ++patch) {
    Matrix cells(256, 2);
    for (Index k = 0; k < cells.rows(); ++k)
      cells.row(k) = 25 * Eigen::RowVector2d(patch % 4, std::floor(patch / 4.0)) +
                     25.0 / 16 * Eigen::RowVector2d(k % 16, std::floor(k / 16.0));
    const Matrix exact = predictor.distribution(cells, {}, {.deviation = true, .surface = true}).sd();
    EXPECT_LT(shareApart(pooled.at(cells, {}, feedback).bounds[0], periods.totals(exact, true)),
              PooledPatches::kWorstTolerance);
  }
}

TEST(PooledPatches, LeaveModelsThatAreNotLinearToTheirSlices) {
  const Model linear;
  EXPECT_TRUE(PooledPatches::suits(linear));
  const std::vector<std::function<void(Model &)>> changes{
      [](Model &model) { model.transform.kind = Transform::Kind::Sqrt; },
      [](Model &model) { model.transform.minimum = 0; }, [](Model &model) { model.transform.maximum = 100; },
      [](Model &model) { model.rain.amounts = Matrix::Zero(1, 1); },
      [](Model &model) { model.covariates.varying.emplace_back(); }};
  for (const auto &change : changes) {
    Model model = linear;
    change(model);
    EXPECT_FALSE(PooledPatches::suits(model));
  }
}

}  // namespace curvekrige

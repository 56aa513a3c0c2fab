// Long records take short cuts, which must give what the long way gives.
#include "curvekrige/core/longrecord.h"

#include <numeric>
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/prediction/predictor.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

Matrix patchOfCells() {
  Matrix xy(256, 2);
  for (int k = 0; k < 256; ++k) xy.row(k) << 40 + 0.3 * (k % 16), 50 + 0.3 * std::floor(k / 16.0);
  return xy;
}

void openGaps(Matrix &values) {
  const Matrix draws = uniform(values.rows(), values.cols(), 8);
  for (Index i = 0; i < values.rows(); ++i)
    values.row(i)
        .segment(std::lround(0.7 * draws(i, 0) * values.cols()), values.cols() / 4)
        .setConstant(kNoData);
  values = (draws.array() < 0.05).select(kNoData, values);
}

}  // namespace

TEST(LongRecord, IsSampledInRunsFromItsFirstTimeToItsLast) {
  for (const Index times : {40, 300, 20000}) {
    const Indices chosen = runsOfTimes(times, 140);
    EXPECT_EQ(std::ssize(chosen), std::min<Index>(times, 140));
    EXPECT_EQ(std::ranges::adjacent_find(chosen, std::greater_equal()), chosen.end());
    EXPECT_EQ(chosen.back() - chosen.front(), times - 1);
  }
}

TEST(LongRecord, IsCrossValidatedAlikeWithTheFitsOwnPredictionAndWithout) {
  Observations data = persistent(100, 3100, 1);
  openGaps(data.primary.values);
  Fit fitted = fit(data, {.method = Method::Trace, .smoothing = {BasisChoice::None}});
  ASSERT_TRUE(fitted.judged);
  Feedback feedback;
  const Scores reused = crossValidate(fitted, {}, feedback).pooled;
  fitted.judged = nullptr;
  const Scores anew = crossValidate(fitted, {}, feedback).pooled;
  EXPECT_NEAR(reused.rmse, anew.rmse, 1e-9);
  EXPECT_NEAR(reused.crps, anew.crps, 1e-7);
}

TEST(LongRecord, APatchIsWhatItsCellsAreAloneAndDoesNotDependOnTheSlices) {
  Observations data = persistent(200, 500, 1);
  openGaps(data.primary.values);
  for (const Index neighbours : {0, 20}) {
    FitOptions options{.method = Method::Trace,
                       .smoothing = {BasisChoice::None},
                       .given = parseVariograms("0.2 Nug + 2 Exp(30)")};
    options.neighbours = neighbours;
    const auto model = fit(data, options).model;
    Predictor predictor(model, model->times), last(model, model->times.tail(3));
    predictor.expectPatches();
    last.expectPatches();
    ASSERT_TRUE(predictor.suitsPatches());
    const Prediction plain = predictor.predict(patchOfCells(), {}, {.deviation = true}),
                     patch = predictor.predict(patchOfCells(), {}, {.deviation = true, .patch = true});
    EXPECT_LT(distance(patch.values, plain.values), 5e-5);
    EXPECT_LT(distance(patch.sd, plain.sd), 1e-5);
    EXPECT_EQ(distance(last.predict(patchOfCells(), {}, {.patch = true}).values, patch.values.rightCols(3)),
              0);
  }
}

TEST(LongRecord, AveragedSystemsAreMergedIntoTheirMean) {
  const Observations data = persistent(160, 500, 2);
  const auto one = fit(data, {.method = Method::Trace,
                              .smoothing = {BasisChoice::None},
                              .given = parseVariograms("0.2 Nug + 2 Exp(30)")})
                       .model;
  const auto other = std::make_shared<Model>(*one), both = std::make_shared<Model>(*one);
  other->blocks[0].process = Process::of(variogramOf("1 Nug + 1 Sph(20)"));
  both->blocks.push_back(other->blocks[0]);
  both->blocks[0].weight *= 0.7;
  both->blocks[1].weight *= 0.3;
  const auto map = [&](const std::shared_ptr<const Model> &model, bool isPatch) {
    return Predictor(model, model->times).predict(patchOfCells(), {}, {.patch = isPatch}).values;
  };
  const Matrix expected = 0.7 * map(one, false) + 0.3 * map(other, false);
  EXPECT_LT(distance(map(both, false), expected), 1e-9);
  EXPECT_LT(distance(map(both, true), expected), 5e-5);
}

TEST(LongRecord, ScoresAndIntervalsHoldAtStationsThatItNeverSaw) {
  const Observations whole = persistent(330, 2400, 3);
  Indices fitted(180), unseen(150);
  std::iota(fitted.begin(), fitted.end(), 0);
  std::iota(unseen.begin(), unseen.end(), 180);
  Observations data{whole.space, whole.primary.rows(fitted)};
  openGaps(data.primary.values);
  ASSERT_TRUE(usualBudget().isLongRecord(2400, (!data.primary.values.array().isNaN()).count()));
  const Fit result = fit(data, {.method = Method::Trace});
  const Sample truth = whole.primary.rows(unseen);
  const Prediction found = Predictor(result.model, truth.times).predict(truth.xy, {}, {.interval = true});
  EXPECT_NEAR(rms(found.values - truth.values) / result.rmse, 1, 0.06);
  EXPECT_NEAR((truth.values.array() >= found.lower.array() && truth.values.array() <= found.upper.array())
                  .cast<double>()
                  .mean(),
              0.9, 0.025);
}

}  // namespace curvekrige

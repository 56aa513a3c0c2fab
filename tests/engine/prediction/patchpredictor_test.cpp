#include "curvekrige/prediction/patchpredictor.h"

#include "tests/engine/support/longmodels.h"

namespace curvekrige {

using namespace support;

class PatchOfModel : public testing::TestWithParam<ModelKind> {};

TEST_P(PatchOfModel, IsTheExactPredictionWithinItsToleranceInAnyRunsOfSlices) {
  const LongModel known(GetParam());
  const Feedback feedback;
  const Wanted wanted{.traceVariance = true, .deviation = true, .surface = true};
  Vector slices = known.model->times;
  slices[7] = (slices[7] + slices[8]) / 2;
  const Predictor predictor(known.model, slices, feedback, budgetWithPatches()),
      plain(known.model, slices, feedback, exactBudget());
  const Distribution exact = plain.distribution(known.cells, known.covariates, wanted);
  const Patch patch = predictor.patches().at(predictor.locate(known.cells, known.covariates),
                                             known.covariates, wanted, feedback);
  const Distribution whole = patch.distribution();

  const bool isRain = GetParam() == ModelKind::Rain;
  const double spread = rms(centred(known.model->blocks[0].data->eval())) + rms(exact.sd());
  EXPECT_LT(distance(whole.quantile(0.5), exact.quantile(0.5)), (isRain ? 2e-3 : 2e-4) * spread);
  EXPECT_LT(shareApart(whole.sd(), exact.sd()), PatchPredictor::kErrorTolerance);
  EXPECT_LT(shareApart(whole.traceVariance(), exact.traceVariance()), PatchPredictor::kErrorTolerance);
  EXPECT_TRUE(whole.values().row(1).array().isNaN().all());
  for (Index first = 0; first < slices.size(); first += patch.slicesAtOnce()) {
    const Index count = std::min(patch.slicesAtOnce(), slices.size() - first);
    const Distribution run = patch.distribution(first, count);
    EXPECT_EQ(distance(run.values(), whole.values().middleCols(first, count)), 0);
    EXPECT_EQ(distance(run.upper(0.9), whole.upper(0.9).middleCols(first, count)), 0);
  }
}

INSTANTIATE_TEST_SUITE_P(EveryKind, PatchOfModel,
                         testing::Values(ModelKind::Averaged, ModelKind::Given, ModelKind::Scores,
                                         ModelKind::Pointwise, ModelKind::Smoothed, ModelKind::Local,
                                         ModelKind::Slopes, ModelKind::Splines, ModelKind::Cokriging,
                                         ModelKind::Positive, ModelKind::Storms, ModelKind::Logarithm,
                                         ModelKind::Series, ModelKind::Rain, ModelKind::Direction,
                                         ModelKind::Rising));

TEST(PatchPredictor, KeepsItsDigitsInUnitsBeyondTheRangeOfAFloatsSquare) {
  Observations data = persistent(70, 120, 3);
  data.primary.values.row(3).head(40).setConstant(kNoData);
  const Matrix cells = 5 * uniform(100, 2, 7).array() + 40;
  for (const double unit : {1e-22, 1e22}) {
    Observations scaled = data;
    scaled.primary.values *= unit;
    const auto model = fit(scaled, {.method = Method::Trace, .smoothing = {BasisChoice::None}}).model;
    const Predictor predictor(model, model->times, Feedback(), budgetWithPatches());
    const Prediction exact = predictor.predict(cells, {}, {.deviation = true}),
                     patch = predictor.predict(cells, {}, {.deviation = true, .patch = true});
    EXPECT_LT(distance(patch.values, exact.values), 1e-4 * unit);
    EXPECT_LT(shareApart(patch.sd, exact.sd), 1e-4);
  }
}

TEST(PatchPredictor, IsRefusedForAShortRecord) {
  const auto model = fit(simulate(20, 5, "1 Exp(30)", 1)).model;
  EXPECT_THAT(refusalOf([&] { Predictor(model, model->times).patches(); }), testing::HasSubstr("too short"));
}

}  // namespace curvekrige

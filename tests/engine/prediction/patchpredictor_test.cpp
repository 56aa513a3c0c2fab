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
    const auto model =
        fit(scaled,
            {.method = Method::Trace, .smoothing = {BasisChoice::None}, .budget = &budgetWithPatches()})
            .model;
    const Predictor predictor(model, model->times, Feedback(), budgetWithPatches());
    const Prediction exact = predictor.predict(cells, {}, {.deviation = true}),
                     patch = predictor.predict(cells, {}, {.deviation = true, .patch = true});
    EXPECT_LT(distance(patch.values, exact.values), 1e-4 * unit);
    EXPECT_LT(shareApart(patch.sd, exact.sd), 1e-4);
  }
}

TEST(PatchPredictor, KrigesWhatComponentsLeaveFromTheRecordItself) {
  const LongModel trace(ModelKind::Given), scores(ModelKind::Scores);
  const auto averaged = std::make_shared<Model>(*scores.model);
  ASSERT_GT(averaged->blocks.size(), 1);
  Block whole = averaged->blocks.back();
  Matrix data = *whole.data;
  for (const Block &block : averaged->blocks)
    if (block.loadings.size() > 0) data += *block.data * block.loadings;
  for (Block &block : averaged->blocks) block.weight *= 0.3;
  whole.weight *= 0.7;
  whole.process = trace.model->blocks[0].process;
  averaged->blocks.push_back(whole);
  for (const size_t records : {1, 2}) {
    averaged->blocks.back().data = std::make_shared<Matrix>(data);
    const Predictor predictor(averaged, averaged->times, Feedback(), budgetWithPatches());
    EXPECT_EQ(predictor.patches().centreTables(Feedback()).records.size(), records);
    EXPECT_LT(distance(predictor.predict(scores.cells, {}, {.patch = true}).values,
                       predictor.predict(scores.cells).values),
              5e-5);
    data(0, data.cols() - 1) += 0.01;
  }
}

TEST(PatchPredictor, IsRefusedForAShortRecord) {
  const auto model = fit(simulate(20, 5, "1 Exp(30)", 1)).model;
  EXPECT_THAT(refusalOf([&] { Predictor(model, model->times).patches(); }), testing::HasSubstr("too short"));
}

}  // namespace curvekrige

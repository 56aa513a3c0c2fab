#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

Validation validate(const Fit &fitted, const ValidationOptions &options) {
  Feedback silent;
  return crossValidate(fitted, options, silent);
}

}  // namespace

TEST(CrossValidation, TheClosedFormEqualsKrigingWithoutEachFold) {
  using enum FoldOptions::Scheme;
  Observations data = simulate(30, 5, "0.2 Nug + 2 Exp(30)", 1);
  for (const bool cokriges : {false, true}) {
    if (cokriges)
      data.covariables = {
          {"other", data.primary.xy, data.primary.times, data.primary.values + normal(30, 5, 2)}};
    for (const Index neighbours : {0, 10}) {
      const Fit fitted =
          fit(data, {.method = Method::Trace,
                     .smoothing = {BasisChoice::None},
                     .given = parseVariograms(cokriges ? "1 Nug + 9 Exp(30); 8 Exp(30); 3 Nug + 9 Exp(30)"
                                                       : "1 Nug + 9 Exp(30)"),
                     .neighbours = neighbours,
                     .trend = cokriges ? Trend::None : Trend::Linear});
      for (const FoldOptions folds : {FoldOptions{LeaveOneOut}, {KFold, 4}, {Blocks, 4, 1, true}})
        EXPECT_LT(distance(validate(fitted, {folds}).errors, validate(fitted, {folds, true}).errors), 1e-7);
    }
  }
}

TEST(CrossValidation, ScoresOnlyWhatWasObserved) {
  Observations data = simulate(60, 20, "0.2 Nug + 2 Exp(30)", 3);
  data.primary.values = (uniform(60, 20, 4).array() < 0.1).select(kNoData, data.primary.values);
  const Validation found = validate(fit(data), {});
  const Scores &scores = found.pooled;
  EXPECT_EQ(distance(0 * found.errors, 0 * data.primary.values), 0);
  EXPECT_EQ(scores.count, (!data.primary.values.array().isNaN()).count());
  EXPECT_NEAR(scores.rmse, rms(found.errors), 1e-12);
  EXPECT_NEAR(scores.mae / scores.rmse, 0.8, 0.03);    // as for normal errors
  EXPECT_NEAR(scores.crps / scores.rmse, 0.56, 0.03);  // 1 / sqrt(pi)
  EXPECT_NEAR(scores.z, 1, 0.05);
}

TEST(CrossValidation, TheSeedSetsTheFolds) {
  const Fit fitted = fit(simulate(30, 4, "0.2 Nug + 2 Exp(30)", 5));
  const auto rmse = [&](std::uint64_t seed) {
    return validate(fitted, {{FoldOptions::Scheme::KFold, 3, seed}}).pooled.rmse;
  };
  EXPECT_EQ(rmse(1), rmse(1));
  EXPECT_NE(rmse(1), rmse(2));
}

// The later slices vary three times as much, and the errors have heavy tails.
TEST(Intervals, HoldAtNewStationsAndWidenWhereTheyShould) {
  for (const unsigned seed : {1, 2, 3}) {
    Observations data = simulate(260, 24, "0.1 Nug + 2 Exp(30)", seed);
    Matrix &values = data.primary.values;
    values += 0.15 * Matrix(normal(260, 24, seed + 10).array().cube());
    values.rightCols(12) *= 3;
    const Matrix xy = data.primary.xy.bottomRows(160), truth = values.bottomRows(160);
    data = {data.space, data.primary.rows(allIndices(100))};
    const Predictor predictor(fit(data).model, data.primary.times);
    for (const double confidence : {0.5, 0.9}) {
      const Prediction found = predictor.predict(xy, {}, {false, true, true, confidence});
      EXPECT_NEAR(
          (found.lower.array() < truth.array() && truth.array() < found.upper.array()).cast<double>().mean(),
          confidence, 0.04);
      EXPECT_NEAR(found.sd.rightCols(10).mean() / found.sd.leftCols(10).mean(), 3, 0.4);
      EXPECT_GT(predictor.predict(Matrix{{250, 250}}, {}, {.deviation = true}).sd.mean(),
                1.3 * found.sd.mean());
    }
  }
}

}  // namespace curvekrige

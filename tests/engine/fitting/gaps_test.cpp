// What a fitted model says in and near gaps, on simulated fields whose truth is known.
#include "curvekrige/filling/gaps.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/crossvalidation.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;
using testing::AllOf;
using testing::Gt;
using testing::HasSubstr;
using testing::Lt;

namespace {

using Mask = Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic>;

Prediction predict(const Fit &fitted, const Matrix &xy) {
  return Predictor(fitted.model, fitted.model->times).predict(xy, {}, {true, true, true});
}

struct Coverage {
  double inside = 0, count = 0;

  void add(const Matrix &lower, const Matrix &upper, const Matrix &truth, const Mask &counted) {
    inside += static_cast<double>(
        (counted && lower.array() <= truth.array() && truth.array() <= upper.array()).count());
    count += static_cast<double>(counted.count());
  }
  double share() const { return inside / count; }
};

enum class Pattern { Scattered, Sparse, Runs, Late, Regional };

Mask gapsOf(Pattern pattern, const Sample &data, unsigned seed) {
  const Index stations = data.values.rows(), times = data.values.cols();
  if (pattern == Pattern::Scattered) return uniform(stations, times, seed).array() < 0.15;
  if (pattern == Pattern::Sparse) return uniform(stations, times, seed).array() < 0.6;
  Mask gaps = Mask::Constant(stations, times, false);
  for (Index i = 0; i < stations; ++i) {
    if (pattern == Pattern::Runs && i % 2 == 0)
      gaps.row(i).segment(i % 3 * times / 3, times / 3).setConstant(true);
    if (pattern == Pattern::Late ? i % 2 == 0 : pattern == Pattern::Regional && data.xy(i, 0) < 35)
      gaps.row(i).head(times / 2).setConstant(true);
  }
  return gaps;
}

class InGaps : public testing::TestWithParam<Pattern> {};

}  // namespace

TEST_P(InGaps, NinetyPerCentIntervalsHoldAtTheStationsAndBetweenThem) {
  Coverage filled, atStations, between;
  for (unsigned seed = 1; seed <= 4; ++seed) {
    Observations data = persistent(100, 36, seed);
    const Indices all = allIndices(100);
    const Sample others = data.primary.rows({all.begin() + 60, all.end()}),
                 truth = data.primary.rows({all.begin(), all.begin() + 60});
    const Mask gaps = gapsOf(GetParam(), truth, seed + 50);
    data = {data.space, truth, {Matrix(60, 0)}};
    data.primary.values = gaps.select(kNoData, truth.values);

    Feedback silent;
    const FilledRecord record =
        fillGapsWithErrors(pointsOf(truth.xy), truth.times, data.primary.values, {}, silent);
    filled.add(record.values - 1.645 * record.sd, record.values + 1.645 * record.sd, truth.values, gaps);
    EXPECT_TRUE(((record.sd.array() > 0) == gaps).all());
    const Fit fitted = fit(data, {.method = Method::Trace});
    const Prediction here = predict(fitted, truth.xy), there = predict(fitted, others.xy);
    atStations.add(here.lower, here.upper, truth.values, gaps);
    between.add(there.lower, there.upper, others.values, gaps.colwise().any().replicate(40, 1));
  }
  for (const Coverage &coverage : {filled, atStations, between})
    EXPECT_THAT(coverage.share(), AllOf(Gt(0.85), Lt(0.95)));
}

INSTANTIATE_TEST_SUITE_P(Of, InGaps,
                         testing::Values(Pattern::Scattered, Pattern::Sparse, Pattern::Runs, Pattern::Late,
                                         Pattern::Regional));

TEST(Filling, ALateStationLeavesTheEarlierYearsLessCertainThanACompleteOne) {
  Observations data = persistent(40, 36, 1);
  const Matrix beside = data.primary.xy.topRows(1).array() + 0.1;
  const FitOptions options{.method = Method::Trace, .smoothing = {BasisChoice::None}};
  const Matrix complete = predict(fit(data, options), beside).sd;
  data.primary.values.row(0).head(18).setConstant(kNoData);
  const Fit late = fit(data, options);
  const Matrix gains = predict(late, beside).sd.cwiseAbs2() - complete.cwiseAbs2();
  EXPECT_GT(gains.leftCols(18).cwiseQuotient(late.model->errors.own->topLeftCorner(1, 18)).minCoeff(), 0.2);
  EXPECT_LT(gains.rightCols(18).cwiseAbs().maxCoeff(), 0.05);
}

// With two stations at each time, a fill is nearly a copy of the station that is then held out.
TEST(Filling, NeverFlattersCrossValidation) {
  Observations data = persistent(30, 60, 2);
  Feedback silent;
  const double complete = crossValidate(fit(data), {}, silent).pooled.rmse;
  data.primary.values = (uniform(30, 60, 3).array() < 0.8).select(kNoData, data.primary.values);
  const Fit fitted = fit(data, {.method = Method::Trace});
  const double quick = crossValidate(fitted, {}, silent).pooled.rmse;
  EXPECT_GT(quick, complete);
  EXPECT_NEAR(quick / crossValidate(fitted, {.refit = true}, silent).pooled.rmse, 1, 0.1);
  EXPECT_NEAR(crossValidate(fitted.model, data.primary.values, {}, silent).pooled.rmse, quick, 1e-9);
}

TEST(Filling, SlicesThatFewStationsSawAreWideWarnedOfAndNotScored) {
  for (const Index left : {0, 1}) {
    Observations data = simulate(20, 60, "0.1 Nug + 2 Exp(30)", 1);
    data.primary.values.rowwise() += Eigen::RowVectorXd(10 * normal(1, 60, 2));
    data.primary.values.block(left, 20, 20 - left, 10).setConstant(kNoData);
    Log log;
    const Fit fitted = fitModel(data, {}, log);
    EXPECT_THAT(log.warnings,
                HasSubstr(left == 0 ? "No station has a usable value at 10" : "Only one or two stations"));
    const Matrix sd = predict(fitted, Matrix{{50, 50}}).sd;
    EXPECT_GT(sd.middleCols(21, 8).minCoeff(), left == 0 ? 7 : 5);  // the records swing by 8
    EXPECT_LT(sd.leftCols(20).maxCoeff(), 2);
    EXPECT_TRUE(crossValidate(fitted, {}, log).errors.middleCols(20, 10).array().isNaN().all());
  }
}

// Each slice has two visits, so its own errors would only tell which wells those were.
TEST(Filling, TheStandardErrorDoesNotJumpBetweenVisits) {
  Observations data = persistent(60, 3, 1);
  const Vector levels = data.primary.values.col(0) + Vector(normal(60, 1, 2).array().cube());
  data.primary.times = Vector::LinSpaced(300, 1, 300);
  data.primary.values = Matrix::Constant(60, 300, kNoData);
  const Matrix noise = 0.02 * normal(2, 300, 3);
  for (Index k = 0; k < 600; ++k) data.primary.values(k * 7 % 60, k / 2) = levels[k * 7 % 60] + noise(k);
  const Matrix sd = predict(fit(data, {.robust = false}), Matrix{{50, 50}}).sd;
  EXPECT_LT(sd.maxCoeff() / sd.minCoeff(), 2);
}

TEST(Filling, ASliceInAHoleBetweenTheTimesIsWide) {
  Observations data = simulate(20, 60, "0.1 Nug + 2 Exp(30)", 1);
  data.primary.values.rowwise() += Eigen::RowVectorXd(10 * normal(1, 60, 2));
  data.primary.times.tail(30).array() += 24;
  const Matrix sd =
      Predictor(fit(data).model, Vector{{10, 42}}).predict(Matrix{{50, 50}}, {}, {true, true}).sd;
  EXPECT_LT(sd(0), 2);
  EXPECT_GT(sd(1), 7);
}

}  // namespace curvekrige

#include "processing/explore/filledcurves.h"

#include "curvekrige/kriging/observationerrors.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {

namespace {

Vector withSkippedSteps(const Vector &times) {
  if (times.size() < 3) return times;
  const Eigen::ArrayXd lags = times.tail(times.size() - 1) - times.head(times.size() - 1),
                       steps = lags / lags.minCoeff();
  if ((steps - steps.round()).abs().maxCoeff() > 1e-3 || 5 * (steps > 1.5).count() > steps.size() ||
      steps.sum() > 2.0 * steps.size())
    return times;
  std::vector<double> all{times[0]};
  for (Index k = 0; k < steps.size(); ++k) {
    for (int step = 1; step < steps[k] - 0.5; ++step)
      all.push_back(times[k] + lags[k] * step / std::round(steps[k]));
    all.push_back(times[k + 1]);
  }
  return Vector::Map(all.data(), std::ssize(all));
}

}  // namespace

Index addSkippedSteps(CurveLayer &layer) {
  const Vector given = layer.slices.times, all = withSkippedSteps(given);
  if (all.size() == given.size()) return 0;
  Matrix values = Matrix::Constant(layer.values.rows(), all.size(), kNoData);
  for (Index t = 0; t < given.size(); ++t)
    values.col(std::ranges::lower_bound(all, given[t]) - all.begin()) = layer.values.col(t);
  layer.values = std::move(values);
  layer.slices.times = all;
  layer.slices.usual = Vector();
  return all.size() - given.size();
}

FilledCurves::FilledCurves(const CurveLayer &layer, const RecordWithIntervals &record, const Curves &curves,
                           const Vector &slices)
    : mLayer(layer), mRecord(record), mCurves(curves), mSlices(slices), mWrapped(slices) {
  const Vector &times = layer.slices.times;
  if (curves.basis->kind() == Basis::Kind::Fourier)
    mWrapped = wrapped(slices, times, curves.basis->options().period);
  const ObservationErrors errors{.alongCurve = TimeVariogram::of(times, layer.values)};
  mHoles = errors.varianceInHoles(times, mWrapped);
  const Matrix squares = (curves.at(times) - layer.values).cwiseAbs2();
  const Vector byTime = meanOfColumns(squares);
  mSmoothing = interpolate(
      byTime.array().isNaN().select(meanOfColumns(squares.reshaped())[0], byTime).matrix().transpose(), times,
      mWrapped);
}

std::vector<Matrix> FilledCurves::series(Index first, Index count) const {
  const Vector &times = mLayer.slices.times;
  const Matrix variances =
      interpolate(mRecord.sd.middleRows(first, count).cwiseAbs2(), times, mWrapped).rowwise() +
      (mHoles + mSmoothing);
  const auto isEstimate = mLayer.values.middleRows(first, count).array().isNaN() ||
                          mRecord.sd.middleRows(first, count).array() > 0;
  const Matrix gaps = interpolate(Matrix(isEstimate.cast<double>()), times, mWrapped).rowwise() + mHoles;
  return {mCurves.basis->evaluate(mCurves.coefficients.middleRows(first, count), mSlices),
          variances.cwiseSqrt(), (gaps.array() > 0).cast<double>()};
}

std::vector<Matrix> FilledCurves::seriesWithInterval(Index first, Index count, double confidence) const {
  std::vector<Matrix> all = series(first, count);
  auto [lower, upper] = mRecord.intervals.interval(confidence, all[0], all[1]);
  all.push_back(std::move(lower));
  all.push_back(std::move(upper));
  return all;
}

}  // namespace curvekrige

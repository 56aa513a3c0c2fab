#include "curvekrige/filling/support.h"

#include <numeric>

#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/timevariogram.h"
#include "curvekrige/kernels/gappy.h"

namespace curvekrige {
namespace {

// Three stations are the fewest that kriging takes. The others are round choices.
constexpr Index kEnoughStations = 6;
constexpr double kFewestStations = 3, kPriorSteps = 5, kUsualShare = 0.1;
constexpr Index kFewestEachSide = 30;  // times, since all stations may share one's swing

// By time, how restless the records are there beside the variogram, as profiles are near the surface. Each is
// the mean over a quarter of all steps or more, so that one calm spell does not count.
Vector restlessnessByTime(const Vector &times, const Matrix &values, const TimeVariogram &variogram) {
  Vector sums = Vector::Zero(times.size() + 1),
         counts = sums;  // of the steps whose middle is before each time
  for (Vector curve; const auto &row : values.rowwise()) {
    curve = row;
    for (Index t = 0, last = -1; t < times.size(); ++t) {
      if (std::isnan(curve[t])) continue;
      if (last >= 0 && variogram.at(times[t] - times[last]) > 0) {
        sums[(t + last) / 2 + 1] +=
            std::pow(curve[t] - curve[last], 2) / (2 * variogram.at(times[t] - times[last]));
        ++counts[(t + last) / 2 + 1];
      }
      last = t;
    }
  }
  std::partial_sum(sums.begin(), sums.end(), sums.begin());
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  const double total = counts[times.size()],
               usual = (sums[times.size()] + kPriorSteps) / (total + kPriorSteps);
  Vector result(times.size());
  for (Index t = 0; t < times.size(); ++t) {
    const double start = std::clamp(counts[t] - total / 8, 0.0, 0.75 * total);
    const Index first = std::clamp<Index>(t - kFewestEachSide, 0,
                                          std::ranges::upper_bound(counts, start) - counts.begin() - 1);
    const Index end = std::min(
        times.size(), std::max<Index>(t + kFewestEachSide,
                                      std::ranges::lower_bound(counts, start + total / 4) - counts.begin()));
    const double steps = counts[end] - counts[first];
    result[t] = std::lerp((sums[end] - sums[first] + kPriorSteps * usual) / (steps + kPriorSteps) / usual, 1,
                          kUsualShare);
  }
  return result;
}

/// By time, the variance of a station's values given its own others; 0 where it has one.
Vector ownVariances(const Vector &times, const Vector &curve, const TimeVariogram &variogram) {
  Vector after(times.size()), result = Vector::Zero(times.size());
  double ratios = kPriorSteps, steps = kPriorSteps;  // how restless this station is beside the others
  for (Index t = 0, last = -1; t < times.size(); ++t) {
    after[t] = last < 0 ? kInfinity : times[t] - times[last];
    if (std::isnan(curve[t])) continue;
    if (last >= 0 && variogram.at(after[t]) > 0) {
      ratios += std::pow(curve[t] - curve[last], 2) / (2 * variogram.at(after[t]));
      ++steps;
    }
    last = t;
  }
  double next = kInfinity;
  for (Index t = times.size() - 1; t >= 0; --t) {
    if (std::isnan(curve[t]))
      result[t] = ratios / steps * variogram.between(after[t], next - times[t]);
    else
      next = times[t];
  }
  return result;
}

}  // namespace

Indices thinTimes(const Matrix &values) {
  const Vector counts = countsByColumn(values);
  const auto stations = static_cast<double>((countsByRow(values).array() > 0).count());
  Indices thin = allIndices(values.cols());
  std::erase_if(thin, [&](Index t) { return counts[t] >= kEnoughStations || 2 * counts[t] > stations; });
  return thin;
}

void ThinTrial::add(const Vector &times, const Matrix &kept, const Matrix &errors, const Budget &budget) {
  Indices tried = thinTimes(kept);
  std::erase_if(tried, [&](Index t) { return errors.col(t).array().isNaN().all(); });
  if (tried.empty()) return;
  const TimeVariogram variogram = TimeVariogram::of(times, kept, budget);
  const Vector restlessness = restlessnessByTime(times, kept, variogram);
  for (Index i = 0; i < kept.rows(); ++i) {
    const Vector variances = ownVariances(times, kept.row(i), variogram).cwiseProduct(restlessness);
    for (const Index t : tried) {
      if (std::isnan(errors(i, t))) continue;
      mSquares += errors(i, t) * errors(i, t);
      mVariances += variances[t];
    }
  }
  mTimes += static_cast<double>(tried.size());
}

double ThinTrial::share() const {
  return mSquares < mVariances ? std::lerp(1, mSquares / mVariances, mTimes / (mTimes + kPriorSteps)) : 1;
}

Indices widenThinSlices(const Vector &times, const Matrix &values, const ThinTrial &trial, const Matrix &own,
                        Matrix &shared, const Budget &budget) {
  Indices thin = thinTimes(values);
  if (thin.empty()) return {};

  const Vector counts = countsByColumn(values);
  const Eigen::ArrayX<bool> hasValues = countsByRow(values).array() > 0;
  const TimeVariogram variogram = TimeVariogram::of(times, values, budget);
  const Vector restlessness = trial.share() * restlessnessByTime(times, values, variogram);
  Indices loose(times.size());
  for (Index i = 0; i < values.rows(); ++i) {
    if (!hasValues[i]) continue;
    const Vector variances = ownVariances(times, values.row(i), variogram).cwiseProduct(restlessness);
    for (const Index t : thin) {
      const double share = std::pow(4, -std::max(0.0, counts[t] + 1 - kFewestStations));
      shared(i, t) = std::max(shared(i, t), share * variances[t] - own(i, t));
      if (variogram.isLoose(variances[t])) ++loose[t];
    }
  }
  std::erase_if(thin,
                [&](Index t) { return counts[t] >= kFewestStations || 2 * loose[t] < hasValues.count(); });
  return thin;
}

}  // namespace curvekrige

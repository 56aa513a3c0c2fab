#include "curvekrige/curves/filling/support.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/timevariogram.h"

namespace curvekrige {
namespace {

// Three stations are the fewest that kriging takes. The others are round choices.
constexpr double kFewestStations = 3, kEnoughStations = 6, kPriorSteps = 5;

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

Indices widenThinSlices(const Vector &times, const Matrix &values, const Matrix &own, Matrix &shared) {
  const auto present = !values.array().isNaN();
  const Eigen::ArrayXd counts = present.cast<double>().colwise().sum();
  const Eigen::ArrayX<bool> hasValues = present.rowwise().any();
  Indices thin = allIndices(times.size());
  std::erase_if(thin,
                [&](Index t) { return counts[t] >= kEnoughStations || 2 * counts[t] > hasValues.count(); });
  if (thin.empty()) return {};

  const TimeVariogram variogram = TimeVariogram::of(times, values);
  Indices loose(times.size());
  for (Index i = 0; i < values.rows(); ++i) {
    if (!hasValues[i]) continue;
    const Vector variances = ownVariances(times, values.row(i), variogram);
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

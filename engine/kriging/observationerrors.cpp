#include "curvekrige/kriging/observationerrors.h"

#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

constexpr double kHole = 1.9;  // one missing step, but never a month beside February

}  // namespace

Indices ObservationErrors::soundStations(Index count) const {
  Indices sound = allIndices(count);
  std::erase_if(sound, [this](Index i) { return isFaulty(i); });
  return sound;
}

Matrix ObservationErrors::scorable(Matrix observed) const {
  for (const Cell &cell : faultyValues) observed(cell.station, cell.time) = kNoData;
  if (own && own->rows() == observed.rows() && own->cols() == observed.cols())
    observed = (own->array() > 0).select(kNoData, observed);
  for (const Index time : unsupported) observed.col(time).setConstant(kNoData);
  return observed;
}

Vector ObservationErrors::varianceInHoles(const Vector &times, const Vector &slices) const {
  Vector variances = Vector::Zero(slices.size());
  const Index count = times.size() - 1;
  if (alongCurve.isEmpty() || count < 2) return variances;
  const Vector steps = times.tail(count) - times.head(count);
  const double usual = quantile({steps.begin(), steps.end()}, 0.5);
  for (Index k = 0; k < slices.size(); ++k) {
    const Index step = std::upper_bound(times.begin(), times.end(), slices[k]) - times.begin() - 1;
    if (step < 0 || step >= count || steps[step] < kHole * usual) continue;
    const Index first = std::max<Index>(0, step - 2);
    if (steps[step] < kHole * steps.segment(first, std::min(count, step + 3) - first).minCoeff()) continue;
    const double after = slices[k] - times[step], before = times[step + 1] - slices[k];
    // It falls to zero over the last step to either side.
    variances[k] = alongCurve.between(after, before) * std::min({1.0, after / usual, before / usual});
  }
  return variances;
}

}  // namespace curvekrige

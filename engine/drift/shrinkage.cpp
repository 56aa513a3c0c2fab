#include "curvekrige/drift/shrinkage.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/drift/slopevariances.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/space.h"

namespace curvekrige {
namespace {

constexpr double kFreeDegrees = 0.95;
constexpr int kMostShrinkingRounds = 3;

}  // namespace

Shrinkage shrinkSlopes(const SlopeData &all, const std::vector<OfferedSlope> &offered,
                       const Indices &likelyFree, const Budget &budget, const Feedback &feedback) {
  SlopeData data = all.rows(all.soundRows());
  data.slices = selectColumns(data.slices, sampleIndices(data.slices.cols(), budget.driftSlices));
  const Index stations = data.stations.rows(), count = std::ssize(offered);
  Matrix features(stations, count);
  std::vector<VaryingSlope> slopes;
  Indices groups;
  for (Index k = 0; k < count; ++k) {
    const auto values = data.covariates.col(offered[k].column);
    slopes.push_back({offered[k].column, values.mean(), centred(values).norm() / std::sqrt(stations)});
    features.col(k) = centred(values) / slopes[k].unit;
    groups.push_back(offered[k].group);
  }
  const double spacing = typicalSpacing(data.stations, budget);
  // The variogram needs stations too.
  const Index mostFree = (stations - data.drift.cols() - 4) / 2;

  Shrinkage result{likelyFree};
  result.free.resize(std::clamp<Index>(mostFree, 0, std::ssize(likelyFree)));
  for (int round = 0; round < kMostShrinkingRounds; ++round) {
    const Variogram variogram =
        data.pilotVariogram(selectColumns(data.covariates, result.free), result.shrunk, budget, feedback);
    const Likelihood::Whitened whitened =
        data.whiten(variogram, sideBySide(features, data.slices), budget, feedback);
    const auto [variances, degrees] = fitSlopeVariances(whitened.contrasts.leftCols(count),
                                                        whitened.contrasts.rightCols(data.slices.cols()),
                                                        whitened.degrees, groups, feedback);
    Shrinkage next{.degrees = Vector::Zero(data.covariates.cols())};
    for (Index k = 0; k < count; ++k) {
      const bool isFree = groups[k] == 0 && degrees[k] > kFreeDegrees && std::ssize(next.free) < mostFree;
      next.degrees[offered[k].column] = isFree ? 1 : degrees[k];
      if (isFree)
        next.free.push_back(offered[k].column);
      else if (variances[k] > 0)
        next.shrunk.structures.push_back({.sill = variances[k] / semivarianceAt(variogram, spacing),
                                          .scale = kInfinity,
                                          .slope = slopes[k]});
    }
    const bool isSettled =
        next.free == result.free && next.shrunk.structures.size() == result.shrunk.structures.size();
    result = std::move(next);
    if (isSettled) break;
  }
  return result;
}

}  // namespace curvekrige

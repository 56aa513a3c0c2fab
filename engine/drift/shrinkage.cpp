#include "curvekrige/drift/shrinkage.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/drift/slopevariances.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/space.h"

namespace curvekrige {
namespace {

constexpr double kFreeDegrees = 0.95;
constexpr int kMostShrinkingRounds = 3;

// Of the `chosen` features, beside the `free` ones, and zero for all others. The whitened columns are a
// feature for each of the `groups`, and then the slices.
SlopeVariances variancesAmong(const Indices &chosen, const Indices &free,
                              const Likelihood::Whitened &whitened, const Indices &groups,
                              const Feedback &feedback) {
  const Index count = std::ssize(groups);
  Matrix axes = selectColumns(whitened.contrasts, free), none(0, axes.cols()), rest = whitened.contrasts;
  orthonormalise(axes, none);
  if (!free.empty()) rest -= product(axes, innerProducts(axes, rest));
  Indices labels;
  for (const Index k : chosen) labels.push_back(groups[k]);
  SlopeVariances all{Vector::Zero(count), Vector::Zero(count)};
  // The free slopes may leave only rounding.
  if (chosen.empty() || rest.rightCols(rest.cols() - count).norm() <=
                            1e-9 * whitened.contrasts.rightCols(rest.cols() - count).norm())
    return all;
  const SlopeVariances some =
      fitSlopeVariances(selectColumns(rest, chosen), rest.rightCols(rest.cols() - count),
                        whitened.degrees - static_cast<double>(free.size()), labels, feedback);
  all.variances(chosen) = some.variances;
  all.degrees(chosen) = some.degrees;
  return all;
}

}  // namespace

Shrinkage shrinkSlopes(const SlopeData &all, const std::vector<OfferedSlope> &offered,
                       const Indices &likelyFree, const Budget &budget, const Feedback &feedback) {
  const SlopeData data = all.rows(all.soundRows());
  const Index stations = data.stations.rows(), count = std::ssize(offered);
  Matrix features(stations, count);
  std::vector<VaryingSlope> slopes;
  Indices groups, own;
  for (Index k = 0; k < count; ++k) {
    const auto values = data.covariates.col(offered[k].column);
    slopes.push_back({offered[k].column, values.mean(), centred(values).norm() / std::sqrt(stations)});
    features.col(k) = centred(values) / slopes[k].unit;
    groups.push_back(offered[k].group);
    if (offered[k].group == 0) own.push_back(k);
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
    Shrinkage next{.degrees = Vector::Zero(data.covariates.cols())};
    // Derived covariates could stand in for those that they come from, so those are settled without them
    // first.
    Indices free;
    SlopeVariances found = variancesAmong(own, free, whitened, groups, feedback);
    for (const Index k : own) {
      if (found.degrees[k] > kFreeDegrees && std::ssize(free) < mostFree) free.push_back(k);
      next.degrees[offered[k].column] = found.degrees[k];
    }
    Indices rest;
    std::ranges::set_difference(allIndices(count), free, std::back_inserter(rest));
    if (std::ssize(own) < count) found = variancesAmong(rest, free, whitened, groups, feedback);
    for (const Index k : free) {
      next.free.push_back(offered[k].column);
      next.degrees[offered[k].column] = 1;
    }
    const double atSpacing = variogram.semivarianceAt(spacing);
    for (const Index k : rest) {
      double &degrees = next.degrees[offered[k].column];
      degrees = std::max(degrees, found.degrees[k]);
      if (found.variances[k] > 0)
        next.shrunk.structures.push_back(
            {.sill = found.variances[k] / atSpacing, .scale = kInfinity, .slope = slopes[k]});
    }
    const bool isSettled =
        next.free == result.free && next.shrunk.structures.size() == result.shrunk.structures.size();
    result = std::move(next);
    if (isSettled) break;
  }
  return result;
}

}  // namespace curvekrige

#include "curvekrige/variogram/empirical.h"

#include <numbers>
#include <span>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/space.h"

namespace curvekrige {
namespace {

constexpr Index kParts = 16;  // fixed, so that the sums do not depend on the threads

double expectedPairs(const Points &stations, double maxDistance, const Budget &budget) {
  const Points some = selectRows(stations, sampleIndices(stations.rows(), budget.stationsForPairs));
  double near = 0;
  for (const auto &point : some.rowwise())
    near += static_cast<double>(
        ((stations.rowwise() - point).rowwise().squaredNorm().array() <= maxDistance * maxDistance).count() -
        1);
  return near / static_cast<double>(some.rows()) * static_cast<double>(stations.rows()) / 2;
}

struct LagSums {
  std::vector<Lag> lags;
  Matrix roots;  // for the robust estimator: a column per lag
};

void finishBins(LagSums &sums, Index bins, Index directions) {
  for (Index k = 0; k < std::ssize(sums.lags); ++k) {
    Lag &lag = sums.lags[k];
    const auto pairs = static_cast<double>(lag.pairs);
    const Index sector = k / bins;
    lag.bin = k % bins + 1;
    lag.direction = 180.0 * static_cast<double>(sector) / static_cast<double>(directions);
    lag.distance /= pairs;
    lag.gamma /= pairs;
    if (sums.roots.size() > 0)
      lag.gamma = (sums.roots.col(k) / pairs).array().square().square().sum() / (2 * (0.457 + 0.494 / pairs));
  }
  std::erase_if(sums.lags, [](const Lag &lag) { return lag.pairs == 0; });
}

}  // namespace

EmpiricalVariogram empiricalVariogram(const Points &stations, const Matrix &coordinates,
                                      const EmpiricalOptions &options, Feedback &feedback,
                                      const Matrix *others, const Budget &budget) {
  requireCount(coordinates.rows(), stations.rows(), "The curves need a row per station");
  if (others) {
    requireCount(others->rows(), stations.rows(), "The other curves need a row per station");
    requireCount(others->cols(), coordinates.cols(),
                 "The other curves need as many coordinates as the first");
  }
  requireAtLeast(options.directions, 1, "A variogram needs directions");
  requireAtLeast(options.bins.value_or(0), 0, "The number of bins cannot be negative");
  const double reach = options.maxDistance.value_or(diameter(stations) / (stations.rows() < 20 ? 1 : 2));
  if (!(reach > 0)) throw InputError("MAX_DISTANCE must be above 0.");
  const double pairs = expectedPairs(stations, reach, budget);
  const Index bins = options.bins.value_or(
      std::clamp<Index>(std::lround(std::sqrt(pairs / options.directions) / 1.5), 4, 15));
  const double allowed =
      std::min(static_cast<double>(bins == 0 ? budget.cloudPairs : budget.pairs),
               static_cast<double>(budget.pairValues) / static_cast<double>(coordinates.cols()));
  const Indices used = sampleIndices(
      stations.rows(), std::lround(stations.rows() * std::sqrt(allowed / std::max(pairs, allowed))));
  const Points points = selectRows(stations, used);
  const Matrix left = selectRows(coordinates, used).transpose();
  const Matrix right = others ? Matrix(selectRows(*others, used).transpose()) : Matrix();
  const NeighbourIndex index(points);

  const Index cells = bins * options.directions;
  std::vector<LagSums> parts(
      kParts, {std::vector<Lag>(cells), Matrix::Zero(options.robust ? left.rows() : 0, cells)});
  parallelFor(kParts, feedback, [&](Index part) {
    std::vector<Neighbour> found;
    LagSums &sums = parts[part];
    for (Index i = part; i < points.rows(); i += kParts) {
      feedback.throwIfCancelled();
      index.find(points.row(i), {.radius = reach}, found);
      for (const auto [squared, j] : found) {
        if (j <= i) continue;
        const auto difference = left.col(i) - left.col(j);
        const double gamma =
            (others ? difference.dot(right.col(i) - right.col(j)) : difference.squaredNorm()) / 2;
        const double distance = std::sqrt(squared);
        double turns = 0;  // of 180 degrees
        if (bins == 0 || options.directions > 1)
          turns = std::fmod(
              1 + std::atan2(points(j, 0) - points(i, 0), points(j, 1) - points(i, 1)) / std::numbers::pi, 1);
        if (bins == 0) {
          sums.lags.push_back({0, 1, distance, gamma, 180 * turns, used[i], used[j]});
          continue;
        }
        const Index bin = std::clamp<Index>(static_cast<Index>(std::ceil(distance / reach * bins)), 1, bins);
        const Index k = std::lround(turns * options.directions) % options.directions * bins + bin - 1;
        ++sums.lags[k].pairs;
        sums.lags[k].distance += distance;
        sums.lags[k].gamma += gamma;
        if (options.robust) sums.roots.col(k) += difference.cwiseAbs().cwiseSqrt();
      }
    }
  });

  LagSums &total = parts[0];
  for (const LagSums &part : std::span(parts).subspan(1)) {
    if (bins == 0) total.lags.insert(total.lags.end(), part.lags.begin(), part.lags.end());
    total.roots += part.roots;
    for (Index k = 0; k < cells; ++k) {
      total.lags[k].pairs += part.lags[k].pairs;
      total.lags[k].distance += part.lags[k].distance;
      total.lags[k].gamma += part.lags[k].gamma;
    }
  }
  if (bins > 0) {
    finishBins(total, bins, options.directions);
  } else {
    std::ranges::sort(total.lags, {},
                      [](const Lag &lag) { return std::tuple(lag.distance, lag.first, lag.second); });
    for (Index k = 0; k < std::ssize(total.lags); ++k) total.lags[k].bin = k + 1;
  }
  return {std::move(total.lags), reach, points.rows()};
}

}  // namespace curvekrige

#include "curvekrige/screening/screening.h"

#include <set>
#include <utility>

#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/polish.h"
#include "curvekrige/screening/disagreement.h"
#include "curvekrige/screening/faults.h"
#include "curvekrige/space/space.h"
#include "curvekrige/variogram/fit.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr Index kNeighbours = 12;
constexpr int kMostRounds = 8;

/// Moves stations that share a place a hair apart, so that each can be predicted from the other.
void separateTwins(Points &stations) {
  const double across = diameter(stations), step = across > 0 ? 1e-6 * across : 1;
  std::set<std::array<double, 3>> taken;
  for (auto row : stations.rowwise())
    while (!taken.insert({row[0], row[1], row[2]}).second) row[0] += step;
}

/// A run of one value counts if it is far longer than is usual, in the network and nearby: a dry spell is not
/// a stuck gauge.
void findStuck(const Matrix &values, const Adjacency &nearest, std::vector<Verdict> &verdicts) {
  std::vector<Fault> runs(values.rows());
  Vector lengths(values.rows());
  for (Index i = 0; i < values.rows(); ++i) std::tie(runs[i], lengths[i]) = longestRun(values.row(i));
  const double usual = quantileOf(lengths, 0.75);
  for (Index i = 0; i < values.rows(); ++i) {
    const double limit = 0.5 + 3 * std::max(usual, quantileOf(selectRows(lengths, nearest[i]), 0.75));
    if (lengths[i] < limit) continue;
    verdicts[i].stuck = lengths[i] / limit;
    verdicts[i].fault = runs[i];
  }
}

/// All but the stations whose `blame` is above 1, yet never fewer than `fewest` or half.
Indices trustedBy(const Vector &blame, Index fewest) {
  Indices stations = allIndices(blame.size());
  std::ranges::stable_sort(stations, {}, [&](Index i) { return blame[i]; });
  stations.resize(std::max({fewest, blame.size() / 2, (blame.array() <= 1).count()}));
  std::ranges::sort(stations);
  return stations;
}

/// A bad station makes its neighbours look bad, and hides lesser faults. So each round sets aside only the
/// worst in each neighbourhood, takes back those that are cleared, and predicts again.
Disagreement settle(const ScreeningData &data, const Adjacency &nearest, const std::vector<Verdict> &verdicts,
                    double threshold, Index fewest, Feedback &feedback) {
  Vector blame(data.values.rows());
  for (Index i = 0; i < blame.size(); ++i) blame[i] = std::max(verdicts[i].stuck, verdicts[i].score() / 2);
  Indices trusted = trustedBy(blame, fewest);
  for (int round = 1;; ++round) {
    Disagreement found = measureDisagreement(data, trusted, nearest, feedback);
    const auto isTrusted = [&](Index i) { return std::ranges::binary_search(trusted, i); };
    for (Index i = 0; i < blame.size(); ++i) {
      const auto isWorse = [&](Index j) { return isTrusted(j) && found.statistic[j] > found.statistic[i]; };
      const bool waits = isTrusted(i) && std::ranges::any_of(nearest[i], isWorse);
      blame[i] = std::max(verdicts[i].stuck, waits ? 0 : found.statistic[i] / threshold);
    }
    feedback.progress(static_cast<double>(round) / kMostRounds);
    if (const Indices before = std::exchange(trusted, trustedBy(blame, fewest));
        before == trusted || round == kMostRounds)
      return found;
  }
}

}  // namespace

Screening screenCurves(ScreeningData data, const ScreeningOptions &options, Feedback &feedback) {
  requireCount(data.values.rows(), data.stations.rows(), "The values need a row per station");
  requireCount(data.values.cols(), data.times.size(), "The values need a column per time");
  requireDriftRows(data.drift, data.stations.rows());
  const Index count = data.values.rows();
  if (count < kFewestStationsToScreen) {
    throw InputError(concat("Telling odd curves from usual ones needs at least ", kFewestStationsToScreen,
                            " stations, and there are ", count, ". Add stations."));
  }
  if (!(options.fence > 0 && options.threshold > 0)) throw InputError("FENCE and THRESHOLD must be above 0.");
  if (data.drift.cols() == 0) data.drift.resize(count, 0);
  // A neighbourhood cannot tell more slopes than a few, so their joint effect stands for many covariates.
  if (constexpr Index kMostLocalSlopes = 3; data.drift.cols() > kMostLocalSlopes)
    data.drift = centred(RobustRegression(data.drift, MedianPolish(data.values).levels).fitted).normalized();
  separateTwins(data.stations);

  Screening result{.levels = functionalBoxplot(data.values), .verdicts = std::vector<Verdict>(count)};
  feedback.throwIfCancelled();
  result.shapes = functionalBoxplot(data.values.colwise() - result.levels.level);
  for (Index i = 0; i < count; ++i) {
    result.verdicts[i].level = result.levels.excess[i] / options.fence;
    result.verdicts[i].shape = data.times.size() > 1 ? result.shapes.excess[i] / options.fence : 0;
  }
  const Adjacency nearest = nearestStations(data.stations, kNeighbours, feedback);
  findStuck(data.values, nearest, result.verdicts);

  const Index fewest = kFewestStationsToFit + data.drift.cols();
  if (count <= fewest) {
    feedback.warn(concat("Comparing stations with their neighbours needs ", fewest + 1,
                         " of them, so that test is left out."));
    return result;
  }
  Disagreement found = settle(data, nearest, result.verdicts, options.threshold, fewest, feedback);
  for (Index i = 0; i < count; ++i) {
    Verdict &verdict = result.verdicts[i];
    verdict.neighbours = found.statistic[i] / options.threshold;
    verdict.z = found.z[i];
    if (verdict.neighbours > 1 && verdict.fault.kind == Fault::Kind::None)
      verdict.fault = diagnose(data.values.row(i), found.predicted.row(i), found.deviations.row(i));
  }
  result.predicted = std::move(found.predicted);
  return result;
}

}  // namespace curvekrige

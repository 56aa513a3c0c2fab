#include "curvekrige/curves/timevariogram.h"

#include <map>

#include "curvekrige/core/require.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/gappy.h"

namespace curvekrige {
namespace {

constexpr double kLooseShare = 0.1;  // an interval a third as wide as the data's own spread; a round choice

}  // namespace

TimeVariogram TimeVariogram::of(const Vector &times, const Matrix &values, const Budget &budget) {
  requireCount(values.cols(), times.size(), "The values need a column per time");
  const Tally tally = tallyOf(values);
  const auto count = static_cast<double>(std::max<Index>(1, tally.count));
  TimeVariogram result{.total = tallyOf(values, tally.sum / count).squares / count};
  if (times.size() < 2) return result;
  const double span = times[times.size() - 1] - times[0];

  std::map<int, Eigen::Array3d> bins;  // the sums of pairs, lags and semivariances
  const SampleSize &paired = budget.stationsPaired;
  const auto most =
      static_cast<Index>(static_cast<double>(paired.values) * static_cast<double>(values.rows()) / count);
  for (const Index i : sampleIndices(values.rows(), std::max(paired.fewest, most))) {
    const Vector curve = values.row(i);
    Indices seen;
    for (Index t = 0; t < times.size(); ++t)
      if (!std::isnan(curve[t])) seen.push_back(t);
    for (Index stride = 1; stride < std::ssize(seen); stride += 1 + stride / 2) {
      for (Index k = 0; k + stride < std::ssize(seen); k += 1 + stride / 8) {
        const Index a = seen[k], b = seen[k + stride];
        const double lag = times[b] - times[a], change = curve[b] - curve[a];
        bins.try_emplace(std::ilogb(1.3 * lag / span), Eigen::Array3d::Zero()).first->second +=
            Eigen::Array3d(1, lag, change * change / 2);
      }
    }
  }
  // Beyond the longest pair, a station may be as unlike itself as any two values are.
  const double longest = bins.empty() ? 0 : bins.rbegin()->second[1] / bins.rbegin()->second[0];
  if (2 * longest < span) bins[1] = {1, bins.empty() ? span : 2 * longest, result.total};
  result.lags.resize(std::ssize(bins));
  result.semivariances.resize(std::ssize(bins));
  double highest = 0;
  for (Index k = 0; const auto &[bin, sums] : bins) {
    result.lags[k] = sums[1] / sums[0];
    result.semivariances[k++] = highest = std::max(highest, sums[2] / sums[0]);
  }
  return result;
}

double TimeVariogram::at(double lag) const {
  if (isEmpty()) return total;
  const Index next = std::upper_bound(lags.begin(), lags.end(), lag) - lags.begin();
  if (next == 0 || next == lags.size()) return semivariances[std::max<Index>(0, next - 1)];
  return std::lerp(semivariances[next - 1], semivariances[next],
                   (lag - lags[next - 1]) / (lags[next] - lags[next - 1]));
}

double TimeVariogram::between(double after, double before) const {
  const auto precision = [&](double lag) { return std::isinf(lag) ? 0 : 1 / (2 * at(lag)); };
  return 1 / (precision(after) + precision(before));
}

bool TimeVariogram::isLoose(double variance) const { return variance > kLooseShare * total; }

}  // namespace curvekrige

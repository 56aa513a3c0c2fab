#include "curvekrige/filling/fromobserved.h"

#include <array>
#include <bit>

#include "curvekrige/kernels/cholesky.h"

namespace curvekrige {
namespace {

constexpr Index kMostMissing = 14, kFewestGapsDowndated = 60;  // beyond which a solve of its own is cheaper
constexpr double kMostInflation = 1e6;  // of a neighbour's precision by the others; rounding grows with it

}  // namespace

VarianceFromObserved::VarianceFromObserved(NeighbourKriging &kriging, const StationLayout &layout,
                                           Index station, Index gaps)
    : mKriging(kriging), mNearest(layout.nearest[station]), mStation(station) {
  const Index count = std::min(kUsed + kMostMissing, std::ssize(mNearest));
  if (gaps < kFewestGapsDowndated || count < kUsed) return;
  Indices stations(mNearest.begin(), mNearest.begin() + count);
  stations.push_back(station);
  const Matrix covariances = kriging.covariancesAmong(stations),
               root = inverseRoot(covariances.topLeftCorner(count, count));
  if (root.size() == 0) return;
  Prefix prefix{Matrix::Zero(count, count), Vector::Zero(count),
                covariances(count, count) - layout.errors[station]};
  for (Index n = 1; n <= count; ++n) {
    const auto column = root.col(n - 1).head(n);
    if (!(column[n - 1] * column[n - 1] * covariances(n - 1, n - 1) < kMostInflation)) return;
    const double explained = column.dot(covariances.col(count).head(n));
    prefix.precision.topLeftCorner(n, n) += column.lazyProduct(column.transpose());
    prefix.weights.head(n) += explained * column;
    prefix.variance -= explained * explained;
    if (n >= kUsed)
      mPrefixes.push_back({prefix.precision.topLeftCorner(n, n), prefix.weights, prefix.variance});
  }
}

double VarianceFromObserved::byDowndate(std::uint32_t seen) {
  if (mPrefixes.empty()) return kNoData;
  std::uint32_t rest = seen;
  for (Index k = 1; k < kUsed; ++k) rest &= rest - 1;
  const Index count = std::countr_zero(rest) + 1 - kUsed;
  if (count >= std::ssize(mPrefixes)) return kNoData;
  const std::uint32_t missing = ~seen & ((std::uint32_t{1} << (kUsed + count)) - 1);
  if (missing == mLatest.first && !std::isnan(mLatest.second)) return mLatest.second;

  // The rows of L D L' = P_mm, one by one, and with them L^-1 w_m.
  const Prefix &prefix = mPrefixes[count];
  std::array<int, kMostMissing> ranks;
  std::array<std::array<double, kMostMissing>, kMostMissing> factor;
  std::array<double, kMostMissing> scaled, inverses, solved;
  double variance = prefix.variance;
  rest = missing;
  for (Index i = 0; i < count; ++i, rest &= rest - 1) {
    ranks[i] = std::countr_zero(rest);
    const double *column = prefix.precision.col(ranks[i]).data();
    double pivot = column[ranks[i]], weight = prefix.weights[ranks[i]];
    for (Index j = 0; j < i; ++j) {
      double entry = column[ranks[j]];
      for (Index k = 0; k < j; ++k) entry -= scaled[k] * factor[j][k];
      scaled[j] = entry;
      factor[i][j] = entry * inverses[j];
      pivot -= entry * factor[i][j];
      weight -= factor[i][j] * solved[j];
    }
    inverses[i] = 1 / pivot;
    solved[i] = weight;
    variance += weight * weight * inverses[i];
  }
  mLatest = {missing, std::max(0.0, variance)};
  return mLatest.second;
}

}  // namespace curvekrige

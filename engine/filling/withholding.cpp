#include "curvekrige/filling/withholding.h"

#include <random>
#include <utility>

#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr Index kShare = 4, kMostCuts = 10000;
constexpr double kPriorOwn = 3, kPriorShared = 30;
constexpr double kLargestSquare = 36;  // no single error counts for more than six standard errors

}  // namespace

Withholding::Withholding(const Points &stations, const Matrix &observed) : mObserved(observed) {
  Indices byPlace = allIndices(stations.rows());
  std::erase_if(byPlace, [&](Index i) { return observed.col(i).array().isNaN().all(); });
  std::ranges::stable_sort(byPlace, {}, [&](Index i) { return std::pair(stations(i, 0), stations(i, 1)); });
  for (const Index k : shuffledIndices(std::ssize(byPlace), 1)) mOrder.push_back(byPlace[k]);
  for (const Index i : mOrder) {
    for (Index t = 0, length = 0; t <= observed.rows(); ++t) {
      if (t < observed.rows() && std::isnan(observed(t, i)))
        ++length;
      else if (length > 0)
        mLengths.push_back(std::exchange(length, 0));
    }
  }
}

Index Withholding::trials(Index stations) const {
  const Index count = std::ssize(mOrder);
  return mLengths.empty() ? 0 : std::min({kShare, count, (kShare * stations + count - 1) / count});
}

Matrix Withholding::kept(Index trial) const {
  Matrix result = mObserved;
  const Index times = result.rows();
  std::mt19937_64 random(trial);
  for (Index k = trial; k < std::ssize(mOrder); k += kShare) {
    auto curve = result.col(mOrder[k]);
    const Index values = (!curve.array().isNaN()).count();
    // A quarter of its values go, or up to two thirds if one long gap takes them.
    for (Index cut = 0, gone = 0; cut < kMostCuts && values > 1 && kShare * gone < values; ++cut) {
      const Index length = mLengths[random() % mLengths.size()];
      const auto first = static_cast<Index>(random() % times);
      for (Index t = first; t < first + length && 3 * (gone + 1) <= 2 * values; ++t)
        if (!std::isnan(std::exchange(curve[t % times], kNoData))) ++gone;
    }
  }
  return result;
}

double gainAbove(double lowest, const std::vector<WithheldValue> &values) {
  double observed = kPriorShared, estimated = kPriorShared;  // in deviations of the data
  for (const WithheldValue &value : values) {
    observed += value.observed - lowest;
    estimated += value.observed + value.error - lowest;
  }
  return std::min(1.0, observed / estimated);
}

// Each step multiplies a factor by the mean squared standardised error, weighted by its part of the variance.
Vector fitVarianceFactors(const std::vector<WithheldValue> &values) {
  double own = 1, shared = 1;
  for (int step = 0; step < 20; ++step) {
    Eigen::Array2d squares = Eigen::Array2d::Zero(), weights = squares;
    for (const WithheldValue &value : values) {
      const Eigen::Array2d parts(own * value.own, shared * value.shared);
      const double variance = parts.sum();
      if (!(variance > 0)) continue;
      weights += parts / variance;
      squares += parts / variance * std::min(kLargestSquare, value.error * value.error / variance);
    }
    own = (own * squares[0] + kPriorOwn) / (weights[0] + kPriorOwn);
    shared = (shared * squares[1] + kPriorShared) / (weights[1] + kPriorShared);
  }
  return Vector{{own, shared}};
}

}  // namespace curvekrige

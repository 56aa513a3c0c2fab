#include "curvekrige/filling/runs.h"

#include <numeric>

#include "curvekrige/kernels/gappy.h"

namespace curvekrige {

ObservedRuns::ObservedRuns(const Matrix &observed) : mTimes(observed.rows()), mEdges(observed.cols()) {
  forColumnRuns(mTimes, observed.cols(), [&](Index first, Index count) {
    std::vector<int> edges(mTimes + 1);
    for (Index i = first; i < first + count; ++i) {
      Index found = 0;
      bool wasGap = true;
      for (int t = 0; t < mTimes; ++t) {
        const bool isGap = std::isnan(observed(t, i));
        edges[found] = t;
        found += static_cast<Index>(isGap != wasGap);
        wasGap = isGap;
      }
      if (!wasGap) edges[found++] = static_cast<int>(mTimes);
      mEdges[i].assign(edges.begin(), edges.begin() + found);
    }
  });
}

Vector ObservedRuns::sumsByTime(const Vector &byStation) const {
  Vector changes = Vector::Zero(mTimes + 1);
  for (Index i = 0; const std::vector<int> &edges : mEdges) {
    const double value = byStation[i++];
    for (size_t k = 0; k < edges.size(); k += 2) {
      changes[edges[k]] += value;
      changes[edges[k + 1]] -= value;
    }
  }
  std::partial_sum(changes.begin(), changes.end(), changes.begin());
  return changes.head(mTimes);
}

Vector ObservedRuns::sumsByStation(const Vector &byTime) const {
  Vector before = Vector::Zero(mTimes + 1), sums = Vector::Zero(std::ssize(mEdges));
  std::partial_sum(byTime.begin(), byTime.end(), before.begin() + 1);
  for (Index i = 0; const std::vector<int> &edges : mEdges) {
    double sum = 0;
    for (size_t k = 0; k < edges.size(); k += 2) sum += before[edges[k + 1]] - before[edges[k]];
    sums[i++] = sum;
  }
  return sums;
}

}  // namespace curvekrige

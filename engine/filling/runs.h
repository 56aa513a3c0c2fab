// The times at which each station has a value, kept as runs: O of levels.h, in little time and memory.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

class ObservedRuns {
public:
  /// `observed` is times by stations, with kNoData at gaps.
  explicit ObservedRuns(const Matrix &observed);

  /// O `byStation`: for each time, the sum over the stations that have a value.
  Vector sumsByTime(const Vector &byStation) const;
  /// O' `byTime`
  Vector sumsByStation(const Vector &byTime) const;

private:
  Index mTimes;
  std::vector<std::vector<int>> mEdges;  // by station, each run's first time and the one after its last
};

}  // namespace curvekrige

// The variance of kriging one station from its nearest that have a value, whichever of them are missing.
//
// Let P be the inverse covariance of its first n neighbours, and w and v the weights and the variance of
// kriging from those. Without a set m of them, the variance is v + w_m' (P_mm)^-1 w_m. So a station with many
// gaps factorises once, and each gap solves only for the few that are missing.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "curvekrige/filling/neighbourkriging.h"

namespace curvekrige {

class VarianceFromObserved {
public:
  static constexpr Index kUsed = 12;  ///< The neighbours with a value; a round choice

  /// It will be asked about so many `gaps`. The references must outlive this.
  VarianceFromObserved(NeighbourKriging &kriging, const StationLayout &layout, Index station, Index gaps);

  /// The bits of `seen` tell which of the nearest 32 have a value, and `isObserved(station)` tells it of any.
  template <typename Test>
  double at(std::uint32_t seen, const Test &isObserved) {
    if (const double variance = byDowndate(seen); !std::isnan(variance)) return variance;
    const auto solve = [&] { return mKriging.from(mStation, kUsed, isObserved).variance; };
    // The same few are missing again and again, so each pattern is solved once.
    std::uint64_t pattern = 0;
    for (Index rank = 0, found = 0; rank < std::ssize(mNearest) && found < kUsed; ++rank) {
      if (!isObserved(mNearest[rank])) continue;
      if (rank >= std::numeric_limits<std::uint64_t>::digits) return solve();
      pattern |= std::uint64_t{1} << rank;
      ++found;
    }
    const auto [known, isNew] = mKnown.try_emplace(pattern);
    if (isNew) known->second = solve();
    return known->second;
  }

private:
  /// Of kriging from the first few neighbours.
  struct Prefix {
    Matrix precision;
    Vector weights;
    double variance = 0;
  };

  /// kNoData where that cannot tell.
  double byDowndate(std::uint32_t seen);

  NeighbourKriging &mKriging;
  const Indices &mNearest;
  Index mStation;
  std::vector<Prefix> mPrefixes;  // from kUsed neighbours on
  std::pair<std::uint32_t, double> mLatest{0, kNoData};
  std::unordered_map<std::uint64_t, double> mKnown;
};

}  // namespace curvekrige

#include "curvekrige/core/longrecord.h"

#include <bit>
#include <cstdint>

#include "curvekrige/core/statistics.h"

namespace curvekrige {

Indices runsOfTimes(Index times, Index count) {
  constexpr Index kRuns = 7, kShortest = 6;
  const Index length = std::max(kShortest, count / kRuns);
  if (kRuns * length >= times) return allIndices(times);
  // Uneven spacing, lest all runs fall in one season.
  constexpr std::array<double, kRuns> kStarts{0, 0.13, 0.35, 0.48, 0.67, 0.86, 1};
  Indices chosen;
  for (Index run = 0; run < kRuns; ++run) {
    const Index first =
        run * length + std::lround(kStarts[run] * static_cast<double>(times - kRuns * length));
    for (Index t = first; t < first + length; ++t) chosen.push_back(t);
  }
  return chosen;
}

void keepFewDigits(Matrix &values) {
  constexpr std::uint64_t kUnit = std::uint64_t{1} << 42;
  for (double &value : values.reshaped())
    if (std::isfinite(value))
      value = std::bit_cast<double>((std::bit_cast<std::uint64_t>(value) + kUnit / 2) & ~(kUnit - 1));
}

}  // namespace curvekrige

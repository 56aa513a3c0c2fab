// The largest inputs that are read. docs/inputs.md states the same numbers.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige::input {

inline constexpr Index kMostStations = 5'000'000;
inline constexpr Index kMostTimes = 2'000'000;
/// Stations times slices: 2 GB as doubles.
inline constexpr Index kMostValues = 250'000'000;
/// A table's text.
inline constexpr Index kMostTableBytes = 2'000'000'000;

/// The files of one folder, pattern or archive, and their bytes when unpacked.
inline constexpr Index kMostFiles = 200'000, kMostUnpackedBytes = 50'000'000'000;

/// Refuses curves beyond the limits.
void checkCurveLimits(Index stations, Index times);
/// Refuses to predict at more `slices` than the limit, unless the curves have as many `times`.
void checkSliceLimits(Index stations, Index times, Index slices);
void checkTableBytes(Index bytes);
void checkFileLimits(Index files, Index bytes);

}  // namespace curvekrige::input

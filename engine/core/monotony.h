// Curves that never fall, as those of a sieve analysis, or never rise.
//
// Supported: part of curvekrige.h.
#pragma once

namespace curvekrige {

/// Saved models store these numbers.
enum class Monotony { None = 0, Rising = 1, Falling = 2 };

}  // namespace curvekrige

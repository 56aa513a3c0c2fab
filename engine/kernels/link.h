// From a value y on the scale on which errors are added, to the data's units.
#pragma once

#include <limits>

namespace curvekrige {

/// The result is held between `minimum` and `maximum`.
struct Link {
  static constexpr float kNoBound = std::numeric_limits<float>::infinity();

  enum class Kind {
    Identity,
    Square,      ///< y² where y is above `cutoff`, and else 0
    Exponential  ///< exp(y) - `shift`, where y ends at `reach` above the greater of `highest` and its centre
  };

  Kind kind = Kind::Identity;
  float cutoff = 0, shift = 0, highest = kNoBound, reach = 0;
  float minimum = -kNoBound, maximum = kNoBound;

  bool isPlain() const { return kind == Kind::Identity && minimum == -kNoBound && maximum == kNoBound; }
};

}  // namespace curvekrige

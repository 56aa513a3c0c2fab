#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// From short to long, in several directions.
inline Points someLags() {
  Points lags(6, 3);
  lags << 0.01, 0, 0, 0.03, 0.08, 0, -0.3, 0.2, 0.1, 0, 1, 0, 2, -1, 0, 5, 6, 0;
  return lags;
}

}  // namespace curvekrige

#include "curvekrige/fitting/options.h"

#include "curvekrige/core/linalg.h"

namespace curvekrige {

Sample Sample::rows(const Indices &chosen) const {
  return {name, selectRows(xy, chosen), times, selectRows(values, chosen)};
}

std::string methodName(Method method) {
  constexpr std::array names{"auto", "trace", "scores", "lambda", "pointwise"};
  return names[static_cast<size_t>(method)];
}

}  // namespace curvekrige

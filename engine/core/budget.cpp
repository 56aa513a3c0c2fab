#include "curvekrige/core/budget.h"

#include "curvekrige/core/shortcuts.h"

namespace curvekrige {

const Budget &usualBudget() {
  static constexpr Budget kUsual;
  return kUsual;
}

const Budget &exactBudget() {
  static constexpr Budget kExact{.isExact = true};
  return kExact;
}

}  // namespace curvekrige

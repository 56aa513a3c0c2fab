#include "curvekrige/diagnostics/effects.h"

#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(DriftEffects, RefuseAnEmptyFit) {
  expectRefusal("fitModel()", [&] { driftEffects(Fit()); });
}

}  // namespace
}  // namespace curvekrige

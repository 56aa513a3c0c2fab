#include "curvekrige/screening/faults.h"

#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(Faults, RefuseCurvesOfUnequalLength) {
  const Vector three = Vector::Ones(3), two = Vector::Ones(2);
  expectRefusal("needs values", [&] { diagnose({}, {}, {}); });
  expectRefusal("prediction needs", [&] { diagnose(three, two, three); });
  expectRefusal("deviations need", [&] { diagnose(three, three, two); });
}

}  // namespace
}  // namespace curvekrige

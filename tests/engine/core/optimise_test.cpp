#include "curvekrige/core/optimise.h"

#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(Minimise, StopsAtABound) {
  const Minimum found = minimise([](const Vector &x) { return (x.array() - 3).square().sum(); },
                                 Vector::Zero(2), {Vector{{-5, -5}}, Vector{{1, 5}}, 1e-6});
  EXPECT_NEAR(found.at[0], 1, 1e-5);
  EXPECT_NEAR(found.at[1], 3, 1e-5);
}

TEST(Minimise, NeedsBothBoundsOfEachParameter) {
  const auto norm = [](const Vector &x) { return x.norm(); };
  const Vector zeros = Vector::Zero(2);
  expectRefusal("lower bound", [&] { minimise(norm, zeros, {{}, zeros}); });
  expectRefusal("upper bound", [&] { minimise(norm, zeros, {zeros, {}}); });
}

}  // namespace
}  // namespace curvekrige

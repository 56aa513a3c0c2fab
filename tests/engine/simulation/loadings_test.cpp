#include "curvekrige/simulation/loadings.h"

#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(Loadings, RefuseNoTimes) {
  expectRefusal("need times", [&] { orthonormalFunctions(Basis::Kind::Fourier, 3, {}, {}); });
}

}  // namespace
}  // namespace curvekrige

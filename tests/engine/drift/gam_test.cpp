#include "curvekrige/drift/gam.h"

#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(Gam, RefusesSlicesOfTheWrongLength) {
  expectRefusal("a row per station", [&] { fitGam({}, Matrix::Ones(9, 3), Matrix::Ones(8, 2), {}); });
}

}  // namespace
}  // namespace curvekrige

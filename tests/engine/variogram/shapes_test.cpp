#include "curvekrige/variogram/shapes.h"

#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(Shapes, RefuseTooFewParameters) {
  expectRefusal("expected at least 3, got 1",
                [&] { Shapes({.anisotropy = true}, 1, 10).at(Vector::Zero(1)); });
}

}  // namespace
}  // namespace curvekrige

#include "curvekrige/space/neighbours.h"

#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(Neighbours, RefuseTooFewLabels) {
  const NeighbourIndex index(Points::Identity(3, 3));
  const Indices labels{0, 1};
  std::vector<Neighbour> found;
  expectRefusal("a label per point", [&] { index.find({0, 0, 0}, {.labels = &labels}, found); });
}

}  // namespace
}  // namespace curvekrige

#include "curvekrige/design/places.h"

#include "tests/engine/support/fields.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(Places, MergedTargetsKeepTheirWeight) {
  const WeightedPlaces targets{{support::pointsOf(support::uniform(300, 2, 5))},
                               Vector::LinSpaced(300, 1, 4)};
  EXPECT_NEAR(mergeTargets(targets, 40, false).weights.sum(), targets.weights.sum(), 1e-9);
  EXPECT_EQ(mergeTargets(targets, 40, true).weights.maxCoeff(), 4);
  EXPECT_EQ(mergeTargets(targets, 40, true).places.size(), 40);
}

TEST(Places, RefuseShapesThatDisagree) {
  const Places plain{Points::Identity(3, 3)}, drifting{plain.points, Matrix::Ones(3, 1)};
  expectRefusal("same drift terms", [&] { static_cast<void>(plain + drifting); });
  expectRefusal("a row per place", [&] { Places{plain.points, Matrix::Ones(2, 1)}.rows({2}); });
  expectRefusal("an entry per target", [&] { mergeTargets({plain, Vector::Ones(2)}, 1, false); });
  expectRefusal("must leave targets", [&] { mergeTargets({plain, Vector::Ones(3)}, 0, false); });
}

}  // namespace
}  // namespace curvekrige

#include "curvekrige/space/anchors.h"

#include "tests/engine/support/fields.h"

namespace curvekrige {

TEST(Anchors, HaveSharesThatGiveThePlaceBackAndLieWithinHalfTheRadius) {
  std::vector<Anchor> anchors;
  const Matrix draws = support::normal(500, 4, 1);
  for (const auto &draw : draws.rowwise()) {
    const Eigen::RowVector3d at = 100 * draw.head(3);
    const double radius = std::exp(3 * draw[3]);
    findAnchors(at, radius, anchors);
    double total = 0;
    Eigen::RowVector3d mean = Eigen::RowVector3d::Zero();
    for (const Anchor &anchor : anchors) {
      total += anchor.share;
      mean += anchor.share * anchor.place();
      EXPECT_LE((anchor.place() - at).head(2).norm(), radius / 2);
    }
    EXPECT_NEAR(total, 1, 1e-12);
    EXPECT_LT((mean - at).norm(), 1e-9);
  }
}

}  // namespace curvekrige

#include "curvekrige/space/space.h"

#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(Space, DistancesAreTrueAtSixtyNorthAndAcrossTheDateLine) {
  const Matrix lonLat{{179.5, 60}, {-179.5, 60}, {179.5, 61}};
  const Points points = Space::geographic(lonLat).embed(lonLat);
  EXPECT_NEAR((points.row(0) - points.row(1)).norm(), 55799.3, 1);
  EXPECT_NEAR((points.row(0) - points.row(2)).norm(), 111419.3, 2);
  EXPECT_GT(points(1, 0), points(0, 0));
}

TEST(Space, RefusesASingleCoordinate) {
  const Matrix x = Matrix::Ones(4, 1);
  expectRefusal("x and y", [&] { Space::planar(x); });
  expectRefusal("x and y", [&] { Space::geographic(x); });
  expectRefusal("x and y", [&] { Space().embed(x); });
}

}  // namespace
}  // namespace curvekrige

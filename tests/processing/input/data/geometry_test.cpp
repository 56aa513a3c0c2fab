#include "processing/input/data/geometry.h"

#include <qgsgeometry.h>

#include "tests/support/harness.h"

namespace curvekrige {

TEST(GeometryValue, TellsNullFromEmpty) {
  EXPECT_TRUE(Geometry().toQgis().isNull());
  EXPECT_TRUE(Geometry(QgsGeometry()).isNull());
  EXPECT_FALSE(Geometry(QgsGeometry::fromWkt("POLYGON EMPTY")).isNull());
}

TEST(GeometryValue, IsNotChangedThroughACopy) {
  const Geometry geometry = QgsGeometry::fromWkt("POINT (1 2)");
  geometry.toQgis().translate(5, 5);
  EXPECT_EQ(geometry.toQgis().asPoint(), QgsPointXY(1, 2));
}

TEST(GeometryValue, ABoxThatIsInsideOutStaysSo) { EXPECT_EQ((Box{3, 0, 1, 1}.toQgis().xMinimum()), 3); }

}  // namespace curvekrige

#include "processing/input/data/crs.h"

#include <qgscoordinatereferencesystem.h>
#include <qgscoordinatetransformcontext.h>

#include "tests/support/harness.h"

namespace curvekrige {

TEST(CrsValue, AnswersAsQgisDoesAndComesBackUnchanged) {
  const std::vector<QgsCoordinateReferenceSystem> all{
      {},
      QgsCoordinateReferenceSystem("EPSG:4326"),
      QgsCoordinateReferenceSystem("OGC:CRS84"),
      QgsCoordinateReferenceSystem("EPSG:2232"),
      QgsCoordinateReferenceSystem::fromProj("+proj=laea +lat_0=41.5 +lon_0=-103.25 +ellps=GRS80 +units=km"),
      QgsCoordinateReferenceSystem::fromWkt("no such thing")};
  for (const QgsCoordinateReferenceSystem &given : all) {
    const Crs crs = given;
    EXPECT_EQ(crs.isValid(), given.isValid());
    EXPECT_EQ(crs.isGeographic(), given.isGeographic());
    EXPECT_EQ(crs.authid(), given.authid());
    EXPECT_EQ(crs.toQgis().toWkt(), given.toWkt());
    EXPECT_EQ(crs == Crs(), !given.isValid());
    for (const QgsCoordinateReferenceSystem &other : all) EXPECT_EQ(crs == Crs(other), given == other);
  }
}

TEST(CrsValue, KnowsTheLengthOfItsUnit) {
  EXPECT_EQ(Crs::fromCode("EPSG:32613").metresPerUnit(), 1);
  EXPECT_NEAR(Crs::fromCode("EPSG:2232").metresPerUnit(), 0.3048, 1e-5);
}

TEST(CrsValue, AContextKeepsItsOperations) {
  QgsCoordinateTransformContext given;
  ASSERT_TRUE(given.addCoordinateOperation(QgsCoordinateReferenceSystem("EPSG:4267"),
                                           QgsCoordinateReferenceSystem("EPSG:4326"), "+proj=noop"));
  EXPECT_EQ(TransformContext(given).toQgis().coordinateOperations(), given.coordinateOperations());
  EXPECT_TRUE(TransformContext().toQgis().coordinateOperations().isEmpty());
}

}  // namespace curvekrige

#include <random>

#include "processing/output/grid/extent.h"
#include "processing/output/grid/mask.h"
#include "tests/support/probe.h"

namespace curvekrige {

class GridTest : public OutputTest {
protected:
  Outcome read(const QVariantMap &parameters, const Matrix &xy = Matrix{{0, 0}, {1000, 1000}},
               int code = 32613) {
    return perform(parameters, [&](const Probe &probe, Log &feedback) {
      grid = makeGrid(probe.grid, xy, code ? epsg(code) : QgsCoordinateReferenceSystem(), feedback);
      sample = sampleCells(grid, 400, feedback);
    });
  }
  Grid grid;
  Matrix sample;
};

TEST_F(GridTest, StartsAtTheTopLeftWithExactCells) {
  read({{"EXTENT", "0,1050,0,1000"}, {"PIXEL_SIZE", 100}});
  EXPECT_EQ(grid.part, QRect(0, 0, 11, 10));
  EXPECT_EQ(grid.x(10), 1050);
  EXPECT_EQ(grid.y(0), 950);
  read({{"EXTENT", "0.1,0.4,0,2.1"}, {"PIXEL_SIZE", 0.1}});
  EXPECT_EQ(grid.part, QRect(0, 0, 3, 21));
}

TEST_F(GridTest, DefaultsToTheStationsWithAMarginAndRoundCells) {
  read({});
  EXPECT_EQ(grid.cellWidth, 2);
  EXPECT_EQ(extentOf(grid), QgsRectangle(-50, -50, 1050, 1050));
  read({}, Matrix{{175, -18}, {-178, -16}, {179, -20}}, 4326);
  EXPECT_NEAR(grid.left, 174.65, 0.03);
  EXPECT_NEAR(extentOf(grid).width(), 7.7, 0.05);
  read({}, Matrix{{-179, -89}, {-90, 0}, {0, 0}, {90, 0}, {179, 89}}, 4326);
  EXPECT_EQ(extentOf(grid), QgsRectangle(-180, -90, 180, 90));
}

TEST_F(GridTest, ReprojectsStationsAndExtent) {
  const Matrix denver{{-105.1, 39.6}, {-104.9, 39.8}};
  read({{"TARGET_CRS", "EPSG:32613"}}, denver, 4326);
  EXPECT_TRUE(extentOf(grid).contains(QgsPointXY(500000, 4394000)));
  EXPECT_NEAR(sample.col(0).mean(), -105, 0.01);
  read({{"TARGET_CRS", "EPSG:32613"}, {"EXTENT", "-105,-104,39,40 [EPSG:4326]"}}, denver, 4326);
  EXPECT_NEAR(grid.left, 500000, 1);
  EXPECT_THAT(read({{"EXTENT", "0,10,0,10"}}, denver, 4326).warnings, Mentions("far from all stations"));
}

TEST_F(GridTest, CopiesATemplate) {
  EXPECT_THAT(read({{"TEMPLATE", example("elevation.tif")}, {"PIXEL_SIZE", 1}}).warnings,
              Mentions("PIXEL_SIZE is ignored"));
  const RasterFile model = readRaster(example("elevation.tif"));
  EXPECT_EQ(grid.part.size(), QSize(model.columns, model.rows));
  EXPECT_EQ(grid.left, model.transform[0]);
  EXPECT_NEAR(grid.cellHeight, -model.transform[5], 1e-14);
}

TEST_F(GridTest, NeedsNoStationsWithAMask) {
  read({{"MASK", writePolygons("Polygon((0 0, 800 0, 0 600, 0 0))", 32613)}}, Matrix(0, 2), 0);
  EXPECT_EQ(grid.stationCrs.authid(), "EPSG:32613");
  EXPECT_EQ(grid.top, 600);
  EXPECT_NEAR(sample.rows(), 400, 30);
  EXPECT_LE((sample.col(0) / 800 + sample.col(1) / 600).maxCoeff(), 1);
}

TEST_F(GridTest, MaskAgreesWithPointInPolygonInAnotherCrs) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> share(0.3, 1);
  QStringList star;
  for (int i = 0; i < 40; ++i) {
    const double radius = share(random), angle = i * M_PI / 20;
    star << QString("%1 %2").arg(-105 + radius * std::cos(angle)).arg(39 + radius * std::sin(angle));
  }
  const QString wkt =
      "MultiPolygon(((" + star.join(',') + ',' + star[0] +
      "), (-105.2 38.9, -104.8 38.9, -105 39.2, -105.2 38.9)), ((-103 38, -102 38, -103 39, -103 38)))";
  ASSERT_EQ(read({{"MASK", writePolygons(wkt, 4326)}, {"PIXEL_SIZE", 7000}}).error, "");
  const QgsGeometry polygons = QgsGeometry::fromWkt(wkt);
  const QgsCoordinateTransform back(epsg(32613), epsg(4326), QgsCoordinateTransformContext());
  const CellMask mask(grid);
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      const QgsPointXY centre = back.transform(grid.x(column), grid.y(row));
      ASSERT_EQ(mask.contains(column, row), polygons.contains(&centre)) << column << ' ' << row;
    }
  }
}

TEST_F(GridTest, MaskCrossesTheDateLine) {
  const QString wkt =
      "MultiPolygon(((178 0, 180 0, 180 1, 178 1, 178 0)), ((-180 0, -179 0, -179 1, -180 1, -180 0)))";
  read({{"MASK", writePolygons(wkt, 4326)}, {"PIXEL_SIZE", 0.5}}, Matrix{{179, 0}, {-179, 1}}, 4326);
  EXPECT_EQ(extentOf(grid), QgsRectangle(178, 0, 181, 1));
  EXPECT_EQ(sample.rows(), 12);
}

TEST_F(GridTest, RefusesWithTheCause) {
  const QString huge = read({{"EXTENT", "0,1000000,0,1000000"}, {"PIXEL_SIZE", 0.01}}).error;
  EXPECT_THAT(huge, testing::AllOf(Mentions("10,000,000,000,000,000 cells"), Mentions("bytes")));
  EXPECT_THAT(read({{"PIXEL_SIZE", 1e-300}}).error, Mentions("cells"));
  EXPECT_THAT(read({{"PIXEL_SIZE", 0}}).error, Mentions("above zero"));
  EXPECT_THAT(read({{"EXTENT", "0,0,0,5"}}).error, Mentions("EXTENT"));
  EXPECT_THAT(read({{"TARGET_CRS", "EPSG:1"}}).error, Mentions("TARGET_CRS"));
  EXPECT_THAT(read({}, Matrix(0, 2)).error, Mentions("EXTENT, MASK or TEMPLATE"));
  for (const char *tile : {"0/2", "3/2", "half", "1/9999"})
    EXPECT_THAT(read({{"TILE", tile}}).error, Mentions("TILE"));
  const QString mask = writePolygons("Polygon((0 0, 8 0, 0 6, 0 0))", 32613);
  EXPECT_THAT(read({{"MASK", mask}, {"EXTENT", "50,60,50,60"}}).error, Mentions("wholly outside"));
}

}  // namespace curvekrige

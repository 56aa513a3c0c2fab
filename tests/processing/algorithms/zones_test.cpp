#include <qgsrasterlayer.h>
#include <qgsrasterrenderer.h>
#include <qgsvectorlayer.h>

#include "tests/processing/input/raster/fixture.h"

namespace curvekrige {
namespace {

class ZonesTest : public RasterFiles {
protected:
  /// Of 10 m, from (0, 0) to (400, 300).
  static Layout field(int bands = 1) { return {{0, 10, 0, 300, 0, -10}, 40, 30, bands, "EPSG:32631"}; }
  static double northIsHigh(double, double y, int band) { return y > 200 ? 5 + band : 1; }

  Outcome zones(const QVariant &input, const QVariantMap &more = {}) const {
    return run("zones", QVariantMap{{"INPUT", input}, {"OUTPUT", path("zones.tif")}} | more);
  }
  float zoneAt(double x, double y) const {
    const RasterFile file = readRaster(path("zones.tif"));
    return file.bands.at(0).at(static_cast<int>((y - file.transform[3]) / file.transform[5]) * file.columns +
                               static_cast<int>((x - file.transform[0]) / file.transform[1]));
  }
};

TEST_F(ZonesTest, GivesAStyledRasterPolygonsCurvesAndAReport) {
  const QString ndvi = writeGrid("ndvi.tif", field(3), northIsHigh, [](GDALDataset &file) {
    for (int band = 1; band <= 3; ++band)
      file.GetRasterBand(band)->SetDescription(qUtf8Printable(QString("2024-0%1-15").arg(4 - band)));
  });
  const Outcome outcome = zones(ndvi, {{"OUTPUT_ZONES", path("polygons.gpkg")},
                                       {"OUTPUT_PROTOTYPES", path("curves.csv")},
                                       {"OUTPUT_REPORT", path("r.html")}});
  EXPECT_EQ(outcome.results["CLUSTERS"], 2);
  EXPECT_EQ(zoneAt(5, 195), 1);
  EXPECT_EQ(zoneAt(5, 205), 2);
  EXPECT_EQ(QgsRasterLayer(path("zones.tif")).renderer()->type(), "paletted");
  EXPECT_THAT(column("polygons.gpkg", "area"), near({80'000, 40'000}));
  EXPECT_THAT(column("polygons.gpkg", "mean_ndvi"), near({1, 6}));
  EXPECT_EQ(QgsVectorLayer(path("polygons.gpkg")).getFeature(2).geometry().boundingBox(),
            QgsRectangle(0, 200, 400, 300));
  const auto curve = readRows(path("curves.csv")).at(1);
  EXPECT_THAT(curve["times"],
              testing::AllOf(Mentions("2024-01-15"), testing::Not(Mentions("2024-03-15\",\""))));
  EXPECT_THAT(curve["values"], Mentions("7,6,5")) << "in the order of the dates";
  EXPECT_THAT(readBytes(path("r.html")), Mentions("Zone 2"));
}

TEST_F(ZonesTest, TakesASouthUpRasterAnotherGridAMaskAndNoData) {
  Layout southUp = field();
  southUp.transform = {0, 10, 0, 0, 0, 10};
  const QString first = writeGrid(
                    "a.tif", southUp,
                    [](double x, double y, int) { return x < 20 && y < 20 ? -9999 : northIsHigh(x, y, 0); }),
                second = writeGrid("b.tif", {{-100, 25, 0, 400, 0, -25}, 24, 20, 1, "EPSG:32631"},
                                   [](double x, double, int) { return x > 150 ? 9000 : 4000; });
  zones(
      QStringList{first, second},
      {{"CLUSTERS", 4}, {"MASK", write("m.csv", "id,wkt\n1,\"POLYGON((0 0,400 0,400 280,0 280,0 0))\"\n")}});
  EXPECT_TRUE(std::isnan(zoneAt(5, 5)));
  EXPECT_TRUE(std::isnan(zoneAt(5, 295)));
  EXPECT_EQ(QSet<float>({zoneAt(50, 50), zoneAt(350, 50)}), QSet<float>({1, 2}));
  EXPECT_EQ(QSet<float>({zoneAt(50, 250), zoneAt(350, 250)}), QSet<float>({3, 4}));
}

TEST_F(ZonesTest, DatedFilesAreOneSeriesInWhichACellMayHaveGaps) {
  QStringList files;
  for (int month = 1; month <= 3; ++month)
    files << writeGrid(QString("ndvi_2024-0%1-01.tif").arg(month), field(), [=](double x, double y, int) {
      return month == 2 && x < 200 ? kNoData : month * northIsHigh(x, y, 0);
    });
  for (const QVariant &input : {QVariant(files), QVariant(path("ndvi_*.tif"))}) {
    EXPECT_EQ(zones(input).results["CLUSTERS"], 2);
    EXPECT_EQ(zoneAt(50, 250), 2);
  }
  writeGrid("heat_2024-04-01.tif", field(), northIsHigh);
  EXPECT_THAT(zones(path("*_2024-*.tif")).warnings, Mentions("give a pattern for each"));
}

TEST_F(ZonesTest, TheLeastAreaIsInSquareMetresAlsoForLongitudeAndLatitude) {
  // At 60° north, the patch of 0.04° × 0.04° has 9.95 km².
  const QString raster =
      writeGrid("a.tif", {{10, 0.01, 0, 60.15, 0, -0.01}, 30, 30}, [](double x, double y, int) {
        return x > 10.2 || (std::abs(x - 10.1) < 0.02 && std::abs(y - 60) < 0.02) ? 2 : 1;
      });
  zones(raster, {{"MIN_AREA", 9.8e6}});
  EXPECT_EQ(zoneAt(10.101, 60.001), 2);
  zones(raster, {{"MIN_AREA", 10.1e6}});
  EXPECT_EQ(zoneAt(10.101, 60.001), 1);
}

TEST_F(ZonesTest, RefusesWhatIsNoRasterAndRastersThatDoNotOverlap) {
  EXPECT_THAT(refusal("zones", {{"INPUT", path("none.tif")}}), Mentions("none.tif"));
  Layout away = field();
  away.transform[0] = 9000;
  EXPECT_THAT(refusal("zones", {{"INPUT", QStringList{writeGrid("a.tif", field(), northIsHigh),
                                                      writeGrid("b.tif", away, northIsHigh)}}}),
              Mentions("overlap"));
}

}  // namespace
}  // namespace curvekrige

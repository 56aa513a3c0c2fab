#include <qgsapplication.h>
#include <qgsexception.h>
#include <qgsprocessingfeedback.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>
#include <qgsrasterlayer.h>
#include <qgsvectorlayer.h>

#include <future>

#include "tests/processing/input/fixture.h"

namespace curvekrige {

/// Runs as the desktop does: prepared on this thread, and processed on another.
class RemovedLayer : public ReaderTest {
protected:
  /// Deletes the project's layers once the run is prepared. Returns the map's bands.
  std::vector<std::vector<float>> mapAfterRemoval(const QString &id, const QVariantMap &layers) {
    const QVariantMap parameters = job | layers | QVariantMap{{"OUTPUT", path("removed.tif")}};
    const std::unique_ptr<QgsProcessingAlgorithm> algorithm(
        QgsApplication::processingRegistry()->createAlgorithmById("curvekrige:" + id));
    QgsProcessingContext context;
    context.setProject(&project);
    QgsProcessingFeedback feedback(false);
    EXPECT_TRUE(algorithm->prepare(parameters, context, &feedback));
    project.removeAllMapLayers();
    std::async(std::launch::async, [&] { algorithm->runPrepared(parameters, context, &feedback); }).get();
    algorithm->postProcess(context, &feedback);
    return bandsOf("removed.tif");
  }

  std::vector<std::vector<float>> mapOfFiles(const QString &id, const QVariantMap &files) {
    run(id, job | files | QVariantMap{{"OUTPUT", path("kept.tif")}});
    return bandsOf("kept.tif");
  }

  QString add(QgsMapLayer *layer) { return project.addMapLayer(layer)->id(); }

  QgsProject project;
  QVariantMap job = {{"METHOD", "trace"}, {"VARIOGRAM", "1 Nug + 50 Exp(200000)"}, {"PIXEL_SIZE", 0.5}};
  QString stations = convert(example("tmax.csv"), "stations.gpkg", "-a_srs EPSG:4326");

private:
  /// With no data as -999, so that maps compare equal.
  std::vector<std::vector<float>> bandsOf(const QString &name) const {
    std::vector<std::vector<float>> bands = readRaster(path(name)).bands;
    for (std::vector<float> &band : bands)
      std::ranges::replace_if(
          band, [](float cell) { return std::isnan(cell); }, -999);
    return bands;
  }
};

TEST_F(RemovedLayer, StationsInAFileAreStillRead) {
  EXPECT_EQ(mapAfterRemoval("krige", {{"INPUT", add(new QgsVectorLayer(stations))}}),
            mapOfFiles("krige", {{"INPUT", stations}}));
}

TEST_F(RemovedLayer, TheSelectionOfAMemoryLayerIsStillRead) {
  QgsVectorLayer *layer = QgsVectorLayer(stations).materialize({});
  layer->selectByExpression("fid <= 40");
  const QgsProcessingFeatureSourceDefinition selected(add(layer), true), limited(stations, false, 40);
  EXPECT_EQ(mapAfterRemoval("krige", {{"INPUT", selected}}), mapOfFiles("krige", {{"INPUT", limited}}));
}

TEST_F(RemovedLayer, ACovariateAndAMaskAreStillRead) {
  const QString elevation = copyOfExample("elevation.tif");
  const QString mask =
      write("mask.geojson",
            R"({"type": "Polygon", "coordinates": [[[-108, 38], [-103, 38], [-105, 40.5], [-108, 38]]]})");
  const auto expected =
      mapOfFiles("ked", {{"INPUT", stations}, {"DRIFT_RASTERS", elevation}, {"MASK", mask}});
  // A range of no-data values makes the reader go through QGIS's provider, not GDAL.
  for (const bool usesProvider : {false, true}) {
    auto *raster = new QgsRasterLayer(elevation);
    if (usesProvider) raster->dataProvider()->setUserNoDataValue(1, {QgsRasterRange(-5, -4)});
    EXPECT_EQ(mapAfterRemoval("ked", {{"INPUT", stations},
                                      {"DRIFT_RASTERS", add(raster)},
                                      {"MASK", add(new QgsVectorLayer(mask))}}),
              expected);
  }
}

}  // namespace curvekrige

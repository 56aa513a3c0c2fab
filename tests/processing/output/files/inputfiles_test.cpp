// No output replaces a file that the run reads, whoever names it.
#include <qgscoordinatereferencesystem.h>

#include <QDir>

#include "tests/processing/algorithms/climate.h"

namespace curvekrige {
namespace {

class InputFiles : public ClimateTest {
protected:
  void SetUp() override {
    mJob = exact() | cellsOf(10000) | QVariantMap{{"INPUT", stations({"1 m", "2 m"}, weather)}};
    QDir().mkpath(path("in"));
    run("krige",
        mJob | QVariantMap{
                   {"EXTENT", "-5000,105000,-5000,105000"}, {"SLICES", "1"}, {"OUTPUT", path("in/r.tif")}});
  }
  QString virtualRaster(const QString &name, const QString &source) const {
    return write(name, QString(R"(<VRTDataset rasterXSize="11" rasterYSize="11">
      <GeoTransform>-5000,10000,0,105000,0,-10000</GeoTransform><VRTRasterBand dataType="Float32" band="1">
      <SimpleSource><SourceFilename relativeToVRT="1">%1</SourceFilename></SimpleSource>
      </VRTRasterBand></VRTDataset>)")
                           .arg(source)
                           .toUtf8());
  }
  void expectKept(const QString &file, const QString &algorithm, const QVariantMap &parameters) const {
    const QByteArray before = readBytes(path(file));
    EXPECT_THAT(refusal(algorithm, parameters), testing::AllOf(Mentions("would overwrite"), Mentions(file)));
    EXPECT_EQ(readBytes(path(file)), before);
  }

  QVariantMap mJob;
};

TEST_F(InputFiles, ASavedModelsRastersAreKept) {
  const QString bottom = path("bottom.tif");
  run("krige",
      mJob | QVariantMap{{"INPUT", write("deep.csv", "id,x,y,t1,t2\na,0,0,9,1\nb,9e4,0,8,2\nc,0,9e4,7,4\n")},
                         {"SLICES", "1"},
                         {"OUTPUT", bottom}});
  run("ked", mJob | QVariantMap{{"DRIFT_RASTERS", virtualRaster("v.vrt", "in/r.tif")},
                                {"BOTTOM", bottom},
                                {"OUTPUT_MODEL", path("m.ckm")}});
  for (const char *file : {"in/r.tif", "bottom.tif"}) {
    const QVariantMap output = cellsOf(10000) | QVariantMap{{"OUTPUT", path(file)}};
    expectKept(file, "predict", output | QVariantMap{{"INPUT", path("m.ckm")}});
    expectKept(file, "indices",
               output | QVariantMap{{"INPUT", path("m.ckm")}, {"INDEX", "mean"}, {"PERIODS", "all"}});
    expectKept(file, "simulate", output | QVariantMap{{"SAVED_MODEL", path("m.ckm")}});
  }
}

TEST_F(InputFiles, WhatAVirtualRasterAFolderOrAnArchiveHoldsIsKept) {
  virtualRaster("inner.vrt", "in/r.tif");
  QDir().mkpath(path("links"));
  QFile::link(path("in/r.tif"), path("links/r.tif"));
  for (const QString &source : {virtualRaster("outer.vrt", "inner.vrt"), path("in"), path("in/*.tif"),
                                path("links"), "GTIFF_DIR:1:" + path("in/r.tif")})
    expectKept("in/r.tif", "ked",
               mJob | QVariantMap{{"DRIFT_RASTERS", source}, {"OUTPUT", path("in/r.tif")}});
  const QString archive = zip("a.zip", {{"r.tif", readBytes(path("in/r.tif"))}});
  for (const QString &source : {archive, "/vsizip/" + archive + "/r.tif", "/vsizip/{" + archive + "}/r.tif"})
    expectKept("a.zip", "ked", mJob | QVariantMap{{"DRIFT_RASTERS", source}, {"OUTPUT_MODEL", archive}});
}

TEST_F(InputFiles, TheSidecarsOfAnInputAreKept) {
  write("stations.prj", QgsCoordinateReferenceSystem("EPSG:32631").toWkt().toUtf8());
  expectKept("stations.prj", "krige",
             mJob | atPlace() | QVariantMap{{"OUTPUT_POINTS", path("stations.shp")}});
  expectKept("stations.prj", "krige", mJob | QVariantMap{{"SLICES", "1"}, {"OUTPUT", path("stations.bil")}});
  EXPECT_FALSE(QFile::exists(path("stations.bil")));
  for (int again = 0; again < 2; ++again)
    run("krige",
        mJob | QVariantMap{{"OUTPUT", path("stations.tif")}, {"OUTPUT_REPORT", path("stations.html")}});
}

}  // namespace
}  // namespace curvekrige

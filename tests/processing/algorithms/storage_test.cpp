// Compressed, rounded and chunked rasters, and long records in parts.
#include "processing/output/files/gdal.h"
#include "tests/support/harness.h"

namespace curvekrige {

class Stored : public AlgorithmTest {
protected:
  QVariantMap job(const QString &name, const QVariantMap &more = {}) const {
    return QVariantMap{{"INPUT", example("tmax.csv")},
                       {"VARIOGRAM", "1 Nug + 20 Exp(200000)"},
                       {"PIXEL_SIZE", 0.1},
                       {"OUTPUT", path(name)}} |
           more;
  }
  RasterFile map(const QString &name, const QVariantMap &more = {}) const {
    run("krige", job(name, more));
    return readRaster(path(name));
  }
  QString structure(const QString &name, const char *key) const {
    return openDataset(path(name), GDAL_OF_RASTER)->GetMetadataItem(key, "IMAGE_STRUCTURE");
  }
};

TEST_F(Stored, EveryFormatAndCompressionHoldsTheSameCells) {
  const RasterFile plain = map("plain.tif");
  const QList<std::pair<QString, QVariantMap>> kinds{
      {"d.tif", {{"COMPRESSION", "deflate"}}},
      {"z.tif", {{"COMPRESSION", "zstd"}}},
      {"c.tif", {{"CLOUD_OPTIMIZED", true}}},
      {"o.tif", {{"CREATION_OPTIONS", "COMPRESS=LZW|TILED=NO"}}},
      {"n.nc", {{"COMPRESSION", "deflate"}}}};
  for (const auto &[name, options] : kinds) {
    const RasterFile stored = map(name, options);
    EXPECT_TRUE(stored.bands == plain.bands) << name.toStdString();
    EXPECT_THAT(stored.transform, testing::Pointwise(testing::DoubleNear(1e-9), plain.transform))
        << name.toStdString();
  }
  EXPECT_EQ(structure("z.tif", "COMPRESSION"), "ZSTD");
  EXPECT_EQ(structure("o.tif", "COMPRESSION"), "LZW");
  EXPECT_EQ(structure("c.tif", "LAYOUT"), "COG");
  EXPECT_EQ(readRaster(path("c.tif")).bandNames, plain.bandNames);
  EXPECT_TRUE(readBytes(path("n.nc")).startsWith("\211HDF"));
}

TEST_F(Stored, AZarrStoreHoldsThemTooAndReplacesAnOlderOne) {
  const RasterFile plain = map("plain.tif", {{"PIXEL_SIZE", 0.02}});
  for (const char *method : {"none", "zstd", "deflate"}) {
    run("krige", job("a.zarr", {{"COMPRESSION", method}, {"PIXEL_SIZE", 0.02}}));
    const Dataset store = openDataset(path("a.zarr"), GDAL_OF_MULTIDIM_RASTER);
    std::vector<float> cells(plain.bands[11].size());
    const std::array<GUInt64, 3> start{11, 0, 0};
    const std::array<size_t, 3> count{1, static_cast<size_t>(plain.rows), static_cast<size_t>(plain.columns)};
    ASSERT_TRUE(store->GetRootGroup()->OpenMDArray("value")->Read(
        start.data(), count.data(), nullptr, nullptr, GDALExtendedDataType::Create(GDT_Float32),
        cells.data()));
    EXPECT_TRUE(cells == plain.bands[11]) << method;
  }
}

TEST_F(Stored, APrecisionIsKeptAndShrinksTheFileButSparesProbabilities) {
  const QVariantMap above{{"THRESHOLD", 20}, {"OUTPUT_PROBABILITY", path("p.tif")}};
  const RasterFile plain = map("plain.tif", above), probabilities = readRaster(path("p.tif")),
                   rounded = map("r.tif", above | QVariantMap{{"PRECISION", 0.1}});
  EXPECT_THAT(rounded.bands[5], testing::Pointwise(testing::FloatNear(0.05F), plain.bands[5]));
  EXPECT_LT(4 * readBytes(path("r.tif")).size(), readBytes(path("plain.tif")).size());
  EXPECT_TRUE(readRaster(path("p.tif")).bands == probabilities.bands);
}

TEST_F(Stored, ACoarsePrecisionRoundsNoStandardErrorToZero) {
  const QVariantMap errors{{"OUTPUT_SD", path("sd.tif")}};
  run("krige", job("m.tif", errors));
  const RasterFile plain = readRaster(path("sd.tif"));
  run("krige", job("m.tif", errors | QVariantMap{{"PRECISION", 16}}));
  EXPECT_THAT(plain.bands[5], testing::Each(testing::Lt(8)));
  EXPECT_TRUE(readRaster(path("sd.tif")).bands == plain.bands);
}

TEST_F(Stored, AFolderTakesTheOptionsToo) {
  run("krige", job("m.tif", {{"OUTPUT_FOLDER", path("slices")}, {"CLOUD_OPTIMIZED", true}}));
  EXPECT_EQ(structure("slices/01_Jan.tif", "LAYOUT"), "COG");
}

TEST_F(Stored, WhatAFormatLacksIsRefusedAndAFolderIsNeverReplaced) {
  EXPECT_THAT(refusal("krige", job("m.tif", {{"CREATION_OPTIONS", "COMPRES=LZW"}})),
              Mentions("'COMPRES=LZW'"));
  EXPECT_THAT(refusal("krige", job("m.nc", {{"COMPRESSION", "zstd"}})), Mentions("deflate"));
  run("krige", job("new.zarr/"));
  EXPECT_THAT(QString(readBytes(path("new.zarr/.zgroup"))).remove(' '), Mentions("\"zarr_format\":2"));
  run("krige", job("new.tif/"));
  EXPECT_TRUE(QFileInfo(path("new.tif")).isFile());
  QDir().mkpath(path("mine.zarr"));
  EXPECT_THAT(refusal("krige", job("mine.zarr")), Mentions("not a file"));
}

TEST_F(Stored, OptionsThatWouldLoseTheValuesAreRefused) {
  for (const char *options : {"COMPRESS=JPEG", "COMPRESS=DEFLATE|PREDICTOR=7"})
    EXPECT_THAT(refusal("krige", job("m.tif", {{"CREATION_OPTIONS", options}, {"THREADS", 2}})),
                Mentions(options));
  run("krige",
      job("m.tif", {{"OUTPUT_FOLDER", path("slices")}, {"CREATION_OPTIONS", "COMPRESS=LZW|NBITS=16"}}));
  EXPECT_EQ(structure("slices/01_Jan.tif", "COMPRESSION"), "LZW");
  EXPECT_THAT(run("krige", job("m.nc", {{"CLOUD_OPTIMIZED", true}})).warnings, Mentions("no GeoTIFF"));
}

TEST_F(Stored, ALongRecordHasTheSameBitsInAnyTileSpanOrNumberOfThreads) {
  QString text = "id,x,y";
  for (int t = 1; t <= 500; ++t) text += QString(",t%1").arg(t);
  for (int i = 0; i < 160; ++i) {
    const double x = i * 37 % 101, y = i * 59 % 163;
    text += QString("\ns%1,%2,%3").arg(i).arg(x).arg(y);
    for (int t = 1; t <= 500; ++t)
      text += ',' + QString::number(std::sin(x / 20 + t) + std::cos(y / 30 + t * t) + 0.1 * std::sin(i * t),
                                    'f', 2);
  }
  const QVariantMap grid{{"INPUT", write("long.csv", text.toUtf8())},
                         {"VARIOGRAM", "0.1 Nug + 1 Exp(30)"},
                         {"EXTENT", "40,52,40,52"},
                         {"PIXEL_SIZE", 0.3}};
  const RasterFile whole = map("whole.tif", grid),
                   part = map("part.tif",
                              grid | QVariantMap{{"TILE", "2/2"}, {"SLICES", "499,500"}, {"THREADS", 1}});
  EXPECT_TRUE(std::equal(part.bands[1].rbegin(), part.bands[1].rend(), whole.bands[499].rbegin()));
}

}  // namespace curvekrige

#include <random>

#include "processing/output/files/gdal.h"
#include "tests/support/probe.h"

namespace curvekrige {

class RasterTest : public OutputTest {
protected:
  static QVariantMap cells(int columns, int rows, int code = 32613) {
    return {{"EXTENT", QString("0,%1,0,%2 [EPSG:%3]").arg(columns).arg(rows).arg(code)}, {"PIXEL_SIZE", 1}};
  }
  static void expectSurface(const RasterFile &raster, int firstBand = 0) {
    for (int band = 0; band < std::ssize(raster.bands); ++band) {
      for (int i = 0; i < raster.columns * raster.rows; ++i) {
        const int row = i / raster.columns;
        const float expected = surface(raster.transform[0] + i % raster.columns + 0.5,
                                       raster.transform[3] - row - 0.5, firstBand + band);
        if (raster.bands[band][i] != expected) FAIL() << "band " << band << ", cell " << i;
      }
    }
  }
};

TEST_F(RasterTest, EveryCellIsRightForAnyShapeAndTileSize) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 12; ++trial) {
    const auto upTo = [&](int most) { return std::uniform_int_distribution(1, most)(random); };
    const int columns = upTo(trial < 3 ? 3 : 330), rows = upTo(330), bands = upTo(4);
    ASSERT_EQ(perform(cells(columns, rows) | QVariantMap{{"RASTER", path("m.tif")}},
                      mapping(days(bands), upTo(6000)))
                  .error,
              "");
    const RasterFile raster = readRaster(path("m.tif"));
    EXPECT_EQ(QSize(raster.columns, raster.rows), QSize(columns, rows));
    EXPECT_EQ(raster.bands.size(), bands);
    expectSurface(raster);
  }
}

TEST_F(RasterTest, TilesAreCompactAndOnlyWantedSpecsHaveColumns) {
  const Outcome outcome =
      perform(cells(64, 64) | QVariantMap{{"SECOND", path("m.tif")}}, [](const Probe &probe, Log &feedback) {
        RasterWriter writer(makeGrid(probe.grid, Matrix(0, 2), {}, feedback),
                            {{{probe.raster}, days(3)}, {{probe.second}, QStringList{"variance"}}}, feedback);
        const auto fill = [&](Tile &tile) {
          EXPECT_EQ(tile.values[0].cols(), 0);
          ASSERT_EQ(tile.xy.rows(), 256);
          EXPECT_EQ((tile.xy.topRows(255) - tile.xy.bottomRows(255)).cwiseAbs().sum(), 255);
          EXPECT_EQ(tile.xy(9, 0), writer.grid().x(tile.cells[9] % 64));
          tile.values[1].setOnes();
        };
        writer.write(feedback, fill, 300);
      });
  EXPECT_EQ(outcome.results.keys(), QStringList{"SECOND"});
  EXPECT_EQ(readRaster(path("m.tif")).bandNames, QStringList{"variance"});
}

TEST_F(RasterTest, TilePartsMakeUpTheMaskedWhole) {
  const QVariantMap job{{"MASK", writePolygons("Polygon((0.1 0.3, 70.7 3, 9 50.9, 0.1 0.3))", 32613)},
                        {"PIXEL_SIZE", 0.3},
                        {"RASTER", path("m.tif")}};
  perform(job, mapping(days(1)));
  const RasterFile whole = readRaster(path("m.tif"));
  EXPECT_TRUE(std::isnan(whole.bands[0].front()));
  EXPECT_STREQ(
      openDataset(path("m.tif"), GDAL_OF_RASTER)->GetRasterBand(1)->GetMetadataItem("BLOCK_SIZE_3_0", "TIFF"),
      "16384");
  std::vector<float> joined;
  for (const char *tile : {"1/3", "2/3", "3/3"}) {
    perform(job | QVariantMap{{"TILE", tile}}, mapping(days(1)));
    const RasterFile part = readRaster(path("m.tif"));
    EXPECT_NEAR(part.transform[3], whole.transform[3] - 0.3 * joined.size() / whole.columns, 1e-12);
    joined.insert(joined.end(), part.bands[0].begin(), part.bands[0].end());
  }
  EXPECT_THAT(joined, testing::Pointwise(testing::NanSensitiveFloatEq(), whole.bands[0]));
}

TEST_F(RasterTest, SlicesComeBackFromEveryFormat) {
  using Kind = TimeAxis::Kind;
  const std::vector<Slices> axes{days(3),
                                 days(1),
                                 {{Kind::DateTime}, Eigen::Vector2d(19733.25, 19733.5)},
                                 {{Kind::MonthName}, Eigen::Vector2d(1, 12)},
                                 {{Kind::Number, "cm"}, Eigen::Vector2d(-0.5, 15)}};
  for (const char *name : {"a.tif", "b.nc", "c.img"}) {
    for (size_t i = 0; i < axes.size(); ++i) {
      SCOPED_TRACE(concat(name, i));
      const int code = i % 2 ? 4326 : 32613;
      ASSERT_EQ(perform(cells(40, 35, code) | QVariantMap{{"RASTER", path(name)}}, mapping(axes[i])).error,
                "");
      const RasterFile raster = readRaster(path(name));
      expectSurface(raster);
      EXPECT_EQ(raster.bandNames[0], axes[i].axis.label(axes[i].times[0]));
      EXPECT_EQ(openDataset(path(name), GDAL_OF_RASTER)->GetSpatialRef()->IsGeographic(), code == 4326);
      QFile::remove(path("b.nc.aux.xml"));
      const auto slices = readRasterSlices(path(name));
      ASSERT_TRUE(slices);
      EXPECT_EQ(slices->times, axes[i].times);
      EXPECT_EQ(slices->axis.label(1), axes[i].axis.label(1));
    }
  }
  EXPECT_FALSE(readRasterSlices(example("elevation.tif")));
}

TEST_F(RasterTest, NetCdfTakesNamedBandsAndPlainCoordinates) {
  for (const QStringList &names : {QStringList{"variance"}, QStringList{"mean", "maximum"}}) {
    ASSERT_EQ(
        perform({{"EXTENT", "0,9,0,7"}, {"PIXEL_SIZE", 1}, {"RASTER", path("m.nc")}}, mapping(names)).error,
        "");
    EXPECT_EQ(readRaster(path("m.nc")).bandNames, names);
    expectSurface(readRaster(path("m.nc")));
  }
}

TEST_F(RasterTest, AFolderSortsByTime) {
  const QVariantMap job = cells(70, 40) | QVariantMap{{"FOLDER", path("f")}};
  EXPECT_EQ(perform(job, mapping(Slices{{TimeAxis::Kind::MonthName}, Vector::LinSpaced(12, 1, 12)}))
                .results["FOLDER"],
            path("f"));
  EXPECT_EQ(listed("f").mid(0, 4), (QStringList{"01_Jan.qml", "01_Jan.tif", "02_Feb.qml", "02_Feb.tif"}));
  expectSurface(readRaster(path("f/12_Dec.tif")), 11);
  EXPECT_THAT(
      perform(job, mapping(Slices{{TimeAxis::Kind::DateTime}, Vector::Constant(1, 19733.25)})).warnings,
      Mentions("12 rasters"));
  EXPECT_EQ(listed("f").last(), "2024-01-11T060000Z.tif");
  perform(cells(2, 2) | QVariantMap{{"FOLDER", path("g")}}, mapping(QStringList{"../<a>"}));
  EXPECT_EQ(listed("g").last(), "1_.._a_.tif");
}

TEST_F(RasterTest, CellsOffTheGlobeAreNotBlamedOnAMask) {
  const QVariantMap job = cells(9, 9, 4326) | QVariantMap{{"PIXEL_SIZE", 1000}, {"RASTER", path("m.tif")}};
  EXPECT_THAT(perform(job, mapping(days(1))).warnings, Mentions("CRS is defined. Check PIXEL_SIZE"));
}

TEST_F(RasterTest, WritesThousandsOfBandsWithAWarning) {
  EXPECT_THAT(perform(cells(5, 4) | QVariantMap{{"RASTER", path("m.tif")}}, mapping(days(8761))).warnings,
              Mentions("SLICES"));
  const RasterFile raster = readRaster(path("m.tif"));
  EXPECT_EQ(raster.bands.size(), 8761);
  expectSurface(raster);
}

TEST_F(RasterTest, RefusesFormatsAndSizesBeforeComputing) {
  for (const char *name : {"m.png", "m.asc", "m.vrt", "m.nothing"}) {
    EXPECT_THAT(perform(cells(5, 4) | QVariantMap{{"RASTER", path(name)}}, mapping(days(3))).error,
                Mentions("cannot hold"));
  }
  EXPECT_THAT(perform(cells(5, 1) | QVariantMap{{"RASTER", path("m.nc")}}, mapping(days(3))).error,
              Mentions("single row"));
  const QVariantMap large = cells(60000, 60000) | QVariantMap{{"RASTER", path("m.tif")}};
  EXPECT_THAT(perform(large, mapping(days(365))).error,
              testing::AllOf(Mentions("3,600,000,000 cells"), Mentions("bytes")));
  EXPECT_THAT(perform(large, mapping(days(70000))).error, Mentions("65,535"));
  if (QStorageInfo(path(".")).bytesAvailable() < 1e12) {
    EXPECT_THAT(perform(large, mapping(days(100))).error, Mentions("free"));
  }
  EXPECT_THAT(listed(), testing::IsEmpty());
  EXPECT_EQ(perform(cells(5, 4) | QVariantMap{{"RASTER", path("m.asc")}}, mapping(days(1))).error, "");
}

}  // namespace curvekrige

// Landforms of terrains that follow a formula, and their filters against naive ones.
#include "processing/input/terrain/terrain.h"

#include <random>

#include "tests/processing/input/raster/fixture.h"

namespace curvekrige {

using enum Landform::Kind;

class Landforms : public RasterFiles {
protected:
  /// 60 km across, in cells of 250 m.
  const Layout kMetric{{400000, 250, 0, 5060000, 0, -250}, 240, 240, 1, "EPSG:32632"};
  const Crs kUtm = Crs::fromCode("EPSG:32632");

  static Matrix placesOf(const std::vector<std::array<double, 2>> &points) {
    Matrix xy(points.size(), 2);
    for (Index i = 0; const auto &[x, y] : points) xy.row(i++) << x, y;
    return xy;
  }

  Matrix valuesOf(const QString &file, const std::vector<Landform> &landforms, const Matrix &xy,
                  const Crs &crs) const {
    const RasterSampler raster = open(file);
    return Terrain(raster, {xy, 10000}, crs).at(landforms, xy, crs, raster.sample(xy, crs), Feedback());
  }

  bool showsSea(const Field &field) const {
    const Terrain terrain(open(writeGrid("sea.tif", kMetric, field)), {placesOf({{430000, 5030000}}), 10000},
                          kUtm);
    return std::ranges::count(terrain.landforms(Feedback()), Sea, &Landform::kind) > 0;
  }
};

TEST_F(Landforms, APlaneHasItsSlopesInMetresAndInDegreesAndSouthUp) {
  const std::vector<Landform> landforms{
      {Position, 1500}, {EastwardRise, 1500}, {NorthwardRise, 1500}, {Valley, 5000}};
  const auto expectPlane = [&](const Matrix &found) {
    EXPECT_NEAR(found(0, 0), 0, 0.5);
    EXPECT_NEAR(found(0, 1), 3, 0.03);
    EXPECT_NEAR(found(0, 2), -4, 0.03);
    EXPECT_NEAR(found(0, 3), std::log2(30 + 0.05 * 5000), 0.12);
  };
  const auto plane = [](double east, double north) { return 4000 + 0.03 * east - 0.04 * north; };
  const Field metric = [&](double x, double y, int) { return plane(x - 430000, y - 5030000); };
  const Matrix centre = placesOf({{430000, 5030000}});
  expectPlane(valuesOf(writeGrid("a.tif", kMetric, metric), landforms, centre, kUtm));
  Layout southUp = kMetric;
  southUp.transform = {400000, 250, 0, 5000000, 0, 250};
  expectPlane(valuesOf(writeGrid("b.tif", southUp, metric), landforms, centre, kUtm));
  const QString degrees =
      writeGrid("c.tif", {{9.5, 0.0025, 0, 60.25, 0, -0.0025}, 400, 200},
                [&](double x, double y, int) { return plane((x - 10) * 55597.5, (y - 60) * 111195); });
  expectPlane(valuesOf(degrees, landforms, placesOf({{10, 60}}), kDegrees));
}

TEST_F(Landforms, ARidgeStandsAboveItsSmoothedTerrainByTheKnownShare) {
  const double wave = 2 * std::numbers::pi / 12000;
  const QString file = writeGrid(
      "a.tif", kMetric, [=](double x, double, int) { return 1000 + 300 * std::cos(wave * (x - 430125)); });
  const Matrix found = valuesOf(file, {{Position, 2500}, {Valley, 8000}},
                                placesOf({{430125, 5030000}, {436125, 5030000}}), kUtm);
  const double above = 300 * (1 - std::exp(-std::pow(wave * 2500, 2) / 2));
  EXPECT_NEAR(found(0, 0), above, 8);
  EXPECT_NEAR(found(1, 0), -above, 8);
  EXPECT_NEAR(found(0, 1), std::log2(630), 0.02);
  EXPECT_NEAR(found(1, 1), std::log2(30), 0.02);
}

TEST_F(Landforms, LevelGroundStaysLevelAtEdgesAndBesideNoDataAndUndeclaredZeros) {
  for (const double mark : {kNoData, 0.0}) {
    const QString file = writeGrid("a.tif", kMetric, [=](double x, double y, int) {
      return std::hypot(x - 430000, y - 5030000) < 12000 ? mark : 800;
    });
    const Matrix found =
        valuesOf(file, {{Position, 400}, {Position, 10000}, {EastwardRise, 4000}, {Valley, 6300}},
                 placesOf({{400001, 5059999}, {459999, 5000001}, {442400, 5030000}}), kUtm);
    EXPECT_LT(found.leftCols(3).cwiseAbs().maxCoeff<Eigen::PropagateNaN>(), 0.01);
    EXPECT_LT((found.col(3).array() - std::log2(30)).abs().maxCoeff<Eigen::PropagateNaN>(), 0.01);
  }
}

TEST_F(Landforms, TheSeaIsZerosDepthsOrNoDataBesideLowLand) {
  for (const double water : {0.0, -50.0, kNoData}) {
    const Field coast = [=](double x, double, int) { return x < 415000 ? water : 1 + (x - 415000) / 100; };
    EXPECT_TRUE(showsSea(coast));
    EXPECT_NEAR(valuesOf(path("sea.tif"), {{Sea, 10000}}, placesOf({{425000, 5030000}}), kUtm)(0, 0),
                std::exp(-1), 0.01);
  }
  EXPECT_FALSE(showsSea([](double x, double, int) { return x < 415000 ? kNoData : 900; }));
  EXPECT_FALSE(
      showsSea([](double x, double y, int) { return std::hypot(x - 430000, y - 5030000) < 900 ? 0 : 5; }));
}

TEST_F(Landforms, ABorderAcrossLowLandIsNoCoastWhereTheSeaIsShown) {
  const QString file = writeGrid("a.tif", kMetric, [](double x, double y, int) {
    return y > 5055000 ? kNoData : x < 410000 ? 0 : 3;
  });
  EXPECT_NEAR(valuesOf(file, {{Sea, 10000}}, placesOf({{440000, 5054000}}), kUtm)(0, 0), std::exp(-3), 0.005);
}

TEST_F(Landforms, TheyFadeToTheStationsMeanFarFromThemAndOffTheRaster) {
  const RasterSampler raster =
      open(writeGrid("a.tif", kMetric, [](double x, double, int) { return x / 100; }));
  const Matrix xy = placesOf({{430000, 5030000}, {455000, 5030000}, {300000, 5030000}});
  const Terrain terrain(raster, {xy.topRows(1), 1000}, kUtm);
  const Matrix found =
      terrain.at({{EastwardRise, 400, -5, 0.8, 0.25}}, xy, kUtm, Vector::Constant(3, 4300), Feedback());
  EXPECT_THAT(found.col(0), testing::ElementsAre(0.8, 0.25, 0.25));
}

TEST_F(Landforms, AGlobalRasterHasNoSeamAtItsSides) {
  const auto hills = [](double x, double y, int) {
    return 900 + 400 * std::sin(x * std::numbers::pi / 6) + 5 * y;
  };
  const Matrix xy = placesOf({{-3, 40}, {2, 45}, {-0.1, 42}});
  const std::vector<Landform> landforms{{Position, 100000}, {EastwardRise, 100000}};
  const auto found = [&](double west) {
    const RasterSampler raster = open(writeGrid("g.tif", {{west, 0.5, 0, 90, 0, -0.5}, 720, 360}, hills));
    return Terrain(raster, {xy, 100000}, kDegrees)
        .at(landforms, xy, kDegrees, raster.sample(xy, kDegrees), Feedback());
  };
  EXPECT_LT((found(0) - found(-180)).cwiseAbs().maxCoeff<Eigen::PropagateNaN>(), 1e-3);
}

TEST(GroundGrid, ItsLowestGroundAndDistancesEqualTheNaiveOnes) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 5; ++trial) {
    input::GroundGrid grid{Eigen::ArrayXXf(17, 13), {1, 1}, Vector::Constant(13, 30), 45};
    for (float &value : grid.values.reshaped()) value = static_cast<float>(random() % 100) - 95;
    grid.values(3, trial) = 1;
    const input::GroundGrid lowest = grid.lowestWithin(140, Feedback()), distances = grid.distances();
    for (Index place = 0; place < grid.values.size(); ++place) {
      double least = kInfinity, nearest = kInfinity;
      for (Index other = 0; other < grid.values.size(); ++other) {
        const Index across = place % 17 - other % 17, down = place / 17 - other / 17;
        const double apart = std::hypot(30 * across, 45 * down);
        if (apart <= 140) least = std::min<double>(least, grid.values(other));
        if (grid.values(other) > 0) nearest = std::min(nearest, apart);
      }
      EXPECT_EQ(lowest.values(place), least);
      EXPECT_NEAR(distances.values(place), nearest, 1e-3);
    }
  }
}

}  // namespace curvekrige

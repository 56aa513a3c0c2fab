#include "curvekrige/space/waterlayout.h"

#include <numbers>

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/celldistances.h"
#include "curvekrige/space/waterpaths.h"
#include "tests/engine/support/fields.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

Matrix rectangle(double left, double bottom, double right, double top) {
  return Matrix{{left, bottom}, {right, bottom}, {right, top}, {left, top}};
}

// A square of side 100, with a wall of this width from the south up to y = 70.
Polygon walledSquare(double width) {
  return {
      Matrix{{0, 0}, {50, 0}, {50, 70}, {50 + width, 70}, {50 + width, 0}, {100, 0}, {100, 100}, {0, 100}}};
}

double pathRoundWall(const Eigen::RowVector2d &a, const Eigen::RowVector2d &b) {
  const Eigen::RowVector2d tip(50, 70);
  const bool isBlocked =
      (a[0] < 50) != (b[0] < 50) && std::lerp(a[1], b[1], (50 - a[0]) / (b[0] - a[0])) < 70;
  return isBlocked ? (a - tip).norm() + (b - tip).norm() : (a - b).norm();
}

WaterLayout layOut(const std::vector<Polygon> &water, const Matrix &stations, const Space &space = {}) {
  Feedback feedback;
  return layOutWaters(space, water, Focus::around(stations), stations, Unsampled::Kept, feedback);
}

double apart(const Waters &waters, const Eigen::RowVector2d &a, const Eigen::RowVector2d &b) {
  return (waters.embed(a) - waters.embed(b)).norm();
}

bool ringHolds(const Matrix &ring, const Eigen::RowVector2d &place) {
  bool isInside = false;
  for (Index k = 0; k < ring.rows(); ++k) {
    const Eigen::RowVector2d a = ring.row(k), b = ring.row((k + 1) % ring.rows());
    if ((a[1] > place[1]) != (b[1] > place[1]) &&
        place[0] < std::lerp(a[0], b[0], (place[1] - a[1]) / (b[1] - a[1])))
      isInside = !isInside;
  }
  return isInside;
}

TEST(WaterMesh, KnowsTheWaterAndItsBodiesExactlyHoweverCoarseItIs) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    // A jagged lake, with a jagged island in it, and a pond on that.
    std::vector<Matrix> rings;
    for (const double size : {40.0, 12.0, 3.0}) {
      const Eigen::ArrayXd angles = Eigen::ArrayXd::LinSpaced(
                               50, 0, (seed % 2 == 0 ? 1.96 : -1.96) * std::numbers::pi),
                           radii =
                               size * (0.4 + 0.6 * support::uniform(50, 1, 3 * seed + rings.size()).array());
      rings.emplace_back(sideBySide(Vector(radii * angles.cos()), Vector(radii * angles.sin())));
    }
    const Vector lines = Vector::LinSpaced(2 + seed * seed / 3, -41.3, 44.1);
    Waters::Parts parts{cutLattice(lines, lines, {{rings[0], rings[1]}, {rings[2]}}, Feedback())};
    parts.nodes = support::pointsOf(parts.mesh.nodePlaces());
    const Waters waters(parts);
    ASSERT_EQ(waters.areas().size(), 2);
    const Matrix places = stacked(30 * support::normal(200, 2, seed), 4 * support::normal(200, 2, seed + 50));
    for (const auto &place : places.rowwise()) {
      const auto depth =
          std::ranges::count_if(rings, [&](const Matrix &ring) { return ringHolds(ring, place); });
      const Index piece = waters.pieceAt(place);
      ASSERT_EQ(piece >= 0, depth % 2 == 1) << place;
      if (piece < 0) continue;
      EXPECT_EQ(waters.areas()[waters.bodyOf(piece)] < 30, depth == 3);
      EXPECT_LT((waters.embed(place).leftCols(2) - place).norm(), 1e-9);
    }
  }
}

TEST(WaterPaths, AreStraightInOpenWaterAndGoRoundAWall) {
  const Vector lines = Vector::LinSpaced(101, -0.3, 100.4);
  const WaterMesh mesh = cutLattice(lines, lines, {walledSquare(1e-4)}, Feedback());
  std::vector<WaterPaths::Cell> cells;
  cells.reserve(mesh.pieces.size());
  for (const WaterMesh::Piece &piece : mesh.pieces) cells.push_back(piece.nodes);
  const Matrix xy = mesh.nodePlaces();
  const Index source = mesh.pieces.at(2030).nodes[0];
  const WaterPaths paths(support::pointsOf(xy), cells);
  const Vector distances = paths.from(source);
  for (Index node = 0; node < xy.rows(); node += 7) {
    if (std::abs(xy(node, 0) - 50) < 2) continue;  // a corner of a cut cell may lie beyond the wall
    EXPECT_NEAR(distances[node], pathRoundWall(xy.row(source), xy.row(node)), xy(node, 0) < 50 ? 1e-3 : 3);
  }
  EXPECT_EQ(paths.from(source, 100).array().isFinite().count(), 100);
}

TEST(Waters, OpenWaterKeepsItsStraightLines) {
  const Matrix stations = 100 * support::uniform(10, 2, 1);
  EXPECT_LT(support::distance(layOut({{rectangle(-5, -5, 300, 105)}}, stations).waters->embed(stations),
                              support::pointsOf(stations)),
            1e-9);
}

TEST(Waters, DistancesFollowThePathsRoundAWallAndAreContinuous) {
  const Matrix stations = 100 * support::uniform(20, 2, 2), places = 100 * support::uniform(60, 2, 3);
  const WaterLayout layout = layOut({walledSquare(1e-3)}, stations);
  const Waters &waters = *layout.waters;
  for (Index i = 0; i < places.rows(); ++i)
    for (Index j = 0; j < i; ++j) {
      const double path = pathRoundWall(places.row(i), places.row(j));
      EXPECT_NEAR(apart(waters, places.row(i), places.row(j)), path, 0.25 * std::max(path, 15.0));
    }
  EXPECT_NEAR(apart(waters, {49.9, 10}, {50.1, 10}), 120, 20);
  for (int step = 0; step < 999; ++step)
    for (const double y : {71.5, 90.0})
      EXPECT_LT(apart(waters, {step / 10.0, y}, {step / 10.0 + 0.1, y}), 0.25) << step;
  EXPECT_GT(layout.faithfulness[0], 0.85);
  EXPECT_LT(layout.faithfulness[1], 1.2);

  const ThreadLimit limit(1);
  EXPECT_EQ(layOut({walledSquare(1e-3)}, stations.colwise().reverse()).waters->embed(places),
            waters.embed(places));
}

TEST(Waters, AChannelFarNarrowerThanACellJoinsTwoLakes) {
  const Matrix shore{{0, 0},    {40, 0},  {40, 5},     {60, 5},     {60, 0},  {100, 0},
                     {100, 40}, {60, 40}, {60, 5.001}, {40, 5.001}, {40, 40}, {0, 40}};
  const WaterLayout layout = layOut({{shore}}, Matrix{{5, 35}, {35, 35}, {65, 35}, {95, 2}});
  EXPECT_THAT(layout.bodies, testing::Each(0));
  EXPECT_NEAR(apart(*layout.waters, {35, 35}, {65, 35}), 20 + 2 * std::hypot(5, 30), 10);
  EXPECT_TRUE(layout.waters->embed(Eigen::RowVector2d(50, 5.0005)).allFinite());
  EXPECT_TRUE(layout.waters->embed(Eigen::RowVector2d(50, 5.1)).hasNaN());
}

TEST(Waters, UnconnectedOnesLieFurtherApartThanEitherIsLong) {
  const WaterLayout layout =
      layOut({{rectangle(0, 0, 49, 50)}, {rectangle(50, 0, 100, 50)}, {rectangle(0, 51, 100, 55)}},
             Matrix{{5, 5}, {48, 45}, {51, 45}, {95, 5}});
  EXPECT_THAT(layout.bodies, testing::ElementsAre(0, 0, 1, 1));
  EXPECT_GT(apart(*layout.waters, {48.9, 25}, {50.1, 25}), apart(*layout.waters, {1, 1}, {48, 49}));
  EXPECT_GT(apart(*layout.waters, {48, 52}, {48, 45}), 100);
  EXPECT_NEAR(layout.unsampledShare, 400.0 / 5350, 0.02);
}

TEST(Waters, APlaceAshoreLandsOnItsOwnSideAndPassesOverAPuddle) {
  const WaterLayout layout =
      layOut({walledSquare(2), {rectangle(103, 49.9, 103.2, 50.1)}}, 100 * support::uniform(12, 2, 4));
  const Waters &waters = *layout.waters;
  EXPECT_NEAR(waters.nearest({50.9, 30}, 5).value().xy[0], 50, 1e-3);
  EXPECT_NEAR(waters.nearest({51.1, 30}, 5).value().distance, 0.9, 1e-9);
  EXPECT_NEAR(waters.nearest({104, 50}, 5).value().xy[0], 100, 1e-3);
  EXPECT_EQ(waters.nearest({20, 30}, 5).value().distance, 0);
  EXPECT_FALSE(waters.nearest({120, 30}, 5));
  const Eigen::RowVector2d one = waters.nearest({-1, -2}, 5).value().xy,
                           other = waters.nearest({-2, -1}, 5).value().xy;
  EXPECT_GT(apart(waters, one, other), 0) << "both are nearest to one corner";
}

TEST(Waters, WorkAcrossTheDateLineInMetres) {
  const Eigen::RowVector2d corner(179.5, 60);
  const Matrix stations = support::uniform(10, 2, 5).rowwise() + corner;
  const WaterLayout layout =
      layOut({{(walledSquare(0.01)[0] / 100).rowwise() + corner}}, stations, Space::geographic(stations));
  EXPECT_NEAR(apart(*layout.waters, {179.99, 60.4}, {-179.99, 60.4}), 0.6 * 111'400, 10'000);
}

TEST(Waters, CrossValidationImitatesOnlyTheCellsInTheWater) {
  // Stations every 5 along a moat, whose island would count as a hole in the network.
  Matrix stations(72, 2);
  for (Index k = 0; k < 18; ++k) {
    const double along = 5 + 5 * static_cast<double>(k);
    stations.middleRows(4 * k, 4) << along, 5, 95, along, 100 - along, 95, 5, 100 - along;
  }
  Space space;
  EXPECT_GT(cellDistances(space.embed(stations)).back(), 30);
  space.waters = layOut({{rectangle(0, 0, 100, 100), rectangle(10, 10, 90, 90)}}, stations).waters;
  EXPECT_LT(cellDistances(space.embed(stations), space).back(), 10);
}

TEST(Waters, RefusesAMeshThatDoesNotFitTogether) {
  const Vector lines = Vector::LinSpaced(4, -1, 11);
  Waters::Parts parts{cutLattice(lines, lines, {{rectangle(0, 0, 10, 10)}}, Feedback()), Points::Zero(3, 3)};
  expectRefusal("inconsistent", [&] { const Waters waters(parts); });
}

}  // namespace
}  // namespace curvekrige

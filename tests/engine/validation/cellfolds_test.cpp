#include "curvekrige/validation/cellfolds.h"

#include <set>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/celldistances.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

Index foldCount(const Matrix &xy) { return std::ranges::max(CellFolds(pointsOf(xy)).labels) + 1; }

// From each station to the nearest outside its fold.
std::vector<double> heldOutDistances(const Matrix &xy) {
  const Indices labels = CellFolds(pointsOf(xy)).labels;
  std::vector<double> distances(xy.rows(), kInfinity);
  for (Index i = 0; i < xy.rows(); ++i)
    for (Index j = 0; j < xy.rows(); ++j)
      if (labels[i] != labels[j])
        distances[i] = std::min(distances[i], std::hypot(xy(i, 0) - xy(j, 0), xy(i, 1) - xy(j, 1)));
  return distances;
}

Matrix stationsWhere(Index count, const std::function<bool(double, double)> &keeps) {
  const Matrix xy = 100 * uniform(count, 2, 3);
  Indices rows = allIndices(count);
  std::erase_if(rows, [&](Index i) { return !keeps(xy(i, 0), xy(i, 1)); });
  return selectRows(xy, rows);
}

}  // namespace

TEST(CellFolds, StationsAtRandomOrOnAGridLeaveOneAtATime) {
  for (unsigned seed = 1; seed <= 10; ++seed) EXPECT_GT(foldCount(100 * uniform(200, 2, seed)), 185) << seed;
  EXPECT_EQ(
      foldCount(Matrix::NullaryExpr(400, 2, [](Index i, Index axis) { return axis == 0 ? i / 20 : i % 20; })),
      400);
  const Vector along = uniform(50, 1, 1);
  EXPECT_GT(foldCount(sideBySide(along, 2 * along)), 35);
}

TEST(CellFolds, TwinsLeaveTogether) {
  const Matrix xy = 100 * uniform(40, 2, 1);
  const Indices labels = CellFolds(pointsOf(stacked(xy, xy.topRows(15).array() + 0.01))).labels;
  for (Index i = 0; i < 15; ++i) EXPECT_EQ(labels[i], labels[40 + i]);
  EXPECT_GT(std::ranges::max(labels), 30);
}

TEST(CellFolds, HeldOutStationsAreAsFarOutAsTheCellsOfAHoleButNotOfABay) {
  const Matrix holed = stationsWhere(900, [](double x, double y) { return std::hypot(x - 50, y - 50) > 25; }),
               bayed = stationsWhere(900, [](double x, double y) { return std::hypot(x - 50, y - 90) > 35; });
  const double far = quantile(cellDistances(pointsOf(holed)), 0.93);
  EXPECT_GT(far, 10);
  EXPECT_NEAR(quantile(heldOutDistances(holed), 0.93) / far, 1, 0.35);
  EXPECT_LT(quantile(heldOutDistances(bayed), 0.93), 5);
}

TEST(CellFolds, ClustersLeaveAsTheCellsBetweenThemLackThem) {
  const Matrix xy = (100 * uniform(8, 2, 5)).replicate(12, 1) + 1.5 * normal(96, 2, 6);
  EXPECT_NEAR(quantile(heldOutDistances(xy), 0.5) / quantile(cellDistances(pointsOf(xy)), 0.5), 1.3, 0.6);
}

TEST(CellFolds, DependOnNeitherTheOrderNorTheTurnOfTheStations) {
  for (unsigned seed = 1; seed <= 5; ++seed) {
    const Matrix xy = (100 * uniform(6, 2, seed)).replicate(10, 1) + 4 * normal(60, 2, seed + 9);
    const Indices order = shuffledIndices(60, seed);
    const Indices first = CellFolds(pointsOf(xy)).labels,
                  second =
                      CellFolds(pointsOf(selectRows(xy, order) * Eigen::Matrix2d{{0.6, 0.8}, {-0.8, 0.6}}))
                          .labels;
    std::set<std::pair<Index, Index>> pairs;
    for (Index k = 0; k < 60; ++k) pairs.emplace(first[order[k]], second[k]);
    EXPECT_EQ(std::ssize(pairs), std::ranges::max(first) + 1) << seed;
    EXPECT_EQ(std::ranges::max(first), std::ranges::max(second)) << seed;
  }
}

TEST(CellFolds, ACovariableStaysOnlyAsFarAsOtherPlacesHaveIt) {
  const Points all = pointsOf(100 * uniform(80, 2, 1)), own = all.topRows(60);
  const auto keptAtStations = [&](const Points &covariable) {
    const Indices labels = foldsForChoices(Network({.sets = {own, covariable}}))[1];
    return std::count(labels.begin(), labels.begin() + 60, -1);
  };
  EXPECT_EQ(keptAtStations(own), 0);
  EXPECT_NEAR(keptAtStations(all), 15, 2);
}

}  // namespace curvekrige

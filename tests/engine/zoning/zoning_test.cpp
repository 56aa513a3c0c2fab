#include "curvekrige/zoning/zoning.h"

#include <random>

#include "curvekrige/core/parallel.h"
#include "curvekrige/zoning/patches.h"
#include "tests/engine/support/fields.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

constexpr Index kSide = 90;

// A low west, a high east, and in that a disc of the middle level.
int trueZone(Index cell) {
  const Index x = cell % kSide, y = cell / kSide;
  return x < 35 ? 0 : (x - 62) * (x - 62) + (y - 45) * (y - 45) < 330 ? 1 : 2;
}

Matrix levelsWithNoise(Index bands, double noise) {
  Matrix values = noise * support::normal(kSide * kSide, bands, 1);
  for (Index cell = 0; cell < values.rows(); ++cell) values.row(cell).array() += trueZone(cell);
  return values;
}

CellSource sourceOf(const Matrix &values, std::vector<CellSource::Variable> variables = {},
                    Index strip = 32) {
  if (variables.empty()) variables = {{values.cols(), true}};
  CellSource source{kSide, kSide, std::move(variables)};
  for (Index top = 0; top < kSide; top += strip)
    source.windows.push_back({0, top, kSide, std::min(strip, kSide - top)});
  source.read = [values](const CellSource::Window &window) -> Eigen::MatrixXf {
    return values.middleRows(window.top * kSide, window.height * kSide).cast<float>();
  };
  source.cellAreas = Vector::Constant(kSide, 4);
  return source;
}

Zoning zonesOf(const CellSource &source, const ZoningOptions &options = {}) {
  Feedback feedback;
  return findZones(source, options, feedback);
}

double shareRight(const Zoning &zoning) {
  double right = 0;
  for (Index cell = 0; cell < kSide * kSide; ++cell) right += zoning.labels[cell] == trueZone(cell) + 1;
  return right / (kSide * kSide);
}

TEST(Zoning, FindsTheZonesAndTheirNumberWithoutSpeckleOrFalseBorders) {
  for (const auto &[noise, least] : {std::pair(0.0, 0.999), {0.3, 0.99}, {1.0, 0.96}}) {
    SCOPED_TRACE(noise);
    const Zoning zoning = zonesOf(sourceOf(levelsWithNoise(1, noise)));
    ASSERT_EQ(zoning.zones.size(), 3);
    EXPECT_GE(shareRight(zoning), least);
    for (const Zoning::Zone &zone : zoning.zones) EXPECT_EQ(zone.patches, 1);
  }
}

TEST(Zoning, ALineOfOneCellStaysAndASpikeDoesNot) {
  Matrix values = levelsWithNoise(1, 0.02);
  values(Eigen::seqN(10, kSide, kSide), 0).setConstant(2);
  values(50 * kSide + 20) = 100;
  const Zoning zoning = zonesOf(sourceOf(values), {3});
  EXPECT_EQ(zoning.labels[40 * kSide + 10], 3);
  EXPECT_EQ(zoning.labels[50 * kSide + 20], 1);
}

TEST(Zoning, GivesEachZonesMeansDeviationsAndArea) {
  const Matrix values = levelsWithNoise(3, 0.2).array() + 1000;
  const Zoning zoning = zonesOf(sourceOf(values));
  for (Index zone = 0; zone < std::ssize(zoning.zones); ++zone) {
    Indices cells;
    for (Index cell = 0; cell < values.rows(); ++cell)
      if (zoning.labels[cell] == zone + 1) cells.push_back(cell);
    const Vector own = values(cells, 2);
    EXPECT_NEAR(zoning.means(zone, 2), own.mean(), 1e-4);
    EXPECT_NEAR(zoning.deviations(zone, 2), support::rms(own.array() - own.mean()), 1e-4);
    EXPECT_EQ(zoning.zones[zone].area, 4 * cells.size());
  }
}

TEST(Zoning, DependsOnNeitherUnitsWindowsNorThreads) {
  Matrix values = levelsWithNoise(4, 0.8);
  const std::vector<CellSource::Variable> variables{{3, true}, {1, false}};
  const CellLabels labels = zonesOf(sourceOf(values, variables)).labels;
  values.col(3) *= 1024;
  const ThreadLimit limit(1);
  EXPECT_EQ(zonesOf(sourceOf(values, variables, 7)).labels, labels);
}

TEST(Zoning, AVariableOfOneBandCountsAsMuchAsOneOfMany) {
  Matrix values(kSide * kSide, 21);
  for (Index cell = 0; cell < values.rows(); ++cell) {
    values.row(cell).setConstant(cell % kSide < 45 ? 0 : 500);
    values(cell, 20) = cell / kSide < 45 ? 0 : 0.01;
  }
  const Zoning zoning = zonesOf(sourceOf(values, {{20, true}, {1, false}}));
  ASSERT_EQ(zoning.zones.size(), 4);
  for (const Zoning::Zone &zone : zoning.zones) EXPECT_EQ(zone.cells, 45 * 45);
}

TEST(Zoning, CloudsLeaveNoMarkAndACellWithoutAVariableHasNoZone) {
  Matrix values = levelsWithNoise(9, 0.1);
  values.block(0, 0, 30 * kSide, 5).setConstant(kNoData);
  values.block(50 * kSide, 3, 20 * kSide, 5).setConstant(kNoData);
  values(Eigen::seqN(80 * kSide, 10), 8).setConstant(kNoData);
  values.row(85 * kSide).setConstant(kNoData);
  support::Log log;
  const Zoning zoning = findZones(sourceOf(values, {{8, true}, {1, false}}), {}, log);
  EXPECT_EQ(std::ranges::count(zoning.labels, 0), 11);
  EXPECT_GT(shareRight(zoning), 0.995);
  EXPECT_THAT(log.warnings, testing::HasSubstr("10 cell(s) have no zone"));
}

TEST(Zoning, ACloudOnTheMostTellingDateMakesNoZone) {
  Matrix values = 0.03 * support::normal(kSide * kSide, 3, 4);
  for (Index cell = 0; cell < values.rows(); ++cell) {
    values.row(cell) += trueZone(cell) * Eigen::RowVector3d(0.05, 0.25, 0.05);
    if (cell % kSide < 30 && cell / kSide < 50) values(cell, 1) = kNoData;
  }
  const Zoning zoning = zonesOf(sourceOf(values));
  EXPECT_EQ(zoning.zones.size(), 3);
  EXPECT_GT(shareRight(zoning), 0.98);
}

TEST(Zoning, NeitherSpikesNorBandsThatAZoneLacksUpsetTheMeansAndTheNumbers) {
  Matrix values = levelsWithNoise(6, 0.1);
  values.col(2).array() += 50;
  values(Indices{5, 500, 5000}, 0).setConstant(32767);
  for (Index cell = 0; cell < values.rows(); ++cell)
    if (cell % kSide > 30) values(cell, 2) = kNoData;
  support::Log log;
  const Zoning zoning = findZones(sourceOf(values), {3}, log);
  EXPECT_GT(shareRight(zoning), 0.99);
  EXPECT_LT(support::distance(levelsOfZones(zoning.means), Eigen::Vector3d(0, 1, 2)), 0.02);
  EXPECT_THAT(log.warnings,
              testing::AllOf(testing::HasSubstr("3 value(s) lie far"), testing::HasSubstr("In 1 band(s)")));
}

TEST(Zoning, WarnsOfAnUndeclaredMarkAndOfAConstantVariable) {
  Matrix values = levelsWithNoise(2, 0.1);
  values.col(0).head(500).setConstant(-3);
  values.col(1).setOnes();
  support::Log log;
  findZones(sourceOf(values, {{1, false, "ndvi"}, {1, false, "flat"}}), {}, log);
  EXPECT_THAT(log.warnings, testing::AllOf(testing::HasSubstr("'ndvi' hold exactly -3"),
                                           testing::HasSubstr("'flat' is the same")));
}

TEST(Zoning, WarnsOfPureNoiseAndRefusesWhatHasNoZones) {
  support::Log log;
  findZones(sourceOf(support::normal(kSide * kSide, 2, 2)), {}, log);
  EXPECT_THAT(log.warnings, testing::HasSubstr("follow noise"));
  expectRefusal("same values", [] { zonesOf(sourceOf(Matrix::Ones(kSide * kSide, 2))); });
  expectRefusal("Only 0 cell", [] { zonesOf(sourceOf(Matrix::Constant(kSide * kSide, 2, kNoData))); });
  expectRefusal("MIN_AREA is larger", [] { zonesOf(sourceOf(levelsWithNoise(1, 0)), {.leastArea = 1e6}); });
}

// Of the cells that are joined to this one, which lose their label.
double takeArea(CellLabels &labels, Index first, Index columns, const Vector &cellAreas) {
  const std::uint8_t label = std::exchange(labels[first], 0);
  double area = 0;
  for (Indices open{first}; !open.empty();) {
    const Index cell = open.back();
    open.pop_back();
    area += cellAreas[cell / columns];
    for (const Index other : {cell % columns > 0 ? cell - 1 : -1, (cell + 1) % columns > 0 ? cell + 1 : -1,
                              cell - columns, cell + columns}) {
      if (other < 0 || other >= std::ssize(labels) || labels[other] != label) continue;
      labels[other] = 0;
      open.push_back(other);
    }
  }
  return area;
}

TEST(Patches, NoneIsLeftBelowTheLeastAreaAndLargeOnesKeepTheirZone) {
  constexpr Index kColumns = 30;
  const Vector cellAreas = Vector::LinSpaced(20, 1, 2);
  for (unsigned seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    CellLabels labels(kColumns * cellAreas.size());
    for (Index cell = 0; cell < std::ssize(labels); ++cell)
      labels[cell] = cell < 4 * kColumns ? 2 : random() % 4;
    const CellLabels before = labels;
    const double least = 2 + 3 * seed;
    const SievedPatches sieved = sievePatches(labels, 3, cellAreas, least, true, Feedback());
    EXPECT_EQ(labels[0], 2);
    EXPECT_EQ(std::ranges::count(labels, 0), std::ranges::count(before, 0) + sieved.isletCells);
    Indices counts(3);
    for (Index cell = 0; cell < std::ssize(labels); ++cell) {
      if (labels[cell] == 0) continue;
      ++counts[labels[cell] - 1];
      EXPECT_GE(takeArea(labels, cell, kColumns, cellAreas), least - 1e-6);
    }
    EXPECT_EQ(counts, sieved.counts);
  }
}

}  // namespace
}  // namespace curvekrige

#include "curvekrige/screening/screening.h"

#include <gmock/gmock.h>

#include "tests/engine/cluster/landscapes.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

/// A seasonal curve plus a smooth field.
ScreeningData network(Index stations, std::uint64_t seed) {
  const ClusterData field = simulate({"", wedges(1), {{2, 0.6, 0.02}}, stations, 24}, seed).first;
  const Vector times = Vector::LinSpaced(24, 1, 24), season = 12 + 10 * (times.array() / 4).sin();
  return {field.stations, times, field.coordinates.rowwise() + season.transpose()};
}

Screening screen(const ScreeningData &data) {
  Feedback silent;
  return screenCurves(data, {}, silent);
}

Index flags(const Screening &found) { return std::ranges::count_if(found.verdicts, &Verdict::isFlagged); }

TEST(Screening, NamesEachFaultAndSparesTheNeighbours) {
  ScreeningData data = network(120, 2);
  data.values.row(0).array() += 6;
  data.values.row(1).segment(5, 9).setConstant(data.values(1, 5));
  data.values.row(2) = 1.8 * data.values.row(2).array() + 32;
  data.values(3, 7) += 25;
  data.values.row(4).reverseInPlace();
  data.values.row(5) *= 1000;
  data.values.row(6) *= 3;
  data.values.block(7, 0, 20, 10).setConstant(kNoData);
  const Screening found = screen(data);
  using enum Fault::Kind;
  for (Index i = 0; const Fault::Kind kind : {Offset, Stuck, Unit, Spike, Shape, Unit, Scale})
    EXPECT_EQ(found.verdicts[i++].fault.kind, kind) << i;
  EXPECT_NEAR(found.verdicts[0].fault.amount, 6, 1.5);
  EXPECT_EQ(found.verdicts[1].fault.last, 13);
  EXPECT_EQ(found.verdicts[2].fault.factor, 1.8);
  EXPECT_EQ(found.verdicts[3].fault.first, 7);
  EXPECT_LE(flags(found), 8);
}

TEST(Screening, FlagsFewCleanStationsAndStandardisesTheirErrors) {
  Index flagged = 0;
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const Screening found = screen(network(60, seed));
    flagged += flags(found);
    double sum = 0;
    for (const Verdict &verdict : found.verdicts) sum += verdict.z;
    EXPECT_NEAR(sum / 60, 1, 0.15);
  }
  EXPECT_LE(flagged, 3);
}

TEST(Screening, ACovariateExplainsAHighStation) {
  ScreeningData data = network(80, 3);
  std::mt19937_64 generator(3);
  Matrix height = 0.1 * normalMatrix(80, 1, generator);
  height(0) = 1.2;
  data.values.colwise() -= 6.5 * height.col(0);
  EXPECT_GT(screen(data).verdicts[0].neighbours, 1);
  data.drift = height;
  EXPECT_LT(screen(data).verdicts[0].neighbours, 1);
}

TEST(Screening, TakesDrySpellsAndTwins) {
  ScreeningData data = network(40, 4);
  data.values.middleCols(8, 10).setZero();
  data.stations.row(1) = data.stations.row(0);
  data.values.row(1) = data.values.row(0);
  EXPECT_LE(flags(screen(data)), 1);
}

TEST(Screening, FlagsNoneOfEqualCurves) {
  ScreeningData data = network(40, 4);
  data.stations.row(1) = data.stations.row(0);
  data.values.setConstant(0.1);
  EXPECT_EQ(flags(screen(data)), 0);
}

TEST(Screening, FindsAnOffsetInOneSlice) {
  ScreeningData data = network(40, 5);
  data.values(9, 0) += 20;
  EXPECT_EQ(screen({data.stations, data.times.head(1), data.values.leftCols(1)}).verdicts[9].fault.kind,
            Fault::Kind::Offset);
}

TEST(Screening, LeavesTheNeighboursOutAmongSixStations) {
  EXPECT_EQ(screen(network(6, 6)).predicted.size(), 0);
}

TEST(Screening, NeedsFiveStations) {
  expectRefusal("at least 5", [&] { screen(network(4, 6)); });
}

TEST(Screening, RefusesDataOfTheWrongShape) {
  const ScreeningData data = network(10, 1);
  expectRefusal("a row per station", [&] { screen({data.stations, data.times, data.values.topRows(9)}); });
  expectRefusal("a column per time", [&] { screen({data.stations, data.times.head(3), data.values}); });
  expectRefusal("drift needs a row", [&] {
    screen({data.stations, data.times, data.values, Matrix::Ones(9, 1)});
  });
}

}  // namespace
}  // namespace curvekrige

#include "curvekrige/screening/screening.h"

#include <gmock/gmock.h>

#include "tests/engine/cluster/landscapes.h"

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

TEST(BandDepth, CountsThePairsThatEncloseACurve) {
  std::mt19937_64 generator(1);
  const Matrix values = normalMatrix(9, 6, generator).array().round();
  const Vector depth = bandDepth(values);
  for (Index i = 0; i < 9; ++i) {
    double inside = 0;
    for (Index a = 0; a < 9; ++a)
      for (Index b = 0; b < a; ++b)
        inside +=
            ((values.row(a) - values.row(i)).array() * (values.row(b) - values.row(i)).array() <= 0).count();
    EXPECT_NEAR(depth[i], inside / (36 * 6), 1e-12);
  }
}

TEST(Boxplot, OfLevelCurvesIsTheOrdinaryOne) {
  const Boxplot box = functionalBoxplot(Vector{{1, 2, 3, 4, 5, 6, 7, 8, 23}}.replicate(1, 4));
  EXPECT_EQ((Vector{{box.lower[2], box.median[2], box.upper[2]}}), (Vector{{3, 5, 7}}));
  EXPECT_EQ(box.excess[8], 4);
  EXPECT_EQ(box.excess[4], 0);
}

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

TEST(Screening, TakesDrySpellsTwinsEqualCurvesAndOneSlice) {
  ScreeningData data = network(40, 4);
  data.values.middleCols(8, 10).setZero();
  data.stations.row(1) = data.stations.row(0);
  data.values.row(1) = data.values.row(0);
  EXPECT_LE(flags(screen(data)), 1);
  data.values.setConstant(0.1);
  EXPECT_EQ(flags(screen(data)), 0);
  data = network(40, 5);
  data.values(9, 0) += 20;
  EXPECT_EQ(screen({data.stations, data.times.head(1), data.values.leftCols(1)}).verdicts[9].fault.kind,
            Fault::Kind::Offset);
  EXPECT_EQ(screen(network(6, 6)).predicted.size(), 0);
  EXPECT_THROW(screen(network(4, 6)), InputError);
}

}  // namespace
}  // namespace curvekrige

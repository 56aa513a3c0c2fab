#include "curvekrige/core/linalg.h"
#include "curvekrige/variogram/leastsquares.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;
using testing::HasSubstr;

namespace {

// Its sills are those of one slice.
Variogram fitTo(const Sample &data, const VariogramOptions &options) {
  Feedback silent;
  const Matrix coordinates = data.values / std::sqrt(data.values.cols());
  return VariogramFitter(pointsOf(data.xy)).fit({data.values, coordinates}, options, silent).variogram;
}

}  // namespace

TEST(Notation, ReadsWhatItWrites) {
  const std::string text =
      "5 Nug + 100 Exp(1.5); 60 Mat(300, kappa=1.5); 9 Sph(2, angle=160, ratio=0.4) + 1e-08 Pow(0.5)";
  EXPECT_EQ(toText(parseVariograms(text)), text);
  EXPECT_EQ(variogramOf("2 Nug(0)").nugget, 2);
}

TEST(Notation, PointsAtTheFaultyTerm) {
  for (const std::string term : {"3 Foo(2)", "3 Exp(-2)", "3 Exp(2", "3 Pow(2.5)", "3 Sph(2, ratio=7)",
                                 "3 Exp(2, tilt=1)", "3 Exc(2, kappa=3)"})
    EXPECT_THAT(refusalOf([&] { parseVariograms("1 Nug + " + term); }), HasSubstr(term));
}

TEST(Empirical, BinsAreMeansOfAllPairs) {
  const Sample data = simulate(45, 3, "2 Exp(30)", 1).primary;
  Vector sums = Vector::Zero(5), pairs = sums;
  for (Index i = 0; i < 45; ++i) {
    for (Index j = 0; j < i; ++j) {
      const auto bin = static_cast<Index>((data.xy.row(i) - data.xy.row(j)).norm() / 10);
      if (bin >= 5) continue;
      sums[bin] += (data.values.row(i) - data.values.row(j)).squaredNorm() / 2;
      ++pairs[bin];
    }
  }
  Feedback silent;
  const auto lags = [&](const EmpiricalOptions &options) {
    return empiricalVariogram(pointsOf(data.xy), data.values, options, silent).lags;
  };
  ASSERT_EQ(lags({5, 50}).size(), 5);
  for (const Lag &lag : lags({5, 50})) {
    EXPECT_EQ(lag.pairs, pairs[lag.bin - 1]);
    EXPECT_NEAR(lag.gamma, sums[lag.bin - 1] / pairs[lag.bin - 1], 1e-10);
  }
  EXPECT_EQ(lags({0, 50}).size(), pairs.sum());
}

TEST(Empirical, TheRobustEstimatorResistsAnOddStation) {
  Sample data = simulate(80, 20, "1 Nug", 2).primary;
  data.values.row(0).array() += 20;
  Feedback silent;
  const auto gamma = [&](bool robust) {
    return empiricalVariogram(pointsOf(data.xy), data.values, {1, 200, robust}, silent).lags[0].gamma / 20;
  };
  EXPECT_GT(gamma(false), 5);
  EXPECT_NEAR(gamma(true), 1, 0.5);
}

TEST(LeastSquares, RecoversEveryFamilyFromItsOwnValues) {
  for (const char *text : {"1 Nug + 4 Exp(20)", "1 Nug + 4 Sph(60)", "1 Nug + 4 Gau(30)",
                           "1 Nug + 4 Mat(10, kappa=2)", "1 Nug + 4 Wav(30)", "1 Nug + 4 Exc(30, kappa=1.4)",
                           "1 Nug + 4 Cub(70)", "1 Nug + 4 Gne(25)", "1 Nug + 0.1 Pow(0.9)"}) {
    const Variogram truth = variogramOf(text);
    EmpiricalVariogram empirical{.maxDistance = 100};
    for (Index bin = 1; bin <= 20; ++bin) {
      const double h = 5 * static_cast<double>(bin) - 2;
      empirical.lags.push_back({bin, 50, h, naiveSemivariance(truth, h, 0)});
    }
    for (const LagWeights weights : {LagWeights::Equal, LagWeights::PairsOverDistance})
      EXPECT_LT(squaredError(empirical, fitLeastSquares(empirical, {truth.structures[0].family}, {}, weights),
                             LagWeights::Equal),
                1e-3)
          << text;
  }
}

// The larger network takes the composite likelihood.
TEST(Reml, RecoversNuggetSillAndRange) {
  for (const Index stations : {150, 900}) {
    const Variogram found = fitTo(simulate(stations, 40, "0.5 Nug + 3 Exp(20)", 3).primary, {});
    EXPECT_EQ(found.structures[0].family, Family::Exponential);
    EXPECT_NEAR(found.nugget, 0.5, 0.1);
    EXPECT_NEAR(found.structures[0].sill, 3, 0.5);
    EXPECT_NEAR(found.structures[0].scale, 20, 4);
  }
}

TEST(Reml, RecoversADirectionASmoothnessAndTwoRanges) {
  const Structure tilted = fitTo(simulate(120, 40, "3 Exp(40, angle=60, ratio=0.3)", 4).primary,
                                 {.family = Family::Exponential, .anisotropy = true})
                               .structures[0];
  EXPECT_NEAR(tilted.angle, 60, 5);
  EXPECT_NEAR(tilted.ratio, 0.3, 0.06);
  EXPECT_NEAR(fitTo(simulate(120, 40, "3 Mat(12, kappa=1.1)", 5).primary, {.family = Family::Matern})
                  .structures[0]
                  .kappa,
              1.1, 0.2);
  const Variogram nested = fitTo(simulate(150, 60, "1 Gau(6) + 3 Gau(40)", 6).primary,
                                 {.family = Family::Gaussian, .nested = true});
  EXPECT_NEAR(nested.structures.at(0).scale, 6, 1);
  EXPECT_NEAR(nested.structures.at(1).scale, 40, 6);
}

TEST(Reml, KeepsAFixedNuggetAndNeedsSixStations) {
  EXPECT_EQ(fitTo(simulate(40, 10, "0.5 Nug + 3 Exp(20)", 7).primary, {.nugget = 0.25}).nugget, 0.25);
  EXPECT_THAT(refusalOf([] { fitTo(simulate(5, 10, "3 Exp(20)", 7).primary, {}); }), HasSubstr("at least 6"));
}

}  // namespace curvekrige

#include "tests/engine/support/terrain.h"
#include "curvekrige/prediction/predictor.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {

using namespace support;

namespace {

double errorAt(const Fit &fitted, const Observations &places) {
  return rms(
      Predictor(fitted.model, places.primary.times).predict(places.primary.xy, places.covariates).values -
      places.primary.values);
}

}  // namespace

TEST(Terrain, TheFitFindsTheCovariateInTheDistanceAndLeavesOutTheOther) {
  const Observations all = inTerrain(250, 20, "0.05 Nug + 2 Exp(60, z1=400)", 1), data = partOf(all, 0, 150);
  for (const Index neighbours : {0, 30}) {
    const Fit fitted = fit(data, {.method = Method::Trace, .neighbours = neighbours});
    const Structure &found = fitted.variograms[0].structures[0];
    ASSERT_TRUE(found.reads(0)) << toText(fitted.variograms);
    EXPECT_NEAR(std::log(found.covariateScales[0] / found.scale / (400.0 / 60)), 0, 0.3);
    EXPECT_FALSE(fitted.variograms[0].reads(1));
    const Fit plain =
        fit(data, {.method = Method::Trace, .variogram = {Family::Exponential}, .neighbours = neighbours});
    EXPECT_LT(errorAt(fitted, partOf(all, 150, 100)), 0.85 * errorAt(plain, partOf(all, 150, 100)));
  }
}

TEST(Terrain, CurvedEffectsAndVaryingSlopesWinWhereTheyAreReal) {
  for (const auto &[model, word] :
       {std::pair{"0.05 Nug + 0.3 Exp(30) + 4 Mat(inf, kappa=2.5, z1=250)", "curved"},
        {"0.05 Nug + 0.3 Exp(50) + 2 Exp(50, slope=z1, centre=500, unit=290)", "slopes"}}) {
    const Fit fitted = fit(inTerrain(120, 20, model, 2));
    EXPECT_THAT(std::ranges::max(fitted.ranking, {}, &RankedCandidate::weight).description,
                testing::HasSubstr(word));
  }
}

// A neighbourhood in which a skewed covariate hardly varies cannot tell its slope.
TEST(Terrain, NeighbourhoodsDoNotExtrapolateSlopesOfTheirOwn) {
  Observations all = inTerrain(600, 6, "0.3 Nug + 1 Exp(30)", 1);
  all.covariates.fixed.col(1) = (1.5 * normal(600, 1, 9)).array().exp();
  all.primary.values.colwise() += Vector(all.covariates.fixed.col(1).array().log() / 2);
  const Observations data = partOf(all, 0, 200), places = partOf(all, 200, 400);
  const double error = errorAt(fit(data, {.neighbours = 12}), places);
  EXPECT_LT(error, 0.7 * errorAt(fit(data, {.variogram = {Family::Exponential}, .neighbours = 12}), places));
  EXPECT_LT(error, 1.1 * errorAt(fit(data), places));
}

TEST(Terrain, ACovariateThatDoesNotHelpCostsUnderOnePerCent) {
  double with = 0, without = 0;
  for (unsigned seed = 1; seed <= 12; ++seed) {
    Observations all = persistent(140, 8, seed);
    without += errorAt(fit(partOf(all, 0, 40)), partOf(all, 40, 100));
    all.covariates.fixed = uniform(140, 1, seed + 70);
    all.fixedNames = {"noise"};
    with += errorAt(fit(partOf(all, 0, 40)), partOf(all, 40, 100));
  }
  EXPECT_LT(with / without, 1.01);
}

TEST(Terrain, ACovariateThatIsLeftOutIsNamed) {
  Log log;
  const Fit fitted = fitModel(inTerrain(80, 20, "0.1 Nug + 1 Exp(30)", 3), {}, log);
  EXPECT_THAT(log.warnings,
              testing::AllOf(testing::HasSubstr("\"noise\""), testing::Not(testing::HasSubstr("height"))));
  EXPECT_EQ(fitted.model->drift.size(), 1);
}

}  // namespace curvekrige

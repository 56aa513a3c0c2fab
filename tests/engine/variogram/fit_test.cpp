#include "curvekrige/variogram/fit.h"

#include "tests/engine/support/fields.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

using namespace support;

// Its sills are those of one slice.
Variogram fitTo(const Sample &data, const VariogramOptions &options) {
  Feedback silent;
  const Matrix coordinates = data.values / std::sqrt(data.values.cols());
  return VariogramFitter(pointsOf(data.xy)).fit({data.values, coordinates}, options, silent).variogram;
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

TEST(Reml, RecoversADirection) {
  const Structure tilted = fitTo(simulate(120, 40, "3 Exp(40, angle=60, ratio=0.3)", 4).primary,
                                 {.family = Family::Exponential, .anisotropy = true})
                               .structures[0];
  EXPECT_NEAR(tilted.angle, 60, 5);
  EXPECT_NEAR(tilted.ratio, 0.3, 0.06);
}

TEST(Reml, RecoversASmoothness) {
  const Variogram found =
      fitTo(simulate(120, 40, "3 Mat(12, kappa=1.1)", 5).primary, {.family = Family::Matern});
  EXPECT_NEAR(found.structures[0].kappa, 1.1, 0.2);
}

TEST(Reml, RecoversTwoRanges) {
  const Variogram nested = fitTo(simulate(150, 60, "1 Gau(6) + 3 Gau(40)", 6).primary,
                                 {.family = Family::Gaussian, .nested = true});
  EXPECT_NEAR(nested.structures.at(0).scale, 6, 1);
  EXPECT_NEAR(nested.structures.at(1).scale, 40, 6);
}

TEST(Reml, KeepsAFixedNugget) {
  EXPECT_EQ(fitTo(simulate(40, 10, "0.5 Nug + 3 Exp(20)", 7).primary, {.nugget = 0.25}).nugget, 0.25);
}

TEST(Reml, NeedsSixStations) {
  expectRefusal("at least 6", [&] { fitTo(simulate(5, 10, "3 Exp(20)", 7).primary, {}); });
}

TEST(VariogramFitter, RefusesDataOfTheWrongShape) {
  Feedback silent;
  const Points stations = pointsOf(uniform(9, 2, 1));
  const Matrix curves = normal(9, 3, 2), fewer = curves.topRows(8);
  const VariogramFitter fitter(stations);
  expectRefusal("drift needs a row", [&] { VariogramFitter(stations, fewer); });
  expectRefusal("drift needs a row", [&] { residualsOf(curves, fewer); });
  expectRefusal("replicates need a row", [&] { fitter.fit({fewer, curves}, {}, silent); });
  expectRefusal("curves need a row", [&] { fitter.fit({curves, fewer}, {}, silent); });
  expectRefusal("an entry per replicate", [&] { fitter.fit({curves, curves, Vector::Ones(2)}, {}, silent); });
}

}  // namespace
}  // namespace curvekrige

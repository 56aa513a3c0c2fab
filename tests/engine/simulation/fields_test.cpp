#include "curvekrige/simulation/fields.h"

#include <gmock/gmock.h>

#include "curvekrige/variogram/notation.h"
#include "tests/engine/simulation/lags.h"

namespace curvekrige {
namespace {

TEST(RandomFields, ReproduceTheirVariogramAndSill) {
  Points points = Points::Zero(7, 3);
  points.bottomRows(6) = someLags();
  Feedback feedback;
  for (const char *model : {"0.3 Nug + 2 Exp(3)", "1 Sph(4, angle=160, ratio=0.3)", "2 Nug"}) {
    const Variogram variogram = parseVariograms(model)[0];
    const Matrix values = RandomFields(variogram, {.count = 6000}, feedback).at(points, feedback);
    const Vector expected = variogram.semivariance(someLags());
    for (Index i = 0; i < 6; ++i)
      EXPECT_NEAR((values.row(i + 1) - values.row(0)).squaredNorm() / 12000 / expected[i], 1, 0.06) << model;
    EXPECT_NEAR(values.row(3).squaredNorm() / 6000 / variogram.sill(), 1, 0.06);
    EXPECT_NEAR(values.row(3).mean(), 0, 0.06);
    const double neighbours = values.row(3).head(5999).dot(values.row(3).tail(5999));
    EXPECT_NEAR(neighbours / values.row(3).squaredNorm(), 0, 0.04) << "the fields are independent";
  }
}

TEST(RandomFields, DependOnNeitherTheCacheNorTheirCompany) {
  const Variogram variogram = parseVariograms("0.3 Nug + 2 Exp(3)")[0];
  Points points = Points::Zero(300, 3);
  points.col(1) = Vector::LinSpaced(300, -4, 9);
  Feedback feedback;
  const Matrix all = RandomFields(variogram, {.count = 200}, feedback).at(points, feedback);
  const RandomFields fewer(variogram, {.count = 130, .cacheBytes = 0}, feedback);
  EXPECT_EQ(fewer.at(points.middleRows(261, 5), feedback), all.block(261, 0, 5, 130));
  EXPECT_NE(RandomFields(variogram, {.count = 200, .seed = 2}, feedback).at(points, feedback), all);
}

}  // namespace
}  // namespace curvekrige

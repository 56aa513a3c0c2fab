#include "curvekrige/variogram/likelihood.h"

#include "curvekrige/kernels/linalg.h"
#include "tests/engine/support/fields.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

using namespace support;

TEST(Likelihood, FollowsTheFormulaOfItsHeader) {
  const Points stations = pointsOf(uniform(12, 2, 1));
  const Matrix drift = normal(12, 1, 2), z = normal(12, 1, 3), terms = sideBySide(Vector::Ones(12), drift);
  const Variogram model = variogramOf("0.2 Nug + 1 Exp(0.4)");
  const Matrix covariance = Covariance(model, 1).between(stations, stations),
               inverse = symmetricInverse(covariance);
  const Matrix weighted = product(inverse, terms), information = innerProducts(terms, weighted);
  const Matrix precision =
      inverse - outerProducts(product(weighted, symmetricInverse(information)), weighted);
  const auto logDeterminant = [](const Matrix &m) {
    return symmetricEigenpairs(m).values.array().log().sum();
  };

  const Likelihood likelihood(stations, drift);
  const Likelihood::Whitened found = likelihood.whiten(model, likelihood.gather(z), Feedback());
  EXPECT_NEAR(found.contrasts.squaredNorm(), innerProducts(z, product(precision, z))(0), 1e-9);
  EXPECT_NEAR(found.logDeterminant, logDeterminant(covariance) + logDeterminant(information), 1e-9);
  EXPECT_EQ(found.degrees, 10);
}

TEST(Likelihood, RefusesColumnsOfTheWrongLength) {
  const Likelihood likelihood(pointsOf(uniform(9, 2, 1)), {});
  expectRefusal("a row per station", [&] { likelihood.gather(normal(8, 2, 1)); });
  expectRefusal("gather()", [&] { likelihood.whiten({.nugget = 1}, normal(8, 2, 1), Feedback()); });
}

}  // namespace
}  // namespace curvekrige

#include "curvekrige/solver/system.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/solver/neighbourhood.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

TEST(Solver, BothFormsEqualTheBorderedSystem) {
  const Variogram variogram = variogramOf("0.2 Nug + 3 Sph(0.7)");
  const Covariance covariance(variogram, 2);
  for (unsigned seed = 1; seed <= 8; ++seed) {
    const Index count = 4 + 3 * seed;
    const Matrix xy = uniform(count, 2, seed), at = uniform(1, 2, 20 + seed), height = normal(count, 1, seed);
    const Kriged naive = naiveKriging({{variogram}}, {xy}, Matrix::Identity(count, count), at, 0, height,
                                      Vector::Constant(1, 0.5));
    const Matrix among = covariance.between(pointsOf(xy), pointsOf(xy)),
                 toTarget = covariance.between(pointsOf(at), pointsOf(xy)),
                 drift = sideBySide(Vector::Ones(count), height), targetDrift{{1, 0.5}};

    const KrigingSystem system(among, drift, {}, Feedback());
    KrigingSystem::Factors factors;
    system.factorise(toTarget, targetDrift, factors);
    EXPECT_LT(distance(system.weights(factors.explained, factors.unbiasing).transpose(), naive.values),
              1e-10);
    EXPECT_NEAR(KrigingSystem::variances(3.2, factors.explained, factors.unbiasing)[0], naive.variance,
                1e-10);

    NeighbourhoodSystem local;
    local.factorise(count, 2, 1, [&](NeighbourhoodSystem::Blocks &blocks) {
      blocks.covariances = among;
      blocks.drift = drift.transpose();
      blocks.targetCovariances = toTarget;
      blocks.targetDrift = targetDrift;
    });
    EXPECT_NEAR(local.solve(0, 3.2), naive.variance, 1e-10);
    EXPECT_LT(distance(local.weights(), naive.values), 1e-10);
  }
}

TEST(Solver, JitterCuresTwinsButNotAnImpossibleCorrelation) {
  const Matrix twins = Matrix::Ones(2, 2), impossible{{1, 2}, {2, 1}}, ones = Matrix::Ones(2, 1);
  const KrigingSystem system(twins, ones, {}, Feedback());
  EXPECT_NEAR(product(Matrix::Ones(1, 3), system.dual(Matrix{{1}, {3}})).value(), 2, 1e-4);
  EXPECT_THROW(KrigingSystem(twins, ones, {.allowJitter = false}, Feedback()), SingularError);
  EXPECT_THROW(KrigingSystem(impossible, ones, {}, Feedback()), SingularError);
  const auto fill = [&](NeighbourhoodSystem::Blocks &blocks) { blocks.covariances = impossible; };
  EXPECT_THROW(NeighbourhoodSystem().factorise(2, 0, 0, fill), SingularError);
}

}  // namespace curvekrige

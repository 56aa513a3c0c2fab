#include "curvekrige/curves/markov.h"

#include <Eigen/LU>

#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

TEST(Markov, SmoothsAsSimpleKrigingDoes) {
  const MarkovProcess process{2, 3, 0.4};
  const Vector times{{0, 1, 1.5, 4, 9, 10, 12}}, values{{1, kNoData, -2, 0.5, kNoData, 3, kNoData}};
  const Indices seen{0, 2, 3, 5};
  const Matrix all =
      2 * (-(times.replicate(1, 7) - times.transpose().replicate(7, 1)).array().abs() / 3).exp();
  const Matrix among = all(seen, seen) + 0.4 * Matrix::Identity(4, 4), across = all(Eigen::all, seen);
  const Matrix inverse = among.inverse(), weights = across * inverse;
  const Vector known = values(seen), decays = process.decays(times);

  const MarkovSmoother smoother(decays, process, values);
  EXPECT_LT(distance(smoother.smooth(values), weights * known), 1e-12);
  EXPECT_LT(distance(smoother.variances(), (all - weights * across.transpose()).diagonal()), 1e-12);
  EXPECT_NEAR(smoother.logDeterminant(), std::log(among.determinant()), 1e-12);
  Matrix row = values.transpose();
  smoother.whiten(row);
  EXPECT_NEAR(row.squaredNorm(), known.dot(inverse * known), 1e-12);
}

TEST(Markov, RecoversItsParameters) {
  const double decay = std::exp(-1.0 / 5);
  Matrix series = 2 * normal(400, 40, 1);
  for (Index t = 1; t < 400; ++t)
    series.row(t) = decay * series.row(t - 1) + std::sqrt(1 - decay * decay) * series.row(t);
  series = (uniform(400, 40, 2).array() < 0.3).select(kNoData, series + normal(400, 40, 3));
  const MarkovProcess found = fitMarkovProcess(Vector::LinSpaced(400, 1, 400), series, 1e-9);
  EXPECT_NEAR(found.variance, 4, 0.5);
  EXPECT_NEAR(found.range, 5, 0.8);
  EXPECT_NEAR(found.noise, 1, 0.2);
}

}  // namespace curvekrige

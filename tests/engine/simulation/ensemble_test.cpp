#include "curvekrige/simulation/ensemble.h"

#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(Ensemble, CountsAndQuantilesOfKnownDraws) {
  Matrix values(2, 10);
  values.row(0) << 5, 0, 1, 9, 4, 8, 2, 3, 3, 7;  // five realisations of two slices
  values.row(1).setConstant(kNoData);
  const Ensemble ensemble = summariseEnsemble(values, 2, {{0.9, 0, 0.5, 1}, 3, 1});
  EXPECT_EQ(ensemble.mean.row(0), Eigen::RowVector2d(3, 5.4));
  EXPECT_DOUBLE_EQ(ensemble.deviation(0, 0), std::sqrt(2.5));
  EXPECT_TRUE(ensemble.quantiles.row(0).isApprox(Matrix{{4.6, 8.6, 1, 0, 3, 7, 5, 9}}));
  EXPECT_EQ(ensemble.exceedance.row(0), Eigen::RowVector2d(0.4, 0.6));
  EXPECT_EQ(ensemble.breach[0], 0.2);
  for (const Matrix &part : {ensemble.mean, ensemble.quantiles, ensemble.exceedance, Matrix(ensemble.breach)})
    EXPECT_TRUE(part.row(1).array().isNaN().all());
}

TEST(Ensemble, RefusesPartOfARealisation) {
  expectRefusal("whole realisations", [&] { summariseEnsemble(Matrix::Ones(2, 7), 2, {}); });
  expectRefusal("whole realisations", [&] { summariseEnsemble(Matrix::Ones(2, 7), 0, {}); });
}

TEST(Ensemble, RefusesAProbabilityAboveOne) {
  expectRefusal("from 0 to 1", [&] { summariseEnsemble(Matrix::Ones(2, 6), 2, {{95}}); });
}

}  // namespace
}  // namespace curvekrige

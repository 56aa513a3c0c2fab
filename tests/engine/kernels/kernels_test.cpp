#include "curvekrige/kernels/targets.h"
// The choice of targets comes first.
#include <hwy/targets.h>

#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/product.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

// Runs on every instruction set that this processor has.
class Kernels : public testing::TestWithParam<int64_t> {
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};
INSTANTIATE_TEST_SUITE_P(Targets, Kernels, testing::ValuesIn(hwy::SupportedAndGeneratedTargets()));

TEST_P(Kernels, ProductsEqualThePlainOnes) {
  for (const auto [rows, inner, columns] : {std::array{1, 1, 1}, {5, 3, 9}, {25, 161, 7}, {49, 330, 17}}) {
    const Matrix a = normal(rows, inner, 1), b = normal(inner, columns, 2), expected = a.lazyProduct(b);
    EXPECT_LT(distance(product(a, b), expected), 1e-12);
    EXPECT_LT(distance(innerProducts(Matrix(a.transpose()), b), expected), 1e-12);
    EXPECT_LT(distance(outerProducts(a, Matrix(b.transpose())), expected), 1e-12);
    Matrix sum = 3 * expected;
    multiply(a, b, sum, {.update = ProductOptions::Update::Subtract});
    EXPECT_LT(distance(sum, 2 * expected), 1e-12);
    EXPECT_EQ(distance(product(a.bottomRows(1), b), product(a, b).bottomRows(1)), 0);
  }
}

TEST_P(Kernels, ATriangularFactorGivesTheSameProduct) {
  const Matrix a = normal(30, 171, 1), b = normal(171, 171, 2).triangularView<Eigen::Upper>();
  EXPECT_LT(distance(product(a, b, {.upperRight = true}), product(a, b)), 1e-12);
}

TEST_P(Kernels, ColumnsCombineAtAnyLength) {
  const Indices chosen{4, 0, 2};
  const Vector weights = normal(3, 1, 1);
  for (const Index rows : {1, 7, 8, 33, 70}) {
    const Matrix columns = normal(rows, 5, 2);
    Vector result(rows);
    combineColumns(columns, chosen.data(), weights.data(), 3, result.data());
    EXPECT_LT(distance(result, weights[0] * columns.col(4) + weights[1] * columns.col(0) +
                                   weights[2] * columns.col(2)),
              1e-14);
  }
}

TEST_P(Kernels, TheInverseRootInverts) {
  for (const Index size : {1, 9, 48, 101}) {
    const Matrix a = normal(size, size + 5, 3), covariance = outerProducts(a, a),
                 root = inverseRoot(covariance);
    EXPECT_LT(distance(product(covariance, outerProducts(root, root)), Matrix::Identity(size, size)), 1e-9);
    EXPECT_EQ(inverseRoot(-covariance).size(), 0);
  }
}

TEST_P(Kernels, EveryModelFollowsItsFormula) {
  const Points lags = pointsOf(60 * normal(37, 2, 4));
  for (const char *text :
       {"2 Nug + 3 Exp(20)", "3 Sph(70)", "3 Gau(40)", "3 Mat(20, kappa=1.5)", "3 Mat(20, kappa=2.5)",
        "3 Mat(20, kappa=0.3)", "3 Mat(9, kappa=7)", "3 Wav(25)", "3 Exc(30, kappa=1.3)", "3 Cub(90)",
        "3 Gne(30)", "0.1 Pow(0.7)", "1 Exp(9) + 3 Sph(90, angle=30, ratio=0.4)"}) {
    const Variogram variogram = variogramOf(text);
    const Vector found = variogram.semivariance(lags);
    for (Index i = 0; i < lags.rows(); ++i)
      EXPECT_NEAR(found[i], naiveSemivariance(variogram, lags(i, 0), lags(i, 1)), 1e-8) << text;
  }
}

}  // namespace curvekrige

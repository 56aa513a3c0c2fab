#include "curvekrige/kernels/product.h"

#include "tests/engine/kernels/fixture.h"
#include "tests/engine/support/fields.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

using namespace support;

class Products : public OnEveryTarget {};
INSTANTIATE_TEST_SUITE_P(Targets, Products, OnEveryTarget::targets());

TEST_P(Products, EqualThePlainOnes) {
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

TEST_P(Products, ATriangularFactorGivesTheSameProduct) {
  const Matrix a = normal(30, 171, 1), b = normal(171, 171, 2).triangularView<Eigen::Upper>();
  EXPECT_LT(distance(product(a, b, {.upperRight = true}), product(a, b)), 1e-12);
}

TEST_P(Products, ColumnsCombineAtAnyLength) {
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

TEST_P(Products, RefuseSizesThatDisagree) {
  const Matrix square = Matrix::Ones(3, 3);
  Matrix wide(2, 3), tall(3, 2);
  expectRefusal("inner size", [&] { product(square, Matrix::Ones(2, 3)); });
  expectRefusal("left factor's rows", [&] { multiply(square, square, wide); });
  expectRefusal("right factor's columns", [&] { multiply(square, square, tall); });
}

}  // namespace
}  // namespace curvekrige

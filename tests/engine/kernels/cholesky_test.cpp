#include "curvekrige/kernels/cholesky.h"

#include "curvekrige/kernels/product.h"
#include "tests/engine/kernels/fixture.h"
#include "tests/engine/support/fields.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

using namespace support;

class Cholesky : public OnEveryTarget {};
INSTANTIATE_TEST_SUITE_P(Targets, Cholesky, OnEveryTarget::targets());

TEST_P(Cholesky, TheInverseRootInverts) {
  for (const Index size : {1, 9, 48, 101}) {
    const Matrix a = normal(size, size + 5, 3), covariance = outerProducts(a, a),
                 root = inverseRoot(covariance);
    EXPECT_LT(distance(product(covariance, outerProducts(root, root)), Matrix::Identity(size, size)), 1e-9);
    EXPECT_EQ(inverseRoot(-covariance).size(), 0);
  }
}

TEST_P(Cholesky, RefusesMatricesOfTheWrongShape) {
  Matrix unpadded = Matrix::Identity(5, 5);
  expectRefusal("padded rows", [&] { factorise(unpadded); });
  expectRefusal("as many columns as rows", [&] { inverseRoot(Matrix::Ones(3, 2)); });
}

}  // namespace
}  // namespace curvekrige

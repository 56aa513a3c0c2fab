#include "curvekrige/curves/basis.h"
#include "curvekrige/kernels/product.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

TEST(Basis, InnerProductsAreIntegrals) {
  const Vector nodes{{2, 3, 4.5, 5, 8, 9.5, 12}}, fine = Vector::LinSpaced(4001, 2, 12);
  for (const auto kind :
       {Basis::Kind::Linear, Basis::Kind::BSpline, Basis::Kind::Fourier, Basis::Kind::Legendre}) {
    const Basis basis({kind, nodes, 7, 4, 13});
    const Matrix coefficients = normal(3, 7, 1), values = basis.evaluate(coefficients, fine),
                 axes = basis.toOrthonormal(coefficients);
    EXPECT_LT(distance(outerProducts(axes, axes),
                       outerProducts(values * quadratureWeights(fine).asDiagonal(), values)),
              1e-3);
    EXPECT_LT(distance(basis.fromOrthonormal(axes), coefficients), 1e-9);
  }
}

TEST(Basis, RefusesCurvesOfAnotherSize) {
  const Vector nodes{{1, 2, 3}};
  EXPECT_THAT(refusalOf([&] { Basis::linear(nodes)->evaluate(Matrix::Ones(2, 4), nodes); }),
              testing::HasSubstr("a column per basis function"));
  EXPECT_THAT(refusalOf([&] { interpolate(Matrix::Ones(2, 2), nodes, nodes); }),
              testing::HasSubstr("a column per node"));
}

}  // namespace curvekrige

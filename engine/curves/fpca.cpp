#include "curvekrige/curves/fpca.h"

#include "curvekrige/kernels/linalg.h"

namespace curvekrige {

Matrix Components::remainder(const Curves &curves) const {
  Matrix rest = centred(curves.coefficients);
  multiply(scores, harmonics.coefficients, rest, {.update = ProductOptions::Update::Subtract});
  return rest;
}

Components principalComponents(const Curves &curves, const ComponentOptions &options, const Budget &budget) {
  const Matrix coordinates = curves.basis->toOrthonormal(centred(curves.coefficients));
  const Eigenpairs axes = principalAxes(coordinates, options.count.value_or(options.most), budget);
  const double total = coordinates.squaredNorm();
  Index count = axes.values.size();
  while (!options.count && count > 1 && axes.values.head(count - 1).sum() >= options.share * total) --count;

  const auto degrees = static_cast<double>(std::max<Index>(1, coordinates.rows() - 1));
  Components result{
      .mean = {curves.basis, curves.coefficients.colwise().mean()},
      .harmonics = {curves.basis, curves.basis->fromOrthonormal(axes.vectors.leftCols(count).transpose())},
      .scores = product(coordinates, axes.vectors.leftCols(count)),
      .eigenvalues = axes.values.head(count) / degrees,
      .totalVariance = total / degrees};
  const Matrix shapes =
      result.harmonics.at(Vector::LinSpaced(201, curves.basis->first(), curves.basis->last()));
  for (Index k = 0; k < count; ++k) {
    if (shapes.row(k).maxCoeff() >= -shapes.row(k).minCoeff()) continue;
    result.harmonics.coefficients.row(k) *= -1;
    result.scores.col(k) *= -1;
  }
  return result;
}

}  // namespace curvekrige

#include "curvekrige/drift/missing.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {

Matrix withMissingFilled(Matrix covariates) {
  constexpr Index kEntriesAGap = 5;
  const Index rows = covariates.rows(), columns = covariates.cols();
  const Eigen::ArrayXX<bool> isGap = covariates.array().isNaN();
  if (!isGap.any()) return covariates;
  const Eigen::RowVectorXd counts = (!isGap).cast<double>().colwise().sum().max(1),
                           means = isGap.select(0, covariates.array()).colwise().sum() / counts.array();
  Matrix standard = isGap.select(0, covariates.rowwise() - means);
  const Eigen::RowVectorXd deviations = standard.colwise().squaredNorm().cwiseQuotient(counts).cwiseSqrt();
  standard *= deviations.cwiseMax(1e-300).cwiseInverse().asDiagonal();
  for (Index i = 0; i < rows; ++i) {
    if (!isGap.row(i).any() || kEntriesAGap * isGap.row(i).count() > columns) continue;
    Indices known = allIndices(columns), others = allIndices(rows);
    std::erase_if(known, [&](Index k) { return isGap(i, k); });
    std::erase(others, i);
    // In the space of the rows or of the columns, whichever is the smaller.
    const Matrix table = standard(others, known), own = standard(i, known).transpose();
    const auto ridged = [&](Matrix products) {
      products.diagonal().array() += static_cast<double>(columns);
      return symmetricInverse(products);
    };
    const Vector weights = rows < columns ? product(ridged(outerProducts(table, table)), product(table, own))
                                          : product(table, product(ridged(innerProducts(table, table)), own));
    for (Index k = 0; k < columns; ++k)
      if (isGap(i, k) && kEntriesAGap * isGap.col(k).count() <= rows)
        covariates(i, k) = means[k] + deviations[k] * weights.dot(Vector(standard(others, k)));
  }
  return covariates;
}

}  // namespace curvekrige

#include "curvekrige/fitting/forwardselection.h"

#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kernels/product.h"

namespace curvekrige {
namespace {

std::vector<Indices> membersByLabel(const Indices &labels) {
  std::vector<Indices> members(std::ranges::max(labels) + 1);
  for (Index i = 0; i < std::ssize(labels); ++i) members[labels[i]].push_back(i);
  return members;
}

// P_II^-1; zero where the other stations cannot tell the trend.
Matrix covarianceOfFold(const Matrix &precision, const Indices &rows) {
  const Matrix root = inverseRoot(precision(rows, rows));
  return root.size() > 0 ? outerProducts(root, root) : Matrix::Zero(std::ssize(rows), std::ssize(rows));
}

// Takes the best term out of the others and the slices, in `products` and in `errors`. Returns it, or -1 if
// none has more left of it than its floor.
Index enterBestTerm(Matrix &products, Matrix &errors, const Vector &floors, const Vector &sliceWeights) {
  const Index terms = products.rows();
  if (terms == 0) return -1;
  const Eigen::ArrayXd left = products.leftCols(terms).diagonal(),
                       explained = product(products.rightCols(sliceWeights.size()).cwiseAbs2(), sliceWeights);
  Index best = 0;
  if (!((left > floors.array()).select(explained / left, 0).maxCoeff(&best) > 0)) return -1;
  const Matrix slopes = products.row(best) / left[best];
  if (errors.rows() > 0) errors -= product(errors.col(best), slopes);
  products -= product(products.col(best), slopes);
  return best;
}

Vector floorsOf(const Matrix &products) { return 1e-8 * products.leftCols(products.rows()).diagonal(); }

}  // namespace

ForwardSelection::ForwardSelection(Matrix precision, const Matrix &terms, const Matrix &values,
                                   const Indices &labels)
    : mPrecision(std::move(precision)),
      mDuals(product(mPrecision, centred(sideBySide(terms, values)))),
      mProducts(innerProducts(terms, mDuals)),
      mErrors(mDuals.rows(), mDuals.cols()),
      mDeviations(mDuals.rows()) {
  const Eigen::ArrayXd sizes = centred(values).cwiseProduct(mDuals.rightCols(values.cols())).colwise().sum();
  mSliceWeights = (sizes > 1e-12 * sizes.maxCoeff()).select(sizes.inverse(), 0);
  for (const Indices &rows : membersByLabel(labels)) {
    const Matrix covariance = covarianceOfFold(mPrecision, rows);
    mErrors(rows, Eigen::all) = product(covariance, selectRows(mDuals, rows));
    mDeviations(rows) = covariance.diagonal().cwiseSqrt();
  }
}

Indices ForwardSelection::order(Index most) const {
  Matrix products = mProducts, none;
  Indices order;
  while (std::ssize(order) < most) {
    const Index term = enterBestTerm(products, none, floorsOf(mProducts), mSliceWeights);
    if (term < 0) break;
    order.push_back(term);
  }
  return order;
}

std::vector<Matrix> ForwardSelection::heldOutErrors(const Indices &groups, Index most) const {
  const Index slices = mSliceWeights.size();
  std::vector<Matrix> byCount(most + 1, mErrors.rightCols(slices));
  if (most == 0) return byCount;
  for (const Indices &rows : membersByLabel(groups)) {
    const Matrix duals = selectRows(mDuals, rows);
    Matrix errors = selectRows(mErrors, rows),
           products = mProducts - innerProducts(duals.leftCols(mProducts.rows()),
                                                product(covarianceOfFold(mPrecision, rows), duals));
    for (Index count = 1; count <= most; ++count) {
      enterBestTerm(products, errors, floorsOf(mProducts), mSliceWeights);
      byCount[count](rows, Eigen::all) = errors.rightCols(slices);
    }
  }
  return byCount;
}

}  // namespace curvekrige

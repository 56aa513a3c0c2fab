#include "curvekrige/drift/varying.h"

#include "curvekrige/core/require.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/solver/singular.h"

namespace curvekrige {
namespace {

// The weighted mean of the columns around each, with weights that fall by e every `memory` columns.
Matrix faded(const Matrix &columns, double memory) {
  const double decay = memory > 0 ? std::exp(-1 / memory) : 0;
  const Index count = columns.cols(), rows = columns.rows();
  Matrix both(rows + 1, count);
  both << columns, Eigen::RowVectorXd::Ones(count);
  Matrix forward = both, backward = both;
  for (Index t = 1; t < count; ++t) {
    forward.col(t) += decay * forward.col(t - 1);
    backward.col(count - 1 - t) += decay * backward.col(count - t);
  }
  both = forward + backward - both;
  return both.topRows(rows) * both.row(rows).cwiseInverse().asDiagonal();
}

}  // namespace

Covariates Covariates::rows(const Indices &chosen) const {
  Covariates result{selectRows(fixed, chosen)};
  for (const Matrix &covariate : varying) result.varying.push_back(selectRows(covariate, chosen));
  for (const Matrix &sd : errors) result.errors.push_back(sd.size() > 0 ? selectRows(sd, chosen) : sd);
  return result;
}

std::vector<Matrix> VaryingDrift::features(const std::vector<Matrix> &covariates) const {
  std::vector<Matrix> all;
  for (Term term : terms) {
    requireAtLeast(std::ssize(covariates), term.inputs[0] + 1,
                   "The drift needs a matrix per varying covariate");
    const Matrix &values = covariates[term.inputs[0]];
    term.inputs = {0, 0};
    const Matrix columns = term.design(Eigen::Map<const Vector>(values.data(), values.size()));
    for (Index k = 0; k < columns.cols(); ++k)
      all.emplace_back(Eigen::Map<const Matrix>(columns.col(k).data(), values.rows(), values.cols()));
  }
  return all;
}

Matrix combineFeatures(const std::vector<Matrix> &features, const Matrix &coefficients) {
  requireAtLeast(std::ssize(features), 1, "A varying drift needs features");
  requireCount(coefficients.rows(), std::ssize(features), "The coefficients need a row per feature");
  for (const Matrix &feature : features) {
    requireCount(feature.rows(), features[0].rows(), "Every feature needs a row per place");
    requireCount(feature.cols(), coefficients.cols(), "Every feature needs a column per time");
  }
  Matrix total = Matrix::Zero(features[0].rows(), features[0].cols());
  for (Index k = 0; k < std::ssize(features); ++k) total += features[k] * coefficients.row(k).asDiagonal();
  return total;
}

SliceMoments::SliceMoments(const Points &stations, const Matrix &drift, const std::vector<Matrix> &features,
                           const Matrix &slices, const Indices &rows, const Variogram &variogram,
                           const Feedback &feedback, const Budget &budget) {
  requireDriftRows(drift, stations.rows());
  requireCount(slices.rows(), stations.rows(), "The slices need a row per station");
  for (const Matrix &feature : features) {
    requireCount(feature.rows(), stations.rows(), "Every feature needs a row per station");
    requireCount(feature.cols(), slices.cols(), "Every feature needs a column per time");
  }
  const Likelihood likelihood(selectRows(stations, rows), selectRows(drift, rows), Matrix(),
                              budget.varyingDriftStations, budget);
  const Index size = std::ssize(features) + 1;
  std::vector<Matrix> whitened;
  for (Index k = 0; k < size; ++k) {
    auto result = likelihood.whiten(
        variogram, likelihood.gather(selectRows(k + 1 < size ? features[k] : slices, rows)), feedback);
    if (result.contrasts.size() == 0) throw SingularError();
    whitened.push_back(std::move(result.contrasts));
    mDegrees = result.degrees;
  }
  mProducts.resize(size * size, slices.cols());
  for (Index k = 0; k < size * size; ++k)
    mProducts.row(k) = whitened[k / size].cwiseProduct(whitened[k % size]).colwise().sum();
}

void SliceMoments::solve(VaryingDrift &drift) const {
  const Index size = width(drift.terms), times = mProducts.cols();
  const Matrix pooled = faded(mProducts, drift.memory);
  const Vector usual = Eigen::Map<const Matrix>(Vector(mProducts.rowwise().mean()).data(), size + 1, size + 1)
                           .diagonal()
                           .head(size);
  Matrix penalty =
      1e-12 * usual.asDiagonal();  // a slice in which a covariate is level learns nothing from it
  for (Index first = 0; const Term &term : drift.terms) {
    for (const Matrix &part : term.penalties())
      penalty.block(first, first, term.width(), term.width()) +=
          drift.lambda * usual.segment(first, term.width()).mean() * part;
    first += term.width();
  }
  drift.coefficients.resize(size, times);
  drift.covariances.resize(size * size, times);
  for (Index t = 0; t < times; ++t) {
    const Eigen::Map<const Matrix> products(pooled.col(t).data(), size + 1, size + 1);
    const Matrix inverse = symmetricInverse(products.topLeftCorner(size, size) + penalty);
    drift.coefficients.col(t) = inverse.lazyProduct(products.col(size).head(size));
    const double squares =
        products(size, size) - drift.coefficients.col(t).dot(products.col(size).head(size));
    drift.covariances.col(t) =
        std::max(squares, 0.0) / std::max(1.0, mDegrees - static_cast<double>(size)) * inverse.reshaped();
  }
}

}  // namespace curvekrige

#include "curvekrige/drift/gam.h"

#include "curvekrige/core/optimise.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/splines.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Up to a constant, over the penalty's eigenvalues that are not zero. Also counts those.
std::pair<double, Index> logPenaltyDeterminant(const Gam &gam) {
  double total = 0;
  Index rank = 0;
  for (Index next = 0; const Term &term : gam.terms) {
    if (term.splines == 0) continue;
    Vector marginal = symmetricEigenpairs(differencePenalty(term.splines)).values;
    marginal.tail(2).setZero();
    const Vector first = gam.lambdas[next++] * marginal;
    const Vector second =
        term.kind == Term::Kind::Tensor ? Vector(gam.lambdas[next++] * marginal) : Vector::Zero(1);
    for (const double a : first) {
      for (const double b : second) {
        total += a + b > 0 ? std::log(a + b) : 0;
        rank += a + b > 0 ? 1 : 0;
      }
    }
  }
  return {total, rank};
}

// Each slice has its own variance, so the criteria add up over the slices' logarithms.
Vector chooseLambdas(Gam gam, const Matrix &columns, const Matrix &slices, bool gcv, const Feedback &feedback,
                     const Budget &budget) {
  const Matrix some = centred(selectColumns(slices, sampleIndices(slices.cols(), budget.splineSlices)));
  const Matrix normal = innerProducts(columns, columns), moments = innerProducts(columns, some);
  const Eigen::ArrayXd totals = some.colwise().squaredNorm();
  const auto rows = static_cast<double>(columns.rows());
  const auto criterion = [&](const Vector &powers) {
    feedback.throwIfCancelled();
    gam.lambdas = Eigen::pow(10, powers.array());
    const Matrix penalty = gam.penalty(), root = inverseRoot(normal + penalty);
    if (root.size() == 0) return kInfinity;
    const Matrix whitened = innerProducts(root, moments), coefficients = product(root, whitened);
    Eigen::ArrayXd squares = totals - whitened.colwise().squaredNorm().transpose().array();
    if (gcv)
      squares -=
          product(penalty, coefficients).cwiseProduct(coefficients).colwise().sum().transpose().array();
    const double fit = (totals > 0).select(squares.max(1e-14 * totals).log(), 0).sum() /
                       std::max<double>(1, (totals > 0).count());
    if (gcv) return fit - 2 * std::log(std::max(1e-3, rows - product(normal, root).cwiseProduct(root).sum()));
    const auto [logPenalty, rank] = logPenaltyDeterminant(gam);
    return (rows - static_cast<double>(normal.rows() - rank)) * fit -
           2 * root.diagonal().array().log().sum() - logPenalty;
  };
  const Vector ones = Vector::Ones(gam.lambdas.size());
  Minimum best{0 * ones};
  for (const double power : {-2, 0, 2, 4})
    if (const double value = criterion(power * ones); value < best.value) best = {power * ones, value};
  return Eigen::pow(10, minimise(criterion, best.at, {-4 * ones, 7 * ones, 0.02}).at.array());
}

}  // namespace

Matrix Gam::design(const ConstMatrixRef &inputs) const {
  return sideBySide(Vector::Ones(inputs.rows()), curvekrige::design(terms, inputs));
}

Matrix Gam::penalty() const {
  Matrix total = Matrix::Zero(1 + width(terms), 1 + width(terms));
  for (Index first = 1, next = 0; const Term &term : terms) {
    for (const Matrix &part : term.penalties())
      total.block(first, first, term.width(), term.width()) += lambdas[next++] * part;
    first += term.width();
  }
  return total;
}

Gam fitGam(std::vector<Term> terms, const Matrix &inputs, const Matrix &slices, const GamOptions &options,
           const Feedback &feedback, const Budget &budget) {
  requireCount(slices.rows(), inputs.rows(), "The slices need a row per station");
  Gam gam{.terms = std::move(terms)};
  Index count = 0;
  for (const Term &term : gam.terms) count += std::ssize(term.penalties());
  if (options.lambdas.size() > 0 && (options.lambdas.size() != count || !(options.lambdas.minCoeff() >= 0)))
    throw InputError(concat("DRIFT_LAMBDAS needs ", count,
                            " numbers, none negative: one per smooth covariate, then two for the surface "
                            "(east, north). Leave it unset to have them chosen."));
  gam.lambdas = Vector::Ones(count);
  const Index free = 1 + width(gam.terms) - logPenaltyDeterminant(gam).second;
  if (inputs.rows() < free + 3)
    throw InputError(concat("This spline drift needs at least ", free + 3, " stations, and there are ",
                            inputs.rows(),
                            ". Use DRIFT_MODEL=linear with no spline TREND, or fewer covariates."));
  const Matrix columns = gam.design(inputs), normal = innerProducts(columns, columns);
  gam.lambdas = options.lambdas.size() > 0
                    ? options.lambdas
                    : chooseLambdas(gam, columns, slices, options.gcv, feedback, budget);
  gam.inverse = symmetricInverse(normal + gam.penalty());
  gam.coefficients = product(gam.inverse, innerProducts(columns, slices));
  gam.degrees = gam.inverse.cwiseProduct(normal).sum();
  gam.noise = (slices - product(columns, gam.coefficients)).colwise().squaredNorm() /
              std::max(1.0, static_cast<double>(inputs.rows()) - gam.degrees);
  return gam;
}

}  // namespace curvekrige

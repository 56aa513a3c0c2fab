#include "curvekrige/drift/terms.h"

#include "curvekrige/core/require.h"
#include "curvekrige/curves/splines.h"
#include "curvekrige/drift/trendterms.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {

namespace {

void requireInput(const Term &term, size_t k, const ConstMatrixRef &values) {
  if (values.rows() > 0 && (term.inputs[k] < 0 || term.inputs[k] >= values.cols()))
    throw InputError(concat("The term '", term.name, "' reads column ", term.inputs[k],
                            " of the inputs, which have ", values.cols(), ", numbered from 0."));
}

}  // namespace

Term Term::fittedTo(const ConstMatrixRef &stationInputs) const {
  requireAtLeast(stationInputs.rows(), 1, "Fitting a term needs stations");
  Term term = *this;
  for (size_t k = 0; k < 2; ++k) {
    requireInput(term, k, stationInputs);
    const auto values = stationInputs.col(inputs[k]);
    const double span = values.maxCoeff() - values.minCoeff(), margin = span > 0 ? span / 1000 : 1;
    term.low[k] = values.minCoeff() - margin;
    term.high[k] = values.maxCoeff() + margin;
  }
  term.means = Vector::Zero(width());
  term.means = term.design(stationInputs).colwise().mean();
  return term;
}

Index Term::width() const {
  return kind == Kind::Smooth ? splines - 1 : kind == Kind::Tensor ? splines * splines - 1 : 1;
}

Matrix Term::design(const ConstMatrixRef &inputValues) const {
  requireCount(means.size(), width(), "A term needs a mean per column, from fittedTo()");
  const auto along = [&](size_t k) -> Matrix {
    requireInput(*this, k, inputValues);
    if (splines > 0) return Splines{low[k], high[k], splines}.design(inputValues.col(inputs[k]));
    return (inputValues.col(inputs[k]).array() - (low[k] + high[k]) / 2) / (high[k] - low[k]);
  };
  Matrix columns = along(0);
  if (kind == Kind::Product || kind == Kind::Tensor) {
    const Matrix first = columns, second = along(1);
    columns.resize(first.rows(), first.cols() * second.cols());
    for (Index j = 0; j < columns.cols(); ++j)
      columns.col(j) = first.col(j / second.cols()).cwiseProduct(second.col(j % second.cols()));
  }
  return columns.leftCols(width()).rowwise() - means.transpose();
}

std::vector<Matrix> Term::penalties() const {
  if (splines == 0) return {};
  const Matrix marginal = differencePenalty(splines);
  if (kind == Kind::Smooth) return {marginal.topLeftCorner(width(), width())};
  std::vector<Matrix> both(2, Matrix::Zero(width(), width()));
  for (Index i = 0; i < width(); ++i) {
    for (Index j = 0; j < width(); ++j) {
      if (i % splines == j % splines) both[0](i, j) = marginal(i / splines, j / splines);
      if (i / splines == j / splines) both[1](i, j) = marginal(i % splines, j % splines);
    }
  }
  return both;
}

Matrix design(const std::vector<Term> &terms, const ConstMatrixRef &inputValues) {
  Matrix columns(inputValues.rows(), width(terms));
  for (Index first = 0; const Term &term : terms) {
    columns.middleCols(first, term.width()) = term.design(inputValues);
    first += term.width();
  }
  return columns;
}

Index width(const std::vector<Term> &terms) {
  Index total = 0;
  for (const Term &term : terms) total += term.width();
  return total;
}

std::vector<Term> polynomialTerms(Trend trend, const Points &stations) {
  return trendTerms(trend, stations).kept;
}

}  // namespace curvekrige

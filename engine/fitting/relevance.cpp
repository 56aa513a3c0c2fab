#include "curvekrige/fitting/relevance.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/drift/straight.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Two standard errors. Noise passes it at most one time in twenty, and a real term below it would gain under
// 1% on 100 stations.
constexpr double kLeastStrength = 4;

}  // namespace

Vector covariateStrengths(const Points &stations, const Matrix &covariates, const std::vector<Term> &terms,
                          const Matrix &values, const ObservationErrors &errors, const Feedback &feedback,
                          const Budget &budget) {
  const Gam fitted = fitStraightDrift(terms, sideBySide(stations, covariates),
                                      selectColumns(values, sampleIndices(values.cols(), budget.driftSlices)),
                                      errors.stations, feedback, budget);
  const auto varies = fitted.noise.array() > 1e-12 * fitted.noise.maxCoeff();
  Vector byTerm = Vector::Constant(std::ssize(terms), kInfinity);
  for (Index k = 0; k < byTerm.size() && stations.rows() >= std::max(kFewestStationsToFit, byTerm.size() + 4);
       ++k) {
    const Eigen::ArrayXd squares = fitted.coefficients.row(k + 1).array().square();
    byTerm[k] = varies.select(squares / fitted.noise.array(), 0).sum() /
                (fitted.inverse(k + 1, k + 1) * static_cast<double>(varies.count()));
  }
  Vector strengths = Vector::Zero(covariates.cols());
  for (Index k = 0; k < std::ssize(terms); ++k)
    if (terms[k].inputs[0] >= kFirstCovariate)
      strengths[terms[k].inputs[0] - kFirstCovariate] = std::isnan(byTerm[k]) ? kInfinity : byTerm[k];
  return strengths;
}

Vector dropWeakCovariates(const Points &stations, const Matrix &values, Model &model, Feedback &feedback,
                          const Budget &budget) {
  std::vector<Term> &terms = model.drift;
  const auto isCovariate = [](const Term &term) { return term.inputs[0] >= kFirstCovariate; };
  while (std::ranges::any_of(terms, isCovariate)) {
    Vector strengths =
        covariateStrengths(stations, model.covariates.fixed, terms, values, model.errors, feedback, budget);
    const auto strengthOf = [&](const Term &term) {
      return isCovariate(term) ? strengths[term.inputs[0] - kFirstCovariate] : kInfinity;
    };
    const auto weakest = std::ranges::min_element(terms, {}, strengthOf);
    if (strengthOf(*weakest) >= kLeastStrength) return strengths;
    feedback.warn(concat("The stations show no straight-line effect of \"", weakest->name,
                         "\", so it is left out of the drift. METHOD=trace keeps it."));
    terms.erase(weakest);
  }
  return Vector::Zero(model.covariates.fixed.cols());
}

std::vector<CovariateUse> covariateUses(const Matrix &covariates, const std::vector<Term> &terms,
                                        const Vector &strengths) {
  std::vector<CovariateUse> uses;
  for (const Term &term : terms) {
    const Index column = term.inputs[0] - kFirstCovariate;
    if (column < 0) continue;
    const auto values = covariates.col(column);
    uses.push_back(
        {column, values.mean(), centred(values).norm() / std::sqrt(static_cast<double>(values.size()))});
    uses.back().isDoubtful = strengths.size() > 0 && strengths[column] < kLeastStrength;
  }
  if (strengths.size() > 0)
    std::ranges::stable_sort(uses, std::greater(),
                             [&](const CovariateUse &use) { return strengths[use.column]; });
  return uses;
}

}  // namespace curvekrige

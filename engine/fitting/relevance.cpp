#include "curvekrige/fitting/relevance.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

// Two standard errors. Noise passes it at most one time in twenty, and a real term below it would gain under
// 1% on 100 stations.
constexpr double kLeastStrength = 4;
constexpr Index kSlicesJudged = 60;  // bounds the cost

}  // namespace

Vector covariateStrengths(const Points &stations, const Matrix &covariates, const std::vector<Term> &terms,
                          const Matrix &values, const ObservationErrors &errors, const Feedback &feedback) {
  const Indices sound = errors.soundStations(stations.rows());
  const Points places = selectRows(stations, sound);
  const Matrix drift = selectRows(design(terms, sideBySide(stations, covariates)), sound),
               slices = selectRows(selectColumns(values, sampleIndices(values.cols(), kSlicesJudged)), sound);
  Vector byTerm = Vector::Constant(drift.cols(), kInfinity);
  if (places.rows() >= std::max(kFewestStationsToFit, drift.cols() + 4)) {
    const Vector noise = errors.stations.size() > 0
                             ? Vector(static_cast<double>(slices.cols()) * selectRows(errors.stations, sound))
                             : Vector();
    Quiet quiet(feedback);
    const Variogram pilot = VariogramFitter(places, drift, {noise})
                                .fit({slices, slices}, {.family = Family::Exponential}, quiet)
                                .variogram;
    const Likelihood likelihood(places, Matrix());
    const auto [contrasts, logDeterminant, degrees] =
        likelihood.whiten(pilot, noise, likelihood.gather(sideBySide(drift, slices)), feedback);
    if (pilot.sill() > 0 && contrasts.size() > 0) {
      const auto inputs = contrasts.leftCols(drift.cols()), outputs = contrasts.rightCols(slices.cols());
      const Matrix inverse = symmetricInverse(innerProducts(inputs, inputs)),
                   coefficients = product(inverse, innerProducts(inputs, outputs));
      const Eigen::RowVectorXd variances = (outputs - product(inputs, coefficients)).colwise().squaredNorm() /
                                           std::max(1.0, degrees - static_cast<double>(drift.cols()));
      const auto varies = variances.array() > 1e-12 * variances.maxCoeff();
      for (Index k = 0; k < drift.cols(); ++k)
        byTerm[k] = varies.select(coefficients.row(k).array().square() / variances.array(), 0).sum() /
                    (inverse(k, k) * static_cast<double>(varies.count()));
    }
  }
  Vector strengths = Vector::Zero(covariates.cols());
  for (Index k = 0; k < std::ssize(terms); ++k)
    if (terms[k].inputs[0] >= kFirstCovariate)
      strengths[terms[k].inputs[0] - kFirstCovariate] = std::isnan(byTerm[k]) ? kInfinity : byTerm[k];
  return strengths;
}

Vector dropWeakCovariates(const Points &stations, const Matrix &values, Model &frame, Feedback &feedback) {
  std::vector<Term> &terms = frame.drift;
  const auto isCovariate = [](const Term &term) { return term.inputs[0] >= kFirstCovariate; };
  while (std::ranges::any_of(terms, isCovariate)) {
    Vector strengths =
        covariateStrengths(stations, frame.covariates.fixed, terms, values, frame.errors, feedback);
    const auto strengthOf = [&](const Term &term) {
      return isCovariate(term) ? strengths[term.inputs[0] - kFirstCovariate] : kInfinity;
    };
    const auto weakest = std::ranges::min_element(terms, {}, strengthOf);
    if (strengthOf(*weakest) >= kLeastStrength) return strengths;
    feedback.warn(concat("The stations show no straight-line effect of \"", weakest->name,
                         "\", so it is left out of the drift. METHOD=trace keeps it."));
    terms.erase(weakest);
  }
  return Vector::Zero(frame.covariates.fixed.cols());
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

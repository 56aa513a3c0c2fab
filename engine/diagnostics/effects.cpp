#include "curvekrige/diagnostics/effects.h"

#include <map>

#include "curvekrige/core/statistics.h"
#include "curvekrige/drift/slopedata.h"
#include "curvekrige/fitting/candidate.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kernels/product.h"

namespace curvekrige {
namespace {

// Round choices, enough for a plot.
constexpr Index kPointsAlong = 60, kSlicesShown = 60;

// A term is scaled to its range, and its coefficient is given here per unit.
DriftEffect coefficientCurve(const Term &term, const Vector &times, const Vector &coefficients,
                             const Vector &variances) {
  double unit = 1 / (term.high[0] - term.low[0]);
  if (term.kind == Term::Kind::Product) unit /= term.high[1] - term.low[1];
  return {.name = term.name,
          .x = times,
          .estimate = unit * coefficients,
          .sd = unit * variances.cwiseMax(0).cwiseSqrt()};
}

DriftEffect smoothEffect(Term term, const Matrix &coefficients, const Matrix &covariance) {
  DriftEffect effect{.kind = DriftEffect::Kind::Smooth,
                     .name = term.name,
                     .x = Vector::LinSpaced(kPointsAlong, term.low[0], term.high[0])};
  term.inputs = {0, 0};
  const Matrix columns = term.design(effect.x);
  effect.estimate = product(columns, Vector(coefficients.rowwise().mean()));
  effect.sd = product(columns, covariance).cwiseProduct(columns).rowwise().sum().cwiseMax(0).cwiseSqrt();
  effect.slices =
      product(columns, selectColumns(coefficients, sampleIndices(coefficients.cols(), kSlicesShown)))
          .transpose();
  return effect;
}

DriftEffect surfaceEffect(const Term &term, const Matrix &coefficients) {
  DriftEffect effect{.kind = DriftEffect::Kind::Surface,
                     .name = term.name,
                     .isOfCoordinates = true,
                     .x = Vector::LinSpaced(kPointsAlong, term.low[0], term.high[0]),
                     .y = Vector::LinSpaced(kPointsAlong, term.low[1], term.high[1])};
  Matrix places(kPointsAlong * kPointsAlong, 2);
  for (Index k = 0; k < places.rows(); ++k)
    places.row(k) << effect.x[k / kPointsAlong], effect.y[k % kPointsAlong];
  effect.slices = product(term.design(places), Vector(coefficients.rowwise().mean()))
                      .reshaped(kPointsAlong, kPointsAlong);
  return effect;
}

// By generalised least squares, with the variogram of the whole curve.
void addUniversalTerms(const Fit &fit, const Variogram &whole, std::vector<DriftEffect> &effects,
                       const Feedback &feedback) {
  const Problem &problem = *fit.problem;
  const Network::Options &network = problem.network().options();
  // Each block has a slope for a covariate, and their variances add up.
  std::map<Index, Structure> byCovariate;
  for (const Structure &part : whole.shrunkSlopes().structures)
    if (const auto [found, isNew] = byCovariate.try_emplace(part.slope.covariate, part); !isNew)
      found->second.sill += part.sill * std::pow(found->second.slope.unit / part.slope.unit, 2);
  Variogram shrunk;
  for (const auto &[covariate, part] : byCovariate)
    if (part.sill > 0) shrunk.structures.push_back(part);
  const Matrix drift = sideBySide(network.drift, slopeFactors(shrunk, network.covariates));
  const Index free = std::ssize(fit.model->drift);
  Vector precisions = Vector::Zero(drift.cols());
  // Where the rest of the variogram reads a covariate, it may have taken over its slope, which the prior then
  // misses.
  const Variogram rest = whole.withoutShrunkSlopes();
  for (Index k = free; const Structure &part : shrunk.structures)
    precisions[k++] = rest.reads(part.slope.covariate) ? 0 : 1 / part.sill;

  const Indices sound = problem.errors.soundStations(problem.residuals.rows());
  const Likelihood likelihood(selectRows(problem.network().stations(), sound), Matrix(),
                              selectRows(network.covariates, sound), 1500);
  const Matrix columns = likelihood.gather(selectRows(sideBySide(drift, problem.residuals), sound));
  const Vector errors =
      problem.errors.stations.size() > 0 ? Vector(selectRows(problem.traceErrors(), sound)) : Vector();
  Likelihood::Whitened whitened = likelihood.whiten(rest, errors, columns, feedback);
  if (whitened.contrasts.size() == 0) whitened = likelihood.whiten({.nugget = 1}, columns, feedback);
  const WhitenedSlopes fitted(whitened, precisions);
  for (Index k = 0; k < free; ++k) {
    const Term &term = fit.model->drift[k];
    effects.push_back(
        coefficientCurve(term, problem.times(), fitted.slopes.row(k), fitted.inverse(k, k) * fitted.noise));
    effects.back().isOfCoordinates = term.inputs[0] < kFirstCovariate;
  }
  for (Index k = free; const Structure &part : shrunk.structures) {
    const Term term{.name = problem.observations.fixedNames[part.slope.covariate],
                    .high = {part.slope.unit, 0}};
    effects.push_back(
        coefficientCurve(term, problem.times(), fitted.slopes.row(k), fitted.inverse(k, k) * fitted.noise));
    ++k;
  }
}

}  // namespace

std::vector<DriftEffect> driftEffects(const Fit &fit, const Feedback &feedback) {
  if (!fit.model || (!fit.model->drift.empty() && !fit.problem))
    throw InputError("The drift's effects need a fit that fitModel() returned.");
  const Model &model = *fit.model;
  std::vector<DriftEffect> effects;
  Variogram whole;
  for (const Variogram &part : fit.variograms) whole = whole + part;
  if (fit.problem && (!model.drift.empty() || !whole.shrunkSlopes().structures.empty()))
    addUniversalTerms(fit, whole, effects, feedback);

  const Gam &surface = model.surface;
  for (Index first = 1; const Term &term : surface.terms) {
    const Matrix coefficients = surface.coefficients.middleRows(first, term.width());
    const Matrix inverse = surface.inverse.block(first, first, term.width(), term.width());
    if (term.kind == Term::Kind::Tensor)
      effects.push_back(surfaceEffect(term, coefficients));
    else if (term.kind == Term::Kind::Smooth)
      effects.push_back(smoothEffect(term, coefficients, inverse * surface.noise.mean()));
    else
      effects.push_back(coefficientCurve(term, model.times, coefficients.row(0), inverse(0) * surface.noise));
    effects.back().isOfCoordinates = term.inputs[0] < kFirstCovariate;
    first += term.width();
  }

  const VaryingDrift &varying = model.varying;
  const Index size = width(varying.terms);
  for (Index first = 0; const Term &term : varying.terms) {
    const Matrix coefficients = varying.coefficients.middleRows(first, term.width());
    const Matrix typical = Vector(varying.covariances.rowwise().mean()).reshaped(size, size);
    effects.push_back(
        term.kind == Term::Kind::Smooth
            ? smoothEffect(term, coefficients, typical.block(first, first, term.width(), term.width()))
            : coefficientCurve(term, model.times, coefficients.row(0),
                               varying.covariances.row(first * size + first)));
    first += term.width();
  }
  return effects;
}

}  // namespace curvekrige

#include "curvekrige/fitting/candidate.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/stability.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {
namespace {

constexpr Index kMostKnots = 6;  // one for every two months of a year; each is a system to solve

// Straight pieces that sum to 1 at every time, a row per knot. The knots are evenly spaced among the slices.
Matrix hatWeights(Index knots, Index times) {
  return interpolate(Matrix::Identity(knots, knots), Vector::LinSpaced(knots, 0, 1),
                     Vector::LinSpaced(times, 0, 1));
}

}  // namespace

Representation::Representation(const Problem &problem, Smoother givenSmoother)
    : smoother(std::move(givenSmoother)) {
  const Matrix coefficients = smoother.apply(problem.residuals).coefficients;
  anomalies = std::make_shared<Matrix>(centred(coefficients));
  mean = coefficients.row(0) - anomalies->row(0);
}

Candidate CandidateBuilder::start(Method method) const {
  Candidate candidate{.method = method, .curves = mCurves};
  const auto ifAny = [&](bool CovariateUse::*role, const char *words) {
    return std::ranges::any_of(mOptions.covariates, role) ? words : "";
  };
  if (!mProblem.fitter) {
    candidate.label = "the given variogram";
    return candidate;
  }
  constexpr std::array fits{"REML", "REML", "WLS", "OLS"};
  candidate.label =
      concat(mOptions.family ? familyName(*mOptions.family) : "exponential or matern",
             mOptions.family == Family::Matern && mOptions.kappa ? concat(" ", *mOptions.kappa) : "",
             mOptions.nested ? ", nested" : "", mOptions.anisotropy ? ", anisotropic" : "",
             ifAny(&CovariateUse::inDistance, ", covariates in the distance"),
             ifAny(&CovariateUse::curved, ", curved effects"),
             ifAny(&CovariateUse::sloped, ", varying slopes"), ", ", fits[static_cast<size_t>(mOptions.fit)]);
  return candidate;
}

Matrix CandidateBuilder::slicesOf(const Matrix &coefficients, Index most) const {
  return basis().evaluate(coefficients,
                          selectRows(mProblem.times(), sampleIndices(mProblem.times().size(), most)));
}

double CandidateBuilder::errorShare(const Matrix &coordinates) const {
  return mProblem.errorShare(coordinates, basis(), *mCurves->anomalies);
}

Variogram CandidateBuilder::fitTo(const Matrix &coefficients, const VariogramOptions &options) const {
  Matrix coordinates = basis().toOrthonormal(coefficients);
  const double share = &coefficients == mCurves->anomalies.get() ? 1 : errorShare(coordinates);
  if (const double total = coordinates.squaredNorm();
      mProblem.budget().isLongRecord(coordinates.cols(), coordinates.size()) &&
      basis().kind() == Basis::Kind::Linear) {
    coordinates =
        selectColumns(coordinates, sampleIndices(coordinates.cols(), mProblem.budget().variogramCoordinates));
    if (const double kept = coordinates.squaredNorm(); kept > 0) coordinates *= std::sqrt(total / kept);
  }
  return mProblem.fitter.value()
      .fit({slicesOf(coefficients, mProblem.budget().variogramSlices), coordinates, {}, share}, options,
           mFeedback)
      .variogram;
}

Block CandidateBuilder::blockOf(const Variogram &variogram, std::shared_ptr<const Matrix> data,
                                Matrix loadings) const {
  const Vector &times = mProblem.times();
  const bool nuggetWasFitted = mProblem.fitter && !mOptions.nugget &&
                               (mOptions.fit == FitMethod::Auto || mOptions.fit == FitMethod::Reml);
  const bool isWhole = data == mCurves->anomalies || mProblem.errors.stations.size() == 0;
  const Vector errors = mProblem.traceErrors(
      isWhole ? 1 : errorShare(loadings.size() > 0 ? *data : basis().toOrthonormal(*data)));
  const Variogram stable =
      nuggetWasFitted ? variogram : stabilised(variogram, mProblem, *data, mFeedback, errors);
  Block block{.process = Process::of(stable, errors),
              .basis = mCurves->smoother.basis,
              .data = std::move(data),
              .loadings = std::move(loadings),
              .weight = Vector::Ones(times.size())};
  Matrix rest = residualsOf(selectRows(*block.data, mProblem.validationStations()),
                            selectRows(mProblem.network().options().drift, mProblem.validationStations()));
  rest = mProblem.scoreWeights.cwiseSqrt().asDiagonal() * rest;
  if (block.loadings.size() > 0) rest = product(rest, block.loadings);
  block.profile = basis().evaluate(rest, times).colwise().squaredNorm();
  if (const double total = (block.profile * quadratureWeights(times)).value(); total > 0)
    block.profile /= total;
  return block;
}

Candidate CandidateBuilder::trace() const {
  const std::vector<Variogram> &given = mProblem.options.given;
  if (given.size() > 1)
    throw InputError(concat("METHOD=trace takes one model, and VARIOGRAM has ", given.size(),
                            ". Give one, or use METHOD=scores."));
  Candidate candidate = start(Method::Trace);
  candidate.blocks = {
      blockOf(given.empty() ? fitTo(*mCurves->anomalies, mOptions) : given[0], mCurves->anomalies)};
  candidate.blocks[0].offset = mCurves->mean;
  candidate.variograms = candidate.blocks[0].process.model.entries;
  return candidate;
}

Candidate CandidateBuilder::flat() const {
  const Matrix &drift = mProblem.network().options().drift;
  const Matrix coordinates = basis().toOrthonormal(*mCurves->anomalies);
  double nugget =
      residualsOf(coordinates, drift).squaredNorm() / static_cast<double>(drift.rows() - drift.cols() - 1);
  // The stations' errors are no part of it. A tenth is kept in case they are overstated.
  if (mProblem.errors.stations.size() > 0)
    nugget = std::max(nugget / 10,
                      nugget - selectRows(mProblem.traceErrors(), mProblem.validationStations()).mean());
  Candidate candidate{Method::Trace, "no spatial structure", mCurves, {{.nugget = nugget}}};
  candidate.blocks = {blockOf(candidate.variograms[0], mCurves->anomalies)};
  candidate.blocks[0].offset = mCurves->mean;
  return candidate;
}

// Each knot's variogram is that of the slices around it, scaled as if it held along the whole curve.
Candidate CandidateBuilder::pointwise() const {
  const std::vector<Variogram> &given = mProblem.options.given;
  const Vector &times = mProblem.times(), spans = quadratureWeights(times);
  const Index knots = given.empty()
                          ? std::min(times.size(), std::clamp<Index>(times.size() / 2, 2, kMostKnots))
                          : std::ssize(given);
  if (knots > times.size())
    throw InputError(
        concat("VARIOGRAM has ", knots, " models for only ", times.size(), " slices. Give fewer."));
  const Matrix hats = hatWeights(knots, times.size());
  Candidate candidate = start(Method::Pointwise);
  for (Index knot = 0; knot < knots; ++knot) {
    const Vector weight = hats.row(knot);
    const double share = weight.dot(spans) / spans.sum();
    Variogram variogram = given.empty() ? Variogram() : given[knot];
    if (given.empty()) {
      Indices near;
      for (Index t = 0; t < times.size(); ++t)
        if (weight[t] > 0) near.push_back(t);
      const auto some = [&](const Vector &all) -> Vector {
        return selectRows(selectRows(all, near),
                          sampleIndices(std::ssize(near), mProblem.budget().variogramSlices / 2));
      };
      const Matrix slices = basis().evaluate(*mCurves->anomalies, some(times));
      const Vector parts = some(weight.cwiseProduct(spans));
      const Matrix coordinates = slices * (parts * spans.sum() / parts.sum()).cwiseSqrt().asDiagonal();
      variogram =
          mProblem.fitter.value().fit({slices, coordinates, some(weight)}, mOptions, mFeedback).variogram;
    }
    Block &block = candidate.blocks.emplace_back(blockOf(variogram, mCurves->anomalies));
    block.offset = mCurves->mean;
    block.weight = weight;
    block.traceWeight = share;
    block.profile = block.profile.cwiseProduct(weight.transpose());
    if (const double total = (block.profile * spans).value(); total > 0) block.profile *= share / total;
    candidate.variograms.push_back(block.process.model.entries[0]);
  }
  return candidate;
}

}  // namespace curvekrige

#include "curvekrige/fitting/candidate.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/coordinates.h"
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

// At each time, the weighted sum of squares of what the drift leaves of a block at the validation stations.
Matrix squaresByTime(const Problem &problem, const Block &block) {
  constexpr Index kSlicesAtOnce = 64;
  const Indices &stations = problem.validationStations();
  const Matrix drift = selectRows(problem.network().options().drift, stations);
  const Vector roots = problem.scoreWeights.cwiseSqrt(), &times = problem.times();
  const auto restOf = [&](const ConstMatrixRef &columns) {
    Matrix rest = residualsOf(selectRows(columns, stations), drift);
    rest.array().colwise() *= roots.array();
    return rest;
  };
  const bool areSlices = block.basis->kind() == Basis::Kind::Linear && block.loadings.size() == 0 &&
                         block.basis->size() == times.size() && block.basis->options().nodes == times;
  const Matrix rest = areSlices ? Matrix() : restOf(*block.data);
  const Matrix loadings = block.loadings.size() > 0 ? block.basis->evaluate(block.loadings, times) : Matrix();
  Matrix squares(1, times.size());
  for (Index first = 0; first < times.size(); first += kSlicesAtOnce) {
    const Index count = std::min(kSlicesAtOnce, times.size() - first);
    const Matrix slices = areSlices             ? restOf(block.data->middleCols(first, count))
                          : loadings.size() > 0 ? product(rest, loadings.middleCols(first, count))
                                                : block.basis->evaluate(rest, times.segment(first, count));
    squares.middleCols(first, count) = slices.colwise().squaredNorm();
  }
  return squares;
}

// Its variogram may have gained a nugget.
Process stableProcess(const Variogram &variogram, const Problem &problem, const VariogramOptions &options,
                      const Matrix &data, const Vector &errors, Feedback &feedback) {
  const bool nuggetWasFitted =
      problem.fitter && !options.nugget && (options.fit == FitMethod::Auto || options.fit == FitMethod::Reml);
  return Process::of(nuggetWasFitted ? variogram : stabilised(variogram, problem, data, feedback, errors),
                     errors);
}

}  // namespace

Representation::Representation(const Problem &problem, Smoother givenSmoother)
    : smoother(std::move(givenSmoother)) {
  const bool isSmoothed = smoother.choice != BasisChoice::None;
  const Matrix smoothed = isSmoothed ? smoother.apply(problem.residuals).coefficients : Matrix(),
               &coefficients = isSmoothed ? smoothed : problem.residuals;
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
  const Matrix coordinates = coordinatesToFit(basis(), coefficients, mProblem.budget());
  const double share = &coefficients == mCurves->anomalies.get() ? 1 : errorShare(coordinates);
  return mProblem.fitter.value()
      .fit({slicesOf(coefficients, mProblem.budget().variogramSlices), coordinates, {}, share}, options,
           mFeedback)
      .variogram;
}

Block CandidateBuilder::blockOf(const Variogram &variogram, std::shared_ptr<const Matrix> data,
                                Matrix loadings) const {
  const Vector &times = mProblem.times();
  const bool isWhole = data == mCurves->anomalies || mProblem.errors.stations.size() == 0;
  const Vector errors = mProblem.traceErrors(
      isWhole
          ? 1
          : errorShare(loadings.size() > 0 ? *data : coordinatesToFit(basis(), *data, mProblem.budget())));
  Block block{.process = stableProcess(variogram, mProblem, mOptions, *data, errors, mFeedback),
              .basis = mCurves->smoother.basis,
              .data = std::move(data),
              .loadings = std::move(loadings),
              .weight = Vector::Ones(times.size())};
  block.profile = squaresByTime(mProblem, block);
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
  double nugget = 0;
  forRunsOfCoordinates(basis(), *mCurves->anomalies,
                       [&](Index, const Matrix &run) { nugget += residualsOf(run, drift).squaredNorm(); });
  nugget /= static_cast<double>(drift.rows() - drift.cols() - 1);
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
  Block whole;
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
    if (knot == 0)
      whole = blockOf(variogram, mCurves->anomalies);
    else
      whole.process =
          stableProcess(variogram, mProblem, mOptions, *whole.data, mProblem.traceErrors(), mFeedback);
    Block &block = candidate.blocks.emplace_back(whole);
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

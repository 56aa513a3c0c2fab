// The candidates that work on principal components.
#include "curvekrige/curves/coordinates.h"
#include "curvekrige/curves/fpca.h"
#include "curvekrige/fitting/candidate.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

Matrix scoresOn(const Matrix &axes, const Basis &basis, const Matrix &coefficients) {
  Matrix scores = Matrix::Zero(coefficients.rows(), axes.cols());
  forRunsOfCoordinates(basis, coefficients, [&](Index first, const Matrix &run) {
    multiply(run, axes.middleRows(first, run.cols()), scores, {.update = ProductOptions::Update::Add});
  });
  return scores;
}

// Orthonormal harmonics, a column each. A sample of the coordinates gives the leading patterns among the
// stations, and the whole record their courses. Empty if those patterns explain all of the sample.
Matrix axesFromSample(const Basis &basis, const Matrix &anomalies, const Matrix &drift, Index most,
                      double share, const Budget &budget) {
  const Matrix sample = residualsOf(coordinatesToFit(basis, anomalies, budget), drift);
  const Eigenpairs leading = principalAxes(sample, most, budget);
  const double total = sample.squaredNorm();
  if (leading.values.sum() >= (1 - 1e-6) * total) return {};
  Index count = leading.values.size();
  while (count > 1 && leading.values.head(count - 1).sum() >= share * total) --count;
  const Matrix patterns = product(sample, leading.vectors.leftCols(count)).colwise().normalized();
  return principalAxes(basis.toOrthonormal(innerProducts(patterns, anomalies)), count, budget).vectors;
}

Matrix withoutComponents(Matrix anomalies, const Matrix &scores, const Matrix &harmonics) {
  if (scores.cols() > 0) multiply(scores, harmonics, anomalies, {.update = ProductOptions::Update::Subtract});
  return anomalies;
}

}  // namespace

// The components are those of what the drift leaves, so that adding drift to the data does not change them.
CandidateBuilder::Split CandidateBuilder::split(std::optional<Index> count, Index most, double share) const {
  const Matrix &anomalies = *mCurves->anomalies, &drift = mProblem.network().options().drift;
  // The rest is kept, so an automatic candidate loses nothing by components that are not quite the principal
  // ones.
  if (mProblem.options.method == Method::Auto && !count && mProblem.covariables.empty() &&
      isSampled(mProblem) && samplesCoordinates(basis(), anomalies, mProblem.budget())) {
    if (const Matrix axes = axesFromSample(basis(), anomalies, drift, most, share, mProblem.budget());
        axes.size() > 0) {
      Split parts{.keepRest = true};
      parts.scores = scoresOn(axes, basis(), anomalies);
      parts.harmonics = basis().fromOrthonormal(axes.transpose());
      parts.rest = withoutComponents(anomalies, parts.scores, parts.harmonics);
      return parts;
    }
  }
  const Components components =
      principalComponents({mCurves->smoother.basis, residualsOf(anomalies, drift)},
                          {.count = count, .share = share, .most = most}, mProblem.budget());
  if (components.size() < mProblem.options.components)
    mFeedback.warn(
        concat("The curves vary in only ", components.size(), " ways, so that many COMPONENTS are used."));
  Split parts{.harmonics = components.harmonics.coefficients};
  parts.scores = drift.cols() == 0
                     ? components.scores
                     : scoresOn(components.harmonics.orthonormal().transpose(), basis(), anomalies);
  parts.rest = withoutComponents(anomalies, parts.scores, parts.harmonics);
  const Index given = std::ssize(mProblem.options.given);
  parts.keepRest = components.size() == 0 ||
                   (components.shares().sum() < 1 - 1e-10 &&
                    (!mProblem.options.components ||
                     (mProblem.covariables.empty() && given == *mProblem.options.components + 1)));
  return parts;
}

// One per component, then the rest's if it is kept. The last given model serves for all that follow it.
std::vector<Variogram> CandidateBuilder::variogramsOf(const Split &parts) const {
  const std::vector<Variogram> &given = mProblem.options.given;
  const std::optional<Index> &count = mProblem.options.components;
  if (count && given.size() > 1 && std::ssize(given) != *count && std::ssize(given) != *count + 1)
    throw InputError(
        concat("VARIOGRAM has ", given.size(), " models for ", *count, " COMPONENTS. Give one for each."));
  const double total =
      parts.scores.squaredNorm() +
      (mOptions.nugget > 0.0 ? coordinatesToFit(basis(), parts.rest, mProblem.budget()).squaredNorm() : 0);
  std::vector<Variogram> variograms;
  for (Index k = 0; k < parts.scores.cols() + (parts.keepRest ? 1 : 0); ++k) {
    if (!given.empty()) {
      variograms.push_back(given[std::min<Index>(k, std::ssize(given) - 1)]);
      continue;
    }
    const bool rest = k == parts.scores.cols();
    const Matrix coordinates =
        rest ? coordinatesToFit(basis(), parts.rest, mProblem.budget()) : parts.scores.col(k);
    VariogramOptions options = mOptions;
    if (options.nugget > 0.0 && total > 0)
      *options.nugget *= coordinates.squaredNorm() / total;  // shared out by variance
    variograms.push_back(
        rest ? fitTo(parts.rest, options)
             : mProblem.fitter.value()
                   .fit({coordinates, coordinates, {}, errorShare(coordinates)}, options, mFeedback)
                   .variogram);
  }
  return variograms;
}

void CandidateBuilder::addRest(Candidate &candidate, Split parts, const Variogram &variogram) const {
  const Matrix &drift = mProblem.network().options().drift;
  if (parts.keepRest) {
    candidate.blocks.push_back(blockOf(variogram, std::make_shared<Matrix>(std::move(parts.rest))));
    candidate.variograms.push_back(candidate.blocks.back().process.model.entries[0]);
  } else {
    const Matrix dropped = residualsOf(parts.rest, drift);
    candidate.truncated = *mCurves->anomalies - dropped;
    if (drift.cols() > 0) {  // the drift is kept whole, whatever the components leave out
      candidate.blocks.push_back(blockOf({.nugget = 1}, std::make_shared<Matrix>(parts.rest - dropped)));
      candidate.blocks.back().profile = Matrix();
    }
  }
  candidate.blocks[0].offset = mCurves->mean;
  candidate.components = parts.scores.cols();
}

Candidate CandidateBuilder::scores(Index mostComponents, double share) const {
  const Index given = std::ssize(mProblem.options.given);
  Split parts = split(mProblem.options.components || given < 2 ? mProblem.options.components : given - 1,
                      mostComponents, share);
  const std::vector<Variogram> variograms = variogramsOf(parts);
  Candidate candidate = start(Method::Scores);
  for (Index k = 0; k < parts.scores.cols(); ++k) {
    candidate.blocks.push_back(
        blockOf(variograms[k], std::make_shared<Matrix>(parts.scores.col(k)), parts.harmonics.row(k)));
    candidate.variograms.push_back(candidate.blocks.back().process.model.entries[0]);
  }
  addRest(candidate, std::move(parts), variograms.back());
  return candidate;
}

Candidate CandidateBuilder::lambda(Index mostComponents) const {
  const std::vector<Variogram> &given = mProblem.options.given;
  const std::optional<Index> &count = mProblem.options.components;
  const Split parts = split(count || given.size() < 2 ? count : std::ssize(given) - 1, mostComponents);
  Candidate candidate = start(Method::Lambda);
  candidate.variograms = given.size() == 1 ? given : variogramsOf(parts);
  candidate.components = parts.scores.cols();
  Variogram sum;
  for (const Variogram &variogram : candidate.variograms) sum = sum + variogram;
  candidate.blocks = {blockOf(sum, mCurves->anomalies)};
  candidate.blocks[0].offset = mCurves->mean;
  return candidate;
}

}  // namespace curvekrige

#include "curvekrige/fitting/slopes.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/messages.h"
#include "curvekrige/fitting/droppedterms.h"
#include "curvekrige/fitting/slopesonce.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/space.h"
#include "curvekrige/validation/errorquantiles.h"

namespace curvekrige {
namespace {

constexpr Index kStationsASpline = 8;  // a round choice
constexpr size_t kMostNamedSlopes = 4;

bool hasColumn(const Indices &columns, Index column) { return std::ranges::count(columns, column) > 0; }

bool mayShrink(const Problem &problem) {
  const FitOptions &options = problem.options;
  const bool hasSplines = options.smoothDrift || options.trend == Trend::Spline;
  return (options.given.empty() || options.fitsSlopesOnce) && !problem.allEqual &&
         problem.covariables.empty() && !(hasSplines && isFittedByLeastSquares(options.variogram));
}

// A covariate that varies in time counts by its mean.
Matrix trendAndVaryingMeans(const Problem &problem, const Points &stations) {
  Matrix drift = sideBySide(Matrix(stations.rows(), 0), pilotTrend(problem.options.trend, stations));
  for (const Matrix &values : problem.observations.covariates.varying)
    if (const Vector means = values.rowwise().mean(); !isConstant(means))
      drift = sideBySide(drift, centred(means).normalized());
  return drift;
}

// Once the terms are as many as the stations, any further one follows from them, so only half that many
// count.
Indices withoutRedundant(Indices columns, const SlopeData &data, const Observations &observations,
                         DroppedTerms &dropped) {
  const Indices sound = data.soundRows();
  Matrix axes = centred(selectRows(data.drift, sound)), none(0, axes.cols());
  orthonormalise(axes, none);
  std::erase_if(columns, [&](Index k) {
    const Matrix values = selectRows(data.covariates.col(k), sound);
    Matrix rest = centred(values);
    if (axes.cols() > 0) rest -= product(axes, innerProducts(axes, rest));
    if (dropped.addIfRedundant(observations.fixedNames[k], values, rest)) return true;
    if (2 * axes.cols() < std::ssize(sound)) axes = sideBySide(axes, rest.normalized());
    return false;
  });
  return columns;
}

void logShrunkSlopes(const Shrinkage &slopes, const Observations &observations, Feedback &feedback) {
  Indices columns;
  for (const Structure &part : slopes.shrunk.structures) columns.push_back(part.slope.covariate);
  if (columns.empty()) return;
  std::ranges::stable_sort(columns, std::greater(), [&](Index k) { return slopes.degrees[k]; });
  std::vector<std::string> names;
  for (const Index k : columns) names.push_back(concat('"', observations.fixedNames[k], '"'));
  feedback.info(concat("The slopes of ", listOf(names, kMostNamedSlopes),
                       " are shrunk towards zero, as far as the stations leave them in doubt. They count as ",
                       std::round(10 * slopes.degrees(columns).sum()) / 10, " free slopes."));
}

}  // namespace

Indices textbookSlopes(const Observations &observations, const std::vector<Variogram> &given) {
  Indices columns = allIndices(observations.ownCovariates());
  Variogram shrunk;
  for (const Variogram &variogram : given) shrunk = shrunk + variogram.shrunkSlopes();
  std::erase_if(columns, [&](Index k) { return hasColumn(observations.unusedFixed, k) || shrunk.reads(k); });
  return columns;
}

Shrinkage chooseSlopes(const Problem &problem, const Points &stations,
                       const std::vector<UsefulCovariate> &useful, Feedback &feedback) {
  const Observations &observations = problem.observations;
  const Matrix &covariates = observations.covariates.fixed;
  Shrinkage textbook{
      textbookSlopes(observations, problem.options.given), {}, Vector::Zero(covariates.cols())};
  textbook.degrees(textbook.free).setOnes();
  if (covariates.cols() == 0 || !mayShrink(problem)) return textbook;

  SlopeData data{
      stations,
      selectColumns(problem.residuals, sampleIndices(problem.residuals.cols(), problem.budget().driftSlices)),
      problem.errors.stations, trendAndVaryingMeans(problem, stations), covariates};
  DroppedTerms dropped;
  Indices own = withoutRedundant(textbook.free, data, observations, dropped), splined;
  // A straight line says nothing of a spline, so these keep theirs if the stations can bear them.
  if (problem.options.smoothDrift && kStationsASpline * std::ssize(own) <= stations.rows()) own.swap(splined);
  data.drift = sideBySide(data.drift, centred(selectColumns(covariates, splined)));

  std::vector<OfferedSlope> offered;
  for (const Index k : own) offered.push_back({k});
  for (Index k = observations.ownCovariates(); const Index group : observations.derivedGroups) {
    if (!hasColumn(observations.unusedFixed, k) &&
        !isConstant(selectRows(covariates.col(k), data.soundRows())))
      offered.push_back({k, 1 + group});
    ++k;
  }
  Indices likelyFree;
  if (!useful.empty() && useful[0].isStraight && hasColumn(own, useful[0].column))
    likelyFree.push_back(useful[0].column);
  Shrinkage slopes{.degrees = Vector::Zero(covariates.cols())};
  try {
    if (!offered.empty()) slopes = shrinkSlopes(data, offered, likelyFree, problem.budget(), feedback);
  } catch (const InputError &) {
    feedback.throwIfCancelled();
    return textbook;  // the fit proper says what is wrong
  }
  slopes.free.insert(slopes.free.end(), splined.begin(), splined.end());
  slopes.degrees(splined).setOnes();

  const std::vector<CovariateUse> uses = usesInVariogram(problem, slopes, useful);
  for (const Index k : own)
    if (slopes.degrees[k] == 0 && std::ranges::count(uses, k, &CovariateUse::column) == 0)
      dropped.add(observations.fixedNames[k], DroppedTerms::Reason::NoGain);
  dropped.warn(feedback);
  logShrunkSlopes(slopes, observations, feedback);
  return slopes;
}

std::vector<CovariateUse> usesInVariogram(const Problem &problem, const Shrinkage &slopes,
                                          const std::vector<UsefulCovariate> &useful) {
  const FitOptions &options = problem.options;
  if (!options.given.empty() || problem.allEqual || !problem.covariables.empty() ||
      options.variogram.family || isFittedByLeastSquares(options.variogram))
    return {};
  // The stations, more than its prior, must tell a covariate's slope, unless it is its square that helps.
  std::vector<UsefulCovariate> leading = useful;
  std::erase_if(leading, [&](const UsefulCovariate &one) {
    return one.isStraight && slopes.degrees[one.column] < 0.5;
  });
  for (const Index k : slopes.free)
    if (std::ranges::count(leading, k, &UsefulCovariate::column) == 0) leading.push_back({k, true});
  std::vector<CovariateUse> uses;
  for (const auto &[column, isStraight] : leading) {
    const auto values = problem.observations.covariates.fixed.col(column);
    if (std::ssize(uses) < kMostLeadingCovariates && !isConstant(values))
      uses.push_back({.column = column,
                      .mean = values.mean(),
                      .deviation = rootMeanSquare(centred(values)),
                      .isDoubtful = !isStraight});
  }
  return uses;
}

std::pair<std::vector<Variogram>, Indices> variogramsAndFreeSlopes(const Problem &problem,
                                                                   std::vector<Variogram> variograms) {
  const Variogram &shrunk = slopesShrunkOnce(problem.regression);
  const double spacing = typicalSpacing(problem.network().stations(), problem.budget());
  for (Variogram &variogram : variograms)
    variogram = variogram + shrunk.scaled(variogram.semivarianceAt(spacing));
  Indices free;
  for (const std::vector<Term> *terms : {&problem.baseModel().drift, &problem.baseModel().surface.terms})
    for (const Term &term : *terms)
      if (const Index k = term.inputs[0] - kFirstCovariate; k >= 0 && !shrunk.reads(k)) free.push_back(k);
  return {std::move(variograms), free};
}

}  // namespace curvekrige

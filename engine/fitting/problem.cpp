#include "curvekrige/fitting/problem.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/record.h"
#include "curvekrige/fitting/relevance.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/folds.h"
#include "curvekrige/validation/refilling.h"

namespace curvekrige {
namespace {

// A variance costs stations² a cell from all of them. At about this many, that passes a solve among 32.
constexpr Index kMostStationsForGlobal = 800, kDefaultNeighbours = 32;

Index chooseNeighbours(const Network::Options &network, const FitOptions &options, Feedback &feedback) {
  Index stations = 0;
  for (const Points &set : network.sets) stations += set.rows();
  if (options.neighbours || std::isfinite(options.radius) || stations <= kMostStationsForGlobal)
    return options.neighbours.value_or(0);
  const Index count = std::max(kDefaultNeighbours, 8 * (1 + network.drift.cols()));
  feedback.info(concat("With ", stations, " stations, predictions blend overlapping neighbourhoods of ",
                       count, ". NEIGHBOURS takes each place's nearest instead."));
  return count;
}

void checkProblem(const Observations &observations, const FitOptions &options) {
  const Sample &primary = observations.primary;
  observations.validate();
  if (primary.xy.rows() < 3)
    throw InputError(concat("Kriging needs at least 3 distinct stations, and there are ", primary.xy.rows(),
                            ". Add stations."));
  if (!(options.radius > 0)) throw InputError("RADIUS must be above 0. Leave it unset for no limit.");
  Basis::linear(primary.times);
}

bool hasMeasurementErrors(const ObservationErrors &errors) {
  return (errors.stations.array() > 0 && errors.stations.array().isFinite()).any();
}

Vector traceFillErrors(const Problem &problem) {
  if (!problem.errors.own) return {};
  return product(*problem.errors.own, quadratureWeights(problem.times()));
}

// For rows at the validation stations, the squared difference of each from its nearest, beyond the drift's.
Vector squaredSteps(const Problem &problem, const Matrix &rows) {
  const Matrix rest = residualsOf(rows, selectRows(problem.network().options().drift, problem.judges));
  Indices nearest;
  for (const Indices &one :
       nearestOthers(selectRows(problem.network().stations(), problem.judges), 1, Feedback()))
    nearest.push_back(one[0]);
  return (rest - selectRows(rest, nearest)).rowwise().squaredNorm();
}

Vector weightsInScores(const Problem &problem) {
  Vector weights = Vector::Ones(std::ssize(problem.judges));
  if (!hasMeasurementErrors(problem.errors)) return weights;
  const Vector steps = squaredSteps(problem, selectRows(problem.residuals, problem.judges));
  const double usual =
      quantile({steps.begin(), steps.end()}, 0.5) / static_cast<double>(problem.times().size());
  if (usual > 0) weights = usual / (usual + selectRows(problem.errors.stations, problem.judges).array());
  return weights;
}

// Those that the variogram may read: none where the user has said anything of the variogram's shape or its
// fit.
std::vector<CovariateUse> screenCovariates(Problem &problem, const Points &stations, Feedback &feedback) {
  const FitOptions &options = problem.options;
  Model &frame = problem.frame;
  if (!options.given.empty() || problem.allEqual || frame.covariates.fixed.cols() == 0) return {};
  const std::vector<Term> offered = frame.surface.isEmpty() ? frame.drift : frame.surface.terms;
  Vector strengths;
  if (!frame.drift.empty() && frame.varying.isEmpty()) {
    strengths = options.method == Method::Auto
                    ? dropWeakCovariates(stations, problem.residuals, frame, feedback)
                    : covariateStrengths(stations, frame.covariates.fixed, offered, problem.residuals,
                                         frame.errors, feedback);
  }
  const FitMethod fit = options.variogram.fit;
  if (!problem.covariables.empty() || options.variogram.family ||
      (fit != FitMethod::Auto && fit != FitMethod::Reml))
    return {};
  return covariateUses(frame.covariates.fixed, offered, strengths);
}

}  // namespace

Problem::Problem(Observations givenObservations, FitOptions givenOptions, Feedback &feedback)
    : observations(std::move(givenObservations)), options(std::move(givenOptions)) {
  const Sample &primary = observations.primary;
  checkProblem(observations, options);
  frame.space = observations.space;
  frame.times = primary.times;
  frame.transform = options.transform.fittedTo(primary.values, feedback);
  frame.covariates = observations.covariates;
  Network::Options layout{.sets = {frame.space.embed(primary.xy)},
                          .estimateMean = options.estimateMean,
                          .radius = options.radius};
  Phase filling(feedback, 0, 0.7);
  options.robust = options.robust && (options.given.empty() || options.wereFitted);
  frame.filtersNugget = options.given.empty() || options.wereFitted;
  PreparedRecord record = prepareRecord(primary, layout.sets[0], observations.covariates, frame.transform,
                                        options.robust, filling);
  residuals = std::move(record.values);
  filler = std::move(record.filler);
  frame.errors = errors = std::move(record.errors);
  frame.errors.own = frame.errors.shared = nullptr;

  const Vector spans = residuals.colwise().maxCoeff() - residuals.colwise().minCoeff();
  const Index level = (spans.array() <= 1e-12 * residuals.row(0).cwiseAbs().transpose().array()).count();
  allEqual = level == times().size();
  if (allEqual)
    feedback.warn("All the stations have the same curve, so the map is that curve everywhere.");
  else if (level > 0)
    feedback.info(concat(level, " of the slices are constant: every station has the same value there."));

  covariables = prepareCovariables(observations, layout.sets[0], options, feedback);
  for (const Covariable &covariable : covariables) layout.sets.push_back(covariable.stations);
  regression = Regression(observations, options, layout.sets[0], frame, feedback);
  covariateUses = screenCovariates(*this, layout.sets[0], feedback);
  layout.covariates = frame.covariates.fixed;
  layout.drift = design(frame.drift, sideBySide(layout.sets[0], frame.covariates.fixed));
  layout.neighbours = chooseNeighbours(layout, options, feedback);
  layout.blends = !options.neighbours && layout.neighbours > 0;
  const bool isLocal =
      std::isfinite(layout.radius) || (layout.neighbours > 0 && layout.neighbours < primary.xy.rows());
  if (isLocal && !covariateUses.empty() && !frame.drift.empty()) {
    regression.fitSlopesOnce(frame);
    layout.drift = Matrix();
  }
  if (layout.neighbours > 0 && layout.neighbours <= layout.drift.cols())
    throw InputError(concat("The drift has ", layout.drift.cols() + 1,
                            " terms, so NEIGHBOURS must be at least that. Raise it."));
  frame.network = std::make_shared<Network>(std::move(layout));
  if (allEqual && options.given.empty()) options.given.emplace_back();
  if (options.given.empty())
    fitter.emplace(network().stations(), network().options().drift,
                   StationErrors{traceErrors(), traceFillErrors(*this)}, network().options().covariates);

  const Indices sound = errors.soundStations(primary.xy.rows());
  for (const Index k :
       sampleIndices(std::ssize(sound), std::clamp<Index>(2000000 / times().size(), 200, 2000)))
    judges.push_back(sound[k]);
  scored = selectRows(errors.scorable(primary.values), judges);
  scoreWeights = weightsInScores(*this);
  leaveOneOut = makeFolds(network(), {});
  regression.fit(frame, residuals, options, judges, leaveOneOut, feedback);
  refits = refit(leaveOneOut[0], feedback);
  feedback.progress(1);
}

Matrix Problem::observedResiduals() const {
  Matrix result = observations.primary.values.array().isNaN().select(kNoData, residuals);
  for (const Cell &cell : errors.faultyValues) result(cell.station, cell.time) = kNoData;
  for (Index i = 0; i < result.rows(); ++i)
    if (errors.isFaulty(i)) result.row(i).setConstant(kNoData);
  return result;
}

Vector Problem::traceErrors(double share) const {
  const double factor = share * quadratureWeights(times()).sum();
  return errors.stations.array().isFinite().select(factor * errors.stations, kInfinity);
}

double Problem::errorShare(const Matrix &part, const Basis &basis, const Matrix &coefficients) const {
  if (!filler && !hasMeasurementErrors(errors)) return 1;
  const Vector weights = hasMeasurementErrors(errors) ? Vector(selectRows(errors.stations, judges))
                                                      : Vector::Ones(std::ssize(judges));
  const double total =
      weights.dot(squaredSteps(*this, basis.toOrthonormal(selectRows(coefficients, judges))));
  return total > 0 ? std::min(1.0, weights.dot(squaredSteps(*this, selectRows(part, judges))) / total) : 1;
}

Refits Problem::refit(const Indices &labels, const Feedback &feedback) const {
  Refits result = regression.refit(frame, labels, feedback);
  if (filler) result.gaps = refillingCorrections(*filler, network(), errors.stations, labels, feedback);
  return result;
}

}  // namespace curvekrige

#include "curvekrige/fitting/problem.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/coordinates.h"
#include "curvekrige/fitting/driftfit.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

bool hasMeasurementErrors(const ObservationErrors &errors) {
  return (errors.stations.array() > 0 && errors.stations.array().isFinite()).any();
}

// For rows at the validation stations, the squared difference of each from its nearest, beyond the drift's.
Vector squaredSteps(const Problem &problem, const Matrix &rows) {
  const Matrix rest =
      residualsOf(rows, selectRows(problem.network().options().drift, problem.validationStations()));
  Indices nearest;
  for (const Indices &one :
       nearestOthers(selectRows(problem.network().stations(), problem.validationStations()), 1, Feedback()))
    nearest.push_back(one[0]);
  return (rest - selectRows(rest, nearest)).rowwise().squaredNorm();
}

Problem prepared(FitTask task, Feedback &feedback) {
  Phase screening(feedback, 0, 0.15), filling(feedback, 0.15, 0.7), drifting(feedback, 0.7, 1);
  FilledData filled = fillData(task, screenData(task, screening), filling);
  return fitDrift(std::move(task), std::move(filled), drifting);
}

}  // namespace

Problem::Problem(Observations givenObservations, FitOptions givenOptions, Feedback &feedback)
    : Problem(prepared(taskAsGiven(std::move(givenObservations), std::move(givenOptions)), feedback)) {}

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
  const Vector weights = hasMeasurementErrors(errors)
                             ? Vector(selectRows(errors.stations, validationStations()))
                             : Vector::Ones(std::ssize(validationStations()));
  const double total = weights.dot(
      squaredSteps(*this, selectRows(coordinatesToFit(basis, coefficients, budget()), validationStations())));
  return total > 0
             ? std::min(1.0, weights.dot(squaredSteps(*this, selectRows(part, validationStations()))) / total)
             : 1;
}

Vector Problem::weightsInScores() const {
  const Indices &stations = validationStations();
  Vector weights = Vector::Ones(std::ssize(stations));
  if (!hasMeasurementErrors(errors)) return weights;
  const Indices some = sampledTimes(*this);
  const Vector steps = squaredSteps(*this, residuals(stations, some));
  const double usual = quantile({steps.begin(), steps.end()}, 0.5) / static_cast<double>(some.size());
  if (usual > 0) weights = usual / (usual + selectRows(errors.stations, stations).array());
  return weights;
}

Refits Problem::refit(const Indices &labels, const Feedback &feedback) const {
  return HeldOutPredictor::refitsOf(*this, labels, feedback);
}

}  // namespace curvekrige

#include "curvekrige/fitting/fill.h"

#include "curvekrige/filling/filler.h"
#include "curvekrige/filling/messages.h"
#include "curvekrige/kernels/gappy.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

Indices faultyStations(const ObservationErrors &errors) {
  Indices faulty;
  for (Index i = 0; i < errors.stations.size(); ++i)
    if (errors.isFaulty(i)) faulty.push_back(i);
  return faulty;
}

bool hasGapsToFill(const ScreenedRecord &record) {
  const Matrix &values = record.values;
  return tallyOf(values).count < (values.rows() - std::ssize(faultyStations(record.errors))) * values.cols();
}

// Means, components and variances by time are taken over all rows, so these must look like any other.
void standInForFaulty(const Matrix &covariates, CompleteRecord &record, const Feedback &feedback) {
  const Indices faulty = faultyStations(record.errors);
  if (faulty.empty()) return;
  const Points &stations = record.stations;
  const Indices sound = record.errors.soundStations(stations.rows());
  Matrix drift = 4 * covariates.cols() < std::ssize(sound) ? centred(covariates) : Matrix(stations.rows(), 0);
  const auto network = std::make_shared<Network>(Network::Options{.sets = {selectRows(stations, sound)},
                                                                  .drift = selectRows(drift, sound),
                                                                  .neighbours = 8 * (2 + drift.cols())});
  const Variogram variogram{0.05, {{.scale = network->diameter() / 3}}};
  const auto kriging = Kriging::create(network, Process::of(variogram), feedback);
  record.values(faulty, Eigen::all) =
      kriging
          ->predict(network->locate(selectRows(stations, faulty), selectRows(drift, faulty)),
                    kriging->prepare(selectRows(record.values, sound)), false, feedback)
          .values;
}

// An estimate's error is its own, and is carried to the scale as the step that it makes there.
void addEstimates(const Sample &sample, const Transform &transform, FillErrors &errors) {
  const Matrix &deviations = sample.estimateErrors;
  if (errors.own.size() == 0) errors.own = errors.shared = Matrix::Zero(deviations.rows(), deviations.cols());
  const Eigen::ArrayXXd steps =
      transform.forward(sample.values + deviations) - transform.forward(sample.values);
  errors.own.array() += (steps.isFinite() && errors.own.array() == 0).select(steps.square(), 0);
}

// Also says if only some of the slices are constant.
bool areAllEqual(const Matrix &values, Feedback &feedback) {
  const Vector spans = values.colwise().maxCoeff() - values.colwise().minCoeff();
  const Index level = (spans.array() <= 1e-12 * values.row(0).cwiseAbs().transpose().array()).count();
  if (level == values.cols())
    feedback.warn("All the stations have the same curve, so the map is that curve everywhere.");
  else if (level > 0)
    feedback.info(concat(level, " of the slices are constant: every station has the same value there."));
  return level == values.cols();
}

}  // namespace

FilledData fillData(const FitTask &task, ScreenedRecord screened, Feedback &feedback) {
  FilledData filled;
  filled.usefulCovariates = screened.usefulCovariates;
  filled.primary = fillRecord(task.observations.primary, std::move(screened), task.budget(), feedback);
  filled.allEqual = areAllEqual(filled.primary.values, feedback);
  FitOptions options = task.options;
  options.transform = filled.primary.transform;
  filled.covariables = prepareCovariables(task.observations, filled.primary.stations, options, feedback);
  filled.given = std::move(options.given);
  feedback.progress(1);
  return filled;
}

CompleteRecord fillRecord(const Sample &sample, ScreenedRecord screened, const Budget &budget,
                          Feedback &feedback) {
  CompleteRecord record;
  record.stations = screened.stations;
  record.transform = screened.transform;
  ObservationErrors &errors = record.errors = screened.errors;
  errors.alongCurve =
      faultyStations(errors).empty()
          ? TimeVariogram::of(sample.times, screened.values, budget)
          : TimeVariogram::of(sample.times,
                              selectRows(screened.values, errors.soundStations(record.stations.rows())),
                              budget);
  FillErrors filled;
  if (hasGapsToFill(screened)) {
    const ValueCounts counts(screened.values);
    record.filler = std::make_shared<GapFiller>(screened.stations, sample.times, std::move(screened.values),
                                                errors.stations, screened.covariates, screened.bounds,
                                                feedback, budget, &filled, &feedback);
    record.values = record.filler->filled();
    logFilling(counts, sample.times, sample.labels, filled.unsupported, describe(record.filler->form()),
               feedback);
  } else {
    record.values = std::move(screened.values);
  }
  if (sample.estimateErrors.size() > 0) addEstimates(sample, record.transform, filled);
  if (filled.own.size() > 0) {
    errors.own = std::make_shared<Matrix>(std::move(filled.own));
    errors.shared = std::make_shared<Matrix>(std::move(filled.shared));
    errors.unsupported = std::move(filled.unsupported);
  }
  standInForFaulty(screened.covariates, record, feedback);
  return record;
}

std::shared_ptr<const GapFiller> fillerFor(ScreenedRecord record, const Vector &times, const Budget &budget,
                                           const Feedback &feedback) {
  if (!hasGapsToFill(record)) return nullptr;
  return std::make_shared<GapFiller>(record.stations, times, std::move(record.values), record.errors.stations,
                                     record.covariates, record.bounds, feedback, budget);
}

}  // namespace curvekrige

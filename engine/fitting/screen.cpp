#include "curvekrige/fitting/screen.h"

#include "curvekrige/filling/messages.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/grosserrors.h"

namespace curvekrige {
namespace {

constexpr size_t kMostNamed = 30;

Matrix levelCovariates(const Covariates &covariates, Index stations) {
  Matrix all = sideBySide(Matrix(stations, 0), covariates.fixed);
  for (const Matrix &values : covariates.varying) all = sideBySide(all, values.rowwise().mean());
  return all;
}

void logGrossErrors(const Sample &sample, const GrossErrors &found, Feedback &feedback) {
  const auto station = [&](Index i) {
    return sample.ids.empty() ? concat("number ", i + 1) : concat("'", sample.ids[i], "'");
  };
  const std::string of = sample.name.empty() ? "" : concat(" of \"", sample.name, "\"");
  std::vector<std::string> names;
  for (const Index i : found.stations) names.push_back(station(i));
  if (!names.empty())
    feedback.warn(
        concat(names.size(), " station(s)", of,
               " grossly contradict their neighbours, as a wrong unit or place would, and get no weight: ",
               listOf(names, kMostNamed),
               ". If they are right, add a covariate that explains them, or set ROBUST=off."));
  names.clear();
  for (const auto &[i, t] : found.values)
    names.push_back(
        concat(sample.values(i, t), " at ", station(i), ", ", timeLabel(sample.times, sample.labels, t)));
  if (!names.empty())
    feedback.warn(concat(names.size(), " value(s)", of,
                         " grossly contradict their neighbours, and count as gaps: ",
                         listOf(names, kMostNamed, "; "), ". If they are right, set ROBUST=off."));
}

void blankFaults(const ObservationErrors &errors, Matrix &values) {
  for (const Cell &cell : errors.faultyValues) values(cell.station, cell.time) = kNoData;
  for (Index i = 0; i < values.rows(); ++i)
    if (errors.isFaulty(i)) values.row(i).setConstant(kNoData);
}

}  // namespace

Vector errorVariances(const Sample &sample, const Transform &transform) {
  Vector variances = sample.errors.cwiseAbs2();
  for (Index i = 0; i < variances.size() && transform.kind != Transform::Kind::None; ++i) {
    if (variances[i] == 0) continue;
    const auto missing = sample.values.row(i).array().isNaN();
    const double mean =
        missing.select(0, sample.values.row(i)).sum() / std::max<Index>(1, (!missing).count());
    variances[i] = transform.kind == Transform::Kind::Log
                       ? std::log1p(variances[i] / std::pow(mean + transform.shift, 2))
                       : variances[i] / (4 * mean + sample.errors[i]);
  }
  return variances;
}

ScreenedRecord screenData(const FitTask &task, Feedback &feedback) {
  const Sample &primary = task.observations.primary;
  const Transform transform = task.options.transform.fittedTo(primary.values, feedback);
  return screenRecord(primary, task.observations.space.embed(primary.xy), task.observations.covariates,
                      transform, task.kind.traits, task.options, feedback);
}

ScreenedRecord screenRecord(const Sample &sample, Points stations, const Covariates &covariates,
                            const Transform &transform, const DataTraits &traits, const FitOptions &options,
                            Feedback &feedback) {
  requireValuesAtEachStation(sample.values);
  const Index count = stations.rows();
  ScreenedRecord record;
  record.stations = std::move(stations);
  record.covariates = levelCovariates(covariates, count);
  record.transform = transform;
  record.values = transform.forward(sample.values);
  ObservationErrors &errors = record.errors;
  if ((sample.errors.array() > 0).any()) errors.stations = errorVariances(sample, transform);

  // Faults are faults of the values as given, whichever transform the model works on.
  const GrossErrors found = options.robust
                                ? findGrossErrors(record.stations, sample.values, record.covariates,
                                                  sample.errors.cwiseAbs2(), traits, feedback)
                                : GrossErrors();
  logGrossErrors(sample, found, feedback);
  if (!found.stations.empty() && errors.stations.size() == 0) errors.stations = Vector::Zero(count);
  for (const Index i : found.stations) errors.stations[i] = kInfinity;
  errors.faultyValues = found.values;
  blankFaults(errors, record.values);
  if (record.values.hasNaN()) record.bounds = boundsOf(record.values, *options.budget);
  feedback.progress(1);
  return record;
}

ScreenedRecord screenedBy(const Model &model, Matrix values, const Budget &budget) {
  ScreenedRecord record;
  record.stations = model.network->stations();
  record.covariates = levelCovariates(model.covariates, values.rows());
  record.transform = model.transform;
  record.values = std::move(values);
  record.errors = {model.errors.stations, model.errors.faultyValues};
  blankFaults(record.errors, record.values);
  if (record.values.hasNaN()) record.bounds = boundsOf(record.values, budget);
  return record;
}

}  // namespace curvekrige

#include "curvekrige/fitting/screen.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/messages.h"
#include "curvekrige/fitting/scalechoice.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/grosserrors.h"
#include "curvekrige/robust/separatewaters.h"

namespace curvekrige {
namespace {

constexpr size_t kMostNamed = 30;

// Those of the fixed covariates, and the mean of each that varies.
Matrix levelCovariates(const Covariates &covariates, const Indices &fixed, Index stations) {
  Matrix all = sideBySide(Matrix(stations, 0), selectColumns(covariates.fixed, fixed));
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
  const auto listed = [&](const std::vector<Cell> &cells) {
    names.clear();
    for (const auto &[i, t] : cells)
      names.push_back(
          concat(sample.values(i, t), " at ", station(i), ", ", timeLabel(sample.times, sample.labels, t)));
    return listOf(names, kMostNamed, "; ");
  };
  if (!found.values.empty())
    feedback.warn(concat(found.values.size(), " value(s)", of,
                         " grossly contradict their neighbours, and count as gaps: ", listed(found.values),
                         ". If they are right, set ROBUST=off."));
  if (!found.unusual.empty())
    feedback.warn(concat(
        found.unusual.size(), " value(s)", of,
        " are unusual for their place, but other stations show them to be possible, so they are kept: ",
        listed(found.unusual), ". Check them."));
}

void blankFaults(const ObservationErrors &errors, Matrix &values) {
  for (const Cell &cell : errors.faultyValues) values(cell.station, cell.time) = kNoData;
  for (Index i = 0; i < values.rows(); ++i)
    if (errors.isFaulty(i)) values.row(i).setConstant(kNoData);
}

// Its values are still in the data's units. Without `cleared`, all are trusted.
ScreenedRecord withoutFaults(const Sample &sample, Points stations, Matrix covariates,
                             const DataTraits &traits, const GrossErrors *cleared, const Waters *waters,
                             Feedback &feedback) {
  requireValuesAtEachStation(sample.values);
  const Index count = stations.rows();
  ScreenedRecord record;
  record.stations = std::move(stations);
  record.covariates = std::move(covariates);
  GrossErrors found;
  if (cleared)
    found = findGrossErrors(record.stations, sample.values, record.covariates, sample.errors.cwiseAbs2(),
                            traits, feedback);
  record.values = sample.values;
  if (!cleared) return record;
  found.remove(*cleared);
  if (waters) clearSeparateWaters(*waters, sample.xy, found);
  logGrossErrors(sample, found, feedback);
  ObservationErrors &errors = record.errors;
  if (!found.stations.empty()) errors.stations = Vector::Zero(count);
  for (const Index i : found.stations) errors.stations[i] = kInfinity;
  errors.faultyValues = found.values;
  blankFaults(errors, record.values);
  return record;
}

void putOnScale(ScreenedRecord &record, const Sample &sample, const Transform &transform,
                const Budget &budget) {
  record.transform = transform;
  if (transform.kind != Transform::Kind::None) record.values = transform.forward(record.values);
  if (Vector &variances = record.errors.stations; (sample.errors.array() > 0).any()) {
    const Vector own = errorVariances(sample, transform);
    variances = variances.size() > 0 ? Vector(variances.array().isInf().select(variances, own)) : own;
  }
  if (record.values.hasNaN()) record.bounds = boundsOf(record.values, budget);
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
  const FitOptions &options = task.options;
  const Covariates &covariates = task.observations.covariates;
  const Index fixed = task.observations.ownCovariates(), stations = primary.xy.rows();
  ScreenedRecord record =
      withoutFaults(primary, task.observations.space.embed(primary.xy),
                    levelCovariates(covariates, allIndices(fixed), stations), task.kind.traits,
                    options.robust ? &task.cleared : nullptr, task.observations.space.waters.get(), feedback);
  feedback.progress(0.6);
  const std::vector<Transform> transforms = openTransforms(task, record.values, feedback);
  std::optional<PilotChoice> choice;
  if (transforms.size() > 1 || (fixed > 0 && options.given.empty()))
    choice = runPilot(record.values, primary.errors, record.stations, task.observations.space,
                      record.covariates, covariates.varying, transforms, options, feedback);
  if (choice) {
    std::erase_if(choice->covariates, [=](const UsefulCovariate &one) { return one.column >= fixed; });
    record.usefulCovariates = choice->covariates;
  }
  if (fixed > kMostLeadingCovariates) {
    Indices leading;
    for (const UsefulCovariate &one : record.usefulCovariates)
      if (std::ssize(leading) < kMostLeadingCovariates) leading.push_back(one.column);
    record.covariates = levelCovariates(covariates, leading, stations);
  }
  putOnScale(record, primary, choice ? choice->transform : transforms[0], task.budget());
  logScale(record.transform, task.kind.traits, options, feedback);
  feedback.progress(1);
  return record;
}

ScreenedRecord screenRecord(const Sample &sample, Points stations, const Transform &transform,
                            const FitOptions &options, Feedback &feedback) {
  const GrossErrors none;
  ScreenedRecord record = withoutFaults(sample, std::move(stations), Matrix(sample.xy.rows(), 0),
                                        traitsOf(sample.values, *options.budget),
                                        options.robust ? &none : nullptr, nullptr, feedback);
  putOnScale(record, sample, transform, *options.budget);
  return record;
}

ScreenedRecord screenedBy(const Model &model, Matrix values, const Budget &budget) {
  ScreenedRecord record;
  record.stations = model.network->stations();
  Indices leading = allIndices(model.covariates.fixed.cols() - model.derivedCovariates);
  if (std::ssize(leading) > kMostLeadingCovariates)
    std::erase_if(leading, [&](Index k) { return !model.leansOn(k); });
  leading.resize(std::min(std::ssize(leading), kMostLeadingCovariates));
  record.covariates = levelCovariates(model.covariates, leading, values.rows());
  record.transform = model.transform;
  record.values = std::move(values);
  record.errors = {model.errors.stations, model.errors.faultyValues};
  blankFaults(record.errors, record.values);
  if (record.values.hasNaN()) record.bounds = boundsOf(record.values, budget);
  return record;
}

}  // namespace curvekrige

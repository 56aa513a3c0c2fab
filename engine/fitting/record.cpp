#include "curvekrige/fitting/record.h"

#include "curvekrige/filling/filler.h"
#include "curvekrige/filling/messages.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/grosserrors.h"

namespace curvekrige {
namespace {

constexpr size_t kMostNamed = 30;

// The fixed covariates, and the mean of each that varies.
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

// Means, components and variances by time are taken over all rows, so these must look like any other.
void standInForFaulty(const Points &stations, const Matrix &covariates, const Indices &faulty,
                      PreparedRecord &record, const Feedback &feedback) {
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

std::shared_ptr<const GapFiller> fillerFor(const Points &stations, const Covariates &covariates,
                                           const Vector &times, Matrix values,
                                           const ObservationErrors &errors, const Feedback &feedback,
                                           FillErrors *fillErrors) {
  for (const Cell &cell : errors.faultyValues) values(cell.station, cell.time) = kNoData;
  Index faulty = 0;
  for (Index i = 0; i < values.rows(); ++i) {
    if (!errors.isFaulty(i)) continue;
    values.row(i).setConstant(kNoData);
    ++faulty;
  }
  if (values.array().isNaN().count() == faulty * values.cols()) return nullptr;
  return std::make_shared<GapFiller>(stations, times, values, errors.stations,
                                     levelCovariates(covariates, stations.rows()), feedback, fillErrors);
}

PreparedRecord prepareRecord(const Sample &sample, const Points &stations, const Covariates &covariates,
                             const Transform &transform, bool robust, Feedback &feedback) {
  requireValuesAtEachStation(sample.values);
  PreparedRecord record{transform.forward(sample.values)};
  ObservationErrors &errors = record.errors;
  if ((sample.errors.array() > 0).any()) errors.stations = errorVariances(sample, transform);

  // Faults are faults of the values as given, whichever transform the model works on.
  const GrossErrors found =
      robust ? findGrossErrors(stations, sample.values, levelCovariates(covariates, stations.rows()),
                               sample.errors.cwiseAbs2(), feedback)
             : GrossErrors();
  logGrossErrors(sample, found, feedback);
  if (!found.stations.empty() && errors.stations.size() == 0) errors.stations = Vector::Zero(stations.rows());
  for (const Index i : found.stations) errors.stations[i] = kInfinity;
  errors.faultyValues = found.values;
  for (const Cell &cell : found.values) record.values(cell.station, cell.time) = kNoData;
  feedback.progress(0.2);

  const Matrix sound = selectRows(record.values, errors.soundStations(stations.rows()));
  errors.alongCurve = TimeVariogram::of(sample.times, sound);
  FillErrors filled;
  record.filler = fillerFor(stations, covariates, sample.times, record.values, errors, feedback, &filled);
  if (record.filler) {
    record.values = record.filler->filled();
    logFilling(sound, sample.times, sample.labels, filled.unsupported, feedback);
    errors.own = std::make_shared<Matrix>(std::move(filled.own));
    errors.shared = std::make_shared<Matrix>(std::move(filled.shared));
    errors.unsupported = std::move(filled.unsupported);
  }
  if (!found.stations.empty())
    standInForFaulty(stations, levelCovariates(covariates, stations.rows()), found.stations, record,
                     feedback);
  feedback.progress(1);
  return record;
}

}  // namespace curvekrige

#include "processing/prediction/model/update.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/update.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/input/data/messages.h"
#include "processing/input/readers/pipeline.h"
#include "processing/input/time/quantities.h"
#include "processing/input/time/times.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr Index kFewStations = 20;  // a round choice

// What the fit says of its choices is old news.
class WarningsOfData : public Phase {
public:
  using Phase::Phase;
  void info(const std::string &) override {}
};

enum class Likeness { Within, Beyond, Far };

Likeness likenessOf(const Matrix &fresh, const Matrix &record) {
  const double low = record.minCoeff<Eigen::PropagateNumbers>(),
               high = record.maxCoeff<Eigen::PropagateNumbers>(), span = high - low;
  const auto values = fresh.array();
  // Rain in the wrong unit is mostly within the record, and only its wettest values tell.
  if ((values < low - span || values > high + span).count() > 1) return Likeness::Far;
  return 5 * (values < low || values > high).count() > (!values.isNaN()).count() ? Likeness::Beyond
                                                                                 : Likeness::Within;
}

void checkLikeness(const CurveLayer &fresh, const CurveLayer &record, Feedback &feedback) {
  const TimeAxis &axis = record.slices.axis, &own = fresh.slices.axis;
  if (axis.isDated() != own.isDated() ||
      (!axis.unit.isEmpty() && input::unitFactor(own.unit, axis.unit) != 1)) {
    refuse(tr("OBSERVATIONS has times such as %1, and the model such as %2. Give times of that kind, or set "
              "TIMES.")
               .arg(fresh.slices.name(0), record.slices.name(0)));
  }
  const Variable &variable = record.variable;
  if (!variable.unit.isEmpty() && !fresh.variable.unit.isEmpty() && variable.unit != fresh.variable.unit)
    refuse(tr("OBSERVATIONS is in %1, and the model in %2. Convert it with SCALE and OFFSET.")
               .arg(fresh.variable.unit, variable.unit));
  const double low = record.values.minCoeff<Eigen::PropagateNumbers>(),
               high = record.values.maxCoeff<Eigen::PropagateNumbers>();
  const Likeness likeness = likenessOf(fresh.values, record.values);
  if (likeness == Likeness::Within) return;
  const bool isFar = likeness == Likeness::Far;
  logWarning(feedback,
             tr("OBSERVATIONS runs from %1 to %2, and the model has seen only %3 to %4. %5")
                 .arg(formatNumber(fresh.values.minCoeff<Eigen::PropagateNumbers>()),
                      formatNumber(fresh.values.maxCoeff<Eigen::PropagateNumbers>()), formatNumber(low),
                      formatNumber(high),
                      isFar ? tr("That looks like another unit: check VARIABLE, SCALE and OFFSET.")
                            : tr("Unless the season explains that, check VARIABLE, SCALE and OFFSET.")));
}

/// With the model's VARIABLE where the table has it, and with its SCALE and OFFSET, unless they are given.
CurveLayer readAsModel(const LayerModel &fitted, const NewObservations &given, Feedback &feedback) {
  const ValueReading &reading = fitted.reading;
  LayerInput table = given.table;
  if (table.settings.variable.isEmpty() && !reading.variable.isEmpty()) {
    table.settings.variable = reading.variable;
    table.settings.isVariableOptional = true;
  }
  CurveLayer fresh = input::loadValues(fitted.observed.sites, table,
                                       {.mergeTwins = false,
                                        .fewestStations = 1,
                                        .ownTimes = input::OwnTimes::Model,
                                        .isCircular = !fitted.model->direction.isEmpty()},
                                       feedback);
  if (table.settings.isVariableOptional && !fresh.variable.name.isEmpty() &&
      fresh.variable.name.compare(reading.variable, Qt::CaseInsensitive) != 0 &&
      fresh.variable.name != fitted.observed.variable.name)
    logWarning(feedback,
               tr("The model is of %1, but OBSERVATIONS has only %2, which is mapped in its place. If "
                  "they are the same variable, set VARIABLE to say so.")
                   .arg(input::excerpt(reading.variable), input::excerpt(fresh.variable.name)));
  if (given.statesConversion || (reading.scale == 1 && reading.offset == 0)) return fresh;
  const Matrix converted = reading.scale * fresh.values.array() + reading.offset;
  const QString conversion = tr("SCALE=%1 and OFFSET=%2").arg(reading.scale).arg(reading.offset);
  const Likeness asGiven = likenessOf(fresh.values, fitted.observed.values);
  if (asGiven == Likeness::Within && likenessOf(converted, fitted.observed.values) != Likeness::Within) {
    logWarning(feedback,
               tr("The model was read with %1, but OBSERVATIONS fits its record better without them, so "
                  "it is taken as it is. Set them to overrule that.")
                   .arg(conversion));
    return fresh;
  }
  const QString message = tr("OBSERVATIONS is converted as the model's record was, with %1.").arg(conversion);
  if (asGiven == Likeness::Within)
    logWarning(feedback, message + ' ' + tr("If it is converted already, set SCALE=1."));
  else
    logInfo(feedback, message);
  fresh.values = converted;
  fresh.variable.unit.clear();
  return fresh;
}

void warnOfFewStations(const CurveLayer &fresh, int stations, Feedback &feedback) {
  Index time = 0;
  const Index fewest = (!fresh.values.array().isNaN()).colwise().count().minCoeff(&time);
  if (fewest >= kFewStations || 2 * fewest >= stations) return;
  logWarning(feedback,
             tr("Only %1 of the model's %2 stations have a value at %3. If those are not typical, the "
                "map can be far outside its intervals.")
                 .arg(QString::number(fewest), QString::number(stations),
                      fresh.slices.name(static_cast<int>(time))));
}

/// Stations by the times of both, in order. Faulty values are gaps, and so are the negative codes in a record
/// that stops at zero.
CurveLayer joined(const LayerModel &fitted, const CurveLayer &fresh, const Indices &history) {
  const CurveLayer &record = fitted.observed;
  std::vector<double> times(fresh.slices.times.begin(), fresh.slices.times.end());
  for (const Index t : history) times.push_back(record.slices.times[t]);
  std::ranges::sort(times);
  const auto columnOf = [&](double time) { return std::ranges::lower_bound(times, time) - times.begin(); };
  CurveLayer layer{record.name,
                   record.sites,
                   {record.slices.axis, Vector::Map(times.data(), std::ssize(times))},
                   Matrix::Constant(record.sites.size(), std::ssize(times), kNoData),
                   record.variable};
  layer.slices.axis = axisFor(layer.slices);
  layer.slices.span = record.slices.span;
  if (!fresh.shared.empty()) layer.shared.resize(record.sites.size());
  for (const Index t : history) layer.values.col(columnOf(record.slices.times[t])) = record.values.col(t);
  const Model &model = *fitted.model;
  if (!model.rain.isEmpty() || model.transform.kind != Transform::Kind::None ||
      (model.hasFoundMinimum && model.transform.minimum >= 0))
    layer.values = (layer.values.array() < 0).select(kNoData, layer.values);
  for (const Cell &cell : model.errors.faultyValues)
    if (std::ranges::binary_search(history, cell.time))
      layer.values(cell.station, columnOf(record.slices.times[cell.time])) = kNoData;
  // The new stations are some of the model's, in its order.
  for (int i = 0, row = 0; i < fresh.sites.size(); ++i, ++row) {
    while (record.sites.ids[row] != fresh.sites.ids[i]) ++row;
    if (!fresh.shared.empty()) layer.shared[row] = fresh.shared[i];
    for (Index t = 0; t < fresh.values.cols(); ++t)
      layer.values(row, columnOf(fresh.slices.times[t])) = fresh.values(i, t);
  }
  return layer;
}

}  // namespace

Indices addObservations(LayerModel &fitted, const NewObservations &given, Feedback &feedback) {
  const std::shared_ptr<const Model> model = fitted.model;
  std::vector<DriftSource> sources = markedByUse(fitted);
  if (model->network->options().sets.size() > 1 ||
      std::ranges::count(sources, DriftSource::Kind::Curves, &DriftSource::kind) > 0)
    refuse(
        tr("This model draws on other measured variables, which OBSERVATIONS does not renew. Fit it again "
           "with the new values."));
  Phase reading(feedback, 0, 0.3);
  const CurveLayer fresh = readAsModel(fitted, given, reading);
  checkLikeness(fresh, fitted.observed, feedback);
  warnOfFewStations(fresh, fitted.observed.sites.size(), feedback);
  const Vector &newTimes = fresh.slices.times;
  const auto isNew = [&](double time) { return std::binary_search(newTimes.begin(), newTimes.end(), time); };
  Indices history = historyFor(*model, newTimes);
  // With its ends, the new model takes every slice that the old one does.
  for (const Index end : {Index{0}, model->times.size() - 1})
    if (!isNew(model->times[end]) && !std::ranges::binary_search(history, end))
      history.insert(std::ranges::lower_bound(history, end), end);
  CurveLayer layer = joined(fitted, fresh, history);
  const Vector &times = layer.slices.times;
  Indices added, old;
  for (Index t = 0; t < times.size(); ++t) (isNew(times[t]) ? added : old).push_back(t);

  Observations observations{model->space,
                            {fresh.name.toStdString(), layer.sites.xy, times, layer.values,
                             measurementErrors(*model, layer.values)},
                            {model->covariates.fixed}};
  for (const QString &id : layer.sites.ids) observations.primary.ids.push_back(id.toStdString());
  observations.primary.labels = layer.slices.labels();
  observations.primary.estimateErrors = layer.sharedErrors();
  for (DriftSource &source : sources) {
    const Index k = listCovariate(source, observations);
    if (!source.variesInTime()) {
      if (!source.isUsed) observations.covariates.fixed.col(k).setZero();
      continue;
    }
    Matrix &values =
        observations.covariates.varying.emplace_back(Matrix::Zero(layer.values.rows(), times.size()));
    if (!source.isUsed) continue;
    const RasterSampler &raster = source.raster.value();
    const Duration duration = source.match.duration;
    source.match = matchTimes(source.name, raster.bandCount(), raster.times(), fresh.slices, feedback);
    source.match.duration = duration;
    const Matrix sampled = DriftSampler({source}, layer.sites.crs, fresh.slices.times, feedback)
                               .at(layer.sites.xy, {}, false, feedback)
                               .varying[0];
    values(Eigen::all, added) = sampled;
    values(Eigen::all, old) = model->covariates.varying[k](Eigen::all, history);
    fillSeriesHoles(observations, k, feedback);
  }

  Indices kept;
  QStringList dropped;
  for (int i = 0; i < layer.sites.size(); ++i) {
    const bool isCovered = std::ranges::all_of(
        observations.covariates.varying, [&](const Matrix &values) { return values.row(i).allFinite(); });
    if (model->errors.isFaulty(i) || !isCovered)
      dropped << layer.sites.ids[i];
    else if (!layer.values.row(i).array().isNaN().all())
      kept.push_back(i);
  }
  if (!dropped.isEmpty()) {
    logWarning(feedback,
               tr("%1 station(s) that were faulty in the fit, or lack a covariate now, are left out: %2.")
                   .arg(QString::number(dropped.size()), input::firstNames(dropped)));
  }
  observations.primary = observations.primary.rows(kept);
  observations.covariates = observations.covariates.rows(kept);
  WarningsOfData fitting(feedback, 0.3, 1);
  FitOptions options = optionsForUpdate(*model, times);
  options.robust = given.robust;
  const auto renewed = std::make_shared<Model>(*fitModel(std::move(observations), options, fitting).model);
  // A part of the record shows no bound that the whole does not.
  renewed->transform.minimum = std::min(renewed->transform.minimum, model->transform.minimum);
  renewed->transform.maximum = std::max(renewed->transform.maximum, model->transform.maximum);
  fitted.saved = std::make_shared<LayerModel>(fitted);
  fitted.addedTimes = newTimes;
  fitted.model = renewed;
  fitted.observed = selectSites(layer, kept);
  fitted.drift = std::move(sources);
  logInfo(feedback, tr("The new values are kriged with the model's variogram. %1 of its own times help to "
                       "fill their gaps and to calibrate.")
                        .arg(history.size()));
  return old;
}

CurveLayer withSavedTimes(const LayerModel &fitted) {
  CurveLayer layer = fitted.observed;
  std::vector<double> times;
  std::ranges::set_union(fitted.saved->model->times, fitted.addedTimes, std::back_inserter(times));
  layer.slices.times = Vector::Map(times.data(), std::ssize(times));
  return layer;
}

}  // namespace curvekrige

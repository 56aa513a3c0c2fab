#include "processing/design/stations.h"

#include <QRegularExpression>

#include "curvekrige/fitting/problem.h"
#include "curvekrige/fitting/screen.h"
#include "curvekrige/fitting/slopes.h"
#include "curvekrige/fitting/straightlines.h"
#include "curvekrige/fitting/task.h"
#include "curvekrige/variogram/notation.h"
#include "processing/common/qtcompat.h"
#include "processing/input/data/messages.h"
#include "processing/input/readers/reader.h"
#include "processing/prediction/observations/driftsources.h"

namespace curvekrige {
namespace {

// A long table repeats each station on every row.
Sites withoutRepeats(const Sites &sites, Feedback &feedback) {
  std::map<std::pair<double, double>, Index> places;
  std::map<Index, std::vector<Attributes>> twins;
  Indices firsts;
  for (Index i = 0; i < sites.size(); ++i) {
    const auto [place, isNew] = places.try_emplace({sites.xy(i, 0), sites.xy(i, 1)}, std::ssize(firsts));
    isNew ? firsts.push_back(i) : twins[place->second].push_back(sites.attributes[i]);
  }
  if (twins.empty()) return sites;
  logInfo(feedback, tr("The %1 rows of INPUT lie at %2 places, and each place counts as one station.")
                        .arg(sites.size())
                        .arg(firsts.size()));
  Sites distinct = selectSites(sites, firsts);
  distinct.twins = std::move(twins);
  return distinct;
}

// Without curves, the times are the band numbers of a covariate that has several.
CurveLayer layerWithoutCurves(const DesignOptions &options, Feedback &feedback) {
  CurveLayer layer;
  layer.sites = options.stations ? withoutRepeats(readSites(*options.stations, {}, feedback), feedback)
                                 : Sites{.xy = Matrix(0, 2), .crs = options.crs};
  Index bands = 1;
  for (const DriftSource &source : options.observations.rasters)
    bands = std::max(bands, source.raster.value().bandCount());
  layer.slices.times = Vector::LinSpaced(bands, 1, static_cast<double>(bands));
  layer.values = Matrix::Zero(layer.sites.size(), bands);
  return layer;
}

// With a given variogram, curves are needed only to put ERROR_FIELD in its units.
CurveLayer layerForGivenModel(const DesignOptions &options, Feedback &feedback) {
  if (!options.stations || options.observations.errorField.isEmpty())
    return layerWithoutCurves(options, feedback);
  try {
    return readCurves(*options.stations, feedback, {.fewestStations = 1, .ownTimes = input::OwnTimes::Model});
  } catch (const InputError &error) {
    if (options.fit.transform.kind != Transform::Kind::None)
      refuse(tr("%1 Under a TRANSFORM, ERROR_FIELD needs the stations' values.")
                 .arg(QString::fromUtf8(error.what())));
    logInfo(
        feedback,
        tr("The stations have no curves, so VARIOGRAM and ERROR_FIELD are taken to be of a single slice."));
    return layerWithoutCurves(options, feedback);
  }
}

bool saysYes(const QVariant &value) {
  static const QRegularExpression no("^(|0+([.,]0*)?|n|no|f|false|na|nan|null)$",
                                     QRegularExpression::CaseInsensitiveOption);
  return !compat::isNull(value) && !no.match(value.toString().trimmed()).hasMatch();
}

}  // namespace

ExistingNetwork readExistingNetwork(const DesignOptions &options, Feedback &feedback) {
  if (!options.stations && !options.hasVariogram())
    refuse(tr("A design needs a spatial model. Give stations with curves in INPUT, or a VARIOGRAM."));
  Phase reading(feedback, 0, 0.05);
  CurveLayer layer;
  try {
    layer = options.hasVariogram() ? layerForGivenModel(options, reading)
                                   : readCurves(options.stations.value(), reading, kForModel);
  } catch (const InputError &error) {
    if (options.hasVariogram()) throw;
    refuse(tr("%1 With a VARIOGRAM, a design needs only the stations' places.")
               .arg(QString::fromUtf8(error.what())));
  }
  findWaters(options.observations.distance, layer, feedback);
  ExistingNetwork network{.drift = driftSources(options.observations, layer, feedback)};
  network.observations.primary.times = layer.slices.times;
  if (layer.sites.size() > 0)
    network.observations = readObservations(options.observations, layer, network.drift, feedback);
  network.sites = layer.sites;
  if (!options.hasVariogram()) network.curves = std::move(layer);
  return network;
}

Indices keptStations(const DesignOptions &options, const Sites &stations) {
  Indices kept;
  for (const QString &item : options.keep) {
    for (const QString &id :
         stations.ids.contains(item.trimmed()) ? QStringList{item} : item.split(',', Qt::SkipEmptyParts)) {
      if (!stations.ids.contains(id.trimmed())) {
        refuse(tr("KEEP names '%1', and no station has that id. The ids are: %2.")
                   .arg(input::excerpt(id.trimmed()), input::firstNames(stations.ids)));
      }
      for (int i = 0; i < stations.size(); ++i)
        if (stations.ids[i] == id.trimmed()) kept.push_back(i);
    }
  }
  if (options.keepField.isEmpty()) return kept;
  const int column = stations.fields.lookupField(options.keepField);
  if (column < 0) {
    refuse(tr("KEEP_FIELD '%1' is no field of the stations. They have: %2.")
               .arg(options.keepField, input::firstNames(stations.fields.names())));
  }
  for (Index i = 0; i < stations.size(); ++i)
    if (saysYes(stations.attributes[i].value(column))) kept.push_back(i);
  for (const auto &[site, twins] : stations.twins)
    if (std::ranges::any_of(twins, [&](const Attributes &twin) { return saysYes(twin.value(column)); }))
      kept.push_back(site);
  return kept;
}

DesignModel designModel(const FitOptions &options, const Observations &observations, Feedback &progress) {
  if (options.given.empty()) {
    const Fit fit = fitModel(taskAsGiven(observations, options), progress);
    compareWithStraightLines(fit, options, progress);
    const auto [variograms, free] = variogramsAndFreeSlopes(*fit.problem, fit.variograms);
    return {variograms, fit.problem->traceErrors(), fit.model->transform.kind, free, fit.model};
  }
  std::vector<Variogram> models = options.given;
  for (const Variogram &model : models) requireDirect(model);
  if (!options.given.empty() && options.components && options.method != Method::Trace) {
    if (models.size() > 1 && std::ssize(models) != *options.components &&
        std::ssize(models) != *options.components + 1)
      refuse(tr("VARIOGRAM has %1 models for %2 COMPONENTS. Give one for each.")
                 .arg(models.size())
                 .arg(*options.components));
    if (models.size() == 1) models[0] = models[0].scaled(static_cast<double>(*options.components));
  }
  const Sample &stations = observations.primary;
  const Indices free = textbookSlopes(observations, models);
  if (stations.errors.size() == 0) return {models, {}, options.transform.kind, free};
  return {models,
          quadratureWeights(stations.times).sum() *
              errorVariances(stations, options.transform.fittedTo(stations.values, progress)),
          options.transform.kind, free};
}

std::vector<Variogram> componentsOf(std::vector<Variogram> models, Method method, Feedback &feedback) {
  if (method == Method::Scores || models.size() == 1) return models;
  if (method == Method::Trace)
    logInfo(feedback,
            tr("The trace-variogram is the sum of the %1 models. METHOD=scores would krige each apart.")
                .arg(models.size()));
  Variogram sum;
  for (const Variogram &model : models) sum = sum + model;
  return {sum};
}

}  // namespace curvekrige

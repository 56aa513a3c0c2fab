#include "processing/design/stations.h"

#include <qgsrasterlayer.h>

#include <QRegularExpression>

#include "curvekrige/fitting/fit.h"
#include "curvekrige/variogram/notation.h"
#include "processing/input/messages.h"
#include "processing/input/reader.h"
#include "processing/input/settings.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/prediction/observations.h"

namespace curvekrige {
namespace {

// A long table repeats each station on every row.
Sites withoutRepeats(Run &run, const Sites &sites) {
  std::map<std::pair<double, double>, Index> places;
  std::map<Index, std::vector<QgsAttributes>> twins;
  Indices firsts;
  for (Index i = 0; i < sites.size(); ++i) {
    const auto [place, isNew] = places.try_emplace({sites.xy(i, 0), sites.xy(i, 1)}, std::ssize(firsts));
    isNew ? firsts.push_back(i) : twins[place->second].push_back(sites.attributes[i]);
  }
  if (twins.empty()) return sites;
  run.info(tr("The %1 rows of INPUT lie at %2 places, and each place counts as one station.")
               .arg(sites.size())
               .arg(firsts.size()));
  Sites distinct = selectSites(sites, firsts);
  distinct.twins = std::move(twins);
  return distinct;
}

// Without curves, the times are the band numbers of a covariate that has several.
CurveLayer layerWithoutCurves(Run &run) {
  CurveLayer layer;
  layer.sites = run.isSet("INPUT") ? withoutRepeats(run, readSites(run, "INPUT", {}))
                                   : Sites{.xy = Matrix(0, 2), .crs = input::readSettings(run, "INPUT").crs};
  int bands = 1;
  for (const QgsRasterLayer *raster : readDriftRasters(run)) bands = std::max(bands, raster->bandCount());
  layer.slices.times = Vector::LinSpaced(bands, 1, bands);
  layer.values = Matrix::Zero(layer.sites.size(), bands);
  return layer;
}

bool saysYes(const QVariant &value) {
  static const QRegularExpression no("^(|0+([.,]0*)?|n|no|f|false|na|nan|null)$",
                                     QRegularExpression::CaseInsensitiveOption);
  return !value.isNull() && !no.match(value.toString().trimmed()).hasMatch();
}

}  // namespace

StandingNetwork readStandingNetwork(Run &run) {
  if (!run.isSet("INPUT") && !run.isSet("VARIOGRAM"))
    refuse(tr("A design needs a spatial model. Give stations with curves in INPUT, or a VARIOGRAM."));
  Phase reading(run, 0, 0.05);
  CurveLayer layer;
  try {
    layer = run.isSet("VARIOGRAM") ? layerWithoutCurves(run) : readCurves(run, reading);
  } catch (const InputError &error) {
    if (run.isSet("VARIOGRAM")) throw;
    refuse(tr("%1 With a VARIOGRAM, a design needs only the stations' places.")
               .arg(QString::fromUtf8(error.what())));
  }
  StandingNetwork network{.drift = readDriftSources(run, layer.slices)};
  network.observations.primary.times = layer.slices.times;
  if (layer.sites.size() > 0) network.observations = readObservations(run, layer, network.drift);
  network.sites = std::move(layer.sites);
  return network;
}

Indices readKept(const Run &run, const Sites &stations) {
  Indices kept;
  for (const QString &item : run.fields("KEEP")) {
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
  if (!run.isSet("KEEP_FIELD")) return kept;
  const int column = stations.fields.lookupField(run.text("KEEP_FIELD"));
  if (column < 0) {
    refuse(tr("KEEP_FIELD '%1' is no field of the stations. They have: %2.")
               .arg(run.text("KEEP_FIELD"), input::firstNames(stations.fields.names())));
  }
  for (Index i = 0; i < stations.size(); ++i)
    if (saysYes(stations.attributes[i].value(column))) kept.push_back(i);
  for (const auto &[site, twins] : stations.twins)
    if (std::ranges::any_of(twins, [&](const QgsAttributes &twin) { return saysYes(twin.value(column)); }))
      kept.push_back(site);
  return kept;
}

std::vector<Variogram> readComponents(Run &run, const Observations &observations, Feedback &progress) {
  const FitOptions options = readFitOptions(run);
  std::vector<Variogram> models =
      options.given.empty() ? fitModel(observations, options, progress).variograms : options.given;
  for (const Variogram &model : models) requireDirect(model);
  if (!options.given.empty() && options.components && options.method != Method::Trace) {
    if (models.size() > 1 && std::ssize(models) != *options.components &&
        std::ssize(models) != *options.components + 1)
      refuse(tr("VARIOGRAM has %1 models for %2 COMPONENTS. Give one for each.")
                 .arg(models.size())
                 .arg(*options.components));
    if (models.size() == 1) models[0] = models[0].scaled(static_cast<double>(*options.components));
  }
  run.setResult("VARIOGRAM", QString::fromStdString(toText(models)));
  if (options.method == Method::Scores || models.size() == 1) return models;
  if (options.method == Method::Trace)
    run.info(tr("The trace-variogram is the sum of the %1 models. METHOD=scores would krige each apart.")
                 .arg(models.size()));
  Variogram sum;
  for (const Variogram &model : models) sum = sum + model;
  return {sum};
}

}  // namespace curvekrige

#include "processing/prediction/observations.h"

#include <qgsrasterlayer.h>

#include "curvekrige/core/linalg.h"
#include "curvekrige/curves/gaps.h"
#include "curvekrige/fitting/fit.h"
#include "processing/compat.h"
#include "processing/input/labelled.h"
#include "processing/input/messages.h"
#include "processing/input/reader.h"
#include "processing/parameters/spatialmodel.h"

namespace curvekrige {
namespace {

Sample sampleOf(const CurveLayer &layer) {
  return {layer.name.toStdString(), layer.sites.xy, layer.slices.times, layer.values};
}

// The bands' own times where they span the curves', give or take a step; else one band for each time.
Vector bandTimes(Run &run, const RasterSampler &raster, const Slices &observed) {
  const std::optional<Slices> own = raster.slices();
  const Vector &times = observed.times;
  const bool isComparable = own && times.size() > 0 && own->axis.isDated() == observed.axis.isDated();
  if (isComparable) {
    const double first = own->times.minCoeff(), last = own->times.maxCoeff();
    const double slack = 1.05 * (last - first) / static_cast<double>(own->times.size() - 1);
    const bool isShifted = !observed.axis.isDated() && raster.bandCount() == times.size() &&
                           (times.minCoeff() < first || times.maxCoeff() > last);
    if (!isShifted && times.minCoeff() >= first - slack && times.maxCoeff() <= last + slack)
      return own->times;
    if (observed.axis.isDated()) {
      refuse(tr("The raster '%1' runs from %2 to %3, and the curves from %4 to %5. Give a raster that "
                "spans the curves, or choose fewer FIELDS.")
                 .arg(raster.name(), own->axis.label(first), own->axis.label(last),
                      observed.axis.label(times.minCoeff()), observed.axis.label(times.maxCoeff())));
    }
  }
  if (raster.bandCount() != times.size()) {
    refuse(tr("The raster '%1' has %2 bands, and the curves have %3 times. Give one band, a band for each "
              "time, or bands whose names are times.")
               .arg(raster.name(), QString::number(raster.bandCount()), QString::number(times.size())));
  }
  run.info(tr("The bands of '%1' are matched to the curves' times in order.").arg(raster.name()));
  return times;
}

void dropUncovered(Run &run, CurveLayer &layer, Observations &observations) {
  std::vector<bool> isDropped(layer.sites.size());
  const auto check = [&](const std::string &name, const ConstMatrixRef &values) {
    QStringList lost;
    for (int i = 0; i < values.rows(); ++i) {
      if (values.row(i).allFinite()) continue;
      lost << layer.sites.ids[i];
      isDropped[i] = true;
    }
    if (lost.size() == values.rows()) {
      refuse(tr("The covariate '%1' has no data at any station. Check its extent and CRS, and INPUT_CRS.")
                 .arg(QString::fromStdString(name)));
    }
    if (lost.isEmpty()) return;
    run.warn(tr("Dropped %1 station(s) at which the covariate '%2' has no data: %3.")
                 .arg(QString::number(lost.size()), QString::fromStdString(name), input::firstNames(lost)));
  };
  Covariates &covariates = observations.covariates;
  for (Index k = 0; k < covariates.fixed.cols(); ++k)
    check(observations.fixedNames[k], covariates.fixed.col(k));
  for (size_t k = 0; k < covariates.varying.size(); ++k) {
    Matrix &values = covariates.varying[k];
    const Index gaps = values.array().isNaN().count();  // as under a passing cloud
    if (gaps > 0) values = bridgeGaps(values, layer.slices.times, layer.slices.times);
    if (const Index bridged = gaps - values.array().isNaN().count(); bridged > 0) {
      run.info(tr("At the stations, %1 missing values of '%2' were interpolated in time.")
                   .arg(QString::number(bridged), QString::fromStdString(observations.varyingNames[k])));
    }
    check(observations.varyingNames[k], values);
  }
  Indices kept;
  for (Index i = 0; i < layer.sites.size(); ++i)
    if (!isDropped[i]) kept.push_back(i);
  if (std::ssize(kept) == layer.sites.size()) return;
  layer = selectSites(layer, kept);
  observations.primary = sampleOf(layer);
  covariates = covariates.rows(kept);
}

}  // namespace

Parameter declareDriftRasters(Declaration &declaration, const QString &help) {
  return declaration.add(new QgsProcessingParameterMultipleLayers("DRIFT_RASTERS", tr("Covariate rasters"),
                                                                  compat::kRasterSource),
                         help);
}

Parameter declareDriftFields(Declaration &declaration, const QString &help) {
  return declaration.fields("DRIFT_FIELDS", tr("Covariate fields"), "INPUT", help);
}

QList<QgsRasterLayer *> readDriftRasters(const Run &run) {
  if (!run.isSet("DRIFT_RASTERS")) return {};
  const QVariant given = run.parameters().value("DRIFT_RASTERS");
  QList<QgsRasterLayer *> rasters;
  // One at a time, as QGIS would pass over those that it cannot open.
  for (const QVariant &item : given.toList().isEmpty() ? QVariantList{given} : given.toList()) {
    const QList<QgsMapLayer *> layers =
        QgsProcessingParameters::parameterAsLayerList(run.definition("DRIFT_RASTERS"), item, run.context());
    if (layers.isEmpty())
      refuse(tr("'%1' in DRIFT_RASTERS cannot be opened. Check the path.").arg(item.toString()));
    for (QgsMapLayer *layer : layers) {
      rasters << qobject_cast<QgsRasterLayer *>(layer);
      if (!rasters.last())
        refuse(tr("'%1' in DRIFT_RASTERS is no raster. Use DRIFT_CURVES for stations.").arg(layer->name()));
    }
  }
  return rasters;
}

std::vector<DriftSource> readDriftSources(Run &run, const Slices &observed) {
  using enum DriftSource::Kind;
  std::vector<DriftSource> sources;
  for (const QgsRasterLayer *raster : readDriftRasters(run)) {
    DriftSource &source =
        sources.emplace_back(DriftSource{raster->bandCount() > 1 ? RasterSeries : Raster, raster->name()});
    source.open(*raster, run.context().transformContext());
    if (source.raster && source.variesInTime()) source.times = bandTimes(run, *source.raster, observed);
  }
  const auto paired = static_cast<int>(std::ranges::count(sources, Raster, &DriftSource::kind));
  for (const QString &field : run.fields("DRIFT_FIELDS").mid(paired)) sources.push_back({Field, field});
  return sources;
}

void addDriftCurves(Run &run, const CurveLayer &layer, std::vector<DriftSource> &sources,
                    Feedback &progress) {
  if (!run.isSet("DRIFT_CURVES")) return;
  const Space space = readSpace(run, layer.sites.xy, layer.sites.crs);
  for (const CurveLayer &other : readCurveLayers(run, "DRIFT_CURVES", layer.sites.crs)) {
    const Eigen::ArrayXd times = layer.slices.times;
    const Index within =
        (times >= other.slices.times.minCoeff() && times <= other.slices.times.maxCoeff()).count();
    const Points here = space.embed(layer.sites.xy), there = space.embed(other.sites.xy);
    const bool isNear =
        (there.rowwise() - here.colwise().mean()).rowwise().norm().minCoeff() <= 1.5 * diameter(here);
    if (within == 0 || !isNear) {
      run.warn((isNear ? tr("The covariate '%1' has no times in common with INPUT, so it is dropped.")
                       : tr("The covariate '%1' has no station near those of INPUT (check its CRS), so it is "
                            "dropped."))
                   .arg(other.name));
      continue;
    }
    if (within < times.size()) {
      run.warn(tr("The covariate '%1' spans %2 of the %3 times of INPUT. Beyond its ends it is held level.")
                   .arg(other.name, QString::number(within), QString::number(times.size())));
    }
    sources.push_back({.kind = DriftSource::Kind::Curves,
                       .name = other.name,
                       .model = input::labelled(other.name, progress, [&](Feedback &log) {
                         return fitModel({space, sampleOf(other)}, {.method = Method::Trace}, log).model;
                       })});
  }
}

Observations observationsOf(const Run &run, const CurveLayer &layer) {
  return {readSpace(run, layer.sites.xy, layer.sites.crs), sampleOf(layer)};
}

Observations readObservations(Run &run, CurveLayer &layer, const std::vector<DriftSource> &sources) {
  Observations observations = observationsOf(run, layer);
  observations.covariates =
      DriftSampler(sources, layer.sites.crs, layer.slices.times, run).at(layer.sites.xy, {}, true, run);
  // The fixed covariates are the single-band rasters, then the fields beyond them: field k serves for the
  // kth.
  for (Index k = 0; const QString &field : run.fields("DRIFT_FIELDS"))
    observations.covariates.fixed.col(k++) = numericField(layer.sites, field);
  for (const DriftSource &source : sources)
    (source.variesInTime() ? observations.varyingNames : observations.fixedNames)
        .push_back(source.name.toStdString());
  dropUncovered(run, layer, observations);
  if (!run.isSet("COVARIABLES")) return observations;
  for (const CurveLayer &other : readCurveLayers(run, "COVARIABLES", layer.sites.crs))
    observations.covariables.push_back(sampleOf(other));
  return observations;
}

}  // namespace curvekrige

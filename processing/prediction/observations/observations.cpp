#include "processing/prediction/observations/observations.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/drift/missing.h"
#include "curvekrige/filling/gaps.h"
#include "curvekrige/fitting/task.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/input/data/labelled.h"
#include "processing/input/data/messages.h"
#include "processing/input/readers/reader.h"

namespace curvekrige {
namespace {

Sample sampleOf(const CurveLayer &layer) {
  Sample sample{layer.name.toStdString(), layer.sites.xy, layer.slices.times, layer.values};
  for (const QString &id : layer.sites.ids) sample.ids.push_back(id.toStdString());
  sample.labels = layer.slices.labels();
  sample.estimateErrors = layer.sharedErrors();
  return sample;
}

// A station whose error is not stated is taken to be like the others.
Vector stationErrors(const Sites &sites, const QString &field, Feedback &feedback) {
  if (sites.fields.lookupField(field) < 0) {
    refuse(tr("ERROR_FIELD '%1' is no field that has one value for each station. Those are: %2.")
               .arg(field, input::firstNames(sites.fields.names())));
  }
  Vector errors = positiveField(sites, field);
  std::vector<double> stated;
  QStringList unstated;
  for (int i = 0; i < errors.size(); ++i) {
    if (errors[i] < 0) {
      refuse(tr("ERROR_FIELD '%1' is %2 at '%3'. An error is a standard deviation, so give 0 or more, or "
                "leave it empty.")
                 .arg(field, QString::number(errors[i]), sites.ids[i]));
    }
    std::isnan(errors[i]) ? unstated.push_back(sites.ids[i]) : stated.push_back(errors[i]);
  }
  if (stated.empty())
    refuse(tr("ERROR_FIELD '%1' is empty at every station. Fill it in, or unset it.").arg(field));
  const double median = quantile(stated, 0.5);
  if (!unstated.isEmpty()) {
    logWarning(feedback, tr("ERROR_FIELD is empty at %1 station(s), which get the median error, %2: %3.")
                             .arg(QString::number(unstated.size()), QString::number(median),
                                  input::firstNames(unstated)));
  }
  return errors.array().isNaN().select(median, errors);
}

// Among many fields, most stations may lack one or another. That takes five fields or more.
void fillEmptyFields(const std::vector<DriftSource> &sources, Matrix &fixed, Feedback &feedback) {
  Indices columns;
  for (Index k = 0; const DriftSource &source : sources) {
    if (source.kind == DriftSource::Kind::Field && !source.indicator && source.isUsed) columns.push_back(k);
    k += source.variesInTime() ? 0 : 1;
  }
  const Index before = fixed.array().isNaN().count();
  if (columns.empty() || before == 0) return;
  fixed(Eigen::all, columns) = withMissingFilled(selectColumns(fixed, columns));
  if (const Index filled = before - fixed.array().isNaN().count(); filled > 0)
    logWarning(feedback,
               tr("%1 empty value(s) in DRIFT_FIELDS were estimated from their stations' other fields.")
                   .arg(filled));
}

void dropUncovered(CurveLayer &layer, Observations &observations, Feedback &feedback) {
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
    logWarning(feedback,
               tr("Dropped %1 station(s) at which the covariate '%2' has no data: %3.")
                   .arg(QString::number(lost.size()), QString::fromStdString(name), input::firstNames(lost)));
  };
  Covariates &covariates = observations.covariates;
  for (Index k = 0; k < covariates.fixed.cols(); ++k)
    check(observations.fixedNames[k], covariates.fixed.col(k));
  for (size_t k = 0; k < covariates.varying.size(); ++k) {
    fillSeriesHoles(observations, static_cast<Index>(k), feedback);
    check(observations.varyingNames[k], covariates.varying[k]);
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

void fillSeriesHoles(Observations &observations, Index covariate, Feedback &feedback) {
  Matrix &values = observations.covariates.varying[covariate];
  if (!values.hasNaN()) return;
  Indices rows = allIndices(values.rows());
  std::erase_if(rows, [&](Index i) { return values.row(i).array().isNaN().all(); });
  const Matrix known = selectRows(values, rows);
  if (!known.hasNaN()) return;
  Quiet quiet(feedback);
  const Sample &primary = observations.primary;
  values(rows, Eigen::all) =
      fillGaps(observations.space.embed(selectRows(primary.xy, rows)), primary.times, known, quiet);
  logInfo(feedback,
          tr("At the stations, %1 missing values of '%2' were filled from the stations and the times around.")
              .arg(QString::number(known.array().isNaN().count()),
                   QString::fromStdString(observations.varyingNames[covariate])));
}

void addDriftCurves(const ObservationOptions &options, const CurveLayer &layer,
                    std::vector<DriftSource> &sources, Feedback &feedback) {
  if (options.curves.empty()) return;
  const Space space = spaceOf(layer.sites, options.distance.kind), straight = space.straight();
  for (CurveLayer &other : readCurveLayers(options.curves, layer.sites.crs, feedback)) {
    const Eigen::ArrayXd times = layer.slices.times;
    const Index within =
        (times >= other.slices.times.minCoeff() && times <= other.slices.times.maxCoeff()).count();
    const Points here = straight.embed(layer.sites.xy), there = straight.embed(other.sites.xy);
    const bool isNear =
        (there.rowwise() - here.colwise().mean()).rowwise().norm().minCoeff() <= 1.5 * diameter(here);
    if (within == 0 || !isNear) {
      logWarning(
          feedback,
          (isNear ? tr("The covariate '%1' has no times in common with INPUT, so it is dropped.")
                  : tr("The covariate '%1' has no station near those of INPUT (check its CRS), so it is "
                       "dropped."))
              .arg(other.name));
      continue;
    }
    if (within < times.size()) {
      logWarning(feedback,
                 tr("The covariate '%1' spans %2 of the %3 times of INPUT. Beyond its ends it is held level.")
                     .arg(other.name, QString::number(within), QString::number(times.size())));
    }
    moveIntoWaters(space.waters, other, feedback);
    sources.push_back(
        {.kind = DriftSource::Kind::Curves,
         .name = other.name,
         .model = input::labelled(other.name, feedback, [&](Feedback &log) {
           return fitModel(taskAsGiven({space, sampleOf(other)}, {.method = Method::Trace}), log).model;
         })});
  }
}

Index listCovariate(const DriftSource &source, Observations &observations) {
  std::vector<std::string> &names =
      source.variesInTime() ? observations.varyingNames : observations.fixedNames;
  const Index place = std::ssize(names);
  names.push_back(source.name.toStdString());
  if (source.isLandform()) observations.derivedGroups.push_back(source.landform.family());
  if (!source.isUsed)
    (source.variesInTime() ? observations.unusedVarying : observations.unusedFixed).push_back(place);
  return place;
}

Observations readObservations(const ObservationOptions &options, CurveLayer &layer,
                              const std::vector<DriftSource> &sources, Feedback &feedback) {
  Observations observations;
  observations.space = spaceOf(layer.sites, options.distance.kind);
  warnOfScale(layer.sites.xy, layer.sites.crs, feedback);
  observations.primary = sampleOf(layer);
  const DriftSampler sampler(sources, layer.sites.crs, layer.slices.times, feedback);
  observations.covariates = sampler.at(layer.sites.xy, sampler.fieldsOf(layer.sites), true, feedback);
  for (const DriftSource &source : sources) listCovariate(source, observations);
  if (!options.given) fillEmptyFields(sources, observations.covariates.fixed, feedback);
  dropUncovered(layer, observations, feedback);
  if (!options.errorField.isEmpty())
    observations.primary.errors = stationErrors(layer.sites, options.errorField, feedback);
  for (CurveLayer &other : readCurveLayers(options.covariables, layer.sites.crs, feedback)) {
    moveIntoWaters(layer.sites.waters, other, feedback);
    observations.covariables.push_back(sampleOf(other));
  }
  return observations;
}

}  // namespace curvekrige

#include "processing/prediction/outputs/validation.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/validation/sometimes.h"
#include "processing/common/text.h"
#include "processing/output/tables/fields.h"
#include "processing/prediction/model/cautions.h"
#include "processing/report/page.h"
#include "processing/report/sections/rain.h"

namespace curvekrige {
namespace {

TableSpec tableSpec(const Sites &sites) {
  QList<Field> fields{textField("id")};
  for (const char *name : {"rmse", "mae", "bias", "correlation", "z", "coverage", "crps"})
    fields << numberField(name);
  fields << integerField("count") << textField("faulty");
  return {makeFields(fields), Shape::Point, sites.crs, Style::errors("rmse", "bias")};
}

/// The model's station for each row of a validation.
Indices heldOut(const LayerModel &fitted, const ValidationOptions &options) {
  return options.stations.empty() ? allIndices(fitted.observed.values.rows()) : options.stations;
}

/// The stations that have a sound value at a scored time, and no score.
int countUnpredicted(const LayerModel &fitted, const Validation &validation, const ValidationOptions &options,
                     Indices times) {
  if (std::ranges::all_of(validation.stations, [](const Scores &own) { return own.count > 0; })) return 0;
  const ObservationErrors &errors = fitted.model->errors;
  std::erase_if(times, [&](Index t) { return std::ranges::count(options.unscoredTimes, t) > 0; });
  const Eigen::ArrayXX<bool> isScorable =
      !scorableAt({.faultyValues = errors.faultyValues, .own = errors.own}, fitted.observed.values,
                  heldOut(fitted, options), times)
           .array()
           .isNaN();
  int count = 0;
  for (Index k = 0; k < std::ssize(validation.stations); ++k)
    count += validation.stations[k].count == 0 && isScorable.row(k).any();
  return count;
}

}  // namespace

QString describeScheme(const ValidationOptions &options) {
  using enum FoldOptions::Scheme;
  const FoldOptions &folds = options.folds;
  QString scheme = folds.scheme == Auto          ? tr("map-like cross-validation")
                   : folds.scheme == LeaveOneOut ? tr("leave-one-out cross-validation")
                   : folds.scheme == KFold       ? tr("%1-fold cross-validation").arg(folds.count)
                                           : tr("cross-validation by %1 spatial blocks").arg(folds.count);
  if (folds.dropCovariables) scheme = tr("%1 without the held-out stations' covariables").arg(scheme);
  if (options.covariates)
    scheme = tr("%1 with kriged covariate curves in place of measured ones").arg(scheme);
  if (!options.unscoredTimes.empty()) scheme = tr("%1 of the new times").arg(scheme);
  return options.refit ? tr("%1 with refitting").arg(scheme) : scheme;
}

ValidationOutputs::ValidationOutputs(const Destination &table, const Sites &sites, Feedback &feedback)
    : mSites(sites), mTable(table, tableSpec(sites), feedback) {}

void ValidationOutputs::write(const LayerModel &fitted, const Validation &validation,
                              const ValidationOptions &options, const Indices &times, Feedback &feedback) {
  const Scores &all = validation.pooled;

  if (const int unscored = countUnpredicted(fitted, validation, options, times); unscored > 0) {
    logWarning(feedback, tr("%1 station(s) could not be predicted when held out, and are not scored. %2")
                             .arg(unscored)
                             .arg(fitted.model->errors.unsupported.empty()
                                      ? tr("Raise RADIUS or FOLDS.")
                                      : tr("Too few other stations have values at their times.")));
  }
  if (all.count > 0) {
    logInfo(feedback,
            tr("By %1: RMSE %2, MAE %3, bias %4, correlation %5, CRPS %6. The %7% intervals hold %8% of "
               "the values.")
                .arg(describeScheme(options), formatNumber(all.rmse), formatNumber(all.mae),
                     formatNumber(all.bias, 2), formatNumber(all.correlation), formatNumber(all.crps),
                     formatNumber(100 * options.confidence), formatNumber(100 * all.coverage, 3)));
  }
  if (!fitted.model->direction.isEmpty())
    logInfo(feedback, tr("These errors are in degrees. An interval runs clockwise from its lower end, and "
                         "may span north."));
  if (validation.wetProbabilities.size() > 0) {
    const Indices stations = heldOut(fitted, options);
    Validation sound = validation;
    for (Index i = 0; i < sound.errors.rows(); ++i)
      if (fitted.model->errors.isFaulty(stations[i])) sound.errors.row(i).setConstant(kNoData);
    logInfo(feedback, describeRain(fitted.observed.values(stations, times), sound));
  }
  if (std::ranges::any_of(faultsByStation(fitted), std::not_fn(&QString::isEmpty)))
    logInfo(feedback, tr("The faulty stations and values are not in these scores."));
  writeTable(fitted, validation.stations, feedback);
}

void ValidationOutputs::writeTable(const LayerModel &fitted, const std::vector<Scores> &stations,
                                   const Feedback &feedback) {
  const QStringList faults = faultsByStation(fitted);
  for (int i = 0; i < mSites.size() && mTable.isWanted(); ++i) {
    feedback.throwIfCancelled();
    const Scores &own = stations[i];
    mTable.add(Attributes() << mSites.ids[i] << own.rmse << own.mae << own.bias << own.correlation << own.z
                            << own.coverage << own.crps << static_cast<int>(own.count) << faults[i],
               mSites.xy(i, 0), mSites.xy(i, 1));
  }
  mTable.finish();
}

}  // namespace curvekrige

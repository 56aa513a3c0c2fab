#include "processing/prediction/model/sensordrift.h"

#include "curvekrige/fitting/heldmessages.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/sensors.h"
#include "processing/common/text.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr double kLeastSensorGain = 0.01;

Scores heldOutScores(const Fit &fit, const Feedback &feedback) {
  Quiet quiet(feedback);
  return crossValidateAt(
             fit, {.folds = {FoldOptions::Scheme::Auto}, .stations = stationsValidatedUnasked(*fit.problem)},
             timesValidatedUnasked(fit), quiet)
      .pooled;
}

struct SensorDrift {
  std::vector<DriftSource> sources;
  QStringList described;
  Fit fit;
};

// Empty if no covariable has many stations, or if that drift cannot be fitted.
std::optional<SensorDrift> fitSensorDrift(const Observations &observations, const Crs &crs,
                                          const FitOptions &options, Feedback &feedback) {
  try {
    SensorDrift drift;
    Observations withDrift{observations.space, observations.primary};
    for (const Sample &sensors : observations.covariables) {
      const std::optional<Index> count = chooseSensorCount(observations, sensors, feedback);
      if (!count) continue;
      const QString name = QString::fromStdString(sensors.name);
      const auto model = modelOfMidmeans(observations.space, sensors, *count, feedback);
      drift.sources.push_back({.kind = DriftSource::Kind::Curves, .name = name, .model = model});
      listCovariate(drift.sources.back(), withDrift);
      drift.described
          << tr("a robust mean of the nearest %1 stations of '%2'").arg(QString::number(*count), name);
    }
    if (drift.sources.empty()) return {};
    withDrift.covariates = DriftSampler(drift.sources, crs, withDrift.primary.times, feedback)
                               .at(withDrift.primary.xy, {}, true, feedback);
    withDrift.varyingModels = varyingModelsOf(drift.sources);
    drift.fit = fitModel(std::move(withDrift), options, feedback);
    return drift;
  } catch (const InputError &) {
    feedback.throwIfCancelled();
    return {};  // nobody asked for it, and cokriging says what is wrong with the data
  }
}

}  // namespace

Fit fitWithCovariables(LayerModel &fitted, Observations observations, const FitOptions &options,
                       Feedback &feedback) {
  if (observations.covariables.empty() || options.method != Method::Auto || !options.given.empty() ||
      options.components || options.distribution == DistributionKind::Direction)
    return fitModel(std::move(observations), options, feedback);
  Phase first(feedback, 0, 0.2), second(feedback, 0.2, 1);
  HeldMessages ofDrift(first), ofCokriging(second);
  std::optional<SensorDrift> drift =
      fitSensorDrift(observations, fitted.observed.sites.crs, options, ofDrift);
  if (!drift) {
    ofDrift.forget();
    return fitModel(std::move(observations), options, second);
  }
  const size_t offered = observations.covariables.size();
  Fit cokriging = fitModel(std::move(observations), options, ofCokriging);
  const double joint = heldOutScores(cokriging, feedback).crps,
               midmeans = heldOutScores(drift->fit, feedback).crps;
  const bool isDrift = midmeans < (1 - kLeastSensorGain) * joint;
  (isDrift ? ofCokriging : ofDrift).forget();
  logInfo(feedback, tr("Cokriging has a held-out CRPS of %1. As a drift, %2 gives %3. So %4 is used.")
                        .arg(formatNumber(joint), drift->described.join(tr(" with ")), formatNumber(midmeans),
                             isDrift ? tr("that drift") : tr("cokriging")));
  if (!isDrift) return cokriging;
  if (drift->sources.size() < offered)
    logWarning(feedback, tr("That drift leaves out the other covariables. METHOD=scores cokriges them all."));
  std::ranges::move(drift->sources, std::back_inserter(fitted.drift));
  return std::move(drift->fit);
}

}  // namespace curvekrige

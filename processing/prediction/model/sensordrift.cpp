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
  return crossValidate(
             fit, {.folds = {FoldOptions::Scheme::Auto}, .stations = stationsValidatedUnasked(*fit.problem)},
             quiet)
      .pooled;
}

}  // namespace

Fit fitWithCovariables(LayerModel &fitted, Observations observations, const FitOptions &options,
                       Feedback &feedback) {
  const bool isOpen = options.method == Method::Auto && options.given.empty() && !options.components &&
                      options.distribution != DistributionKind::Direction;
  std::vector<DriftSource> sources;
  QStringList described;
  for (const Sample &sensors : observations.covariables) {
    const auto count = isOpen ? chooseSensorCount(observations, sensors, feedback) : std::nullopt;
    if (!count) continue;
    sources.push_back({.kind = DriftSource::Kind::Curves,
                       .name = QString::fromStdString(sensors.name),
                       .model = modelOfMidmeans(observations.space, sensors, *count, feedback)});
    described << tr("a robust mean of the nearest %1 stations of '%2'")
                     .arg(QString::number(*count), sources.back().name);
  }
  if (sources.empty()) return fitModel(std::move(observations), options, feedback);

  Phase first(feedback, 0, 0.8), second(feedback, 0.8, 1);
  HeldMessages ofCokriging(first), ofDrift(second);
  Observations withDrift{observations.space, observations.primary};
  withDrift.covariates = DriftSampler(sources, fitted.observed.sites.crs, withDrift.primary.times, feedback)
                             .at(withDrift.primary.xy, {}, true, feedback);
  for (const DriftSource &source : sources) listCovariate(source, withDrift);
  const size_t offered = observations.covariables.size();
  Fit cokriging = fitModel(std::move(observations), options, ofCokriging);
  Fit drift = fitModel(std::move(withDrift), options, ofDrift);
  const double joint = heldOutScores(cokriging, feedback).crps,
               midmeans = heldOutScores(drift, feedback).crps;
  const bool isDrift = midmeans < (1 - kLeastSensorGain) * joint;
  (isDrift ? ofCokriging : ofDrift).forget();
  logInfo(feedback, tr("Cokriging has a held-out CRPS of %1. As a drift, %2 gives %3. So %4 is used.")
                        .arg(formatNumber(joint), described.join(tr(" with ")), formatNumber(midmeans),
                             isDrift ? tr("that drift") : tr("cokriging")));
  if (!isDrift) return cokriging;
  if (sources.size() < offered)
    logWarning(feedback, tr("That drift leaves out the other covariables. METHOD=scores cokriges them all."));
  std::ranges::move(sources, std::back_inserter(fitted.drift));
  return drift;
}

}  // namespace curvekrige

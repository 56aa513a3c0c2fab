// fitLayerModel() of layermodel.h.
#include "curvekrige/fitting/distributionchoice.h"
#include "curvekrige/fitting/groupbias.h"
#include "curvekrige/fitting/slopes.h"
#include "curvekrige/fitting/straightlines.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/errorquantiles.h"
#include "curvekrige/variogram/notation.h"
#include "processing/common/text.h"
#include "processing/prediction/model/layermodel.h"
#include "processing/prediction/model/sensordrift.h"

namespace curvekrige {
namespace {

// Measures of land use have long tails, and a straight line that few stations have told goes wild along
// those. So a shrunk slope is followed no further than the stations' range, or three of their deviations from
// their mean.
void limitShrunkCovariates(LayerModel &fitted, const Fit &fit) {
  constexpr double kDeviations = 3;
  if (fit.model->covariates.fixed.cols() == 0) return;
  Variogram shrunk;
  for (const Variogram &part : variogramsAndFreeSlopes(*fit.problem, fit.variograms).first)
    shrunk = shrunk + part.shrunkSlopes();
  for (Index next = 0; DriftSource & source : fitted.drift) {
    if (source.variesInTime()) continue;
    const Index k = next++;
    if (source.isLandform() || source.indicator || !shrunk.reads(k)) continue;
    const auto values = fit.model->covariates.fixed.col(k);
    const double reach = kDeviations * rootMeanSquare(centred(values));
    source.low = std::min(values.minCoeff(), values.mean() - reach);
    source.high = std::max(values.maxCoeff(), values.mean() + reach);
  }
}

}  // namespace

Fit fitLayerModel(LayerModel &fitted, const ObservationOptions &observations, const FitOptions &options,
                  Feedback &feedback) {
  CurveLayer whole = fitted.drift.empty() ? CurveLayer() : fitted.observed;
  const auto read = [&](CurveLayer &layer, const std::vector<DriftSource> &sources, Feedback &log) {
    Observations found = readObservations(observations, layer, sources, log);
    found.varyingModels = varyingModelsOf(sources);
    return found;
  };
  Observations first = read(fitted.observed, fitted.drift, feedback);
  if (whole.sites.size() == fitted.observed.sites.size()) whole = {};
  // A fit keeps the values, so unless it changes them the layer does without its own meanwhile.
  const bool lendsValues = options.distribution != DistributionKind::Direction &&
                           !hasNegativeCodes(traitsOf(first.primary.values, *options.budget), options);
  if (lendsValues) fitted.observed.values = Matrix();
  Fit fit = fitWithCovariables(fitted, std::move(first), options, feedback);
  if (lendsValues) fitted.observed.values = fit.problem->observations.primary.values;
  fitted.model = fit.model;
  if (const std::vector<DriftSource> marked = markedByUse(fitted);
      whole.sites.size() > fitted.observed.sites.size() &&
      !std::ranges::all_of(marked, &DriftSource::isUsed)) {
    Quiet quiet(feedback);
    Observations more = read(whole, marked, quiet);
    if (whole.sites.size() > fitted.observed.sites.size()) {
      logWarning(feedback, tr("%1 of the dropped stations lack only a covariate that is not used, so the "
                              "model is fitted again with them.")
                               .arg(whole.sites.size() - fitted.observed.sites.size()));
      Phase again(feedback, 1, 1);
      fit = fitModel(std::move(more), options, again);
      fitted.model = fit.model;
      fitted.observed = std::move(whole);
    }
  }
  if (fit.model->derivedCovariates > 0 && !usesLandforms(fitted))
    logInfo(feedback, tr("The landforms predict the stations no better, so they are not used."));
  limitShrunkCovariates(fitted, fit);
  warnOfBiasedGroups(fit, feedback);
  compareWithStraightLines(fit, options, feedback);
  fitted.method = QString::fromStdString(methodName(fit.method));
  fitted.variogram = QString::fromStdString(toText(fit.variograms));
  return fit;
}

}  // namespace curvekrige

#include "processing/simulation/model.h"

#include "curvekrige/fitting/distributionchoice.h"
#include "curvekrige/fitting/fit.h"
#include "curvekrige/simulation/loadings.h"
#include "curvekrige/variogram/notation.h"
#include "processing/input/readers/reader.h"
#include "processing/input/time/times.h"
#include "processing/prediction/model/cautions.h"
#include "processing/prediction/modelfile/modelfile.h"
#include "processing/prediction/observations/driftsources.h"

namespace curvekrige {
namespace {

constexpr Index kDefaultFunctions = 5;

EnsembleOptions checkedEnsemble(const SimulateOptions &options, Index slices) {
  EnsembleOptions summary = options.ensemble;
  std::vector<double> &levels = summary.probabilities;
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  if (levels.empty() || levels.front() < 0 || levels.back() > 1)
    refuse(tr("QUANTILES must be numbers from 0 to 1, such as 0.05,0.5,0.95."));
  for (const Destination *output : {&options.exceedance, &options.breach})
    if (output->isWanted() && !summary.threshold)
      refuse(tr("%1 needs the value to exceed. Set THRESHOLD.").arg(output->parameter()));
  if (summary.threshold && summary.allowed >= slices)
    refuse(
        tr("ALLOWED_SLICES is %1, and there are only %2 slices, so the limit cannot be breached. Lower it.")
            .arg(summary.allowed)
            .arg(slices));
  return summary;
}

Slices freeSlices(const SliceOptions &options) {
  Slices slices =
      parseTimes(options.times.isEmpty() ? "1:12:1" : options.times, "SLICES", options.dateFormat);
  std::sort(slices.times.begin(), slices.times.end());
  slices.times.conservativeResize(std::unique(slices.times.begin(), slices.times.end()) -
                                  slices.times.begin());
  return slices;
}

}  // namespace

void SimulationModel::readStations(Feedback &feedback) {
  if (options.fit.distribution == DistributionKind::Direction)
    refuse(tr("Directions cannot be simulated. Simulate their eastward and northward components instead."));
  Phase reading(feedback, 0, 0.05);
  observed = readCurves(options.stations.value(), reading, kForModel);
  drift = driftSources(options.observations, observed, feedback);
  style = styleOf(chooseDistribution(observed.values, options.fit));
}

void SimulationModel::readSavedModel(Feedback &feedback) {
  if (options.stations || options.hasVariogram())
    refuse(tr("SAVED_MODEL has its own stations and variograms. Unset INPUT and VARIOGRAM, or it."));
  LayerModel fitted =
      loadModel(options.savedModel, options.grid.transformContext, options.observations.rasters);
  logInfo(feedback,
          tr("The model is of '%1'. Parameters of the fit are not used.").arg(fitted.observed.name));
  drift = markedByUse(fitted);
  observed = std::move(fitted.observed);
  variogram = fitted.variogram;
  mSaved = fitted.model;
  style = styleOf(distributionOf(*mSaved));
}

SimulationModel::SimulationModel(const SimulateOptions &options, Feedback &feedback) : options(options) {
  if (options.stations || !options.savedModel.isEmpty()) {
    options.savedModel.isEmpty() ? readStations(feedback) : readSavedModel(feedback);
    slices = {observed.slices.axis, chooseTimes(options.slices, observed.slices)};
    if (mSaved ? mSaved->period == 0 : !options.fit.smoothing.isPeriodic())
      requireWithin(slices.times, observed.slices);
    slices.axis = axisFor(slices);
    slices.ends = endsOf(slices.times, observed.slices);
    if (options.meanCurve)
      logWarning(feedback, tr("MEAN_CURVE is ignored, because the stations set the mean."));
  } else {
    if (!options.hasVariogram())
      refuse(
          tr("There is nothing to simulate. Give stations with curves in INPUT, a SAVED_MODEL, or a "
             "VARIOGRAM."));
    if (!options.observations.rasters.empty() || !options.observations.fields.isEmpty() ||
        options.fit.trend != Trend::None)
      refuse(
          tr("A drift is estimated from stations. Give them in INPUT, or unset DRIFT_RASTERS, DRIFT_FIELDS "
             "and TREND."));
    if (options.fit.distribution == DistributionKind::Rain ||
        options.fit.distribution == DistributionKind::Direction)
      refuse(tr("Without stations, fields are normal. Unset DISTRIBUTION, or give stations in INPUT."));
    slices = freeSlices(options.slices);
    observed.sites.crs = options.crs;
  }
  summary = checkedEnsemble(options, slices.times.size());
  Crs &crs = observed.sites.crs;
  if (options.targets) targets = readSites(*options.targets, crs, feedback);
  if (!isConditional() && targets.size() > 0) crs = targets.crs;
  if (!options.needsGrid()) return;
  if (!isConditional() && targets.size() == 0 && !options.grid.namesArea())
    refuse(tr("Without stations, a simulation needs a place. Give EXTENT, MASK, TEMPLATE or TARGETS."));
  grid = makeGrid(followingDrift(options.grid, drift), isConditional() ? observed.sites.xy : targets.xy, crs,
                  feedback);
  crs = grid->stationCrs;
}

FreeField SimulationModel::freeField(Feedback &feedback) const {
  const FitOptions &given = options.fit;
  const Vector &times = slices.times;
  const BasisChoice basis = given.smoothing.basis;
  if (basis != BasisChoice::Auto && basis != BasisChoice::Fourier && basis != BasisChoice::Legendre)
    refuse(tr("Without stations, BASIS must be fourier or legendre."));
  const Index models = std::ssize(given.given);
  const Index count =
      given.smoothing.size.value_or(models > 1 ? models : std::min(kDefaultFunctions, times.size()));
  if (times.size() == 1 && count > 1)
    refuse(
        tr("A single slice is a scalar field, with one model in VARIOGRAM and no NBASIS. Give more SLICES."));
  const bool isLegendre = basis == BasisChoice::Legendre;
  FreeField field{spaceOf(targets.size() > 0 ? targets.xy : sampleCells(grid.value(), 100, feedback),
                          observed.sites.crs, options.observations.distance),
                  given.given,
                  orthonormalFunctions(isLegendre ? Basis::Kind::Legendre : Basis::Kind::Fourier, count,
                                       times, given.smoothing.period),
                  Vector::Zero(times.size()), given.transform};
  if (!field.space.isGeographic()) field.space = {};  // so that every extent shows the same fields
  if (field.transform.minimum > field.transform.maximum) refuse(tr("MINIMUM lies above MAXIMUM. Swap them."));
  if (times.size() > 1)
    logInfo(feedback, tr("Each curve is the mean plus %1 orthonormal %2 function(s).")
                          .arg(count)
                          .arg(isLegendre ? "Legendre" : "Fourier"));

  Matrix mean = options.meanCurve.value_or(Vector()).transpose();
  if (mean.size() == 0) return field;
  if (mean.size() > times.size())
    refuse(tr("MEAN_CURVE has %1 values for %2 slices. Give at most one for each.")
               .arg(mean.size())
               .arg(times.size()));
  mean = field.transform.forward(mean);
  if (!mean.allFinite())
    refuse(tr("MEAN_CURVE is in the data's units, so under this TRANSFORM its values must be above 0."));
  const Vector nodes =
      mean.size() == times.size() ? times : Vector::LinSpaced(mean.size(), times[0], times[times.size() - 1]);
  field.mean = interpolate(mean, nodes, times).transpose();
  return field;
}

void SimulationModel::prepare(Feedback &progress) {
  if (!isConditional()) {
    const FreeField field = freeField(progress);
    mSimulator.emplace(field, options.draws, progress);
    variogram = QString::fromStdString(toText(field.variograms));
    scale = field.transform.kind;
    return;
  }
  FitOptions fitting = options.fit;
  SimulationOptions draws = options.draws;
  draws.withUnexplained = mSaved || (fitting.method == Method::Auto && !options.hasVariogram() &&
                                     !fitting.smoothing.isSpecified() && !fitting.components);
  LayerModel fitted{std::move(observed), mSaved, drift};
  if (!mSaved) {
    if (!draws.withUnexplained && !fitting.smoothing.isSpecified())
      fitting.smoothing.basis = BasisChoice::None;  // to honour the values
    if (fitting.method == Method::Trace && (fitting.given.size() > 1 || fitting.components))
      fitting.method = Method::Scores;
    fitLayerModel(fitted, options.observations, fitting, progress);
    variogram = fitted.variogram;
  }
  logHoles(fitted.model->errors, fitted.observed.slices, slices.times, progress);
  mSimulator.emplace(fitted.model, slices.times, draws, progress);
  const Model &model = *fitted.model;
  scale = model.transform.kind;
  mSampler.emplace(markedByUse(fitted), fitted.observed.sites.crs,
                   model.period > 0 ? wrapped(slices.times, model.times, model.period) : slices.times,
                   progress);
  Phase reading(progress, 1, 1);
  if (grid && options.wantsRasters())
    mSampler->expect(*grid, reading);
  else
    mSampler->expect(targets.xy, static_cast<double>(targets.size()), reading);
  observed = std::move(fitted.observed);
}

Matrix SimulationModel::simulate(const Matrix &xy, const Feedback &feedback, const Matrix &fields) const {
  return simulator().simulate(xy, mSampler ? mSampler->at(xy, fields, false, feedback) : Covariates(),
                              feedback);
}

}  // namespace curvekrige

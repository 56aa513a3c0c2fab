#include "processing/simulation/model.h"

#include "curvekrige/fitting/distributionchoice.h"
#include "curvekrige/fitting/fit.h"
#include "curvekrige/simulation/loadings.h"
#include "curvekrige/variogram/notation.h"
#include "processing/input/data/limits.h"
#include "processing/input/readers/reader.h"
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
  input::checkSliceLimits(0, 0, slices.times.size());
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
  findWaters(options.observations.distance, observed, feedback);
  drift = driftSources(options.observations, observed, feedback);
  style = styleOf(chooseDistribution(observed.values, options.fit));
}

void SimulationModel::readSavedModel(Feedback &feedback) {
  if (options.stations || options.hasVariogram())
    refuse(tr("SAVED_MODEL has its own stations and variograms. Unset INPUT and VARIOGRAM, or it."));
  if (options.observations.distance.hasWaters())
    refuse(
        tr("SAVED_MODEL keeps the distances that it was fitted with. Unset DISTANCE and BARRIERS, or fit it "
           "again with them."));
  Phase loading(feedback, 0, 0.05);
  LayerModel fitted = loadModel(options.savedModel, loading, options.grid.transformContext,
                                options.observations.rasters, !options.bottom);
  protectRasters(fitted, options.report);
  logInfo(feedback,
          tr("The model is of '%1'. Parameters of the fit are not used.").arg(fitted.observed.name));
  drift = markedByUse(fitted);
  observed = std::move(fitted.observed);
  variogram = fitted.variogram;
  mSaved = fitted.model;
  mBottom = fitted.bottom;
  style = styleOf(distributionOf(*mSaved));
}

void SimulationModel::planFreeField(Feedback &feedback) {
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
  if (options.bottom)
    refuse(tr("BOTTOM is matched to the stations' depths. Give stations in INPUT, or unset it."));
  observed.slices = freeSlices(options.slices);
  observed.sites.crs = options.crs;
  mPlan = planOutputs({}, options.periods, observed, false, feedback);
}

SimulationModel::SimulationModel(const SimulateOptions &options, Feedback &feedback) : options(options) {
  if (options.stations || !options.savedModel.isEmpty()) {
    options.savedModel.isEmpty() ? readStations(feedback) : readSavedModel(feedback);
    if (options.bottom) mBottom = Bottom::of(*options.bottom, observed, feedback);
    observed.slices.axis.isDepth = observed.slices.axis.isDepth || mBottom;
    mPlan = planOutputs(options.slices, options.periods, observed,
                        mSaved ? mSaved->period > 0 : options.fit.smoothing.isPeriodic(), feedback);
    if (options.meanCurve)
      logWarning(feedback, tr("MEAN_CURVE is ignored, because the stations set the mean."));
  } else {
    planFreeField(feedback);
  }
  slices = mPlan.periods;
  variable = observed.variable;
  variable.method = options.periods.method();
  if (mPlan.weights.size() > 0)
    mSums.emplace(mPlan.weights, !options.periods.isSum, mPlan.isIntegral ? mPlan.times : Vector());
  if (options.periods.spanDays()) style = Style::values();
  summary = checkedEnsemble(options, slices.times.size());
  Crs &crs = observed.sites.crs;
  if (options.targets) targets = readSites(*options.targets, crs, feedback);
  if (!isConditional() && targets.size() > 0) crs = targets.crs;
  const bool hasAreaTables = options.areas.table.isWanted() || options.areaSummary.isWanted();
  if (options.areas.polygons && !hasAreaTables)
    logWarning(feedback, tr("AREAS is not used, as neither OUTPUT_AREAS nor OUTPUT_AREA_SUMMARY is set."));
  if (!isConditional() && !crs.isValid() && !options.needsGrid() && options.areas.polygons)
    crs = options.areas.polygons->crs;
  if (options.needsGrid()) layOutGrid(feedback);
  if (!isConditional())
    observed.sites.waters = watersWithoutStations(options.observations.distance, crs, feedback);
  moveIntoWaters(observed.sites.waters, targets, tr("targets"), feedback);
  if (!hasAreaTables) return;
  requireMappable(drift);
  areas.emplace(options.areas, crs, feedback);
}

void SimulationModel::layOutGrid(Feedback &feedback) {
  Crs &crs = observed.sites.crs;
  if (!isConditional() && targets.size() == 0 && !options.grid.namesArea())
    refuse(tr("Without stations, a simulation needs a place. Give EXTENT, MASK, TEMPLATE or TARGETS."));
  grid = makeGrid(followingDrift(options.grid, drift), isConditional() ? observed.sites.xy : targets.xy, crs,
                  feedback);
  crs = grid->stationCrs;
}

FreeField SimulationModel::freeField(Feedback &feedback) const {
  const FitOptions &given = options.fit;
  const Vector &times = mPlan.times;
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
  FreeField field{spaceOf(targets.size() > 0 ? targets.xy
                          : grid             ? sampleCells(*grid, 100, feedback)
                          : areas            ? areas->corners()
                                             : Matrix::Zero(1, 2),
                          observed.sites.crs, options.observations.distance.kind),
                  given.given,
                  orthonormalFunctions(isLegendre ? Basis::Kind::Legendre : Basis::Kind::Fourier, count,
                                       times, given.smoothing.period),
                  Vector::Zero(times.size()), given.transform};
  if (!field.space.isGeographic()) field.space = {};  // so that every extent shows the same fields
  field.space.waters = observed.sites.waters;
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
  logHoles(fitted.model->errors, fitted.observed.slices, mPlan.times, progress);
  mSimulator.emplace(fitted.model, mPlan.times, draws, progress);
  const Model &model = *fitted.model;
  scale = model.transform.kind;
  const Vector times = model.period > 0 ? wrapped(mPlan.times, model.times, model.period) : mPlan.times;
  mSampler.emplace(markedByUse(fitted), fitted.observed.sites.crs, times, progress);
  mHoles.emplace(fitted, times);
  mFitted = fitted.model;
  observed = std::move(fitted.observed);
}

QStringList SimulationModel::causesOfNoData() const {
  if (mFitted) return curvekrige::causesOfNoData(*mFitted, hasBottom());
  return {observed.sites.waters ? tr("they lie on land or inside a barrier") : tr("they lie off the globe")};
}

void SimulationModel::logSeriesHoles(Feedback &feedback) const {
  if (mHoles) mHoles->log(feedback);
}

void SimulationModel::expectPlaces(Feedback &feedback) {
  Phase reading(feedback, 0, 0);
  if (mSampler && grid && options.wantsRasters())
    mSampler->expect(*grid, reading);
  else if (mSampler)
    mSampler->expect(targets.xy, static_cast<double>(targets.size()), reading);
}

}  // namespace curvekrige

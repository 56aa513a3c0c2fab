#include "processing/simulation/scenario.h"

#include "curvekrige/fitting/fit.h"
#include "curvekrige/simulation/loadings.h"
#include "curvekrige/variogram/notation.h"
#include "processing/input/reader.h"
#include "processing/input/settings.h"
#include "processing/input/times.h"
#include "processing/parameters/common.h"
#include "processing/parameters/smoothing.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/prediction/layermodel.h"
#include "processing/prediction/observations.h"

namespace curvekrige {
namespace {

constexpr Index kDefaultFunctions = 5;

EnsembleOptions readSummary(const Run &run, Index slices) {
  const Vector quantiles = readNumbers(run, "QUANTILES");
  EnsembleOptions summary{{quantiles.begin(), quantiles.end()},
                          run.number("THRESHOLD"),
                          run.integer("ALLOWED_SLICES").value_or(0)};
  std::vector<double> &levels = summary.probabilities;
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  if (levels.empty() || levels.front() < 0 || levels.back() > 1)
    refuse(tr("QUANTILES must be numbers from 0 to 1, such as 0.05,0.5,0.95."));
  for (const char *output : {"OUTPUT_EXCEEDANCE", "OUTPUT_BREACH"})
    if (run.isSet(output) && !summary.threshold)
      refuse(tr("%1 needs the value to exceed. Set THRESHOLD.").arg(output));
  if (summary.threshold && summary.allowed >= slices)
    refuse(
        tr("ALLOWED_SLICES is %1, and there are only %2 slices, so the limit cannot be breached. Lower it.")
            .arg(summary.allowed)
            .arg(slices));
  return summary;
}

Slices freeSlices(const Run &run) {
  Slices slices =
      parseTimes(run.isSet("SLICES") ? run.text("SLICES") : "1:12:1", "SLICES", run.text("DATE_FORMAT"));
  std::sort(slices.times.begin(), slices.times.end());
  slices.times.conservativeResize(std::unique(slices.times.begin(), slices.times.end()) -
                                  slices.times.begin());
  return slices;
}

}  // namespace

Scenario::Scenario(Run &run, bool needsGrid)
    : options{run.integer("REALIZATIONS").value_or(100), readSeed(run)} {
  if (run.isSet("INPUT")) {
    Phase reading(run, 0, 0.05);
    observed = readCurves(run, reading);
    slices = {observed.slices.axis, readSlices(run, observed.slices)};
    if (!readFitOptions(run).smoothing.isPeriodic()) requireWithin(slices.times, observed.slices);
    slices.axis = axisFor(slices);
    drift = readDriftSources(run, observed.slices);
    if (run.isSet("MEAN_CURVE")) run.warn(tr("MEAN_CURVE is ignored, because the stations set the mean."));
  } else {
    if (!run.isSet("VARIOGRAM"))
      refuse(tr("There is nothing to simulate. Give stations with curves in INPUT, or a VARIOGRAM."));
    if (run.isSet("DRIFT_RASTERS") || run.isSet("DRIFT_FIELDS") || run.choice("TREND") != "none")
      refuse(
          tr("A drift is estimated from stations. Give them in INPUT, or unset DRIFT_RASTERS, DRIFT_FIELDS "
             "and TREND."));
    slices = freeSlices(run);
    observed.sites.crs = input::readSettings(run, "INPUT").crs;
  }
  summary = readSummary(run, slices.times.size());
  QgsCoordinateReferenceSystem &crs = observed.sites.crs;
  if (run.isSet("TARGETS")) targets = readSites(run, "TARGETS", crs);
  if (!isConditional() && targets.size() > 0) crs = targets.crs;
  if (!needsGrid) return;
  if (!isConditional() && targets.size() == 0 && !run.isSet("EXTENT") && !run.isSet("MASK") &&
      !run.isSet("TEMPLATE"))
    refuse(tr("Without stations, a simulation needs a place. Give EXTENT, MASK, TEMPLATE or TARGETS."));
  grid = readGrid(run, isConditional() ? observed.sites.xy : targets.xy, crs);
  crs = grid->stationCrs;
}

FreeField Scenario::freeField(Run &run) const {
  const FitOptions given = readFitOptions(run);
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
  FreeField field{readSpace(run, targets.size() > 0 ? targets.xy : sampleCells(run, grid.value(), 100),
                            observed.sites.crs),
                  given.given,
                  orthonormalFunctions(isLegendre ? Basis::Kind::Legendre : Basis::Kind::Fourier, count,
                                       times, given.smoothing.period),
                  Vector::Zero(times.size()), given.transform};
  if (!field.space.isGeographic()) field.space = {};  // so that every extent shows the same fields
  if (field.transform.minimum > field.transform.maximum) refuse(tr("MINIMUM lies above MAXIMUM. Swap them."));
  if (times.size() > 1)
    run.info(tr("Each curve is the mean plus %1 orthonormal %2 function(s).")
                 .arg(count)
                 .arg(isLegendre ? "Legendre" : "Fourier"));

  Matrix mean = readNumbers(run, "MEAN_CURVE").transpose();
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

void Scenario::prepare(Run &run, Feedback &progress) {
  if (!isConditional()) {
    const FreeField field = freeField(run);
    mSimulator.emplace(field, options, progress);
    run.setResult("VARIOGRAM", QString::fromStdString(toText(field.variograms)));
    return;
  }
  FitOptions fitting = readFitOptions(run);
  fitting.smoothing = readAskedSmoothing(run);  // to honour the values
  if (fitting.method == Method::Trace && (fitting.given.size() > 1 || fitting.components))
    fitting.method = Method::Scores;
  const Fit fit = fitModel(readObservations(run, observed, drift), fitting, progress);
  mSimulator.emplace(fit.model, slices.times, options, progress);
  mSampler.emplace(markedByUse({observed, fit.model, drift}), observed.sites.crs, slices.times, progress);
  run.setResult("VARIOGRAM", QString::fromStdString(toText(fit.variograms)));
}

Matrix Scenario::simulate(const Matrix &xy, const Feedback &feedback, const Matrix &fields) const {
  return simulator().simulate(xy, mSampler ? mSampler->at(xy, fields, false, feedback) : Covariates(),
                              feedback);
}

}  // namespace curvekrige

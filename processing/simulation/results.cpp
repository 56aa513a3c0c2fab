#include "processing/simulation/results.h"

#include <atomic>

#include "curvekrige/core/parallel.h"
#include "processing/output/grid/rasterlimits.h"
#include "processing/output/rasters/quantiles.h"

namespace curvekrige {
namespace {

enum Stack { kRealisations, kMean, kDeviation, kQuantiles, kExceedance, kBreach };

std::vector<RasterSpec> rasterSpecs(const SimulationModel &model, Index saved) {
  const SimulateOptions &options = model.options;
  const Slices &slices = model.slices;
  const EnsembleOptions &summary = model.summary;
  QStringList realisations;
  if (options.realisations.isWanted() && saved * slices.times.size() > kMostBands) {
    refuse(tr("%1 realisations of %2 slices need more than the %3 bands that a raster holds. Set "
              "SAVED_REALIZATIONS to %4 or less.")
               .arg(saved)
               .arg(slices.times.size())
               .arg(formatCount(kMostBands))
               .arg(kMostBands / slices.times.size()));
  }
  for (Index r = 1; r <= saved && options.realisations.isWanted(); ++r) realisations << QString("r%1").arg(r);
  const QString breach =
      QString("above %1 in more than %2 slices").arg(summary.threshold.value_or(0)).arg(summary.allowed);
  const Variable &variable = model.observed.variable, bare{variable.name, {}, variable.isDeclared};
  return {{{options.realisations},
           groupedBands(realisations, slices),
           model.style,
           true,
           variable,
           Rounding::Nearest},
          {{options.mean}, slices, model.style, true, variable, Rounding::Nearest},
          {{options.deviation}, slices, Style::uncertainty(), false, variable, Rounding::NeverToZero},
          {{options.quantiles},
           groupedBands(quantileNames(summary.probabilities), slices),
           model.style,
           true,
           variable,
           Rounding::Nearest},
          {{options.exceedance}, slices, Style::probability(), false, bare},
          {{options.breach}, QStringList{breach}, Style::probability(), false, bare}};
}

CurveTableSpec summarySpec(const SimulationModel &model) {
  CurveTableSpec spec{model.slices,
                      QStringList{"mean", "sd"} + quantileNames(model.summary.probabilities),
                      {},
                      model.options.layout};
  if (!model.summary.threshold) return spec;
  spec.series << "exceedance";
  spec.siteColumns << "breach";
  return spec;
}

}  // namespace

SimulationResults::SimulationResults(const SimulationModel &model, Log &feedback)
    : mOptions(model.options),
      mFeedback(feedback),
      mModel(model),
      mSaved(std::min<Index>(mOptions.draws.realisations, mOptions.saved.value_or(INT_MAX))),
      mPoints(mOptions.points, model.targets,
              {.slices = model.slices, .siteColumns = {"realization"}, .layout = mOptions.layout}, feedback),
      mSummary(mOptions.pointSummary, model.targets, summarySpec(model), feedback) {
  for (const Destination *output : {&mOptions.points, &mOptions.pointSummary})
    if (output->isWanted() && !mOptions.targets)
      refuse(tr("%1 needs the points to simulate at. Set TARGETS.").arg(output->parameter()));
  if (mOptions.deviation.isWanted() && mOptions.draws.realisations < 2)
    refuse(tr("OUTPUT_SD needs REALIZATIONS of 2 or more."));
  if (!mOptions.wantsRasters()) return;
  requireMappable(model.drift);
  mRasters.emplace(model.grid.value(), rasterSpecs(model, mSaved), feedback);
}

void SimulationResults::write(Feedback &progress) {
  const bool hasPoints = mPoints.isWanted() || mSummary.isWanted();
  const double split = !hasPoints ? 0 : mRasters ? 0.1 : 0.95;
  Phase points(progress, 0, split), rasters(progress, split, 0.95);
  if (hasPoints) writePoints(points);
  if (mRasters) writeRasters(rasters);
  if (mOptions.report.isWanted()) writeSimulationReport(mModel, mFeedback);
  if (mModel.summary.threshold && !mOptions.exceedance.isWanted() && !mOptions.breach.isWanted() &&
      !mSummary.isWanted())
    logWarning(
        mFeedback,
        tr("For a map of the probability of passing THRESHOLD, set OUTPUT_EXCEEDANCE or OUTPUT_BREACH."));
}

void SimulationResults::writeRasters(Feedback &progress) {
  EnsembleOptions options = mModel.summary;
  if (!mOptions.quantiles.isWanted()) options.probabilities.clear();
  const Index slices = mModel.slices.times.size();
  std::atomic<Index> missing = 0;
  const auto fill = [&](Tile &tile) {
    const Matrix values = mModel.simulate(tile.xy, progress);
    const Ensemble ensemble = summariseEnsemble(values, slices, options);
    missing += ensemble.mean.rowwise().sum().array().isNaN().count();
    const auto put = [&](Stack stack, const ConstMatrixRef &part) {
      if (tile.values[stack].cols() > 0) tile.values[stack] = part.cast<float>();
    };
    put(kRealisations, values.leftCols(mSaved * slices));
    put(kMean, ensemble.mean);
    put(kDeviation, ensemble.deviation);
    put(kQuantiles, ensemble.quantiles);
    put(kExceedance, ensemble.exceedance);
    put(kBreach, ensemble.breach);
  };
  mRasters.value().recordVariogram(mModel.variogram);
  mRasters.value().write(progress, fill, mModel.simulator().batchSize());
  if (missing > 0)
    logWarning(mFeedback,
               tr("%1 cells have no data, because a covariate has none or no station lies within RADIUS.")
                   .arg(missing.load()));
}

void SimulationResults::writePoints(Feedback &progress) {
  const Sites &targets = mModel.targets;
  const Matrix fields = mModel.targetFields();
  const Index slices = mModel.slices.times.size();
  const auto simulate = [&](Index first, Index size) {
    return mModel.simulate(targets.xy.middleRows(first, size), progress, fields.middleRows(first, size));
  };
  const auto add = [&](Index first, const Matrix &values) {
    for (Index i = 0; i < values.rows() && mPoints.isWanted(); ++i)
      for (Index r = 0; r < mSaved; ++r)
        mPoints.add(first + i, {values.block(i, r * slices, 1, slices)},
                    Matrix::Constant(1, 1, static_cast<double>(r + 1)));
    const Ensemble ensemble = summariseEnsemble(values, slices, mModel.summary);
    std::vector<ConstMatrixRef> series{ensemble.mean, ensemble.deviation};
    for (Index q = 0; q < ensemble.quantiles.cols(); q += slices)
      series.emplace_back(ensemble.quantiles.middleCols(q, slices));
    if (mModel.summary.threshold) series.emplace_back(ensemble.exceedance);
    mSummary.add(first, series, mModel.summary.threshold ? Matrix(ensemble.breach) : Matrix());
  };
  parallelInOrder(targets.size(), mModel.simulator().batchSize(), progress, simulate, add);
  mPoints.finish();
  mSummary.finish();
}

}  // namespace curvekrige

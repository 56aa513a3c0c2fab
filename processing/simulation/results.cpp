#include "processing/simulation/results.h"

#include <atomic>

#include "curvekrige/core/parallel.h"
#include "processing/output/rasters/quantiles.h"

namespace curvekrige {
namespace {

enum Stack { kRealisations, kMean, kDeviation, kQuantiles, kExceedance, kBreach };

std::vector<RasterSpec> rasterSpecs(const SimulationModel &model, Index saved) {
  const SimulateOptions &options = model.options;
  const Slices &slices = model.slices;
  const EnsembleOptions &summary = model.summary;
  QStringList realisations;
  for (Index r = 1; r <= saved && options.realisations.isWanted(); ++r) realisations << QString("r%1").arg(r);
  const QString breach =
      QString("above %1 in more than %2 slices").arg(summary.threshold.value_or(0)).arg(summary.allowed);
  const Variable &variable = model.variable, bare = variable.withoutUnit();
  return {{{options.realisations},
           groupedBands({realisations, slices, true}),
           model.style,
           true,
           variable,
           Rounding::Nearest},
          {{options.mean}, slices, model.style, true, variable, Rounding::Nearest},
          {{options.deviation}, slices, Style::uncertainty(), false, variable, Rounding::NeverToZero},
          {{options.quantiles},
           groupedBands({quantileNames(summary.probabilities), slices}),
           model.style,
           true,
           variable,
           Rounding::Nearest},
          {{options.exceedance}, slices, Style::probability(), false, bare},
          {{options.breach}, QStringList{breach}, Style::probability(), false, bare}};
}

}  // namespace

SimulationResults::SimulationResults(SimulationModel &model, Log &feedback)
    : mOptions(model.options),
      mFeedback(feedback),
      mModel(model),
      mSaved(std::min<Index>(mOptions.draws.realisations, mOptions.saved.value_or(INT_MAX))),
      mPoints(model, false, mSaved, feedback) {
  if (model.areas) mAreas.emplace(model, true, mSaved, feedback);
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
  const double forPoints = mPoints.isWanted() ? 1 : 0, forAreas = mAreas ? 2 : 0,
               unit = 0.95 / (forPoints + forAreas + (mRasters ? 9 : 1e-9));
  Phase areas(progress, 0, forAreas * unit), points(progress, forAreas * unit, (forPoints + forAreas) * unit),
      rasters(progress, (forPoints + forAreas) * unit, 0.95);
  if (mAreas) writeAreas(areas);
  mModel.expectPlaces(points);
  if (mPoints.isWanted()) writePoints(points);
  if (mRasters) writeRasters(rasters);
  mModel.logSeriesHoles(mFeedback);
  if (mOptions.report.isWanted()) writeSimulationReport(mModel, mFeedback);
  if (mModel.summary.threshold && !mOptions.exceedance.isWanted() && !mOptions.breach.isWanted() &&
      !mOptions.pointSummary.isWanted() && !mOptions.areaSummary.isWanted())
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
    missing += (mModel.hasBottom() ? ensemble.mean.col(0) : Vector(ensemble.mean.rowwise().sum()))
                   .array()
                   .isNaN()
                   .count();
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
               tr("%1 cells have no data, because %2.")
                   .arg(QString::number(missing.load()), mModel.causesOfNoData().join(tr(" or "))));
}

void SimulationResults::writePoints(Feedback &progress) {
  const Sites &targets = mModel.targets;
  const Matrix fields = mModel.targetFields();
  const auto simulate = [&](Index first, Index size) {
    return mModel.simulate(targets.xy.middleRows(first, size), progress, fields.middleRows(first, size));
  };
  parallelInOrder(targets.size(), mModel.simulator().batchSize(), progress, simulate,
                  [this](Index first, const Matrix &values) { mPoints.add(first, values); });
  mPoints.finish();
}

void SimulationResults::writeAreas(Feedback &progress) {
  EnsembleTables &tables = mAreas.value();
  mModel.areas.value().forEach(mModel.areaSetting(), progress, [&](const AreaNodesOf &nodesOf) {
    Areas::Result result;
    result.write = [&tables, values = mModel.simulate(nodesOf, result.share, progress)](Index area) {
      tables.add(area, values);
    };
    return result;
  });
  tables.finish();
}

}  // namespace curvekrige

#include "processing/simulation/results.h"

#include <atomic>

#include "curvekrige/core/parallel.h"
#include "processing/output/rasterlimits.h"

namespace curvekrige {
namespace {

enum Stack { kRealisations, kMean, kDeviation, kQuantiles, kExceedance, kBreach };
constexpr std::array kRasters{"OUTPUT",           "OUTPUT_MEAN",       "OUTPUT_SD",
                              "OUTPUT_QUANTILES", "OUTPUT_EXCEEDANCE", "OUTPUT_BREACH"};

// "q05", "q97_5"
QStringList quantileNames(const std::vector<double> &probabilities) {
  QStringList names;
  for (const double level : probabilities)
    names << (level < 0.1 ? "q0" : "q") + QString::number(100 * level).replace('.', '_');
  return names;
}

// One group is a plain stack of slices, which plays in time.
Bands groupedBands(const QStringList &groups, const Slices &slices) {
  if (groups.size() <= 1) return slices;
  QStringList names;
  for (const QString &group : groups)
    for (const double time : slices.times) names << group + ' ' + slices.axis.label(time);
  return names;
}

std::vector<RasterSpec> rasterSpecs(const Run &run, const Scenario &scenario, Index saved) {
  const Slices &slices = scenario.slices;
  const EnsembleOptions &summary = scenario.summary;
  QStringList realisations;
  if (run.isSet("OUTPUT") && saved * slices.times.size() > kMostBands) {
    refuse(tr("%1 realisations of %2 slices need more than the %3 bands that a raster holds. Set "
              "SAVED_REALIZATIONS to %4 or less.")
               .arg(saved)
               .arg(slices.times.size())
               .arg(formatCount(kMostBands))
               .arg(kMostBands / slices.times.size()));
  }
  for (Index r = 1; r <= saved && run.isSet("OUTPUT"); ++r) realisations << QString("r%1").arg(r);
  const QString breach =
      QString("above %1 in more than %2 slices").arg(summary.threshold.value_or(0)).arg(summary.allowed);
  return {{{kRasters[kRealisations]}, groupedBands(realisations, slices), Style::values(), true},
          {{kRasters[kMean]}, slices, Style::values(), true},
          {{kRasters[kDeviation]}, slices, Style::uncertainty()},
          {{kRasters[kQuantiles]},
           groupedBands(quantileNames(summary.probabilities), slices),
           Style::values(),
           true},
          {{kRasters[kExceedance]}, slices, Style::probability()},
          {{kRasters[kBreach]}, QStringList{breach}, Style::probability()}};
}

bool wantsRasters(const Run &run) {
  return std::ranges::any_of(kRasters, [&](const char *name) { return run.isSet(name); });
}

CurveTableSpec summarySpec(const Run &run, const Scenario &scenario) {
  CurveTableSpec spec{scenario.slices,
                      QStringList{"mean", "sd"} + quantileNames(scenario.summary.probabilities),
                      {},
                      readCurveLayout(run)};
  if (!scenario.summary.threshold) return spec;
  spec.series << "exceedance";
  spec.siteColumns << "breach";
  return spec;
}

}  // namespace

bool SimulationResults::needGrid(const Run &run) {
  return wantsRasters(run) || run.isSet("OUTPUT_REPORT") || !run.isSet("TARGETS");
}

SimulationResults::SimulationResults(Run &run, const Scenario &scenario)
    : mRun(run),
      mScenario(scenario),
      mSaved(std::min<Index>(scenario.options.realisations,
                             run.integer("SAVED_REALIZATIONS").value_or(INT_MAX))),
      mPoints(run, "OUTPUT_POINTS", scenario.targets,
              {.slices = scenario.slices, .siteColumns = {"realization"}, .layout = readCurveLayout(run)}),
      mSummary(run, "OUTPUT_POINT_SUMMARY", scenario.targets, summarySpec(run, scenario)) {
  for (const char *output : {"OUTPUT_POINTS", "OUTPUT_POINT_SUMMARY"})
    if (run.isSet(output) && !run.isSet("TARGETS"))
      refuse(tr("%1 needs the points to simulate at. Set TARGETS.").arg(output));
  if (run.isSet("OUTPUT_SD") && scenario.options.realisations < 2)
    refuse(tr("OUTPUT_SD needs REALIZATIONS of 2 or more."));
  if (!wantsRasters(run)) return;
  requireMappable(scenario.drift);
  mRasters.emplace(run, scenario.grid.value(), rasterSpecs(run, scenario, mSaved));
}

void SimulationResults::write(Feedback &progress) {
  const bool hasPoints = mPoints.isWanted() || mSummary.isWanted();
  const double split = !hasPoints ? 0 : mRasters ? 0.1 : 0.95;
  Phase points(progress, 0, split), rasters(progress, split, 0.95);
  if (hasPoints) writePoints(points);
  if (mRasters) writeRasters(rasters);
  if (mRun.isSet("OUTPUT_REPORT")) writeSimulationReport(mRun, mScenario);
  if (mScenario.summary.threshold && !mRun.isSet("OUTPUT_EXCEEDANCE") && !mRun.isSet("OUTPUT_BREACH") &&
      !mSummary.isWanted())
    mRun.warn(
        tr("For a map of the probability of passing THRESHOLD, set OUTPUT_EXCEEDANCE or OUTPUT_BREACH."));
}

void SimulationResults::writeRasters(Feedback &progress) {
  EnsembleOptions options = mScenario.summary;
  if (!mRun.isSet("OUTPUT_QUANTILES")) options.probabilities.clear();
  const Index slices = mScenario.slices.times.size();
  std::atomic<Index> missing = 0;
  const auto fill = [&](Tile &tile) {
    const Matrix values = mScenario.simulate(tile.xy, progress);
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
  mRasters.value().write(progress, fill, mScenario.simulator().batchSize());
  if (missing > 0)
    mRun.warn(tr("%1 cells have no data, because a covariate has none or no station lies within RADIUS.")
                  .arg(missing.load()));
}

void SimulationResults::writePoints(Feedback &progress) {
  const Sites &targets = mScenario.targets;
  const Matrix fields = mScenario.targetFields();
  const Index slices = mScenario.slices.times.size();
  const auto simulate = [&](Index first, Index size) {
    return mScenario.simulate(targets.xy.middleRows(first, size), progress, fields.middleRows(first, size));
  };
  const auto add = [&](Index first, const Matrix &values) {
    for (Index i = 0; i < values.rows() && mPoints.isWanted(); ++i)
      for (Index r = 0; r < mSaved; ++r)
        mPoints.add(first + i, {values.block(i, r * slices, 1, slices)},
                    Matrix::Constant(1, 1, static_cast<double>(r + 1)));
    const Ensemble ensemble = summariseEnsemble(values, slices, mScenario.summary);
    std::vector<ConstMatrixRef> series{ensemble.mean, ensemble.deviation};
    for (Index q = 0; q < ensemble.quantiles.cols(); q += slices)
      series.emplace_back(ensemble.quantiles.middleCols(q, slices));
    if (mScenario.summary.threshold) series.emplace_back(ensemble.exceedance);
    mSummary.add(first, series, mScenario.summary.threshold ? Matrix(ensemble.breach) : Matrix());
  };
  parallelInOrder(targets.size(), mScenario.simulator().batchSize(), progress, simulate, add);
  mPoints.finish();
  mSummary.finish();
}

}  // namespace curvekrige

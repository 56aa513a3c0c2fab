#include "curvekrige/core/parallel.h"
#include "processing/output/grid/overview.h"
#include "processing/output/styles/qml.h"
#include "processing/report/page.h"
#include "processing/report/sections/curves.h"
#include "processing/report/sections/variograms.h"
#include "processing/simulation/results.h"

namespace curvekrige {
namespace {

constexpr Index kMostCurves = 40, kMostPlaces = 4;

/// The overview's cells, reduced batch by batch so that memory stays small.
struct CoarseMaps {
  CoarseMaps(const SimulationModel &model, const Matrix &xy, Index slice, Feedback &feedback)
      : maps(Matrix::Constant(xy.rows(), kBreach + 1, kNoData)),
        breaches(Vector::Zero(model.options.draws.realisations)) {
    const Index slices = model.slices.times.size();
    const EnsembleOptions options{{}, model.summary.threshold, model.summary.allowed};
    std::mutex mutex;
    parallelChunks(xy.rows(), model.simulator().batchSize(), feedback, [&](Index first, Index count) {
      const Matrix values = model.simulate(xy.middleRows(first, count), feedback);
      const Ensemble ensemble = summariseEnsemble(values, slices, options);
      auto rows = maps.middleRows(first, count);
      for (Index r = 0; r < std::min<Index>(2, breaches.size()); ++r)
        rows.col(kFirst + r) = values.col(r * slices + slice);
      rows.col(kMean) = ensemble.mean.col(slice);
      rows.col(kDeviation) = ensemble.deviation.col(slice);
      if (!options.threshold) return;
      rows.col(kExceedance) = ensemble.exceedance.col(slice);
      rows.col(kBreach) = ensemble.breach;
      const std::lock_guard lock(mutex);
      for (Index r = 0; r < breaches.size(); ++r)
        breaches[r] +=
            ((values.middleCols(r * slices, slices).array() > *options.threshold).rowwise().count() >
             options.allowed)
                .count();
    });
  }

  enum Map { kFirst, kSecond, kMean, kDeviation, kExceedance, kBreach };
  Matrix maps;
  Vector breaches;  ///< By realisation, the cells in breach
};

void addMaps(Page &page, const SimulationModel &model, const Overview &overview, const CoarseMaps &coarse,
             const QString &slice) {
  const auto add = [&](CoarseMaps::Map map, const ColourScale &scale, const QString &caption) {
    if (coarse.maps.col(map).array().isNaN().all()) return;
    Plot plot = overview.map(coarse.maps.col(map), scale);
    overview.mark(plot, model.observed.sites.xy, {.colour = "#222222", .radius = 1.4});
    page.figure(plot, caption);
  };
  ValueRange range;
  for (const double value : coarse.maps.leftCols(CoarseMaps::kMean + 1).reshaped()) range.add(value);
  range = range.scale(model.style);
  const ColourScale values{model.observed.variable.label(tr("value")), rampOf(model.style), range.minimum,
                           range.maximum};
  page.section(tr("Maps of slice %1").arg(slice));
  add(CoarseMaps::kFirst, values, tr("Realisation 1."));
  add(CoarseMaps::kSecond, values, tr("Realisation 2, which is as likely."));
  add(CoarseMaps::kMean, values, tr("The mean of all realisations, which is smoother than any of them."));
  add(CoarseMaps::kDeviation, {tr("standard deviation"), Ramp::Uncertainty},
      tr("How far the realisations differ."));
  if (!model.summary.threshold) return;
  const QString threshold = formatNumber(*model.summary.threshold, 6),
                allowed = QString::number(model.summary.allowed);
  const ColourScale probability{tr("probability"), Ramp::Probability, 0, 1};
  page.section(tr("Exceeding %1").arg(threshold));
  add(CoarseMaps::kExceedance, probability,
      tr("The probability of exceeding %1 in slice %2.").arg(threshold, slice));
  add(CoarseMaps::kBreach, probability,
      tr("The probability of exceeding it in more than %1 of the slices.").arg(allowed));
  const auto cells = static_cast<double>(coarse.maps.col(CoarseMaps::kBreach).array().isFinite().count());
  const Ensemble area = summariseEnsemble(100 / cells * coarse.breaches.transpose(), 1, {{0.05, 0.95}});
  page.opening(tr("%1% of the mapped cells exceed %2 in more than %3 of the slices; in nine realisations out "
                  "of ten, between %4% and %5%.")
                   .arg(formatNumber(area.mean(0), 3), threshold, allowed, formatNumber(area.quantiles(0), 3),
                        formatNumber(area.quantiles(1), 3)));
}

void addCurves(Page &page, const SimulationModel &model, const Matrix &values, const QStringList &captions) {
  const Vector &times = model.slices.times;
  page.section(tr("Curves"));
  for (int i = 0; i < captions.size(); ++i) {
    const Matrix curves = values.row(i).reshaped(times.size(), model.options.draws.realisations).transpose();
    Plot plot = curvePlot(model.slices, model.observed.variable.label(tr("value")));
    plot.curves(times, curves.topRows(std::min(kMostCurves, curves.rows())), {tr("realisations")})
        .line(times, curves.colwise().mean(), {tr("mean of all")});
    if (model.summary.threshold)
      plot.horizontalLine(*model.summary.threshold, {tr("threshold"), categoryColour(1), 1.2, true});
    page.figure(plot, captions[i]);
  }
}

}  // namespace

void writeSimulationReport(const SimulationModel &model, Log &feedback) {
  const Vector &times = model.slices.times;
  Page page(tr("Simulation"));
  page.opening(tr("%1 realisation(s) of %2 slice(s), %3, from seed %4.")
                   .arg(QString::number(model.options.draws.realisations), QString::number(times.size()),
                        model.isConditional()
                            ? tr("conditional on %1 stations").arg(model.observed.sites.size())
                            : tr("unconditional"),
                        QString::number(static_cast<qint64>(model.options.draws.seed))));
  Quiet quiet(feedback);
  const Overview overview(model.grid.value(), 64);
  const Index slice = times.size() / 2;
  addMaps(page, model, overview, CoarseMaps(model, overview.xy(), slice, quiet), model.slices.name(slice));

  const Index shown = std::min(kMostPlaces, model.targets.size());
  if (times.size() > 1 && shown > 0) {
    QStringList captions;
    for (const QString &id : model.targets.ids.mid(0, static_cast<int>(shown)))
      captions << tr("At the target '%1'.").arg(id);
    addCurves(page, model,
              model.simulate(model.targets.xy.topRows(shown), quiet, model.targetFields().topRows(shown)),
              captions);
  } else if (times.size() > 1 && overview.xy().rows() > 0) {
    Index middle = 0;
    (overview.xy().rowwise() - overview.xy().colwise().mean()).rowwise().squaredNorm().minCoeff(&middle);
    const Matrix xy = overview.xy().row(middle);
    addCurves(
        page, model, model.simulate(xy, quiet),
        {tr("In the middle of the map, at %1, %2.").arg(formatNumber(xy(0), 7), formatNumber(xy(1), 7))});
  }
  addScale(page, model.scale);
  page.section(tr("Model")).paragraph(tr("Variogram: %1.").arg(model.variogram));
  writeFile(model.options.report, page.cautions(feedback.warnings()).html());
}

}  // namespace curvekrige

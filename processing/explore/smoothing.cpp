#include "processing/explore/smoothing.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/explore/filledcurves.h"
#include "processing/explore/smoothedlayer.h"
#include "processing/input/readers/reader.h"
#include "processing/report/sections/breaks.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {
namespace {

constexpr Index kStationsShown = 4, kStationsDrawn = 500;

QByteArray smoothingReport(const QString &title, const CurveLayer &layer, const SmoothedLayer &smoothed,
                           double confidence, QStringList warnings) {
  const Vector &times = layer.slices.times;
  const Indices some = sampleIndices(layer.sites.size(), kStationsDrawn);
  const Curves curves{smoothed.curves.basis, selectRows(smoothed.curves.coefficients, some)};
  const Matrix observed = selectRows(layer.values, some), fitted = curves.at(times),
               residuals = observed - fitted;
  Page page(title + ": " + layer.name);
  page.opening(describeLayer(layer))
      .opening(tr("The curves are %1, with %2 effective degrees of freedom. They miss the samples by %3 "
                  "(root mean square).")
                   .arg(QString::fromStdString(smoothed.smoother.describe()),
                        formatNumber(smoothed.smoother.degrees, 3),
                        formatNumber(std::sqrt(meanOfColumns(residuals.cwiseAbs2().reshaped())[0]), 3)))
      .cautions(
          warnings << tr("What smoothing takes away may be weather that neighbours share. Kriging decides "
                         "for itself, so give it the original curves."));
  addBreaks(page, layer);
  page.section(tr("All stations"));
  addObservedCurves(page, layer);
  addFittedCurves(page, layer, curves, smoothed.smoother, layer.name);
  page.figure(curvePlot(layer.slices, tr("observed less smoothed"))
                  .curves(times, residuals, {tr("stations")})
                  .horizontalLine(0)
                  .line(times, meanOfColumns(residuals), {tr("mean")}),
              tr("What smoothing took away. Where the mean leaves zero, the stations share it."));
  page.section(tr("Some stations"));
  Indices shown = shuffledIndices(observed.rows(), 1);
  std::stable_partition(shown.begin(), shown.end(), [&](Index i) { return observed.row(i).hasNaN(); });
  shown.resize(std::min(observed.rows(), kStationsShown));
  for (const Index i : shown) {
    const RecordWithIntervals &record = smoothed.record;
    const auto [lower, upper] =
        record.intervals.interval(confidence, record.values.row(some[i]), record.sd.row(some[i]));
    Plot plot = curvePlot(layer.slices, layer.label());
    if (observed.row(i).hasNaN())
      plot.band(times, lower.row(0), upper.row(0), {tr("%1% interval in gaps").arg(100 * confidence)});
    page.figure(
        plot.points(times, observed.row(i), {tr("observed"), categoryColour(-1), times.size() > 60 ? 1.3 : 3})
            .line(times, fitted.row(i), {tr("smoothed")}),
        layer.sites.ids[static_cast<int>(some[i])]);
  }
  return page.html();
}

}  // namespace

SmoothSummary smoothCurves(const SmoothOptions &options, Log &feedback) {
  Phase reading(feedback, 0, 0.2), smoothing(feedback, 0.2, 0.6), writing(feedback, 0.6, 1);
  CurveLayer layer =
      readCurves(options.stations, reading,
                 {.mergeTwins = false, .fewestStations = 1, .ownTimes = input::OwnTimes::Keep});
  recordVariable(layer);
  Slices slices{layer.slices.axis, chooseTimes(options.slices, layer.slices)};
  slices.axis = axisFor(slices);
  if (!options.smoothing.isPeriodic()) requireWithin(slices.times, layer.slices);
  // Three columns a slice would not fit many formats, so wide curves leave the errors to the filled record.
  const QStringList series = FilledCurves::names().mid(0, options.layout == CurveLayout::Wide ? 1 : -1);
  CurveTableWriter curvesWriter(options.curves, layer.sites, {slices, series, {}, options.layout}, feedback);
  if (const Index skipped = addSkippedSteps(layer); skipped > 0)
    logWarning(feedback,
               tr("The record skips %1 of its steps at every station. They count as gaps.").arg(skipped));
  const Slices record =
      options.slices.times.isEmpty() ? Slices{layer.slices.axis, layer.slices.times} : slices;
  if (options.filled.isWanted()) requireWithin(record.times, layer.slices);
  CurveTableWriter recordWriter(
      options.filled, layer.sites,
      {record, FilledCurves::names() + QStringList{"lower", "upper"}, {}, options.layout}, feedback);

  const SmoothedLayer smoothed = smoothLayer(layer, options.smoothing, smoothing);

  if (curvesWriter.isWanted()) {
    const FilledCurves filled(layer, smoothed.record, smoothed.curves, slices.times);
    curvesWriter.addAllSeries(writing, [&](Index first, Index size) {
      std::vector<Matrix> all = filled.series(first, size);
      all.resize(series.size());
      return all;
    });
  }
  if (recordWriter.isWanted()) {
    const Curves straight{Basis::linear(layer.slices.times), smoothed.record.values};
    const FilledCurves filled(layer, smoothed.record, straight, record.times);
    recordWriter.addAllSeries(writing, [&](Index first, Index size) {
      return filled.seriesWithInterval(first, size, options.confidence);
    });
  }
  if (options.report.isWanted())
    writeFile(options.report,
              smoothingReport(options.title, layer, smoothed, options.confidence, feedback.warnings()));
  return {smoothed.smoother, smoothed.curves.basis->size()};
}

}  // namespace curvekrige

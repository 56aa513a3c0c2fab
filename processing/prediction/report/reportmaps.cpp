#include "processing/prediction/report/reportmaps.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/output/grid/overview.h"
#include "processing/output/styles/qml.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {
namespace {

constexpr int kCellsASide = 80;
constexpr Index kSlicesMapped = 3, kStationsMarked = 600;

// Without the outermost cells, which would take the colours from all the others.
ColourScale scaleFor(const QString &label, Ramp ramp, const Vector &values) {
  if (ramp == Ramp::Direction)
    return {label, ramp, (values.array() < 0).any() ? -180 : 0, (values.array() < 0).any() ? 180 : 360};
  std::vector<double> known(values.begin(), values.end());
  std::erase_if(known, [](double value) { return !std::isfinite(value); });
  const double low = quantile(known, 0.005), high = quantile(known, 0.995);
  if (ramp == Ramp::Rain) return {label, ramp, 0, high > 0 ? high : 1};
  return low < high ? ColourScale{label, ramp, low, high} : ColourScale{label, ramp};
}

// Spread over the first half of the slices, which for a year is winter to summer. Of rain, the wettest of
// each third.
Indices slicesToMap(const Model &model, const Vector &slices) {
  const Index count = std::min(kSlicesMapped, slices.size());
  const Vector means =
      model.rain.isEmpty()
          ? Vector()
          : Vector(
                interpolate(meanOfColumns(model.rain.amounts).transpose(), model.times, slices).transpose());
  Indices chosen(count);
  for (Index k = 0; k < count; ++k) {
    Index first = k * slices.size() / count, wettest = 0;
    if (means.size() > 0)
      means.array()
          .isNaN()
          .select(0, means)
          .segment(first, (k + 1) * slices.size() / count - first)
          .maxCoeff(&wettest);
    else if (slices.size() > count)
      first = k * slices.size() / (count + 1);
    chosen[k] = first + wettest;
  }
  return chosen;
}

}  // namespace

void addPredictionMaps(Page &page, const LayerModel &fitted, const PredictionOutputs &outputs,
                       Feedback &progress) {
  Quiet quiet(progress);
  const std::optional<Grid> grid = outputs.gridForReport(fitted, quiet);
  if (!grid) return;
  const Slices &slices = outputs.slices();
  const Answers *periods = outputs.periodAnswers();
  const Indices shown = slicesToMap(*fitted.model, slices.times);
  const Vector times = slices.times(shown);
  const Overview overview(*grid, kCellsASide);
  std::optional<LayerPredictor> predictor;
  if (!periods) predictor.emplace(fitted, times, quiet);
  Matrix values(overview.xy().rows(), times.size()), deviations = values;
  parallelChunks(values.rows(), 256, quiet, [&](Index first, Index count) {
    const Matrix xy = overview.xy().middleRows(first, count);
    const Wanted wanted{.deviation = true, .surface = true};
    const Distribution predicted =
        predictor ? predictor->predict(xy, wanted, quiet) : periods->at(xy, wanted, quiet).distribution;
    const Indices columns = periods ? shown : allIndices(times.size());
    values.middleRows(first, count) = selectColumns(predicted.values(), columns);
    deviations.middleRows(first, count) = selectColumns(predicted.sd(), columns);
    for (const Index i : outputs.trimmed(xy))
      values.row(first + i) = deviations.row(first + i).setConstant(kNoData);
  });
  if (values.array().isNaN().all()) return;

  page.section(tr("The maps"));
  const Matrix &stations = fitted.observed.sites.xy;
  const auto add = [&](const Vector &cells, const QString &label, Ramp ramp, const QString &caption) {
    Plot plot = overview.map(cells, scaleFor(label, ramp, cells));
    if (stations.rows() <= kStationsMarked)
      overview.mark(plot, stations, {.colour = "#222222", .radius = 1.2});
    page.figure(plot, caption);
  };
  for (Index k = 0; k < times.size(); ++k) {
    const QString slice = slices.name(shown[k]);
    add(values.col(k), fitted.observed.label(), rampOf(styleOf(distributionOf(*fitted.model))),
        tr("The prediction for %1, on a coarse grid.").arg(slice));
    add(deviations.col(k), Variable{{}, fitted.observed.variable.unit}.label(tr("standard error")),
        Ramp::Uncertainty, tr("Its standard error for %1.").arg(slice));
  }
}

}  // namespace curvekrige

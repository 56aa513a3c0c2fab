#include "processing/indices/indexreport.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/common/text.h"
#include "processing/indices/selfcheck.h"
#include "processing/output/grid/overview.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {
namespace {

constexpr int kOverviewSide = 64;
constexpr Index kTargetsShown = 4, kStationsShown = 600;

/// The overview's cells. Its quantiles are left out, but for what they say of a trend.
struct CoarseIndex {
  Matrix values, deviations, probabilities, significance;

  CoarseIndex(const IndexModel &model, const IndexOutputs &outputs, const Matrix &xy, Feedback &progress) {
    values = deviations = probabilities = significance =
        Matrix::Constant(xy.rows(), model.calendar.plan.outputs(), kNoData);
    parallelChunks(xy.rows(), 64, progress, [&](Index first, Index count) {
      const IndexEstimate found = model.at(xy.middleRows(first, count), {}, true, model.request(), progress);
      values.middleRows(first, count) = found.values;
      deviations.middleRows(first, count) = found.deviations;
      if (model.options.threshold) probabilities.middleRows(first, count) = found.probabilities;
      if (model.isTrend()) significance.middleRows(first, count) = significanceOf(found);
    });
    for (Matrix *map : {&values, &deviations, &probabilities, &significance})
      (*map)(outputs.trimmed(xy), Eigen::all).setConstant(kNoData);
  }
};

/// The first and the last that have values, or the first and the middle one of a year's seasons.
Indices outputsToMap(const IndexPlan &plan, const Matrix &values) {
  Indices known;
  for (Index k = 0; k < values.cols(); ++k)
    if (!values.col(k).array().isNaN().all()) known.push_back(k);
  return known.size() <= 2
             ? known
             : Indices{known.front(), plan.isBySeason() ? known[known.size() / 2] : known.back()};
}

void addIndexMaps(Page &page, const IndexModel &model, const IndexOutputs &outputs, Feedback &progress) {
  Quiet quiet(progress);
  const std::optional<Grid> grid = outputs.gridForReport(quiet);
  if (!grid) return;
  const Overview overview(*grid, kOverviewSide);
  const CoarseIndex coarse(model, outputs, overview.xy(), progress);
  const Indices shown = outputsToMap(model.calendar.plan, coarse.values);
  if (shown.empty()) return;
  ValueRange range;
  for (const double value : selectColumns(coarse.values, shown).reshaped().eval()) range.add(value);
  range = range.scale(model.style);
  const Matrix &stations = model.fitted.observed.sites.xy;
  const auto withStations = [&](Plot plot) {
    if (stations.rows() <= kStationsShown)
      overview.mark(plot, stations, {.colour = "#222222", .radius = 1.2});
    return plot;
  };
  page.section(tr("The maps"));
  for (const Index k : shown) {
    const QString name = model.calendar.outputs.name(k);
    Plot plot = overview.map(coarse.values.col(k),
                             {model.variable.unit, rampOf(model.style), range.minimum, range.maximum});
    Indices significant;
    for (Index i = 0; i < coarse.significance.rows(); ++i)
      if (coarse.significance(i, k) == 1) significant.push_back(i);
    overview.mark(plot, selectRows(overview.xy(), significant), {.colour = "#222222", .radius = 0.7});
    page.figure(model.isTrend() ? plot : withStations(plot),
                (model.isTrend() ? tr("The trend for %1, dotted where it is significant.")
                                 : tr("The index for %1, on a coarse grid."))
                    .arg(name));
    page.figure(
        withStations(overview.map(coarse.deviations.col(k), {model.variable.unit, Ramp::Uncertainty})),
        tr("Its standard error for %1.").arg(name));
    if (const std::optional<double> threshold = model.options.threshold)
      page.figure(withStations(overview.map(coarse.probabilities.col(k),
                                            {tr("probability"), Ramp::Probability, 0, 1})),
                  tr("The probability that it exceeds %1, for %2.").arg(formatNumber(*threshold, 6), name));
  }
}

void addCheck(Page &page, const IndexModel &model) {
  const IndexCheck &check = model.estimator().check();
  if (check.pooled.count == 0) return;
  page.section(tr("The check at held-out stations"))
      .paragraph(tr("Each station is predicted from the others. Its index is taken of the times that it "
                    "observed, both in "
                    "its record and in the prediction."));
  const QString &unit = model.variable.unit;
  page.figure(Plot({Variable{tr("observed"), unit}.label()}, {Variable{tr("predicted"), unit}.label()})
                  .diagonal()
                  .points(check.observed.reshaped(), check.values.reshaped(), {.radius = 2.2}),
              tr("Each point is one value at one station. Points above the line are predicted too high."));
  const Slices &slices = model.calendar.outputs;
  if (slices.times.size() < 2) return;
  Plot plot = curvePlot(slices, unit);
  plot.line(slices.times, meanOfColumns(check.observed), {tr("observed"), "#222222"})
      .line(slices.times, meanOfColumns(check.values), {tr("predicted")});
  if (!model.calendar.plan.definition.isLinear())
    plot.line(slices.times, meanOfColumns(check.ofMeanCurve),
              {tr("of the mean curve"), categoryColour(1), 1.2, true});
  page.figure(
      plot,
      tr("The mean over the stations that are checked in each period. If the lines drift apart, the map has "
         "a false trend."));
}

void addTargets(Page &page, const IndexModel &model, const Sites &targets, const Feedback &feedback) {
  const Index count = std::min(kTargetsShown, targets.size());
  if (count == 0) return;
  const IndexEstimate found =
      model.at(targets.xy.topRows(count), model.predictor().drift().fieldsOf(targets).topRows(count), false,
               model.request(), feedback);
  std::vector<std::vector<Matrix>> rows;
  rows.reserve(count);
  for (Index i = 0; i < count; ++i)
    rows.push_back(
        {found.values.row(i), found.deviations.row(i), found.quantiles[0].row(i), found.quantiles[1].row(i)});
  page.section(tr("At the first targets"));
  addCurvesWithIntervals(
      page,
      {model.calendar.outputs, model.variable.label(), model.options.confidence, tr("Target"), tr("At %1.")},
      targets.ids, rows);
}

}  // namespace

QByteArray indexReport(const IndexModel &model, const IndexOutputs &outputs, const QStringList &warnings,
                       Feedback &progress) {
  Page page(tr("Indices, normals and anomalies"));
  page.opening(tr("The index is: %1. It comes from the %2 stations of '%3'.")
                   .arg(model.variable.label(), QString::number(model.fitted.observed.sites.size()),
                        model.fitted.observed.name))
      .opening(describeCheck(model));
  addIndexMaps(page, model, outputs, progress);
  addCheck(page, model);
  addTargets(page, model, outputs.targets(), progress);
  if (const AreaOutput *areas = outputs.areas()) areas->addTo(page, model.variable.label());
  page.section(tr("Method"))
      .paragraph(tr("At each place, %1 curves were drawn from the kriged distribution, with errors that "
                    "persist as those of "
                    "held-out stations do. The index was taken of each curve, and the map shows their mean. "
                    "Their spread "
                    "was multiplied by %2, so that the intervals hold at the held-out stations.")
                     .arg(QString::number(IndexSampler::drawsFor(model.calendar.plan)),
                          formatNumber(model.estimator().check().factor, 3)));
  return page.cautions(warnings).html();
}

}  // namespace curvekrige

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/design/results.h"
#include "processing/output/grid/overview.h"
#include "processing/output/styles/qml.h"
#include "processing/report/page.h"
#include "processing/report/sections/variograms.h"

namespace curvekrige {
namespace {

constexpr int kMostLabels = 60, kMostNames = 12;

Markers standingMarkers(const Matrix &stations) {
  return {tr("stations"), "#222222", stations.rows() > 100 ? 1.6 : 2.6};
}

void addMaps(Page &page, const DesignDomain &domain, const Design &design,
             const std::vector<NetworkVariance> &variances, const Feedback &feedback) {
  const Overview overview(domain.grid.value(), 80);
  const Places cells = domain.placesAt(overview.xy(), feedback);
  const Vector before = variances[0].at(cells), after = variances[1].at(cells);
  ValueRange range;
  for (const Vector *values : {&before, &after})
    for (const double value : *values) range.add(value);
  range = range.scale(Style::uncertainty());
  const ColourScale scale{tr("trace variance"), Ramp::Uncertainty, range.minimum, range.maximum};
  const Matrix &stations = domain.network.sites.xy;
  const Markers standing = standingMarkers(stations);
  if (stations.rows() > 0) {
    Plot map = overview.map(before, scale);
    overview.mark(map, stations, standing);
    page.figure(map, tr("The network as it stands."));
  }
  Plot map = overview.map(after, scale);
  overview.mark(map, stations, standing);
  for (const bool isAddition : {true, false}) {
    Markers markers{isAddition ? tr("add") : tr("close"), categoryColour(isAddition ? 0 : 1), 4.5};
    Indices chosen;
    for (int rank = 1; const DesignStep &step : design.steps) {
      if (step.isAddition == isAddition) {
        chosen.push_back(step.index);
        markers.texts << (design.steps.size() <= kMostLabels ? QString::number(rank) : QString());
      }
      ++rank;
    }
    if (!chosen.empty())
      overview.mark(map, selectRows(isAddition ? domain.candidates.xy : stations, chosen), markers);
  }
  page.figure(map, tr("The proposed network, with each change's rank."));
}

// Values that span orders of magnitude show only on a logarithmic scale.
void addMapsWithAndWithout(Page &page, const DesignDomain &domain, const Design &design,
                           const NetworkValues &values, const Feedback &feedback) {
  const Overview overview(domain.grid.value(), 80);
  Matrix means = values.mapsWithAndWithout(design, overview.xy(), feedback);
  ValueRange range;
  for (const double value : means.reshaped()) range.add(value);
  if (range.isEmpty()) return;
  const Vector change = means.col(1) - means.col(0);
  ColourScale scale{values.label(), Ramp::Values, range.minimum, range.maximum};
  if (range.minimum > 0 && range.maximum > 100 * range.minimum) {
    means = means.array().log10();
    scale = {tr("log10 of %1").arg(scale.label), Ramp::Values, std::log10(range.minimum),
             std::log10(range.maximum)};
  }
  const Matrix &stations = domain.network.sites.xy;
  Indices closed, open = allIndices(stations.rows());
  Markers closing{tr("closed"), "#222222", 4.5, true};
  for (const DesignStep &step : design.steps) {
    if (step.isAddition) continue;
    closed.push_back(step.index);
    std::erase(open, step.index);
    if (domain.problem.remove <= kMostNames)
      closing.texts << domain.network.sites.ids[static_cast<int>(step.index)];
  }
  const auto add = [&](const Vector &cells, const ColourScale &colours, bool isClosed,
                       const QString &caption) {
    Plot map = overview.map(cells, colours);
    overview.mark(map, isClosed ? selectRows(stations, open) : stations, standingMarkers(stations));
    if (isClosed) overview.mark(map, selectRows(stations, closed), closing);
    page.figure(map, caption);
  };
  page.section(tr("The map with and without the closed stations"))
      .paragraph(
          tr("These are the record's means, under one model. New stations have no values yet, so they are "
             "in neither map."));
  add(means.col(0), scale, false, tr("With all the stations."));
  add(means.col(1), scale, true, tr("Without the closed ones."));
  add(change, {Variable{{}, values.unit()}.label(tr("change")), Ramp::Diverging}, true,
      tr("The second map less the first. It is negative where closing hides high values."));
}

void addReturns(Page &page, const Design &design, Criterion criterion) {
  const auto [name, before, figure] =
      criterion == Criterion::Amount
          ? std::tuple(tr("standard error"), design.deviationBefore, &DesignStep::deviation)
      : criterion == Criterion::Threshold
          ? std::tuple(tr("share on the wrong side"), design.wrongShareBefore, &DesignStep::wrongShare)
          : std::tuple(tr("variance"), design.before, &DesignStep::variance);
  const Index count = std::ssize(design.steps);
  const Vector steps = Vector::LinSpaced(count + 1, 0, static_cast<double>(count));
  Vector values = Vector::Constant(count + 1, before);
  Markers markers{.categories = {-1}, .categoryNames = {tr("add"), tr("close")}};
  for (Index k = 0; k < count; ++k) {
    values[k + 1] = design.steps[k].*figure;
    markers.categories.push_back(design.steps[k].isAddition ? 0 : 1);
  }
  const Axis rank{.label = tr("changes made"), .isWhole = true};
  page.figure(
      Plot(rank, {tr("%1 at the targets").arg(name)})
          .line(steps, values, {.colour = categoryColour(-1)})
          .points(steps, values, markers),
      tr("The %1 after each change. Where the curve levels off, a further station buys little.").arg(name));
  page.figure(Plot(rank, {tr("change in the %1").arg(name)})
                  .horizontalLine(0)
                  .bars(steps.tail(count), values.tail(count) - values.head(count)),
              tr("What each change brings, given those before it."));
}

}  // namespace

void DesignResults::writeReport(const Design &design, const NetworkValues &values, const QString &variogram,
                                Transform::Kind scale, const std::vector<NetworkVariance> &variances) {
  Page page(tr("Network design"));
  addScale(page.opening(summary(design, values.unit())), scale);
  page.section(tr("Map"));
  addMaps(page, mDomain, design, variances, mFeedback);
  addMapsWithAndWithout(page, mDomain, design, values, mFeedback);
  page.section(tr("Diminishing returns"));
  addReturns(page, design, mOptions.criterion);
  QStringList header{
      tr("Rank"), tr("Action"), tr("Id"), "x", "y", tr("Variance after"), tr("Standard error after")};
  if (mOptions.threshold) header << tr("On the wrong side after (%)");
  if (mOptions.budget) header << tr("Cost");
  QList<QStringList> rows;
  for (const DesignStep &step : design.steps) {
    const Sites &sites = sitesOf(step);
    rows << QStringList{QString::number(rows.size() + 1),
                        step.isAddition ? tr("add") : tr("close"),
                        sites.ids[static_cast<int>(step.index)],
                        formatNumber(sites.xy(step.index, 0), 7),
                        formatNumber(sites.xy(step.index, 1), 7),
                        formatNumber(step.variance),
                        formatNumber(step.deviation)};
    if (mOptions.threshold) rows.last() << formatNumber(100 * step.wrongShare, 3);
    if (mOptions.budget) rows.last() << formatNumber(costOf(step), 10);
  }
  page.section(tr("Changes"))
      .table(header, rows,
             tr("The set is chosen as a whole. Its first few are a good start, but a run that asks for fewer "
                "may place them better."));
  const DesignProblem &problem = mDomain.problem;
  page.section(tr("Model"))
      .paragraph(tr("%1 stations, %2 candidates and %3 targets. Method: %4. Variogram: %5.")
                     .arg(QString::number(problem.stations.size()),
                          QString::number(problem.candidates.size()), QString::number(problem.targets.size()),
                          QString::fromStdString(methodName(mOptions.fit.method)), variogram))
      .paragraph(
          tr("The variances follow from the variogram and the places alone, so the design is as good "
             "as that model. The standard errors also take the values to stay much as they have been."));
  writeFile(mOptions.report, page.cautions(mFeedback.warnings()).html());
}

}  // namespace curvekrige

#include "processing/outliers/outlierreport.h"

#include "curvekrige/kernels/linalg.h"
#include "processing/common/text.h"
#include "processing/outliers/reasons.h"
#include "processing/report/page.h"
#include "processing/report/sections/breaks.h"

namespace curvekrige {
namespace {

constexpr size_t kMostNamed = 6;

Plot boxplot(const CurveLayer &layer, const Matrix &values, const Boxplot &box, const Indices &worstFirst,
             double fence, const QString &label) {
  const Vector &times = layer.slices.times;
  Plot plot({layer.slices.axis.title(), layer.slices.axis}, {label});
  plot.band(times, box.lower, box.upper, {tr("Deeper half")})
      .line(times, box.median, {tr("Median")})
      .line(times, box.upper + fence * box.width, {.label = tr("Fences"), .width = 1, .isDashed = true})
      .line(times, box.lower - fence * box.width, {.width = 1, .isDashed = true});
  Indices outside;
  std::ranges::copy_if(worstFirst, std::back_inserter(outside),
                       [&](Index i) { return box.excess[i] > fence; });
  if (outside.size() > kMostNamed)
    plot.curves(times, selectRows(values, {outside.begin() + kMostNamed, outside.end()}),
                {tr("Other outliers")});
  for (int k = 0; k < static_cast<int>(std::min(kMostNamed, outside.size())); ++k)
    plot.line(times, values.row(outside[k]),
              {layer.sites.ids[static_cast<int>(outside[k])], categoryColour(k + 1), 1.3});
  return plot;
}

Plot flagMap(const Sites &sites, const Indices &flagged) {
  Markers odd{.label = tr("Flagged"), .colour = categoryColour(1), .radius = 4.5};
  for (const Index i : flagged)
    odd.texts << (odd.texts.size() < 12 ? sites.ids[static_cast<int>(i)] : QString());
  const Matrix xy = selectRows(sites.xy, flagged);
  Plot plot = Plot::map(sites.crs.isGeographic());
  plot.points(sites.xy.col(0), sites.xy.col(1), {.colour = categoryColour(-1), .radius = 2.4});
  return flagged.empty() ? plot : plot.points(xy.col(0), xy.col(1), odd);
}

}  // namespace

QByteArray outlierReport(const CurveLayer &layer, const Screening &screening, double fence,
                         const QStringList &warnings) {
  const std::vector<Verdict> &verdicts = screening.verdicts;
  const std::vector<Finding> findings = findingsOf(screening, layer);
  Indices flagged, faulty;
  for (Index i = 0; i < layer.sites.size(); ++i)
    if (findings[i].isFlagged()) flagged.push_back(i);
  std::ranges::stable_sort(flagged, std::greater(), [&](Index i) { return findings[i].score; });
  QList<QStringList> rows;
  for (const Index i : flagged) {
    rows << QStringList{layer.sites.ids[static_cast<int>(i)], formatNumber(findings[i].score, 3),
                        findings[i].reason};
    if (verdicts[i].fault.kind != Fault::Kind::None) faulty.push_back(i);
  }

  Page page(tr("Odd curves in %1").arg(layer.name));
  page.opening(tr("%1 of %2 stations are flagged, and %3 of those are stuck or disagree with their "
                  "neighbours. A flag is a reason to look, not proof of a fault.")
                   .arg(flagged.size())
                   .arg(layer.sites.size())
                   .arg(std::ranges::count_if(
                       flagged,
                       [&](Index i) { return findings[i].kind != "level" && findings[i].kind != "shape"; })))
      .cautions(warnings)
      .section(tr("Flagged stations"));
  if (!rows.isEmpty())
    page.table({tr("Station"), tr("Score"), tr("Reason")}, rows, tr("A score above 1 is flagged."));
  page.figure(flagMap(layer.sites, flagged), tr("Where they are. The worst are named."));
  addBreaks(page, layer);
  page.section(tr("Against the whole network"))
      .figure(
          boxplot(layer, layer.values, screening.levels, flagged, fence, layer.variable.label(tr("Value"))),
          tr("The functional boxplot, with the curves that pass its fences for a tenth of the time or "
             "more."));
  if (layer.values.cols() > 1) {
    page.figure(boxplot(layer, layer.values.colwise() - screening.levels.level, screening.shapes, flagged,
                        fence, tr("Value less the station's level")),
                tr("The same for shapes alone."));
  }
  if (faulty.empty() || screening.predicted.size() == 0) return page.html();
  page.section(tr("Against their neighbours"));
  faulty.resize(std::min(faulty.size(), 2 * kMostNamed));
  for (const Index i : faulty) {
    page.figure(Plot({layer.slices.axis.title(), layer.slices.axis}, {layer.variable.label(tr("Value"))})
                    .line(layer.slices.times, screening.predicted.row(i), {tr("From its neighbours")})
                    .line(layer.slices.times, layer.values.row(i), {tr("Observed"), categoryColour(1)}),
                layer.sites.ids[static_cast<int>(i)] + ": " + findings[i].reason);
  }
  return page.html();
}

}  // namespace curvekrige

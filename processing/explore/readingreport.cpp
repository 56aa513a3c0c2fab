#include "processing/explore/readingreport.h"

#include "processing/input/data/messages.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {
namespace {

constexpr Index kMostBins = 120, kMostNamed = 40;

/// A station's first and last time with a value.
std::pair<Index, Index> spanOf(const Matrix &values, Index station) {
  Index first = 0, last = values.cols() - 1;
  while (first < last && std::isnan(values(station, first))) ++first;
  while (first < last && std::isnan(values(station, last))) --last;
  return {first, last};
}

/// Where stations or times are too many, a cell stands for several, and shows the share that they have.
void addAvailability(Page &page, const CurveLayer &layer) {
  const Vector &times = layer.slices.times;
  std::vector<std::pair<std::pair<Index, Index>, int>> order;
  order.reserve(layer.sites.size());
  for (int i = 0; i < layer.sites.size(); ++i) order.emplace_back(spanOf(layer.values, i), i);
  std::ranges::sort(order);
  const Index stations = layer.sites.size(), rows = std::min(stations, kMostBins),
              columns = std::min(times.size(), kMostBins);
  const double span = times.maxCoeff() - times[0], width = span / static_cast<double>(columns);
  const bool isBinned = columns < times.size();
  Matrix known = Matrix::Zero(rows, columns), all = known;
  for (Index t = 0; t < times.size(); ++t) {
    const Index column =
        isBinned ? std::min(columns - 1, static_cast<Index>((times[t] - times[0]) / width)) : t;
    for (Index k = 0; k < stations; ++k) {
      known(k * rows / stations, column) += !std::isnan(layer.values(order[k].second, t));
      ++all(k * rows / stations, column);
    }
  }
  Axis names{.label = tr("stations, by their first value"), .isWhole = true};
  Vector y = (Vector::LinSpaced(rows, 0.5, static_cast<double>(rows) - 0.5) * stations / rows).array() + 0.5;
  if (stations <= kMostNamed) {
    names = {};
    for (const auto &station : order) names.categories << layer.sites.ids[station.second].left(24);
    y.array() -= 1;
  }
  const Vector x =
      isBinned ? Vector::LinSpaced(columns, times[0] + width / 2, times[0] + span - width / 2) : times;
  const Matrix shares = (known.array() > 0).select(100 * known.cwiseQuotient(all), kNoData);
  page.figure(Plot({layer.slices.axis.unit, layer.slices.axis}, names)
                  .heatMap(x, y, shares, {tr("% present"), Ramp::Probability, 0, 100})
                  .resize(900, static_cast<int>(std::clamp<Index>(100 + 15 * rows, 240, 700))),
              tr("Which station has data when. Where it has none, the picture is blank."));
}

void addStations(Page &page, const CurveLayer &layer) {
  QList<QStringList> rows;
  for (int i = 0; i < std::min<Index>(layer.sites.size(), 2000); ++i) {
    const auto [first, last] = spanOf(layer.values, i);
    const Eigen::ArrayXd curve = layer.values.row(i);
    rows << QStringList{layer.sites.ids[i],
                        formatNumber(layer.sites.xy(i, 0), 7),
                        formatNumber(layer.sites.xy(i, 1), 7),
                        layer.slices.axis.label(layer.slices.times[first]),
                        layer.slices.axis.label(layer.slices.times[last]),
                        QString::number(curve.isFinite().count()),
                        formatNumber(curve.minCoeff<Eigen::PropagateNumbers>()),
                        formatNumber(curve.maxCoeff<Eigen::PropagateNumbers>())};
  }
  const bool isGeographic = layer.sites.crs.isGeographic();
  page.table(
      {tr("Station"), isGeographic ? tr("Longitude") : "x", isGeographic ? tr("Latitude") : "y", tr("From"),
       tr("To"), tr("Values"), tr("Least"), tr("Greatest")},
      rows,
      layer.sites.size() > rows.size() ? tr("The first of %1 stations.").arg(layer.sites.size()) : QString());
}

}  // namespace

QByteArray readingReport(const CurveLayer &layer, const std::vector<input::FieldUse> &uses,
                         const QStringList &steps, const QStringList &warnings) {
  Page page(tr("What was read: %1").arg(layer.label()));
  page.opening(describeLayer(layer))
      .opening(tr("The values run from %1 to %2, and %3% are gaps.")
                   .arg(formatNumber(layer.values.minCoeff<Eigen::PropagateNumbers>()),
                        (formatNumber(layer.values.maxCoeff<Eigen::PropagateNumbers>()) + ' ' +
                         layer.variable.unit)
                            .trimmed(),
                        formatNumber(100 * layer.values.array().isNaN().cast<double>().mean(), 2)))
      .cautions(warnings);
  QList<QStringList> rows;
  for (const input::FieldUse &use : uses) rows << QStringList{use.table, use.fields, use.use, use.example};
  page.section(tr("The fields")).table({tr("Table"), tr("Fields"), tr("Read as"), tr("Example")}, rows);
  page.section(tr("Where and when"));
  addStationMap(page, layer);
  addObservedCurves(page, layer);
  addAvailability(page, layer);
  page.section(tr("How it was read"));
  for (const QString &step : steps) page.paragraph(step);
  page.section(tr("The stations"));
  addStations(page, layer);
  return page.html();
}

}  // namespace curvekrige

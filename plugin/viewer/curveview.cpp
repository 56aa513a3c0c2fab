#include "plugin/viewer/curveview.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/space/space.h"
#include "processing/input/data/distance.h"
#include "processing/input/table/stationnames.h"
#include "processing/output/tables/rowsink.h"
#include "processing/report/page.h"

namespace curvekrige {

void CurveView::addNeighbours(const CurveLayer &stations, const Matrix &xy, int count) {
  if (stations.slices.axis.isDated() != slices.axis.isDated()) {
    notes << tr("The stations' times are of another kind than the slices, so they are not shown.");
    return;
  }
  if (!xy.allFinite()) return;
  stationCrs = stations.sites.crs;
  stationTimes = stations.slices.times;
  const Space space = stationCrs.isGeographic() ? Space::geographic(xy) : Space::planar(xy);
  const Vector distances = space.embed(stations.sites.xy).rowwise().norm();
  const QString unit = distanceUnit(space, stationCrs);
  Indices order = allIndices(distances.size());
  std::ranges::stable_sort(order, {}, [&](Index i) { return distances[i]; });
  order.resize(std::min<size_t>(order.size(), count));
  const QHash<QString, QString> names = input::stationNames(stations.sites);
  for (const Index i : order) {
    const QString &id = stations.sites.ids[static_cast<int>(i)];
    const bool isFar = unit == "m" && distances[i] >= 1000;
    const QString distance = formatNumber(distances[i] / (isFar ? 1000 : 1), 3) + ' ' + (isFar ? "km" : unit);
    neighbours.push_back(
        {id, distance.trimmed(), stations.sites.xy.row(i), stations.values.row(i), names.value(id, id)});
  }
}

Plot CurveView::plot(double current) const {
  const Vector &times = slices.times;
  Axis along{slices.axis.isDepth ? slices.axis.title() : QString(), slices.axis};
  along.isWhole = slices.axis.kind == TimeAxis::Kind::Date && std::ranges::all_of(times, [](double time) {
                    return TimeAxis::toDateTime(time).date().day() == 1;
                  });
  Plot plot(along, {variable.label()});
  const QString colour = categoryColour(0);
  if (lower.size() > 0) plot.band(times, lower, upper, {bandLabel, colour});
  // Observations far beyond the slices would squeeze the curve.
  const Eigen::ArrayXd observed = stationTimes;
  const auto isWithin = (observed >= times.minCoeff() && observed <= times.maxCoeff()).eval();
  const Vector within = isWithin.select(observed, kNoData);
  for (size_t k = 0; k < neighbours.size(); ++k) {
    const Neighbour &station = neighbours[k];
    const Vector shown = isWithin.select(station.values, kNoData);
    plot.line(within, shown, {QString("%1 (%2)").arg(station.name, station.distance), neighbourColour(k), 1});
    if (isWithin.count() <= 60) plot.points(within, shown, {.colour = neighbourColour(k), .radius = 2});
  }
  plot.line(times, values, {label, colour, 2.6});
  Indices partial = allIndices(times.size());
  std::erase_if(partial, [&](Index k) { return !slices.isIncomplete(k); });
  if (!partial.empty())
    plot.points(times(partial), values(partial),
                {.label = tr("incomplete period"), .colour = "#222222", .radius = 6.5, .isHollow = true});
  if (current >= times.minCoeff() && current <= times.maxCoeff()) {
    const Index slice = std::lower_bound(times.begin(), times.end(), current) - times.begin();
    const bool isSlice = times[slice] == current && std::isfinite(values[slice]);
    QString text =
        isSlice ? slices.name(slice) + ": " + formatNumber(values[slice]) : slices.axis.label(current);
    if (isSlice && lower.size() > 0 && std::isfinite(lower[slice] + upper[slice]))
      text = tr("%1 (%2 to %3)").arg(text, formatNumber(lower[slice]), formatNumber(upper[slice]));
    if (isSlice && slices.isIncomplete(slice))
      text = tr("%1, from %2% of it").arg(text, QString::number(std::floor(100 * slices.complete[slice])));
    plot.verticalLine(current, {text, "#444444", 1, true});
    if (isSlice)
      plot.points(times.segment(slice, 1), values.segment(slice, 1), {.colour = colour, .radius = 4.5});
  }
  return plot;
}

QByteArray CurveView::csv() const {
  QByteArray text = "time";
  std::map<double, std::vector<double>> rows;
  size_t columns = 0;
  const auto addColumn = [&](QString name, const Vector &times, const Vector &column) {
    if (column.size() == 0) return;
    text += ",\"" + name.replace('"', "\"\"").toUtf8() + '"';
    for (Index t = 0; t < times.size(); ++t) {
      rows[times[t]].resize(columns, kNoData);
      rows[times[t]].push_back(column[t]);
    }
    ++columns;
  };
  addColumn("value", slices.times, values);
  addColumn("lower", slices.times, lower);
  addColumn("upper", slices.times, upper);
  addColumn("complete", slices.times, slices.complete);
  for (const Neighbour &station : neighbours)
    addColumn("station " + station.id, stationTimes, station.values);
  for (auto &[time, row] : rows) {
    text += '\n' + toText(slices.axis.value(time)).toUtf8();
    row.resize(columns, kNoData);
    for (const double value : row) {
      text += ',';
      if (std::isfinite(value)) appendNumber(text, value);
    }
  }
  return text + '\n';
}

}  // namespace curvekrige

#include "processing/input/prepare/clean.h"

#include <cmath>

#include "processing/input/data/messages.h"
#include "processing/input/prepare/average.h"

namespace curvekrige::input {
namespace {

/// Equal for the same place. Degrees are rounded to a tenth of a millimetre, since 190.1 - 360 is not -169.9.
std::pair<double, double> placeKey(const Sites &sites, Index site, bool isGeographic) {
  const double x = sites.xy(site, 0), y = sites.xy(site, 1);
  if (!isGeographic) return {x, y};
  constexpr double kSteps = 1e9;
  const double east = std::fmod(std::round(x * kSteps), 360 * kSteps);
  return {std::abs(y) == 90 ? 0 : east < 0 ? east + 360 * kSteps : east, std::round(y * kSteps)};
}

void warnOfEmpty(const QStringList &ids, Feedback &feedback) {
  if (ids.isEmpty()) return;
  logWarning(
      feedback,
      tr("Dropped %1 station(s) with no values: %2.").arg(QString::number(ids.size()), firstNames(ids)));
}

void keepStations(Sites &sites, Readings &observations, const Indices &kept) {
  if (std::ssize(kept) == sites.size()) return;
  std::vector<int> positions(sites.size(), -1);
  for (int k = 0; k < std::ssize(kept); ++k) positions[kept[k]] = k;
  sites = selectSites(sites, kept);
  for (Record &record : observations.records) record.station = positions[record.station];
  std::erase_if(observations.records, [](const Record &record) { return record.station < 0; });
}

void trimTimes(CurveLayer &layer, Feedback &feedback) {
  const Eigen::Array<bool, 1, Eigen::Dynamic> isEmpty = layer.values.array().isNaN().colwise().all();
  Index first = 0, end = isEmpty.size();
  while (first < end && isEmpty[first]) ++first;
  while (first < end && isEmpty[end - 1]) --end;
  QStringList dropped, kept;
  for (Index i = 0; i < isEmpty.size(); ++i) {
    if (isEmpty[i])
      (i < first || i >= end ? dropped : kept) << layer.slices.axis.label(layer.slices.times[i]);
  }
  if (!kept.isEmpty()) {
    logWarning(feedback, tr("No station has a value at %1 time(s), which stay as gaps: %2.")
                             .arg(QString::number(kept.size()), firstNames(kept, 8)));
  }
  if (dropped.isEmpty()) return;
  logWarning(feedback, tr("Dropped %1 time(s) at the ends, where no station has a value: %2.")
                           .arg(QString::number(dropped.size()), firstNames(dropped, 8)));
  layer.slices.times = layer.slices.times.segment(first, end - first).eval();
  layer.values = layer.values.middleCols(first, end - first).eval();
}

}  // namespace

Indices placedSites(const Sites &sites, Feedback &feedback) {
  const bool isGeographic = sites.crs.isGeographic();
  Indices placed;
  QStringList lost;
  for (Index i = 0; i < sites.size(); ++i) {
    if (!sites.xy.row(i).allFinite()) {
      lost << sites.ids[i];
      continue;
    }
    if (isGeographic && (std::abs(sites.xy(i, 1)) > 90 || std::abs(sites.xy(i, 0)) > 720)) {
      refuse(tr("'%1' lies at longitude %2 and latitude %3, but no latitude is beyond 90. Swap the "
                "coordinates if they "
                "are reversed, or give their true CRS (INPUT_CRS, for a table).")
                 .arg(sites.ids[i], QString::number(sites.xy(i, 0)), QString::number(sites.xy(i, 1))));
    }
    placed.push_back(i);
  }
  if (!lost.isEmpty()) {
    logWarning(feedback, tr("Dropped %1 station(s) with no location: %2.")
                             .arg(QString::number(lost.size()), firstNames(lost)));
  }
  return placed;
}

void dropUnread(Sites &sites, Readings &observations, Feedback &feedback) {
  std::vector<bool> isRead(sites.size());
  for (const Record &record : observations.records)
    if (!isRead[record.station] && !std::isnan(record.value)) isRead[record.station] = true;
  Indices kept;
  QStringList empty;
  for (int station = 0; station < sites.size(); ++station)
    isRead[station] ? kept.push_back(station) : empty.append(sites.ids[station]);
  if (kept.empty()) return;
  warnOfEmpty(empty, feedback);
  keepStations(sites, observations, kept);
}

void dropUnplaced(Sites &sites, Readings &observations, Feedback &feedback) {
  if (sites.xy.array().isFinite().rowwise().all().any())
    keepStations(sites, observations, placedSites(sites, feedback));
}

void dropEmpty(CurveLayer &layer, Feedback &feedback) {
  Eigen::Array<bool, Eigen::Dynamic, 1> isEmpty =
      Eigen::Array<bool, Eigen::Dynamic, 1>::Constant(layer.sites.size(), true);
  for (Index time = 0; time < layer.values.cols(); ++time)
    isEmpty = isEmpty && layer.values.col(time).array().isNaN();
  Indices kept;
  QStringList empty;
  for (const Index i : placedSites(layer.sites, feedback)) {
    isEmpty[i] ? empty.append(layer.sites.ids[i]) : kept.push_back(i);
  }
  warnOfEmpty(empty, feedback);
  if (std::ssize(kept) < layer.sites.size()) layer = selectSites(layer, kept);
  if (!kept.empty()) trimTimes(layer, feedback);
}

void mergeTwins(CurveLayer &layer, bool isCircular, Feedback &feedback) {
  Sites &sites = layer.sites;
  const bool isGeographic = sites.crs.isGeographic();
  std::vector<std::pair<std::pair<double, double>, Index>> places;
  places.reserve(sites.size());
  for (Index i = 0; i < sites.size(); ++i) places.emplace_back(placeKey(sites, i, isGeographic), i);
  std::sort(places.begin(), places.end());

  Indices kept;
  QStringList groups;
  for (size_t first = 0, end = 0; first < places.size(); first = end) {
    while (end < places.size() && places[end].first == places[first].first) ++end;
    const Index site = places[first].second;
    kept.push_back(site);
    if (end == first + 1) continue;
    QStringList names;
    Vector means = Vector::Constant(layer.values.cols(), kNoData), counts = Vector::Zero(means.size());
    for (size_t i = first; i < end; ++i) {
      const Index twin = places[i].second;
      for (Index t = 0; t < means.size(); ++t) {
        if (const double value = layer.values(twin, t); !std::isnan(value))
          means[t] = ++counts[t] == 1 ? value : meanWith(means[t], value, counts[t], isCircular);
      }
      names << sites.ids[twin];
      if (twin != site) sites.twins[site].push_back(sites.attributes[twin]);
    }
    layer.values.row(site) = means;
    groups << firstNames(names, 5);
  }
  if (groups.isEmpty()) return;
  logWarning(feedback, tr("Stations that share a place are averaged, at %1 place(s): %2.")
                           .arg(QString::number(groups.size()),
                                groups.mid(0, 20).join("; ") + (groups.size() > 20 ? "; ..." : "")));
  std::ranges::sort(kept);
  layer = selectSites(layer, kept);
}

}  // namespace curvekrige::input

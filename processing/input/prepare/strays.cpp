#include "processing/input/prepare/strays.h"

#include <cmath>
#include <numeric>
#include <set>

#include "processing/input/data/messages.h"
#include "processing/input/data/remote.h"
#include "processing/input/table/roles.h"

namespace curvekrige::input {
namespace {

/// The first and last of the times that hang together with the middle half of the values.
std::pair<int, int> bodyOf(const std::vector<double> &times, const std::vector<Index> &counts, double year) {
  std::vector<Index> sums(counts.size());
  std::partial_sum(counts.begin(), counts.end(), sums.begin());
  const auto at = [&](Index count) {
    return static_cast<int>(std::ranges::upper_bound(sums, count) - sums.begin());
  };
  int first = at(sums.back() / 4), last = at(sums.back() * 3 / 4);
  for (bool grows = true; grows;) {
    grows = false;
    const auto isNear = [&](double apart) { return apart <= std::max(times[last] - times[first], year); };
    for (; first > 0 && isNear(times[first] - times[first - 1]); --first) grows = true;
    for (; last + 1 < std::ssize(times) && isNear(times[last + 1] - times[last]); ++last) grows = true;
  }
  return {first, last};
}

/// The chance that no decimal degrees in this range would end in .60 or more; kNoData if some do.
double chanceOfNoSixty(const Vector &degrees) {
  std::set<double> tenths, endings;
  for (const double value : degrees.cwiseAbs().eval()) {
    const double fraction = std::round(1e6 * (value - std::floor(value))) / 1e6;
    if (fraction >= 0.6) return kNoData;
    if (std::isnan(fraction)) continue;
    tenths.insert(std::floor(10 * value));  // neighbours are no new evidence
    endings.insert(fraction);
  }
  if (endings.size() < 6) return 1;  // a grid of halves or quarters
  const double low = *tenths.begin(), high = *tenths.rbegin();
  const double all = high - low + 1, barred = 4 * (std::floor(high / 10) - std::floor(low / 10));
  double chance = 1;
  for (size_t k = 0; k < tenths.size(); ++k)
    chance *= (all - barred - static_cast<double>(k)) / (all - static_cast<double>(k));
  return chance;
}

QString placeNames(const Sites &sites, const Indices &rows) {
  QStringList names;
  for (const Index i : rows)
    names << tr("%1 (%2, %3)")
                 .arg(excerpt(sites.ids[static_cast<int>(i)]), QString::number(sites.xy(i, 0), 'g', 9),
                      QString::number(sites.xy(i, 1), 'g', 9));
  return firstNames(names, 10);
}

}  // namespace

void dropStrayTimes(Readings &observations, const QStringList &ids, bool keeps, Feedback &feedback) {
  const TimeAxis &axis = observations.axis;
  const bool areYears = axis.kind == TimeAxis::Kind::Number && roleOf(observations.timeName) == Role::Year;
  if ((!axis.isDated() && !areYears) || observations.times.size() < 5) return;
  observations.sortTimes();
  const std::vector<double> &times = observations.times;
  std::vector<Index> counts(times.size());
  Index total = 0;
  for (const Record &record : observations.records) {
    counts[record.time] += !std::isnan(record.value);
    total += !std::isnan(record.value);
  }
  if (total == 0) return;
  int first = 0, last = 0;
  std::tie(first, last) = bodyOf(times, counts, areYears ? 10 : 300);
  int from = 0, to = static_cast<int>(times.size()) - 1;  // what stays
  QStringList named;
  Index count = 0;
  for (const bool isLate : {false, true}) {
    if (isLate ? last == to : first == from) continue;
    std::map<int, std::pair<int, int>> reaches;  // by station
    std::set<int> distinct;
    Index values = 0;
    for (const Record &record : observations.records) {
      if (std::isnan(record.value) || (isLate ? record.time <= last : record.time >= first)) continue;
      auto &[earliest, latest] = reaches.try_emplace(record.station, record.time, record.time).first->second;
      earliest = std::min(earliest, record.time);
      latest = std::max(latest, record.time);
      distinct.insert(record.time);
      ++values;
    }
    const double apart = isLate ? times[last + 1] - times[last] : times[first] - times[first - 1];
    const bool areFew = 100 * values <= total ||
                        (ids.size() > 2 && std::ssize(reaches) <= std::max<Index>(1, ids.size() / 10));
    if (!areFew && !(distinct.size() == 1 && apart > 5 * (times[last] - times[first]) && last - first >= 7))
      continue;
    (isLate ? to : from) = isLate ? last : first;
    count += values;
    for (const auto &[station, reach] : reaches) {
      named << (reach.first == reach.second
                    ? tr("%1 at %2").arg(excerpt(ids[station]), axis.label(times[reach.first]))
                    : tr("%1 from %2 to %3")
                          .arg(excerpt(ids[station]), axis.label(times[reach.first]),
                               axis.label(times[reach.second])));
    }
  }
  if (count == 0) return;
  logWarning(feedback,
             tr("%1 value(s) are dated far from all the others, which run from %2 to %3, as by a mistyped "
                "year or a clock that was reset: %4. %5")
                 .arg(QString::number(count), axis.label(times[first]), axis.label(times[last]),
                      firstNames(named, 10),
                      keeps ? tr("They are kept, as QUALITY=keep asks.")
                            : tr("They are left out. Correct their dates, or set QUALITY=keep.")));
  if (keeps) return;
  std::erase_if(observations.records,
                [&](const Record &record) { return record.time < from || record.time > to; });
  for (Record &record : observations.records) record.time -= from;
  for (std::vector<double> *edges : {&observations.times, &observations.ends})
    if (!edges->empty()) *edges = {edges->begin() + from, edges->begin() + to + 1};
}

void checkPlaces(Sites &sites, Feedback &feedback) {
  if (const Indices zeros = placedAtZero(sites.xy, sites.crs); !zeros.empty()) {
    logWarning(feedback,
               tr("%1 station(s) have a coordinate of 0, far from the others, so their place is taken to be "
                  "missing: %2. Give their true coordinates.")
                   .arg(QString::number(zeros.size()), placeNames(sites, zeros)));
    sites.xy(zeros, Eigen::all).setConstant(kNoData);
  }
  if (const Indices remote = remotePlaces(sites.xy, sites.crs); !remote.empty()) {
    logWarning(feedback,
               tr("%1 station(s) lie far from all the others: %2. Check their coordinates. They are used, "
                  "but a map reaches them only if EXTENT or MASK does.")
                   .arg(QString::number(remote.size()), placeNames(sites, remote)));
  }
  if (sites.crs.isGeographic() &&
      chanceOfNoSixty(sites.xy.col(0)) * chanceOfNoSixty(sites.xy.col(1)) < 1e-4) {
    logWarning(
        feedback,
        tr("No longitude or latitude ends in .60 or more, so the digits after the point may be "
           "minutes, with 49.30 for 49°30'. The stations are then up to 44 km from where they are mapped. "
           "Write them as 49°30', or as decimal degrees, 49.5."));
  }
}

}  // namespace curvekrige::input

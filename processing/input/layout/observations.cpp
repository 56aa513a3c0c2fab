#include "processing/input/layout/observations.h"

#include "processing/input/data/messages.h"
#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"
#include "processing/input/time/quantities.h"

namespace curvekrige::input {

void Readings::setTimes(const Slices &slices) {
  axis = slices.axis;
  areStampedAtEnd = false;
  times.assign(slices.times.begin(), slices.times.end());
  ends.assign(slices.ends.begin(), slices.ends.end());
}

bool Readings::isProfile() const {
  if (axis.kind != TimeAxis::Kind::Number || times.empty() || std::ranges::min(times) < 0) return false;
  const std::vector<std::string> words = nameWords(timeName);
  if (std::ranges::any_of(words, [](const std::string &word) {
        return isAmong(word, "height altitude elevation distance wind ws");
      }))
    return false;
  const Role role = roleOf(timeName);
  return isDepthUnit(axis.unit) || (axis.unit.isEmpty() && (role == Role::Depth || role == Role::Top ||
                                                            (!ends.empty() && daysPerUnit == 0)));
}

void Readings::sortTimes() {
  if (std::ranges::adjacent_find(times, std::greater_equal()) == times.end()) return;
  std::vector<std::pair<double, double>> given;
  given.reserve(times.size());
  for (size_t k = 0; k < times.size(); ++k) given.emplace_back(times[k], ends.empty() ? 0 : ends[k]);
  std::vector<std::pair<double, double>> sorted = given;
  std::ranges::sort(sorted);
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  std::vector<int> moved;
  moved.reserve(times.size());
  for (const auto &time : given)
    moved.push_back(static_cast<int>(std::ranges::lower_bound(sorted, time) - sorted.begin()));
  for (Record &record : records) record.time = moved[record.time];
  times.resize(sorted.size());
  ends.resize(ends.empty() ? 0 : sorted.size());
  std::ranges::transform(sorted, times.begin(), &std::pair<double, double>::first);
  if (!ends.empty()) std::ranges::transform(sorted, ends.begin(), &std::pair<double, double>::second);
}

std::vector<std::span<Record>> Readings::byStation() {
  std::ranges::stable_sort(
      records, {}, [&](const Record &record) { return std::pair(record.station, times[record.time]); });
  std::vector<std::span<Record>> stations;
  for (size_t first = 0, end = 0; first < records.size(); first = end) {
    while (end < records.size() && records[end].station == records[first].station) ++end;
    stations.emplace_back(&records[first], end - first);
  }
  return stations;
}

int SpanList::add(double start, double end) {
  const auto [entry, isNew] =
      mNumbers.try_emplace({millisecondsOf(start), millisecondsOf(end)}, mStarts.size());
  if (isNew) {
    mStarts.push_back(daysOf(entry->first.first));
    mEnds.push_back(daysOf(entry->first.second));
  }
  return entry->second;
}

void SpanList::moveInto(Readings &observations) {
  observations.times = std::move(mStarts);
  observations.ends = std::move(mEnds);
  observations.areStampedAtEnd = false;
}

bool RowStations::repeat() const {
  const auto isUsed = [](auto index) { return index >= 0; };
  return 2 * std::ranges::count_if(ofRow, isUsed) > 3 * std::ranges::count_if(firstRows, isUsed);
}

bool RowStations::vary(const Table &table, int column) const {
  std::vector<std::string_view> seen(firstRows.size());
  for (Index row = 0; row < table.rowCount(); ++row) {
    const std::string_view text = table.at(row, column);
    if (ofRow[row] < 0 || text == seen[ofRow[row]] || isGapText(text)) continue;
    if (!seen[ofRow[row]].empty()) return true;
    seen[ofRow[row]] = text;
  }
  return false;
}

double daysPerUnitNamed(const QString &name) {
  const std::vector<std::string> words = nameWords(name);
  if (words.empty()) return 0;
  const Role role = roleOf(QString::fromStdString(words.back()));
  if (role == Role::Hour || words.back() == "h") return 1.0 / 24;
  return role == Role::Day || role == Role::DayOfYear || isAmong(words.back(), "d days") ? 1 : 0;
}

}  // namespace curvekrige::input

#include "processing/input/prepare/sentinels.h"

#include <cmath>
#include <map>
#include <set>

#include "processing/input/data/messages.h"

namespace curvekrige::input {
namespace {

bool isCustomary(double value) {
  const double size = std::abs(value);
  if (!(size >= 99)) return false;
  if (size >= 1e20) return true;
  if (value > 0 && size < 999) return false;
  constexpr double kMarks[] = {99,      99.9,  99.99,   999,    999.9,   999.99, 9999,  9999.9,
                               9999.99, 99999, 99999.9, 999999, 9999999, 32767,  32768, 65535};
  return std::ranges::any_of(kMarks, [&](double mark) { return std::abs(size - mark) <= 1e-7 * mark; });
}

bool isFarOutside(double mark, double lowest, double highest) {
  if (mark > 0) return mark > 3 * std::max(std::abs(lowest), std::abs(highest));
  return lowest >= 0 || (mark < 2 * lowest && lowest - mark > (highest - lowest) / 4);
}

}  // namespace

void blankSentinels(std::vector<Record> &records, const QStringList &ids, Feedback &feedback) {
  double lowest = kInfinity, highest = -kInfinity;
  std::vector<Record *> suspects;
  for (Record &record : records) {
    if (isCustomary(record.value)) {
      suspects.push_back(&record);
    } else if (!std::isnan(record.value)) {
      lowest = std::min(lowest, record.value);
      highest = std::max(highest, record.value);
    }
  }
  if (lowest > highest) return;

  std::map<double, std::pair<Index, std::set<int>>> found;
  for (Record *record : suspects) {
    // Data of a vast scale hold many numbers beyond 1e20, which are then no marks.
    const bool isVastData = std::abs(record->value) >= 1e20 && std::max(-lowest, highest) > 1e15;
    if (isVastData || !isFarOutside(record->value, lowest, highest)) continue;
    auto &[count, stations] = found[record->value];
    ++count;
    stations.insert(record->station);
    record->value = kNoData;
  }
  for (const auto &[mark, where] : found) {
    QStringList names;
    for (const int station : where.second) names << ids.value(station);
    logWarning(feedback,
               tr("%1 lies far outside the other values, and is read as a gap %2 time(s), at: %3.")
                   .arg(QString::number(mark, 'g', 7), QString::number(where.first), firstNames(names)));
  }
}

}  // namespace curvekrige::input

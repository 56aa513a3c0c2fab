#include "processing/input/prepare/sentinels.h"

#include <cmath>
#include <map>
#include <set>

#include "processing/input/data/messages.h"

namespace curvekrige::input {
namespace {

/// A mark that recurs needs less of a distance. A lone 99 is as likely a storm.
bool isFarOutside(double mark, Index count, double lowest, double highest) {
  constexpr Index kRecurring = 3;
  if (mark < 0) return lowest >= 0 || (mark < 2 * lowest && lowest - mark > (highest - lowest) / 4);
  if (mark == 99 && count < kRecurring) return false;
  const bool isDistinct = count >= kRecurring && mark != std::floor(mark);
  return mark > (isDistinct ? 1.25 : 3) * std::max(std::abs(lowest), std::abs(highest));
}

/// Whether the value is much commoner than all others within a fifth of it.
bool standsOut(double mark, Index count, const std::vector<Record> &records) {
  const auto isNear = [&](const Record &record) {
    return std::abs(record.value - mark) < 0.2 * std::abs(mark);
  };
  return count >= 5 && count > 2 * (std::ranges::count_if(records, isNear) - count);
}

/// Among amounts that are often zero, a -1 with nothing between it and zero is a code.
void warnOfMinusOne(const std::vector<Record> &records, Feedback &feedback) {
  Index codes = 0, zeros = 0, ones = 0, others = 0;
  for (const Record &record : records) {
    if (record.value > -1 && record.value < 0) return;
    codes += record.value == -1;
    zeros += record.value == 0;
    ones += record.value == 1;
    others += record.value > 1;
  }
  if (codes < 3 || others == 0 || 5 * zeros < others || zeros < 2 * ones) return;
  logWarning(feedback,
             tr("-1 occurs %1 times among amounts that are otherwise zero or more, and is kept. If it "
                "marks a gap, list it in NODATA. If it marks a trace, write it as T.")
                 .arg(codes));
}

}  // namespace

void blankSentinels(std::vector<Record> &records, const QStringList &ids, Feedback &feedback,
                    double leastPositive) {
  double lowest = kInfinity, highest = -kInfinity;
  std::map<double, std::vector<Record *>> suspects;
  for (Record &record : records) {
    if (isCustomaryMark(record.value) && (record.value < 0 || record.value >= leastPositive)) {
      suspects[record.value].push_back(&record);
    } else if (!std::isnan(record.value)) {
      lowest = std::min(lowest, record.value);
      highest = std::max(highest, record.value);
    }
  }
  if (lowest > highest) {
    if (suspects.size() == 1) {
      logWarning(feedback, tr("Every value is %1, which often marks a gap. If so, choose another variable.")
                               .arg(suspects.begin()->first));
    }
    return;
  }
  if (lowest == -1) warnOfMinusOne(records, feedback);

  for (const auto &[mark, found] : suspects) {
    // Data of a vast scale hold many numbers beyond 1e20, which are then no marks.
    if (std::abs(mark) >= 1e20 && std::max(-lowest, highest) > 1e15) continue;
    const QString text = QString::number(mark, 'g', 7), count = QString::number(found.size());
    if (!isFarOutside(mark, std::ssize(found), lowest, highest)) {
      if (standsOut(mark, std::ssize(found), records))
        logWarning(feedback,
                   tr("%1 occurs %2 times, and is kept as a value. If it marks a gap, list it in NODATA.")
                       .arg(text, count));
      if (mark > 0 && mark < 999) highest = std::max(highest, mark);
      continue;
    }
    std::set<int> stations;
    for (Record *record : found) {
      stations.insert(record->station);
      record->value = kNoData;
    }
    QStringList names;
    for (const int station : stations) names << ids.value(station);
    logWarning(feedback, tr("%1 lies far outside the other values, and is read as a gap %2 time(s), at: %3.")
                             .arg(text, count, firstNames(names)));
  }
}

}  // namespace curvekrige::input

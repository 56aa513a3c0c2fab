#include "processing/input/prepare/running.h"

#include <cmath>
#include <map>

#include "curvekrige/core/statistics.h"
#include "processing/input/data/messages.h"

namespace curvekrige::input {
namespace {

/// Calls `visit` with each two readings of a station that follow each other.
template <typename Visit>
void forEachStep(std::span<const Record> records, const Visit &visit) {
  const Record *before = nullptr;
  for (const Record &record : records) {
    if (std::isnan(record.value) || (before && before->time == record.time)) continue;
    if (before) visit(*before, record);
    before = &record;
  }
}

/// The time of day at which a station's total starts again each day, as the fraction of a day.
std::optional<double> dailyRestart(std::span<const Record> records, const std::vector<double> &times) {
  std::map<qint64, int> drops;  // by the minute of the last reading before
  forEachStep(records, [&](const Record &before, const Record &now) {
    const double from = times[before.time];
    if (now.value < before.value / 2 && times[now.time] - from < 0.5)
      ++drops[std::lround(1440 * (from - std::floor(from)))];
  });
  if (drops.empty()) return std::nullopt;
  const double clock =
      static_cast<double>(
          std::ranges::max_element(drops, {}, [](const auto &one) { return one.second; })->first) /
      1440;
  double passed = 0, dropped = 0;
  forEachStep(records, [&](const Record &before, const Record &now) {
    if (before.value <= 0 ||
        std::ceil(times[now.time] - clock - 1e-4) <= std::ceil(times[before.time] - clock - 1e-4))
      return;
    ++passed;
    dropped += now.value < before.value;
  });
  return 2 * dropped >= passed ? std::optional(clock) : std::nullopt;
}

/// Blanks the readings at which a total drops to one low value and then comes back to where it was.
Index blankDropouts(std::span<Record> records) {
  Index count = 0;
  for (size_t k = 0, last = 0; k < records.size(); ++k) {
    if (std::isnan(records[k].value)) continue;
    const double height = records[std::exchange(last, k)].value, low = records[k].value;
    if (!(low < height / 2)) continue;
    size_t end = k;
    while (end < records.size() && (records[end].value == low || std::isnan(records[end].value))) ++end;
    if (end == records.size() || records[end].value < height || records[end].value > 1.5 * height) continue;
    for (; k < end; ++k) count += !std::isnan(std::exchange(records[k].value, kNoData));
    last = k;
  }
  return count;
}

}  // namespace

void warnOfRunningTotal(Readings &observations, Feedback &feedback) {
  constexpr double kFewestSteps = 24;
  constexpr size_t kMostRecords = 200'000;
  if (!observations.axis.isDated()) return;
  // The first stations tell, and a long table need not be sorted for that.
  Readings some{observations.axis, observations.times};
  const auto stride = static_cast<int>(1 + observations.records.size() / kMostRecords);
  std::ranges::copy_if(observations.records, std::back_inserter(some.records), [&](const Record &record) {
    return record.station % stride == 0 && !std::isnan(record.value);
  });
  if (std::ranges::any_of(some.records, [](const Record &record) { return record.value < 0; })) return;
  double rises = 0, stays = 0, drops = 0, restarts = 0;
  for (const std::span<Record> records : some.byStation()) {
    // A value that stays at the station's lowest may be dry weather, or a limit of detection.
    const double lowest = std::ranges::min(records, {}, &Record::value).value;
    forEachStep(records, [&](const Record &before, const Record &now) {
      if (before.value == lowest) return;
      ++(now.value > before.value ? rises : now.value == before.value ? stays : drops);
      restarts += now.value < before.value / 2;
    });
  }
  const double steps = rises + stays + drops;
  if (steps < kFewestSteps || 10 * rises < drops + 10 || 5 * drops > steps || restarts < 0.6 * drops ||
      (drops == 0 && 10 * stays < steps))
    return;
  logWarning(feedback,
             tr("%1 looks like a running total: it rises or stays in %2% of its steps%3. Its sums and means "
                "then count the same amount many times. Set READINGS=running to take its differences, or "
                "READINGS=mean if it is none.")
                 .arg(observations.valueName.isEmpty() ? tr("The variable")
                                                       : tr("The field '%1'").arg(observations.valueName),
                      QString::number(std::floor(100 * (1 - drops / steps))),
                      drops > 0 ? tr(", and otherwise starts again") : QString()));
}

void takeDifferences(Readings &observations, const QStringList &ids, Feedback &feedback) {
  const bool isDated = observations.axis.isDated();
  // The total of a date is that at the end of its day.
  const double past = observations.axis.kind == TimeAxis::Kind::Date && !observations.areStampedAtEnd ? 1 : 0;
  if (isDated && !observations.ends.empty())
    observations.times = std::exchange(observations.ends, {});
  else
    for (double &time : observations.times) time += past;
  observations.sortTimes();
  const std::vector<double> times = observations.times;
  std::vector<Record> differences;
  SpanList spans;
  Index restarts = 0, dips = 0;
  QStringList dropouts;
  for (const std::span<Record> records : observations.byStation()) {
    feedback.throwIfCancelled();
    const std::optional<double> clock = isDated ? dailyRestart(records, times) : std::nullopt;
    if (!clock && blankDropouts(records) > 0) dropouts << ids[records[0].station];
    std::vector<double> steps;
    forEachStep(records, [&](const Record &before, const Record &now) {
      steps.push_back(times[now.time] - times[before.time]);
    });
    const double step = quantile(steps, 0.5);
    double height = kNoData;
    forEachStep(records, [&](const Record &before, const Record &now) {
      if (std::isnan(height)) height = before.value;
      double from = times[before.time];
      const double to = times[now.time],
                   lastRestart = clock ? std::ceil(to - *clock - 1e-4) - 1 + *clock : -kInfinity;
      const bool isDue = lastRestart >= from - 1e-4, isRestart = isDue || now.value < height / 2;
      restarts += isRestart && height > 0;
      dips += !isRestart && now.value < before.value;
      const double added = isRestart ? now.value : std::max(0.0, now.value - height);
      height = isRestart ? now.value : std::max(height, now.value);
      if (isDue) from = std::max(from, lastRestart);
      // Nobody knows what was added before a restart that lies somewhere in a gap.
      if (isDated ? isRestart && !isDue && to - from > 1.5 * step : now.time != before.time + 1) return;
      differences.push_back({now.station, isDated ? spans.add(from, to) : now.time,
                             QString::number(added, 'g', 10).toDouble()});
    });
  }
  if (differences.empty())
    refuse(
        tr("READINGS=running takes the differences between a station's readings, and no station has two. "
           "Unset it."));
  if (!dropouts.isEmpty())
    logWarning(feedback, tr("The running total drops and comes straight back, as when a logger fails, at: "
                            "%1. Those readings are gaps.")
                             .arg(firstNames(dropouts)));
  observations.records = std::move(differences);
  if (isDated) spans.moveInto(observations);
  logInfo(feedback,
          tr("The values are a running total, so each becomes what was added since the reading before. "
             "The total starts again %1 time(s), and %2 smaller drop(s) count as noise.")
              .arg(restarts)
              .arg(dips));
}

}  // namespace curvekrige::input

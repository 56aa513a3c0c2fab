#include "processing/input/prepare/regrid.h"

#include <cmath>
#include <span>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"

namespace curvekrige::input {
namespace {

double median(std::vector<double> values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// Steps of a calendar's months count as even.
bool isEven(const std::vector<double> &times) {
  std::vector<double> steps;
  for (size_t i = 1; i < times.size(); ++i) steps.push_back(times[i] - times[i - 1]);
  const double usual = median(steps);
  return 10 * std::ranges::count_if(steps,
                                    [&](double step) { return std::abs(step - usual) < 0.12 * usual; }) >=
         9 * std::ssize(steps);
}

/// Sorts by station and time, drops gaps, averages repeats, and returns each station's records.
std::vector<std::span<const Record>> splitByStation(std::vector<Record> &records) {
  std::ranges::sort(records, {}, [](const Record &record) { return std::pair(record.station, record.time); });
  size_t kept = 0;
  int repeats = 1;
  for (const Record record : records) {
    if (std::isnan(record.value)) continue;
    if (kept > 0 && records[kept - 1].station == record.station && records[kept - 1].time == record.time) {
      records[kept - 1].value += (record.value - records[kept - 1].value) / ++repeats;
    } else {
      records[kept++] = record;
      repeats = 1;
    }
  }
  records.resize(kept);
  std::vector<std::span<const Record>> series;
  for (size_t first = 0, end = 0; first < kept; first = end) {
    while (end < kept && records[end].station == records[first].station) ++end;
    series.emplace_back(&records[first], end - first);
  }
  return series;
}

std::vector<double> stepsOf(std::span<const Record> series, const std::vector<double> &times) {
  std::vector<double> steps;
  for (size_t i = 1; i < series.size(); ++i)
    steps.push_back(times[series[i].time] - times[series[i - 1].time]);
  return steps;
}

void interpolate(std::span<const Record> series, const Readings &from, Readings &to) {
  const auto timeOf = [&](size_t i) { return from.times[series[i].time]; };
  const double longest = from.axis.isDated() ? 4 * median(stepsOf(series, from.times)) : kInfinity;
  const size_t before = to.records.size();
  const auto first = static_cast<int>(std::ranges::lower_bound(to.times, timeOf(0)) - to.times.begin());
  size_t next = 0;
  for (int slice = first; slice < std::ssize(to.times) && to.times[slice] <= timeOf(series.size() - 1);
       ++slice) {
    const double time = to.times[slice];
    while (timeOf(next) < time) ++next;
    double value = series[next].value;
    if (timeOf(next) > time) {
      const double length = timeOf(next) - timeOf(next - 1);
      if (length > longest) continue;
      value += (series[next - 1].value - value) * (timeOf(next) - time) / length;
    }
    to.records.push_back({series[0].station, slice, value});
  }
  if (to.records.size() > before) return;
  // A series that falls between two slices gives the nearer one its first value.
  const bool isNearerLast = first == std::ssize(to.times) ||
                            (first > 0 && timeOf(0) - to.times[first - 1] < to.times[first] - timeOf(0));
  to.records.push_back({series[0].station, first - isNearerLast, series[0].value});
}

std::vector<double> evenTimes(const std::vector<std::span<const Record>> &all, const Readings &observations) {
  constexpr double kMostSlicesASample = 8;
  std::vector<double> usualSteps;
  size_t longest = 0;
  for (const auto &series : all) {
    if (series.size() > 1) usualSteps.push_back(median(stepsOf(series, observations.times)));
    longest = std::max(longest, series.size());
  }
  if (usualSteps.empty()) return {};
  const double first = observations.times.front(), last = observations.times.back();
  // Profiles are sampled more closely near the surface, so they get half their usual step.
  const double wanted = median(usualSteps) * (observations.axis.isDated() ? 1.05 : 0.5);
  const double step =
      roundStep(std::max(wanted, (last - first) / (kMostSlicesASample * static_cast<double>(longest))),
                observations.axis);
  if (!std::isfinite(last / step - first / step)) return {};

  std::vector<double> times;
  const double start = std::ceil(first / step - 1e-9),
               count = std::max(1.0, std::floor(last / step + 1e-9) - start + 1);
  checkCurveLimits(std::ssize(all), static_cast<Index>(count));
  for (int i = 0; i < count; ++i) {
    const double time = (start + i) * step;
    times.push_back(observations.axis.isDated() ? std::round(time * 86400e3) / 86400e3
                                                : QString::number(time, 'g', 15).toDouble());
  }
  return times;
}

}  // namespace

double roundStep(double limit, const TimeAxis &axis) {
  if (axis.isDated() && limit >= 1) return std::floor(limit);
  if (axis.kind == TimeAxis::Kind::Date) return 1;
  if (axis.isDated()) {
    for (const double seconds : {43200, 21600, 10800, 3600, 1800, 900, 600, 300, 60, 30, 10, 5, 1}) {
      if (seconds / 86400 <= limit) return seconds / 86400;
    }
    return std::max(1.0, std::floor(limit * 86400e3)) / 86400e3;
  }
  const double power = std::pow(10, std::floor(std::log10(limit)));
  return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

bool isRagged(const Readings &observations, Index stations) {
  std::vector<int> counts(stations), firsts(stations, INT_MAX), lasts(stations, -1);
  for (const Record &record : observations.records) {
    ++counts[record.station];
    firsts[record.station] = std::min(firsts[record.station], record.time);
    lasts[record.station] = std::max(lasts[record.station], record.time);
  }
  double spanned = 0;
  for (Index i = 0; i < stations; ++i) spanned += counts[i] ? lasts[i] - firsts[i] + 1 : 0;
  if (spanned == 0 || 2 * std::ssize(observations.times) <= 3 * static_cast<Index>(std::ranges::max(counts)))
    return false;
  return static_cast<double>(observations.records.size()) / spanned <
         (isEven(observations.times) ? 0.2 : 0.5);
}

std::vector<double> evenSlices(Readings observations, Feedback &feedback) {
  std::vector<double> times = evenTimes(splitByStation(observations.records), observations);
  if (times.empty()) return times;
  logInfo(feedback,
          tr("The stations share few of their %1 times. The default SLICES are %2 even ones from %3 to %4.")
              .arg(QString::number(observations.times.size()), QString::number(times.size()),
                   observations.axis.label(times.front()), observations.axis.label(times.back())));
  return times;
}

Readings regrid(Readings observations, Feedback &feedback) {
  const std::vector<std::span<const Record>> all = splitByStation(observations.records);
  Readings regular{observations.axis};
  regular.times = evenTimes(all, observations);
  if (regular.times.empty()) return observations;
  for (const auto &series : all) {
    feedback.throwIfCancelled();
    interpolate(series, observations, regular);
  }
  logWarning(
      feedback,
      tr("The stations share few of their %1 times, so each is interpolated, within its own range, onto %2 "
         "even slices from %3 to %4. Those values then count as observed.")
          .arg(QString::number(observations.times.size()), QString::number(regular.times.size()),
               regular.axis.label(regular.times.front()), regular.axis.label(regular.times.back())));
  return regular;
}

}  // namespace curvekrige::input

#include "processing/input/time/ranges.h"

#include <cmath>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/text/numbers.h"
#include "processing/input/text/strings.h"
#include "processing/input/time/quantities.h"
#include "processing/input/time/timetexts.h"

namespace curvekrige::input {
namespace {

constexpr double kDay = 86400e3;

/// In the axis's unit (milliseconds for dates), or in calendar months.
struct Step {
  double size = 0;
  bool isMonths = false;
};

std::optional<Step> parseStep(std::string_view text, const TimeAxis &axis) {
  const size_t digits = text.find_last_of("0123456789") + 1;
  const std::optional<double> count = digits == 0 ? 1 : parseNumber(text.substr(0, digits));
  const std::string_view word = trimmed(text.substr(digits));
  if (!count) return std::nullopt;
  if (word.empty()) return Step{*count * (axis.isDated() ? kDay : 1)};
  const bool isMonths = isAmong(word, "mo mon month months");
  if (!axis.isDated()) {
    if (isMonths && axis.kind == TimeAxis::Kind::MonthName) return Step{*count};
    const auto factor = unitNamed(word).isEmpty() ? std::nullopt : unitFactor(unitNamed(word), axis.unit);
    return factor ? std::optional(Step{*count * *factor}) : std::nullopt;
  }
  if (isMonths || isAmong(word, "y yr year years")) {
    const double months = *count * (isMonths ? 1 : 12);
    return months == std::floor(months) ? std::optional(Step{months, true}) : std::nullopt;
  }
  for (const auto &[words, size] : {std::pair("s sec second seconds", 1e3),
                                    {"min minute minutes", 60e3},
                                    {"h hr hour hours", 3600e3},
                                    {"d day days", kDay},
                                    {"w week weeks", 7 * kDay}}) {
    if (isAmong(word, words)) return Step{*count * size};
  }
  return std::nullopt;
}

/// Whether both texts are times of one sort, and dates unless they are free of colons.
bool areEnds(std::string_view first, std::string_view last) {
  const TimeSort sort = timeSort(first);
  const bool hasColon = first.find(':') != kNowhere || last.find(':') != kNowhere;
  return sort != TimeSort::None && sort == timeSort(last) && (sort == TimeSort::Date || !hasColon);
}

}  // namespace

std::optional<TimeRange> splitRange(const std::string &text) {
  if (text.size() > 200 || timeSort(text) == TimeSort::Date) return std::nullopt;
  const std::string_view all = text;
  // 06:00 is a time of day, and 6:12 a range.
  if (all.size() == 5 && all[2] == ':' && (all[0] == '0' || all.ends_with("00"))) return std::nullopt;
  std::optional<TimeRange> found;
  for (size_t colon = all.find(':'); colon != kNowhere; colon = all.find(':', colon + 1)) {
    const std::string_view first = trimmed(all.substr(0, colon)), rest = all.substr(colon + 1);
    const size_t end = rest.rfind(':');
    // A last part is a step, unless the second time needs it to have as many colons as the first.
    const bool isBalanced = std::ranges::count(rest, ':') == std::ranges::count(first, ':');
    if (isBalanced && areEnds(first, trimmed(rest)))
      return TimeRange{std::string(first), std::string(trimmed(rest))};
    if (end != kNowhere && areEnds(first, trimmed(rest.substr(0, end))) && !rest.ends_with(":00")) {
      return TimeRange{std::string(first), std::string(trimmed(rest.substr(0, end))),
                       std::string(trimmed(rest.substr(end + 1)))};
    }
    if (areEnds(first, trimmed(rest))) found = TimeRange{std::string(first), std::string(trimmed(rest))};
  }
  return found;
}

void appendRange(double first, double last, const std::string &stepText, const TimeAxis &axis,
                 const QString &parameter, std::vector<double> &times) {
  if (first == last) return times.push_back(first);
  const std::optional<Step> step = parseStep(stepText, axis);
  if (!step || step->size == 0 || !std::isfinite(step->size)) {
    refuse(
        tr("%1 has the step '%2'. Use a number other than 0, or with dates a step such as 6h, 7d or 1 month.")
            .arg(parameter, fromUtf8(stepText)));
  }
  if ((last > first) != (step->size > 0)) {
    refuse(tr("%1 cannot step from %2 to %3. Write first:last:step.")
               .arg(parameter, axis.label(first), axis.label(last)));
  }
  const double scale = axis.isDated() ? kDay : 1;
  const double span = axis.isDated() ? std::round(last * kDay) - std::round(first * kDay) : last - first;
  const double steps = std::floor(span / (step->size * (step->isMonths ? 28 * kDay : 1)) + 1e-9);
  if (!(steps + static_cast<double>(times.size()) < kMostTimes)) {
    refuse(
        tr("%1 makes more slices than the limit of %2. Use a longer step.").arg(parameter).arg(kMostTimes));
  }
  for (int i = 0; i <= steps; ++i) {
    double time = first + i * step->size;
    if (step->isMonths) {
      time = TimeAxis::fromDateTime(TimeAxis::toDateTime(first).addMonths(static_cast<int>(i * step->size)));
      if ((time - last) * step->size > 0) break;
    } else if (axis.isDated()) {
      time = std::round(first * scale + i * step->size) / scale;
    } else if (i > 0) {
      // 0:1:0.1 must give the 0.3 that a field is named for.
      time = std::abs(time) < 1e-9 * std::abs(step->size) ? 0 : QString::number(time, 'g', 15).toDouble();
    }
    times.push_back(time);
  }
}

}  // namespace curvekrige::input

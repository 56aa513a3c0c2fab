#include "processing/report/scale.h"

#include <QLocale>
#include <QTimeZone>
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace curvekrige {
namespace {

/// The least of 1, 2 or 5 times a power of ten that is `least` or more.
double roundStep(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least * (1 - 1e-9)) return factor * power;
  }
  return 10 * power;
}

std::vector<double> multiples(double step, double low, double high, double origin = 0) {
  std::vector<double> values;
  const double first = std::ceil((low - origin) / step - 1e-9),
               count = std::floor((high - origin) / step + 1e-9) - first;
  for (int i = 0; i <= count && i < 1000; ++i) values.push_back(origin + (first + i) * step);
  return values;
}

QString numberLabel(double value, double step, double reach) {
  if (std::abs(value) < step / 2) return "0";
  const int decimals = static_cast<int>(-std::floor(std::log10(step) + 1e-9));
  const int digits = std::clamp(static_cast<int>(std::log10(reach / step)) + 2, 1, 15);
  const QString text = reach >= 1e8 || reach < 1e-4 ? QString::number(value, 'g', digits)
                                                    : QString::number(value, 'f', std::max(0, decimals));
  return value < 0 ? QChar(0x2212) + text.mid(1) : text;
}

Ticks numberTicks(double low, double high, int most, bool isWhole) {
  const double step = std::max(isWhole ? 1.0 : 0.0, roundStep((high - low) / most));
  Ticks ticks;
  for (const double value : multiples(step, low, high))
    ticks.push_back({value, numberLabel(value, step, std::max(-low, high))});
  return ticks;
}

Ticks monthTicks(double low, double high, int most) {
  const double least = (high - low) / most / 30.44;
  double step = 12 * std::max(1.0, roundStep(least / 12));
  for (const double months : {6, 3, 2, 1}) step = months >= least ? months : step;
  const auto monthOf = [](double time) {
    const QDate day = TimeAxis::toDateTime(time).date();
    return 12.0 * day.year() + day.month() - 1;
  };
  Ticks ticks;
  for (const double month : multiples(step, monthOf(low), monthOf(high))) {
    const QDate day = QDate(2000, 1, 1).addMonths(static_cast<int>(month) - 24000);
    const double time = TimeAxis::fromDateTime(QDateTime(day, QTime(0, 0), QTimeZone::utc()));
    const char *form = step >= 12 ? "yyyy" : ticks.empty() || day.month() == 1 ? "MMM\nyyyy" : "MMM";
    if (time >= low) ticks.push_back({time, QLocale::c().toString(day, form)});
  }
  return ticks;
}

/// The second line of a label gives the year or the day, wherever that changes.
Ticks dateTicks(double low, double high, int most, bool hasHours) {
  constexpr double kDay = 86400, kMonday = 4;
  const double least = std::max(hasHours ? 0 : kDay, (high - low) * kDay / most);
  static constexpr std::array steps{1.,    5.,     15.,    60.,    300., 900.,     1800.,    3600.,
                                    7200., 10800., 21600., 43200., kDay, 2 * kDay, 7 * kDay, 14 * kDay};
  const auto step = std::lower_bound(steps.begin(), steps.end(), least);
  if (step == steps.end()) return monthTicks(low, high, most);
  Ticks ticks;
  QString last;
  for (const double time : multiples(*step / kDay, low, high, kMonday)) {
    const QDateTime moment = TimeAxis::toDateTime(time);
    const QString fine = QLocale::c().toString(moment, *step >= kDay ? "d MMM"
                                                       : *step >= 60 ? "HH:mm"
                                                                     : "HH:mm:ss");
    const QString coarse = QLocale::c().toString(moment, *step >= kDay ? "yyyy" : "d MMM yyyy");
    ticks.push_back({time, std::exchange(last, coarse) == coarse ? fine : QString(fine + '\n' + coarse)});
  }
  return ticks;
}

}  // namespace

Scale Scale::covering(const Axis &axis, const std::vector<double> &values, double margin) {
  if (!axis.categories.isEmpty()) return {axis, -0.5, static_cast<double>(axis.categories.size()) - 0.5};
  double low = kInfinity, high = -kInfinity;
  const auto include = [&](double value) {
    if (!std::isfinite(value)) return;
    low = std::min(low, value);
    high = std::max(high, value);
  };
  std::for_each(values.begin(), values.end(), include);
  include(axis.minimum.value_or(kNoData));
  include(axis.maximum.value_or(kNoData));
  if (low > high) low = high = 0;
  const bool isFlat = high - low <= 1e-12 * std::abs(high);
  const double spare = !isFlat                            ? margin * (high - low)
                       : axis.time.isDated() || high == 0 ? 1
                                                          : std::abs(high) / 10;
  Scale scale{axis, low - spare, high + spare};
  if (axis.minimum && std::isfinite(*axis.minimum)) scale.low = *axis.minimum;
  if (axis.maximum && std::isfinite(*axis.maximum) && *axis.maximum > scale.low) scale.high = *axis.maximum;
  return scale;
}

double Scale::pixel(double value) const {
  const double share = (value - low) / (high - low);
  return std::isfinite(share) ? start + share * (end - start) : kNoData;
}

std::vector<Tick> Scale::ticks(int most) const {
  most = std::max(2, most);
  Ticks found;
  if (!axis.categories.isEmpty()) {
    const auto step = static_cast<int>((axis.categories.size() + most - 1) / most);
    for (int i = 0; i < axis.categories.size(); i += step)
      found.push_back({1.0 * i, axis.categories[i].simplified()});
    return found;
  }
  if (axis.time.isDated() && axis.isWhole) return monthTicks(low, high, most);
  if (axis.time.isDated()) return dateTicks(low, high, most, axis.time.kind == TimeAxis::Kind::DateTime);
  if (axis.time.kind != TimeAxis::Kind::MonthName) return numberTicks(low, high, most, axis.isWhole);
  for (const double month : multiples(std::ceil((high - low) / most), low, high, 1))
    found.push_back({month, axis.time.label(month)});
  return found;
}

}  // namespace curvekrige

#include "processing/input/prepare/spans.h"

#include <cmath>
#include <numeric>

#include "curvekrige/core/statistics.h"
#include "processing/input/data/messages.h"
#include "processing/input/prepare/sharing.h"
#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

/// A value that is longer than so many slices is shared out, and one that is shorter by that factor is a
/// part.
constexpr double kUnlike = 1.5;

QString lengthText(const Duration &duration) {
  return duration.months > 0             ? tr("%1 month(s)").arg(duration.months)
         : duration.days >= 1            ? tr("%1 day(s)").arg(duration.days)
         : 24 * duration.days > 1 - 1e-9 ? tr("%1 hour(s)").arg(24 * duration.days)
                                         : tr("%1 minute(s)").arg(1440 * duration.days);
}

bool isNamedWith(const Variable &variable, std::string_view words) {
  return std::ranges::any_of(nameWords(variable.name),
                             [&](const std::string &word) { return isAmong(word, words); });
}

/// Whether the values grow with their spans: those of unlike lengths are nearer to the sum of the network's
/// slices than to their mean.
bool growWithLength(const std::vector<SpanValue> &values, const Lattice &lattice) {
  Vector sums = Vector::Zero(lattice.size()), counts = sums;
  const auto isUsual = [&](const SpanValue &value) {
    return lattice.slicesIn(value) < kUnlike && lattice.slicesIn(value) > 1 / kUnlike;
  };
  for (const SpanValue &value : values) {
    if (value.value < 0) return false;
    if (!isUsual(value)) continue;
    sums[lattice.reach(value).first] += value.value;
    ++counts[lattice.reach(value).first];
  }
  if (counts.sum() == 0) return false;
  const Vector usual = (counts.array() > 0).select(sums.cwiseQuotient(counts), sums.sum() / counts.sum());
  std::array<Eigen::Array3d, 2> sides{Eigen::Array3d::Zero(), Eigen::Array3d::Zero()};  // shorter, longer
  for (const SpanValue &value : values) {
    if (isUsual(value)) continue;
    const auto [first, end] = lattice.reach(value);
    const double mean = usual.segment(first, end - first).mean(), slices = lattice.slicesIn(value);
    sides.at(slices > 1) += Eigen::Array3d(value.value, mean, mean * slices);
  }
  double lead = 0;
  for (const Eigen::Array3d &side : sides)
    if ((side > 0).all())
      lead += std::abs(std::log(side[0] / side[1])) - std::abs(std::log(side[0] / side[2]));
  return lead > 0;
}

bool holdTotals(const Readings &observations, const std::vector<SpanValue> &values, const Lattice &lattice,
                Measure stated) {
  if (stated != Measure::Auto) return stated != Measure::Mean;
  const Variable &variable = observations.variable;
  const bool isRain =
      isNamedWith(variable, "rain rainfall precip precipitation prcp niederschlag pluie lluvia chuva") &&
      !isNamedWith(variable, "rate intensity ph concentration conductivity") && !variable.unit.contains('/');
  return isRain || growWithLength(values, lattice);
}

/// In order of station and start.
std::vector<SpanValue> spanValues(const Readings &observations) {
  std::vector<SpanValue> values;
  values.reserve(observations.records.size());
  for (const Record &record : observations.records) {
    if (!std::isnan(record.value))
      values.push_back({record.station, millisecondsOf(observations.times[record.time]),
                        millisecondsOf(observations.ends[record.time]), record.value});
  }
  std::ranges::stable_sort(
      values, {}, [](const SpanValue &value) { return std::tuple(value.station, value.start, value.end); });
  return values;
}

QStringList stationsOf(const std::vector<SpanValue> &values, const Sites &sites) {
  QStringList ids;
  for (size_t k = 0; k < values.size(); ++k)
    if (k == 0 || values[k].station != values[k - 1].station) ids << sites.ids[values[k].station];
  return ids;
}

void takeSlices(Readings &observations, const Lattice &lattice, const Matrix &values) {
  observations.times.clear();
  observations.records.clear();
  for (Index slice = 0; slice < lattice.size(); ++slice) {
    if (values.col(slice).array().isNaN().all()) continue;
    for (int station = 0; station < values.rows(); ++station)
      observations.records.push_back(
          {station, static_cast<int>(observations.times.size()), values(station, slice)});
    observations.times.push_back(daysOf(lattice.start(slice)));
  }
}

}  // namespace

void spanFromStamps(Readings &observations, Stamp stamp, Feedback &feedback) {
  const bool runsBack = stamp == Stamp::Auto ? observations.areStampedAtEnd : stamp == Stamp::End;
  if ((!runsBack && stamp == Stamp::Auto) || !observations.ends.empty()) return;
  if (!observations.axis.isDated())
    refuse(tr("STAMP needs dates, and the curves' times are none. Unset it, or date the curves with TIMES."));
  observations.sortTimes();
  const std::vector<double> times = observations.times;
  const auto closesMonth = [](double time) { return TimeAxis::toDateTime(time + 1).date().day() == 1; };
  const double past =
      runsBack && observations.axis.kind == TimeAxis::Kind::Date && std::ranges::all_of(times, closesMonth)
          ? 1
          : 0;
  const auto stepOf = [&](std::span<const Record> records) {
    std::vector<double> steps;
    for (size_t k = 1; k < records.size(); ++k)
      if (records[k].station == records[k - 1].station && records[k].time != records[k - 1].time)
        steps.push_back(times[records[k].time] - times[records[k - 1].time]);
    if (steps.empty()) return kNoData;
    // Gaps lengthen some steps, and nothing shortens them.
    const auto quartile = steps.begin() + std::ssize(steps) / 4;
    std::ranges::nth_element(steps, quartile);
    // The steps of a day fill it, however few of them were recorded.
    qint64 clock = millisecondsOf(1);
    for (const Record &record : records) clock = std::gcd(clock, millisecondsOf(times[record.time]));
    const bool fillsDay = millisecondsOf(1) % std::max<qint64>(1, millisecondsOf(*quartile)) == 0;
    return *quartile < 1 && !fillsDay && clock >= 600'000 ? daysOf(clock) : *quartile;
  };
  const std::vector<std::span<Record>> stations = observations.byStation();
  const double usual = stepOf(observations.records);
  if (std::isnan(usual)) return;
  const auto monthBeside = [&](double time) {
    return std::abs(TimeAxis::fromDateTime(TimeAxis::toDateTime(time).addMonths(runsBack ? -1 : 1)) - time);
  };
  SpanList spans;
  for (const std::span<Record> records : stations) {
    feedback.throwIfCancelled();
    const double ofStation = records.size() > 3 ? stepOf(records) : kNoData,
                 step = std::isnan(ofStation) ? usual : ofStation;
    std::vector<double> own;
    for (const Record &record : records) own.push_back(times[record.time] + past);
    for (size_t k = 0; k < records.size(); ++k) {
      // The next stamp closes the span where it is about a step away, as months are.
      const auto beside =
          runsBack ? std::ranges::lower_bound(own, own[k]) : std::ranges::upper_bound(own, own[k]);
      const bool hasOne = beside != (runsBack ? own.begin() : own.end());
      const double apart = hasOne ? std::abs(*(runsBack ? beside - 1 : beside) - own[k]) : kInfinity;
      const double length = apart < kUnlike * step     ? apart
                            : step >= 28 && step <= 31 ? monthBeside(own[k])
                                                       : step;
      records[k].time = runsBack ? spans.add(own[k] - length, own[k]) : spans.add(own[k], own[k] + length);
    }
  }
  spans.moveInto(observations);
  if (runsBack)
    logInfo(feedback,
            tr("Each value covers the step that ends at its time, and is dated by that step's start, so "
               "24:00 belongs to its own date. STAMP=start keeps the times as they are written."));
}

std::vector<SharedValues> settleSpans(Readings &observations, const Sites &sites, const SpanOptions &options,
                                      Feedback &feedback) {
  if (!observations.axis.isDated() || observations.ends.empty()) return {};
  std::vector<SpanValue> values = spanValues(observations), longer, left;
  observations.ends.clear();
  const std::optional<Lattice> lattice = Lattice::suiting(values, sites.size(), options.isPooled);
  const auto finish = [&] {
    observations.sortTimes();
    const bool areDays =
        std::ranges::all_of(observations.times, [](double time) { return time == std::floor(time); });
    observations.axis.kind = areDays ? TimeAxis::Kind::Date : TimeAxis::Kind::DateTime;
    observations.span = lattice ? lattice->duration().days : 0;
  };
  if (!lattice ||
      std::ranges::all_of(values, [&](const SpanValue &value) { return lattice->isSlice(value); })) {
    finish();
    return {};
  }
  // A row with no end is as long as a slice.
  for (SpanValue &value : values) {
    if (value.length() > 0) continue;
    const Index slice = std::min(lattice->reach(value).first, lattice->size() - 1);
    value.end = value.start + lattice->length(slice);
    if (value.end > lattice->start(lattice->size())) value.value = kNoData;
  }
  std::erase_if(values, [](const SpanValue &value) { return std::isnan(value.value); });

  const bool areTotals = holdTotals(observations, values, *lattice, options.measure);
  const bool areExtremes = options.measure == Measure::Auto &&
                           isNamedWith(observations.variable, "max maximum min minimum tmax tmin gust peak");
  SliceTable table(sites.size(), lattice->size(), areTotals);
  Index pooled = 0;
  for (const SpanValue &value : values) {
    const bool isSlice = lattice->isSlice(value);
    if (!isSlice && (areExtremes || options.isCircular)) {
      left.push_back(value);
    } else if (lattice->slicesIn(value) > kUnlike) {
      longer.push_back(value);
    } else {
      pooled += !isSlice;
      for (auto [slice, end] = lattice->reach(value); slice < end; ++slice) {
        const double stretch =
            static_cast<double>(lattice->length(slice)) / static_cast<double>(value.length());
        table.add(value.station, slice, lattice->covered(value, slice),
                  value.value * (areTotals ? stretch : 1));
      }
    }
  }
  std::vector<SharedValues> shared;
  if (!longer.empty()) shared = shareOut(longer, *lattice, sites, areTotals, table, feedback);
  takeSlices(observations, *lattice, table.values());
  finish();

  const QString length = lengthText(lattice->duration()),
                kind = areTotals ? tr("They are taken for totals. If they are means, set READINGS=mean.")
                                 : tr("They are taken for means. If they are totals, set READINGS=total.");
  if (pooled > 0)
    logWarning(feedback,
               tr("%1 value(s) do not match the slices of %2, and are pooled into them by the time that "
                  "they share. %3")
                   .arg(QString::number(pooled), length, kind));
  if (!longer.empty())
    logWarning(feedback,
               tr("%1 value(s) each cover several slices of %2, and are shared out over them in the "
                  "pattern of the nearest stations, at: %3. %4")
                   .arg(QString::number(longer.size()), length, firstNames(stationsOf(longer, sites)), kind));
  if (!left.empty())
    logWarning(feedback, tr("%1 value(s) do not match the slices of %2. An extreme or a direction cannot be "
                            "shared out, so they are gaps, at: %3.")
                             .arg(QString::number(left.size()), length, firstNames(stationsOf(left, sites))));
  return shared;
}

}  // namespace curvekrige::input

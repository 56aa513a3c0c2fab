#include "processing/input/raster/timematch.h"

#include "processing/input/data/messages.h"

namespace curvekrige {
namespace {

using input::BandTimes;

constexpr double kSlack = 1e-7;  // of a day: under a hundredth of a second
constexpr double kMostMissed = 0.2;

/// The bands in the order of their starts.
class Timeline {
public:
  explicit Timeline(const TimeMatch &match) : mMatch(match) {
    for (Index band = 0; band < match.starts.size(); ++band) {
      if (!std::isfinite(match.starts[band] + end(band))) continue;
      mOrder.push_back(band);
      mLongest = std::max(mLongest, end(band) - start(band));
    }
    std::ranges::stable_sort(mOrder, {}, [&](Index band) { return start(band); });
  }

  bool isEmpty() const { return mOrder.empty(); }
  double first() const { return start(mOrder.front()); }
  double last() const { return end(mOrder.back()); }
  double step() const {
    return mOrder.size() < 2 ? 0 : (last() - first()) / static_cast<double>(mOrder.size() - 1);
  }

  std::vector<BandShare> within(double from, double to) const {
    if (to < from) std::swap(from, to);
    std::vector<BandShare> shares;
    for (auto band = lowerBound(from - mLongest - kSlack);
         band != mOrder.end() && start(*band) <= to + kSlack; ++band) {
      const double overlap = std::min(to, end(*band)) - std::max(from, start(*band));
      const bool isHeld = start(*band) == end(*band)
                              ? start(*band) > from - kSlack && (from == to || start(*band) < to - kSlack)
                              : from == to && from < end(*band) - kSlack;
      if (isHeld || overlap > kSlack) shares.push_back({*band, isHeld ? 1 : overlap});
    }
    if (shares.size() == 1) shares[0].weight = 1;
    return shares;
  }

  std::vector<BandShare> between(double time) const {
    const auto next = lowerBound(time);
    if (next == mOrder.begin() || next == mOrder.end())
      return {{next == mOrder.end() ? mOrder.back() : *next}};
    const Index before = *std::prev(next);
    const double from = (start(before) + end(before)) / 2, to = (start(*next) + end(*next)) / 2;
    const double share = std::clamp((time - from) / (to - from), 0.0, 1.0);
    return {{before, 1 - share}, {*next, share}};
  }

  void takeRise(BandShare &share) const {
    const double from = start(share.band);
    share.factor = 1 / (24 * (end(share.band) - from));
    const auto own = lowerBound(from);
    if (from != std::floor(from) && own != mOrder.begin()) share.less = *std::prev(own);
  }

private:
  double start(Index band) const { return mMatch.starts[band]; }
  double end(Index band) const { return mMatch.ends.size() > 0 ? mMatch.ends[band] : start(band); }
  Indices::const_iterator lowerBound(double time) const {
    return std::partition_point(mOrder.begin(), mOrder.end(), [&](Index band) { return start(band) < time; });
  }

  const TimeMatch &mMatch;
  Indices mOrder;
  double mLongest = 0;
};

/// The bands of a dated series on an axis of months or years.
TimeMatch byCalendar(const BandTimes &own, bool byMonth) {
  const Vector middles = own.bounds.size() > 0 ? Vector(own.bounds.rowwise().mean()) : own.slices.times;
  const Vector starts = middles.unaryExpr([&](double time) -> double {
    if (std::isnan(time)) return kNoData;
    return byMonth ? TimeAxis::toDateTime(time).date().month() : TimeAxis::toDateTime(time).date().year();
  });
  return {starts, starts.array() + 1, {.days = 1}};
}

std::optional<TimeMatch> byOwnTimes(const BandTimes &own, const Slices &observed) {
  const Eigen::ArrayXd times = observed.times;
  const Slices &slices = own.slices;
  if (slices.axis.isDated() && observed.axis.isDated()) {
    if (own.bounds.size() == 0) return TimeMatch{slices.times, {}, durationOf(observed)};
    TimeMatch match{own.bounds.col(0), own.bounds.col(1), durationOf(observed), own.runOn};
    // Readings that are further apart than the bands' periods gather those up to the next. Sums that are
    // stamped at their end go with the reading of that stamp.
    if (match.duration.isMoment() && times.size() > 1) {
      const double step = (times.tail(times.size() - 1) - times.head(times.size() - 1)).minCoeff();
      if (own.endAtStamps && input::usualBandStep(own) < 1)
        match.duration.days = -step;
      else if (step > 1.5 * (match.ends - match.starts).maxCoeff<Eigen::PropagateNumbers>())
        match.duration.days = step;
    }
    return match;
  }
  if (slices.axis.isDated() && observed.axis.kind == TimeAxis::Kind::MonthName) return byCalendar(own, true);
  if (slices.axis.isDated() && observed.axis.unit.isEmpty() &&
      (times == times.floor() && times > 1700 && times < 2400).all())
    return byCalendar(own, false);
  if (slices.axis.isDated() || observed.axis.isDated()) return std::nullopt;
  const TimeMatch match{slices.times};
  const Timeline line(match);
  const double slack = slices.times.size() == times.size() ? 0 : 1.05 * line.step();
  const bool spans =
      !line.isEmpty() && times.minCoeff() >= line.first() - slack && times.maxCoeff() <= line.last() + slack;
  return spans ? std::optional(match) : std::nullopt;
}

void check(const QString &name, const TimeMatch &match, const BandTimes &own, const Slices &observed,
           Feedback &feedback) {
  const Timeline line(match);
  const bool arePeriods = match.ends.size() > 0;
  const double slack = arePeriods ? 0 : 1.05 * line.step();
  QStringList missed;
  Index pooled = 0, partial = 0;
  bool isBeyond = line.isEmpty();
  for (const double time : observed.times) {
    const double end = match.duration.endOf(time);
    const std::vector<BandShare> shares = line.within(time, end);
    pooled = std::max(pooled, std::ssize(shares));
    if (line.isEmpty()) break;
    partial +=
        shares.size() > 1 && (time < line.first() - slack - kSlack || end > line.last() + slack + kSlack);
    if (!shares.empty()) continue;
    isBeyond = isBeyond || time < line.first() - slack ||
               std::min(time, end) > line.last() + slack - (arePeriods ? kSlack : 0);
    if (arePeriods) missed << observed.axis.label(time);
  }
  if (isBeyond ||
      static_cast<double>(missed.size()) > kMostMissed * static_cast<double>(observed.times.size())) {
    const auto label = [&](double time) { return own.slices.axis.label(time); };
    refuse(
        tr("The raster '%1' runs from %2 to %3, and the curves from %4 to %5%6. Give a raster that spans the "
           "curves, or "
           "choose fewer times with FILTER or FIELDS.")
            .arg(name, label(own.slices.times.minCoeff<Eigen::PropagateNumbers>()),
                 label(own.slices.times.maxCoeff<Eigen::PropagateNumbers>()),
                 observed.axis.label(observed.times.minCoeff()),
                 observed.axis.label(observed.times.maxCoeff()),
                 isBeyond ? QString() : tr(", but it has no band for %1").arg(input::firstNames(missed, 5))));
  }
  logInfo(feedback,
          pooled > 1 ? tr("Each slice takes the mean of the bands of '%1' in its period, %2 at most.")
                           .arg(name, QString::number(pooled))
          : arePeriods
              ? tr("Each slice takes the band of '%1' whose period holds it.").arg(name)
              : tr("The bands of '%1' are moments, and a slice between two lies on the line between them.")
                    .arg(name));
  if (own.neverFall) {
    logWarning(
        feedback,
        tr("No cell of '%1' ever falls, so it may be a total since its first band, as a weather model's rain "
           "is. It is used as it is. If it is one, take its differences first, as with cdo deltat.")
            .arg(name));
  }
  if (match.runOn)
    logInfo(feedback,
            tr("The bands of '%1' are totals since midnight, so their differences are taken.").arg(name));
  if (const double step = own.endAtStamps ? input::usualBandStep(own) : kNoData; step < 1) {
    logInfo(feedback,
            (match.duration.days < 0
                 ? tr("Each band of '%1' covers the time before its stamp, and the stations' values are "
                      "taken to do the same. If they cover the time after, set STAMP=start.")
                 : tr("Each band of '%1' covers the time before its stamp."))
                .arg(name));
  } else if (step == 1) {
    logWarning(
        feedback,
        tr("'%1' holds sums or means a day apart, and each is taken for the day of its date. ERA5-Land's "
           "value at 00:00 is of the day before: if that is what it holds, move it with cdo shifttime,-1day.")
            .arg(name));
  }
  const Index count = observed.times.size();
  if (observed.axis.isDated() && count > 2 && match.duration.days == 1 && line.step() < 2 &&
      (observed.times.tail(count - 1) - observed.times.head(count - 1)).minCoeff() >= 28) {
    logWarning(feedback, tr("The curves' dates are a month or more apart, and each takes its own day of "
                            "'%1'. If they stand for months, date them "
                            "on the first, as AGGREGATE=month in curvekrige:curves does.")
                             .arg(name));
  }
  if (!missed.isEmpty()) {
    logWarning(feedback, tr("'%1' has no band for %2 time(s), which take the line between the nearest: %3.")
                             .arg(name, QString::number(missed.size()), input::firstNames(missed, 8)));
  }
  if (partial > 0)
    logWarning(feedback, tr("'%1' covers only a part of the period of %2 slice(s), at its ends.")
                             .arg(name, QString::number(partial)));
}

}  // namespace

BandWeights TimeMatch::weights(const Vector &slices) const {
  const Timeline line(*this);
  BandWeights all;
  for (const double time : slices) {
    std::vector<BandShare> &shares = all.emplace_back(line.within(time, duration.endOf(time)));
    if (shares.empty() && !line.isEmpty()) shares = line.between(time);
    for (BandShare &share : shares)
      if (runOn) line.takeRise(share);
  }
  return all;
}

TimeMatch matchTimes(const QString &name, Index bands, const std::optional<BandTimes> &own,
                     const Slices &observed, Feedback &feedback) {
  if (const std::optional<TimeMatch> match =
          own && observed.times.size() > 0 ? byOwnTimes(*own, observed) : std::nullopt) {
    check(name, *match, *own, observed, feedback);
    return *match;
  }
  if (own && own->slices.axis.kind == TimeAxis::Kind::MonthName && observed.axis.isDated() &&
      bands != observed.times.size())
    refuse(tr("The raster '%1' has months of no year, and the curves have dates. Fold the curves to a year "
              "in curvekrige:curves, or give a dated raster.")
               .arg(name));
  if (bands != observed.times.size()) {
    refuse(tr("The raster '%1' has %2 bands, and the curves have %3 times. Give one band, a band for each "
              "time, or bands whose names are times.")
               .arg(name, QString::number(bands), QString::number(observed.times.size())));
  }
  logInfo(feedback, tr("The bands of '%1' are matched to the curves' times in order.").arg(name));
  return {observed.times};
}

}  // namespace curvekrige

#include "processing/input/prepare/partial.h"

#include <bit>
#include <unordered_map>

#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/traits.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"
#include "processing/input/data/distance.h"
#include "processing/input/data/messages.h"

namespace curvekrige::input {
namespace {

// Round choices.
constexpr Index kListedStations = 200, kWholeNeighbours = 5;
constexpr double kLeastCompleted = 0.5, kLeastKept = 0.8;
constexpr int kFewestParts = 3;  // one or two visits are a sample of a period, and no record of it

using PartSets = Eigen::Array<std::uint16_t, Eigen::Dynamic, Eigen::Dynamic>;
using PartValues = Eigen::Array<double, kParts, 1>;

struct Partial {
  Index station, period;
  double share;
  Indices whole;  // the neighbours from which it can be completed
};

/// Each station's nearest others. One without a place has none.
std::vector<Indices> nearestSites(const Sites &sites, const Feedback &feedback) {
  Indices placed = allIndices(sites.size());
  std::erase_if(placed, [&](Index i) {
    return !sites.xy.row(i).allFinite() || (sites.crs.isGeographic() && std::abs(sites.xy(i, 1)) > 90);
  });
  std::vector<Indices> nearest(sites.size());
  if (placed.size() < 2) return nearest;
  const Matrix xy = selectRows(sites.xy, placed);
  const Index count = std::min(kListedStations, std::ssize(placed) - 1);
  for (Index k = 0; const Indices &others :
                    nearestOthers(spaceOf(xy, sites.crs, Distance::Auto).embed(xy), count, feedback)) {
    for (const Index other : others) nearest[placed[k]].push_back(placed[other]);
    ++k;
  }
  return nearest;
}

/// The means in each part, of the stations and periods that were asked for.
class PartMeans {
public:
  PartMeans(const std::vector<Partial> &partials, const Readings &observations,
            const std::vector<int> &periodOf, const Pooling &pooling)
      : mPeriods(std::ssize(observations.times)) {
    for (const Partial &partial : partials) {
      if (!partial.whole.empty()) mSums[partial.station * mPeriods + partial.period];
      for (const Index other : partial.whole) mSums[other * mPeriods + partial.period];
    }
    for (const Record &record : observations.records) {
      const auto found = mSums.find(record.station * mPeriods + periodOf[record.time]);
      if (found == mSums.end() || std::isnan(record.value)) continue;
      found->second.totals[pooling.parts[record.time]] += record.value;
      ++found->second.counts[pooling.parts[record.time]];
    }
  }

  double completed(const Partial &partial, const Matrix &pooled, bool areAmounts) const {
    const Sums &own = mSums.at(partial.station * mPeriods + partial.period);
    double here = 0, there = 0, whole = 0;
    for (const Index other : partial.whole) {
      const Sums &theirs = mSums.at(other * mPeriods + partial.period);
      const PartValues weights = (theirs.counts > 0).select(own.counts, 0);
      here += (weights * own.totals / own.counts.max(1)).sum() / weights.sum();
      there += (weights * theirs.totals / theirs.counts.max(1)).sum() / weights.sum();
      whole += pooled(other, partial.period);
    }
    const auto count = static_cast<double>(partial.whole.size());
    if (!areAmounts) return (whole + here - there) / count;
    // A dry spell tells little of the ratio, which then leans towards 1.
    const double seen = partial.share * there, unseen = std::max(0.0, whole - seen), prior = unseen / kParts;
    return (partial.share * here +
            (unseen > 0 ? unseen * (partial.share * here + prior) / (seen + prior) : 0)) /
           count;
  }

private:
  struct Sums {
    PartValues totals = PartValues::Zero(), counts = PartValues::Zero();
  };
  Index mPeriods;
  std::unordered_map<Index, Sums> mSums;
};

/// Stations by periods. A part counts if it has a third of the values of that station's usual part then.
PartSets partsSeen(const Matrix &pooled, const Readings &observations, const std::vector<int> &periodOf,
                   const Pooling &pooling) {
  PartSets seen = PartSets::Zero(pooled.rows(), pooled.cols());
  // With fewer values, every part that has one counts.
  const bool areMany = !pooling.isFold && std::ssize(observations.records) > kParts * pooled.size();
  Eigen::ArrayXXi counts = Eigen::ArrayXXi::Zero(kParts, areMany ? pooled.size() : 0);
  for (const Record &record : observations.records) {
    const Index cell = record.station + pooled.rows() * periodOf[record.time];
    if (std::isnan(record.value) || std::isnan(pooled(cell))) continue;
    seen(cell) |= 1U << pooling.parts[record.time];
    if (areMany) ++counts(pooling.parts[record.time], cell);
  }
  for (Index cell = 0; cell < counts.cols(); ++cell) {
    std::array<int, kParts> sorted{};
    std::ranges::copy(counts.col(cell), sorted.begin());
    std::ranges::sort(sorted);
    for (int part = 0; part < kParts; ++part)
      if (3 * counts(part, cell) < sorted[kParts / 2]) seen(cell) &= ~(1U << part);
  }
  return seen;
}

/// What most of the counts that are not zero reach at best.
double usualOf(const Eigen::ArrayXi &counts) {
  std::vector<double> some;
  std::ranges::copy_if(counts, std::back_inserter(some), [](int count) { return count > 0; });
  return some.empty() ? 0 : std::ceil(quantile(some, 0.75));
}

/// By period, the share of its usual parts that it has; 1 if that may be all that there are.
Eigen::ArrayXd sharesOfUsual(const Eigen::ArrayXi &counts) {
  const double usual = usualOf(counts);
  // Weekly values fall in four parts of one month, and in five of another.
  return counts.unaryExpr([&](int count) {
    return count == 0 || usual < kFewestParts || count >= (usual == kParts ? usual : kLeastKept * usual)
               ? 1
               : count / usual;
  });
}

/// A period is short only if both the fullest station and all together have less of it than usual, since
/// wells that are visited in turn cover other days in every month.
Vector sharesOfNetwork(const PartSets &seen, const Eigen::ArrayXi &fullest) {
  Eigen::ArrayXi together(seen.cols());
  for (Index period = 0; period < seen.cols(); ++period)
    together[period] = std::popcount(seen.col(period).redux(std::bit_or<std::uint16_t>()));
  return sharesOfUsual(together).max(sharesOfUsual(fullest));
}

}  // namespace

QString PeriodNames::nameOf(Index period) const {
  return mPooling.isDated ? mPeriods.axis.label(mPeriods.times[period]) : tr("period %1").arg(period + 1);
}

void PeriodNames::add(Index station, Index period) {
  ++mByStation.try_emplace(station, period, 0).first->second.second;
}

void PeriodNames::warn(const QString &message, Feedback &feedback) const {
  QStringList names;
  Index cases = 0;
  for (const auto &[station, periods] : mByStation) {
    const auto [first, count] = periods;
    cases += count;
    names << QString("%1 (%2)").arg(mSites.ids[static_cast<int>(station)],
                                    count == 1 ? nameOf(first) : tr("%1 periods").arg(count));
  }
  if (cases > 0) logWarning(feedback, message.arg(QString::number(cases), firstNames(names)));
}

void mendPartialPeriods(Matrix &pooled, const Readings &observations, const std::vector<int> &periodOf,
                        const Sites &sites, const Pooling &pooling, Feedback &feedback) {
  if (pooled.size() == 0) return;
  const PartSets seen = partsSeen(pooled, observations, periodOf, pooling);
  const Eigen::ArrayXXi counts = seen.unaryExpr([](std::uint16_t parts) { return std::popcount(parts); });
  const Eigen::ArrayXi fullest = counts.colwise().maxCoeff();
  const Vector ofNetwork = pooling.isFold ? Vector::Ones(pooled.cols()) : sharesOfNetwork(seen, fullest);
  const bool mends = !pooling.coverage, isMean = pooling.statistic == Statistic::Mean;

  PeriodNames completed(sites, observations, pooling), gaps = completed, kept = completed;
  QStringList dropped, shortened;
  std::vector<Partial> partials;
  std::vector<bool> hasWhole(pooled.rows());
  const Vector usual = Vector::NullaryExpr(pooled.rows(), [&](Index i) { return usualOf(counts.row(i)); });
  for (Index period = 0; period < pooled.cols(); ++period) {
    const bool isDropped = mends && isMean && ofNetwork[period] < kLeastKept;
    if (ofNetwork[period] < 1) (isDropped ? dropped : shortened) << gaps.nameOf(period);
    if (isDropped) pooled.col(period).setConstant(kNoData);
    for (Index i = 0; i < pooled.rows() && !isDropped; ++i) {
      if (counts(i, period) == 0) continue;
      if (counts(i, period) == fullest[period] || (fullest[period] < kFewestParts && !pooling.isFold))
        hasWhole[i] = true;
      else
        partials.push_back({i, period, static_cast<double>(counts(i, period)) / fullest[period]});
    }
  }
  // A station that is always visited this seldom has no better periods from which a gap could be filled.
  const auto hasBetter = [&](const Partial &partial) {
    return hasWhole[partial.station] && counts(partial.station, partial.period) < usual[partial.station];
  };
  const std::vector<Indices> nearest = mends && isMean && !partials.empty()
                                           ? nearestSites(sites, feedback)
                                           : std::vector<Indices>(pooled.rows());
  for (Partial &partial : partials) {
    if (partial.share < kLeastCompleted && hasBetter(partial)) continue;
    for (const Index other : nearest[partial.station]) {
      if (counts(other, partial.period) >=
              std::max(counts(partial.station, partial.period) + 1.0, 0.9 * fullest[partial.period]) &&
          (seen(other, partial.period) & seen(partial.station, partial.period)) != 0)
        partial.whole.push_back(other);
      if (std::ssize(partial.whole) == kWholeNeighbours) break;
    }
  }
  const PartMeans means(partials, observations, periodOf, pooling);
  const DataTraits traits = traitsOf(pooled);
  const bool areAmounts = !traits.hasNegatives && (traits.isSkewed || traits.isOftenZero);
  const Matrix given = partials.empty() ? Matrix() : pooled;
  for (const Partial &partial : partials) {
    double &value = pooled(partial.station, partial.period);
    if (!partial.whole.empty()) {
      value = means.completed(partial, given, areAmounts);
      completed.add(partial.station, partial.period);
    } else if (mends && partial.share < kLeastKept && hasBetter(partial)) {
      value = kNoData;
      gaps.add(partial.station, partial.period);
    } else {
      kept.add(partial.station, partial.period);
    }
  }

  const QString span = pooling.isFold ? tr("the record that is folded") : tr("a period"),
                lead = tr("In %1 case(s) a station has only a part of ") + span;
  completed.warn(
      lead + tr(", so its mean is completed from its neighbours: %2. COVERAGE=0 takes the part as it is."),
      feedback);
  gaps.warn(lead + tr(", which becomes a gap: %2. COVERAGE=0 takes the part as it is."), feedback);
  kept.warn(lead + tr(", and its value is of that part alone: %2. A higher COVERAGE makes them gaps."),
            feedback);
  if (!dropped.isEmpty())
    logWarning(feedback, tr("Every station lacks over a fifth of these periods, so they become gaps: %1. "
                            "COVERAGE=0 takes the part as it is.")
                             .arg(firstNames(dropped)));
  if (!shortened.isEmpty())
    logWarning(feedback, tr("Every station lacks a part of these periods, so their values are of the rest "
                            "alone: %1.")
                             .arg(firstNames(shortened)));
}

}  // namespace curvekrige::input

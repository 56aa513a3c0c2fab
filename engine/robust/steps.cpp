#include "curvekrige/robust/steps.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/spacing.h"
#include "curvekrige/filling/levels.h"
#include "curvekrige/robust/segments.h"
#include "curvekrige/space/neighbours.h"

namespace curvekrige {
namespace {

// Round choices. A month needs most of the values that months usually have, and a month of the year needs
// three years. The logarithm is of an amount plus a share of the mean, so that a dry month is no outlier.
constexpr Index kFewestStationsCompared = 4, kListed = 24, kCompared = 6, kFewestYearsCompared = 3,
                kRounds = 8, kAlignments = 6;
constexpr double kLeastShareOfMonth = 0.75, kShareAdded = 0.1, kLeastAgreeing = 0.6, kLargestRatio = 5;

/// Between a station's own values, which is longer than the table's where stations are visited in turn.
double ownStep(const Vector &times, const Matrix &values) {
  std::vector<double> steps;
  for (const Index i : sampleIndices(values.rows(), kListed)) {
    for (Index t = 0, last = -1; t < times.size(); ++t) {
      if (std::isnan(values(i, t))) continue;
      if (last >= 0) steps.push_back(times[t] - times[last]);
      last = t;
    }
  }
  return steps.empty() ? usualStep(times) : quantile(steps, 0.5);
}

/// Months, or the stations' own steps if those are longer.
struct Months {
  Months(const Vector &given, const Matrix &values, const StepOptions &options) {
    const double step = ownStep(given, values),
                 perYear = std::clamp(std::round(options.year / step), 1.0, 12.0),
                 length = std::max(options.year / perYear, perYear > 1 ? 0 : step);
    seasons = std::lround(perYear);
    // The calendar's months start a little before and after even ones.
    for (const double time : given)
      ofTime.push_back(static_cast<Index>((time - given[0] + 0.3 * std::min(step, length)) / length));
    times = given[0] + length * Eigen::ArrayXd::LinSpaced(ofTime.back() + 1, 0, ofTime.back());
  }

  /// A year, but at least four values.
  Index fewest() const { return std::max<Index>(4, seasons); }
  Index firstTime(Index month) const { return std::ranges::lower_bound(ofTime, month) - ofTime.begin(); }

  /// Months by stations.
  Matrix means(const Matrix &values) const {
    Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(values.rows(), times.size()), counts = sums;
    for (Index t = 0; t < values.cols(); ++t) {
      for (Index i = 0; i < values.rows(); ++i) {
        if (std::isnan(values(i, t))) continue;
        sums(i, ofTime[t]) += values(i, t);
        ++counts(i, ofTime[t]);
      }
    }
    const double usual = counts.sum() / static_cast<double>(std::max<Index>(1, (counts > 0).count()));
    return (counts >= std::floor(kLeastShareOfMonth * usual)).select(sums / counts, kNoData).transpose();
  }

  Indices ofTime;
  Vector times;
  Index seasons = 1;
};

/// A station less one neighbour, by month.
struct Pair {
  Eigen::ArrayXd differences, seen, weights;
};

// A neighbour that opens after a step has its usual difference from the later months alone, and would hide
// the step. So each is brought to the level and the trend of the others, in turn with taking their mean.
Eigen::ArrayXd meanOfPairs(std::vector<Pair> pairs, Index months) {
  Eigen::ArrayXd weights = Eigen::ArrayXd::Constant(months, 1e-300), mean;
  for (const Pair &pair : pairs) weights += pair.weights;
  for (int round = 0;; ++round) {
    mean.setZero(months);
    for (const Pair &pair : pairs) mean += pair.weights * pair.differences;
    mean /= weights;
    if (round == kAlignments) return mean;
    for (Pair &pair : pairs) {
      const Eigen::ArrayXd seen = pair.seen * (weights > 1e-300).cast<double>(),
                           rest = seen * (pair.differences - mean);
      Eigen::ArrayXd ramp = Eigen::ArrayXd::LinSpaced(months, 0, 1);
      ramp = seen * (ramp - (seen * ramp).sum() / seen.sum());
      pair.differences -=
          rest.sum() / seen.sum() + ramp * ((ramp * rest).sum() / std::max(1e-12, ramp.square().sum()));
    }
  }
}

class StepSearch {
public:
  StepSearch(const Points &stations, const Vector &times, const Matrix &values, const StepOptions &options,
             const Feedback &feedback)
      : mValues(values),
        mOptions(options),
        mMonths(times, values, options),
        mMeans(mMonths.means(values)),
        mNearest(nearestOthers(stations, std::min(kListed, stations.rows() - 1), feedback)) {
    mScaled = mMeans;
    if (options.areAmounts) {
      const auto isGap = mMeans.array().isNaN();
      const double mean = isGap.select(0, mMeans).sum() / static_cast<double>((!isGap).count());
      mScaled = ((mMeans.array() < 0).select(0, mMeans).array() + kShareAdded * mean).log();
    }
    mCommon =
        solveLevels(mMonths.times, mScaled, mNearest, {.common = {0, 1, 1}, .anomalyVariance = 1e-3}).common;
  }

  const Indices &nearest(Index station) const { return mNearest[station]; }

  struct Candidate {
    Vector differences;
    Indices months;  // that have one
    Segments segments;
  };

  Candidate candidateAt(Index station) const {
    Eigen::ArrayXd counts = Eigen::ArrayXd::Zero(mScaled.rows());
    std::vector<Pair> pairs;
    for (const Index other : mNearest[station]) {
      if ((counts >= kCompared || mScaled.col(station).array().isNaN()).all()) break;
      const Eigen::ArrayXd pair = differences(station, other), seen = (!pair.isNaN()).cast<double>(),
                           used = (counts < kCompared).select(seen, 0), known = pair.isNaN().select(0, pair);
      if (used.sum() == 0) continue;
      pairs.push_back({known, seen, used * seen.sum() / std::max(1e-200, known.square().sum())});
      counts += used;
    }
    Candidate candidate{(counts >= 2).select(meanOfPairs(std::move(pairs), counts.size()), kNoData)};
    candidate.segments = segmentsOf(seriesOf(candidate.differences, candidate.months), mMonths.fewest());
    return candidate;
  }

  /// Those of its steps that the single neighbours confirm, which are then taken out of the record.
  SteppedStation take(Index station, const Candidate &candidate) {
    Indices starts;
    for (const Index start : candidate.segments.starts) starts.push_back(candidate.months[start]);
    std::vector<std::vector<double>> sizes(starts.size()), ratios(starts.size());
    for (const Index other : mNearest[station])
      compare(station, other, starts, candidate.segments.process, sizes, ratios);
    SteppedStation found{station, {}, candidate.segments.strength, mMonths.times, candidate.differences};
    for (Index k = 0; k < std::ssize(starts); ++k) {
      const double whole = candidate.segments.sizes[k];
      const auto agreeing = std::ranges::count_if(sizes[k], [&](double size) { return size / whole > 0.5; });
      if (agreeing < 2 ||
          static_cast<double>(agreeing) < kLeastAgreeing * static_cast<double>(sizes[k].size()))
        continue;
      const double size = quantile(sizes[k], 0.5), ratio = quantile(ratios[k], 0.5);
      if (mOptions.areAmounts && !std::isfinite(ratio)) continue;
      found.steps.push_back(mOptions.areAmounts ? Step{mMonths.firstTime(starts[k]), ratio}
                                                : Step{dayOf(station, starts[k], size), size});
      mScaled.col(station).head(starts[k]).array() += size;
      if (mOptions.areAmounts) mMeans.col(station).head(starts[k]) *= std::exp(ratio);
    }
    found.isShift = isShift(found);
    return found;
  }

private:
  bool isShift(const SteppedStation &found) const {
    const Indices &nearest = mNearest[found.station];
    const Matrix others = mScaled(Eigen::all, nearest);
    const double largest =
        mOptions.areAmounts
            ? std::log(kLargestRatio)
            : 2 * (others.maxCoeff<Eigen::PropagateNumbers>() - others.minCoeff<Eigen::PropagateNumbers>());
    Indices starts;
    for (const Step &step : found.steps) {
      if (std::abs(step.size) > largest) return false;
      starts.push_back(mMonths.ofTime[step.time]);
    }
    return keepsItsSwing(mScaled.col(found.station), mCommon, starts);
  }

  /// Less their mean in each month of the year.
  Vector differences(Index station, Index other) const {
    Vector result = mScaled.col(station) - mScaled.col(other);
    for (Index season = 0; season < std::min(mMonths.seasons, result.size()); ++season) {
      auto same = result(Eigen::seq(season, Eigen::last, mMonths.seasons)).array();
      const Index count = (!same.isNaN()).count();
      same -= count < kFewestYearsCompared ? kNoData
                                           : same.isNaN().select(0, same).sum() / static_cast<double>(count);
    }
    return result;
  }

  DifferenceSeries seriesOf(const Vector &differences, Indices &months) const {
    months = allIndices(differences.size());
    std::erase_if(months, [&](Index month) { return std::isnan(differences[month]); });
    return {mMonths.times(months), differences(months), mCommon(months)};
  }

  /// Adds the pair's own sizes of the steps that it spans, and the logarithms of its totals' ratios.
  void compare(Index station, Index other, const Indices &starts, const MarkovProcess &process,
               std::vector<std::vector<double>> &sizes, std::vector<std::vector<double>> &ratios) const {
    Indices months, edges{0}, spanned;
    const DifferenceSeries series = seriesOf(differences(station, other), months);
    for (Index k = 0; k < std::ssize(starts); ++k) {
      const Index edge = std::ranges::lower_bound(months, starts[k]) - months.begin();
      if (2 * std::min(edge - edges.back(), std::ssize(months) - edge) < mMonths.fewest()) continue;
      edges.push_back(edge);
      spanned.push_back(k);
    }
    if (std::ranges::all_of(spanned, [&](Index k) { return std::ssize(sizes[k]) >= kCompared; })) return;
    const Vector found = stepSizes(series, {edges.begin() + 1, edges.end()}, process);
    edges.push_back(std::ssize(months));
    const auto ratioIn = [&](Index part) {
      const Indices some(months.begin() + edges[part], months.begin() + edges[part + 1]);
      return std::log(mMeans(some, station).sum() / mMeans(some, other).sum());
    };
    for (Index j = 0; j < found.size(); ++j) {
      if (std::ssize(sizes[spanned[j]]) >= kCompared) continue;
      sizes[spanned[j]].push_back(found[j]);
      if (const double ratio = mOptions.areAmounts ? ratioIn(j + 1) - ratioIn(j) : kNoData;
          std::isfinite(ratio))
        ratios[spanned[j]].push_back(ratio);
    }
  }

  /// Where the record is finer than months: the time, in those around, at which that step fits it best.
  Index dayOf(Index station, Index month, double size) const {
    const Index start = mMonths.firstTime(month), first = mMonths.firstTime(month - 2),
                count = mMonths.firstTime(month + 2) - first;
    if (count <= 4) return start;
    const Eigen::ArrayXd expected =
        size * (Eigen::ArrayXd::LinSpaced(count, first, first + count - 1) >= start).cast<double>();
    Eigen::ArrayXd gains = Eigen::ArrayXd::Zero(count);
    for (Index rank = 0; rank < std::min(kCompared, std::ssize(mNearest[station])); ++rank) {
      const Eigen::ArrayXd pair =
          (mValues.row(station) - mValues.row(mNearest[station][rank])).segment(first, count);
      const double before = pair.isNaN().select(0, pair - expected).sum() /
                            static_cast<double>(std::max<Index>(1, (!pair.isNaN()).count()));
      gains += pair.isNaN().select(0, size * (pair - before - size / 2));
    }
    if ((gains == 0).all()) return start;
    for (Index t = count - 2; t >= 0; --t) gains[t] += gains[t + 1];
    Index best = 0;
    gains.maxCoeff(&best);
    return first + best;
  }

  const Matrix &mValues;
  StepOptions mOptions;
  Months mMonths;
  Matrix mMeans, mScaled;  // months by stations
  std::vector<Indices> mNearest;
  Vector mCommon;
};

}  // namespace

bool canShowSteps(Index stations, const Vector &times, const StepOptions &options) {
  if (stations < kFewestStationsCompared || times.size() < 12) return false;
  // One stray date must not make a million months.
  const double years = (times[times.size() - 1] - times[0] + usualStep(times)) / options.year;
  return years > kFewestYearsCompared - 0.1 && years < 10 * static_cast<double>(times.size());
}

std::vector<SteppedStation> findSteps(const Points &stations, const Vector &times, const Matrix &values,
                                      const StepOptions &options, const Feedback &feedback) {
  if (!canShowSteps(stations.rows(), times, options)) return {};
  StepSearch search(stations, times, values, options, feedback);
  std::vector<StepSearch::Candidate> candidates(stations.rows());
  std::vector<SteppedStation> found;
  std::vector<bool> isTaken(stations.rows());
  Indices stale = allIndices(stations.rows());
  const auto evidence = [&](Index i) {
    return candidates[i].segments.strength * static_cast<double>(candidates[i].segments.starts.size());
  };
  Quiet quiet(feedback);
  for (int round = 0; round < kRounds && !stale.empty(); ++round) {
    parallelFor(std::ssize(stale), quiet,
                [&](Index k) { candidates[stale[k]] = search.candidateAt(stale[k]); });
    Indices strongestFirst = allIndices(stations.rows());
    std::erase_if(strongestFirst, [&](Index i) { return evidence(i) == 0; });
    std::ranges::stable_sort(strongestFirst, std::greater(), evidence);
    std::vector<bool> hasChanged(stations.rows());
    const auto isStale = [&](Index i) {
      return !isTaken[i] &&
             std::ranges::any_of(search.nearest(i), [&](Index other) { return hasChanged[other]; });
    };
    for (const Index i : strongestFirst) {
      const Indices &nearest = search.nearest(i);
      if (std::any_of(nearest.begin(), nearest.begin() + std::min(kCompared, std::ssize(nearest)),
                      [&](Index other) { return hasChanged[other]; }))
        continue;
      SteppedStation stepped = search.take(i, std::exchange(candidates[i], {}));
      if (stepped.steps.empty()) continue;
      hasChanged[i] = isTaken[i] = true;
      found.push_back(std::move(stepped));
    }
    stale = allIndices(stations.rows());
    std::erase_if(stale, std::not_fn(isStale));
  }
  std::ranges::sort(found, {}, &SteppedStation::station);
  return found;
}

void adjustForSteps(const SteppedStation &found, const StepOptions &options, Matrix &values) {
  if (!found.isShift) return;
  for (const Step &step : found.steps) {
    auto before = values.row(found.station).head(step.time).array();
    if (options.areAmounts)
      before *= std::exp(step.size);
    else
      before += step.size;
  }
}

}  // namespace curvekrige

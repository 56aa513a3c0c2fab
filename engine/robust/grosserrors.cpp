#include "curvekrige/robust/grosserrors.h"

#include <optional>
#include <utility>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/gappy.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/contradiction.h"
#include "curvekrige/robust/hotspots.h"
#include "curvekrige/robust/polish.h"
#include "curvekrige/robust/possible.h"
#include "curvekrige/robust/totals.h"
#include "curvekrige/space/neighbours.h"

namespace curvekrige {
namespace {

constexpr double kStationFactor = 7.5, kValueFactor = 10;  // see contradiction.h
// Round choices.
constexpr double kFarFromAll = 5;       // deviations, beyond which a station starts as no one's neighbour
constexpr double kLeastShare = 0.05;    // of the values' deviation, under which no local one counts
constexpr double kLeastLogRatio = 0.2;  // likewise for amounts, which so may differ fivefold
constexpr double kEffectError =
    0.15;  // the share by which a covariate's effect may stray from a straight line
constexpr Index kFewestTimes = 4, kPatchNeighbours = 12;
constexpr Index kWetForDead = 15;
constexpr int kMostRounds = 3;

std::pair<Index, Index> keyOf(const Cell &cell) { return {cell.station, cell.time}; }

class Search {
public:
  /// `floors` are each station's least local deviation.
  Search(const Points &stations, const Matrix &values, const Matrix &covariates, Vector floors,
         const Feedback &feedback)
      : mStations(stations),
        mFeedback(feedback),
        mValues(values),
        mPolish(values),
        mDrift(covariates, mPolish.levels),
        mLevels(mPolish.levels - mDrift.fitted),
        mFloors(std::move(floors)),
        mSpread(robustDeviation(mPolish.anomalies)),
        mCompared(stations.rows()),
        mSizes(Vector::Constant(stations.rows(), kNoData)) {
    feedback.throwIfCancelled();
  }

  enum class Scale { Plain, Logarithms, Plume };

  GrossErrors run(Scale scale = Scale::Plain) {
    const double spread = robustDeviation(mLevels);
    Indices trusted = where([&](Index i) { return std::abs(mLevels[i]) <= kFarFromAll * spread; }), faulty;
    for (int round = 1;; ++round) {
      const Neighbourhoods near(mStations, trusted, mFeedback);
      compareAnomalies(near);
      faulty = worst(levelExcess(near).cwiseMax(shapeExcess(near)));
      if (scale == Scale::Plume) std::erase_if(faulty, [&](Index i) { return !liesFarBeyondAll(i); });
      const Indices sound = where([&](Index i) { return !std::ranges::binary_search(faulty, i); });
      if (sound == trusted || round == kMostRounds)
        return withValues(faulty, grossValues(near, sound), scale);
      trusted = sound;
    }
  }

private:
  Indices where(const std::function<bool(Index)> &test) const {
    Indices chosen = allIndices(mStations.rows());
    std::erase_if(chosen, std::not_fn(test));
    return chosen;
  }

  Indices worst(const Vector &excess) const {
    Indices chosen = where([&](Index i) { return excess[i] > 1; });
    std::ranges::stable_sort(chosen, std::greater(), [&](Index i) { return excess[i]; });
    chosen.resize(std::min<size_t>(chosen.size(), mStations.rows() / 4));
    std::ranges::sort(chosen);
    return chosen;
  }

  bool liesFarBeyondAll(Index station) const {
    const Vector others = selectRows(mPolish.levels, where([=](Index i) { return i != station; }));
    const double low = others.minCoeff(), high = others.maxCoeff(), own = mPolish.levels[station];
    return std::max(own - high, low - own) > high - low;
  }

  GrossErrors withValues(const Indices &faulty, std::vector<Cell> suspects, Scale scale) const {
    mFeedback.throwIfCancelled();
    const Vector seen = countsByRow(mValues);
    const PossibleValues network(mValues, mPolish, faulty);
    // Where most of a record is that far out, it is the station that is tried.
    const std::vector<Cell> beyond = network.farBeyondAll(scale != Scale::Plain);
    for (const Cell &cell : beyond)
      if (2 * static_cast<double>(std::ranges::count(beyond, cell.station, &Cell::station)) <
          seen[cell.station])
        suspects.push_back(cell);
    std::ranges::sort(suspects, {}, keyOf);
    const auto repeats = std::ranges::unique(suspects, {}, keyOf);
    suspects.erase(repeats.begin(), repeats.end());
    std::vector<Cell> unusual = network.takePossible(suspects);
    return {faulty, std::move(suspects), std::move(unusual)};
  }

  // Few stations tell their deviations badly.
  double allowance() const { return 1 + 4 / static_cast<double>(mStations.rows()); }

  void clearPatches(const Vector &values, const Vector &expected, Vector &excess) {
    if (!(excess.array() > 1).any()) return;
    if (mNearest.empty()) mNearest = nearestOthers(mStations, kPatchNeighbours, mFeedback);
    for (Index i = 0; i < excess.size(); ++i)
      if (excess[i] > 1 && isPartOfPatch(mStations, mNearest[i], values, expected[i], i)) excess[i] = 0;
  }

  // Each excess is a difference over its limit.
  Vector levelExcess(const Neighbourhoods &near) {
    Vector errors(mLevels.size()), excess(mLevels.size());
    for (Index i = 0; i < errors.size(); ++i)
      errors[i] = mLevels[i] - medianOf(selectRows(mLevels, near.nearest[i]));
    const Vector local = near.localDeviations(errors);
    const double spread = robustDeviation(mLevels);
    for (Index i = 0; i < errors.size(); ++i) {
      const double effect = mDrift.fitted[i] - medianOf(selectRows(mDrift.fitted, near.nearest[i]));
      const double deviation = std::hypot(std::max({local[i], mFloors[i], spread * near.remoteness[i]}),
                                          kEffectError * effect, spread * std::sqrt(mDrift.leverages[i]));
      excess[i] = std::abs(errors[i]) / grossLimit(allowance() * kStationFactor, deviation, spread);
    }
    clearPatches(mLevels, mLevels - errors, excess);
    return excess;
  }

  void compareAnomalies(const Neighbourhoods &near) {
    const Matrix &anomalies = mPolish.anomalies;
    if (anomalies.rows() < kFewestTimes) return;
    mErrors.resize(anomalies.rows(), anomalies.cols());
    Quiet quiet(mFeedback);
    parallelChunks(anomalies.cols(), 1 + 20000 / anomalies.rows(), quiet, [&](Index first, Index count) {
      for (Index i = first; i < first + count; ++i) {
        if (std::exchange(mCompared[i], near.nearest[i]) == near.nearest[i]) continue;
        mErrors.col(i) = anomalies.col(i) - mediansOfColumns(anomalies, near.nearest[i], 3);
        mSizes[i] = tallyOf(mErrors.col(i)).count >= kFewestTimes ? robustDeviation(mErrors.col(i)) : kNoData;
      }
    });
  }

  Vector shapeExcess(const Neighbourhoods &near) {
    Vector excess = Vector::Zero(mSizes.size());
    if (mErrors.size() == 0) return excess;
    const double usual = medianOf(mSizes);
    const Vector local = near.localDeviations(mSizes) * usual / robustDeviation(mSizes);
    for (Index i = 0; i < excess.size(); ++i) {
      // A summit's seasons differ from the valley's, by a part of what its level does.
      const double effect = mDrift.fitted[i] - medianOf(selectRows(mDrift.fitted, near.nearest[i]));
      const double deviation = std::hypot(std::fmax(local[i], mFloors[i]), kEffectError * effect);
      if (mSizes[i] > 0) excess[i] = mSizes[i] / grossLimit(allowance() * kStationFactor, deviation, mSpread);
    }
    clearPatches(mSizes, Vector::Zero(mSizes.size()), excess);
    return excess;
  }

  // Where too few neighbours have a value to tell, one that leaps from the station's own before and after it.
  std::vector<Cell> loneSpikes(Index station, double swing) const {
    Indices seen(mValues.cols());
    Index count = 0;
    for (Index t = 0; t < mValues.cols(); ++t) {
      seen[count] = t;
      count += static_cast<Index>(!std::isnan(mPolish.anomalies(t, station)));
    }
    const double factor = allowance() * kValueFactor, least = std::fmax(swing, mFloors[station]);
    std::optional<double> own;
    std::vector<Cell> cells;
    for (Index k = 0, last = count - 1; k <= last && last >= kFewestTimes; ++k) {
      if (!std::isnan(mErrors(seen[k], station))) continue;
      const auto leapFrom = [&](Index other) {
        return mValues(station, seen[k]) - mValues(station, seen[other]);
      };
      const double before = leapFrom(k > 0 ? k - 1 : 2), after = leapFrom(k < last ? k + 1 : last - 2),
                   leap = std::min(std::abs(before), std::abs(after));
      if (!(before * after > 0 && leap > factor * least)) continue;
      if (!own) own = robustDeviation(mValues.row(station).array() - mPolish.levels[station]);
      if (leap > factor * *own) cells.push_back({station, seen[k]});
    }
    return cells;
  }

  std::vector<Cell> grossValues(const Neighbourhoods &near, const Indices &sound) const {
    std::vector<Cell> cells;
    if (mErrors.size() == 0) return cells;
    const Matrix &anomalies = mPolish.anomalies;
    const double usual = medianOf(mSizes);
    Vector byTime = Vector::Constant(mErrors.rows(), kNoData), spreads = byTime;
    const double swing = robustDeviation(mValues, mPolish.levels);
    std::vector<std::vector<Cell>> spikes(mValues.rows());
    forEachColumn(mErrors, [&](Index i) { spikes[i] = loneSpikes(i, swing); });
    for (const Index i : sound) {
      mFeedback.throwIfCancelled();
      cells.insert(cells.end(), spikes[i].begin(), spikes[i].end());
      const double own = std::fmax(std::fmax(mSizes[i], usual), mFloors[i]);
      const double least = grossLimit(allowance() * kValueFactor, own, mSpread);
      for (Index t = 0; t < mErrors.rows(); ++t) {
        if (!(std::abs(mErrors(t, i)) > least)) continue;
        // A front, an inversion or a thermocline makes all differences larger at its time.
        if (std::isnan(byTime[t])) {
          byTime[t] = robustDeviation(mErrors.row(t));
          spreads[t] = std::max(mSpread, robustDeviation(anomalies.row(t)));
        }
        const double local =
            std::max(own, usual > 0 ? byTime[t] * std::fmax(1, mSizes[i] / usual) : byTime[t]);
        const double limit = grossLimit(allowance() * kValueFactor, local, spreads[t]);
        const auto isAlike = [&](Index other) {
          return (anomalies(t, i) - anomalies(t, other)) / mErrors(t, i) < 0.5;
        };
        if (std::abs(mErrors(t, i)) > limit && std::ranges::none_of(near.nearest[i], isAlike))
          cells.push_back({i, t});
      }
    }
    return cells;
  }

  const Points &mStations;
  const Feedback &mFeedback;
  const Matrix &mValues;
  MedianPolish mPolish;
  RobustRegression mDrift;
  Vector mLevels, mFloors;
  double mSpread;                  // of the anomalies
  std::vector<Indices> mNearest;   // trusted or not
  std::vector<Indices> mCompared;  // the neighbours that gave each station's errors
  Matrix mErrors;                  // times by stations: each anomaly less the median of the neighbours'
  Vector mSizes;                   // their deviation at each station
};

// It is wet once at most, at times when all but one of its nearest are wet often.
bool isDead(const Matrix &values, Index station, const Indices &nearest) {
  const auto own = values.row(station).array();
  Index wet = 0;
  for (Index t = 0; t < own.size() && wet <= 1; ++t) wet += static_cast<Index>(own[t] > 0);
  return wet <= 1 && std::ranges::count_if(nearest, [&](Index other) {
                       return (!own.isNaN() && values.row(other).array() > 0).count() < kWetForDead;
                     }) <= 1;
}

GrossErrors inIntermittentAmounts(const Points &stations, const Matrix &values, const Matrix &covariates,
                                  const DataTraits &traits, const Feedback &feedback) {
  std::vector<Indices> gross(values.rows());  // each station's times
  for (Index t = 0; t < values.cols(); ++t)
    for (Index i = 0; i < values.rows(); ++i)
      if (values(i, t) > traits.highestPlausible || values(i, t) < traits.lowestPlausible)
        gross[i].push_back(t);
  const Vector counts = countsByRow(values);
  const Totals totals(values, traits.lowestPlausible);
  GrossErrors found = Search(stations, totals.logRatios, covariates,
                             totals.variances.cwiseSqrt().cwiseMax(kLeastLogRatio), feedback)
                          .run();
  const std::vector<Indices> nearest = nearestOthers(stations, 5, feedback);
  for (Index i = 0; i < values.rows(); ++i) {
    const auto place = std::ranges::lower_bound(found.stations, i);
    if (place != found.stations.end() && *place == i) continue;
    if (3 * static_cast<double>(gross[i].size()) > 2 * counts[i] || isDead(values, i, nearest[i])) {
      found.stations.insert(place, i);
      continue;
    }
    for (const Index t : gross[i]) found.values.push_back({i, t});
  }
  return found;
}

}  // namespace

void GrossErrors::remove(const GrossErrors &cleared) {
  std::erase_if(stations, [&](Index i) { return std::ranges::count(cleared.stations, i) > 0; });
  std::erase_if(values,
                [&](const Cell &cell) { return std::ranges::count(cleared.values, keyOf(cell), keyOf) > 0; });
}

GrossErrors findGrossErrors(const Points &stations, const Matrix &values, const Matrix &covariates,
                            const Vector &errors, const DataTraits &traits, const Feedback &feedback) {
  if (stations.rows() < kFewestStationsForRobust) return {};
  if (traits.isIntermittent) return inIntermittentAmounts(stations, values, covariates, traits, feedback);
  const Vector deviations = errors.size() > 0 ? Vector(errors.cwiseSqrt()) : Vector::Zero(values.rows());
  // A few stations that are always zero may be dead gauges.
  const bool isPlume = traits.placesSpanOrders || (traits.hasCleanPlaces && traits.median == 0) ||
                       ((traits.isSkewed || !traits.hasNegatives) && hasHotSpots(stations, values, feedback));
  if (traits.isSkewed || traits.hasCleanPlaces || isPlume) {
    // The shift keeps a reading near zero from being an extreme.
    const double usual = traits.median > 0 ? traits.median
                                           : (values.array() > 0).select(values, kInfinity).minCoeff(),
                 shift = usual / 10;
    Matrix logarithms(values.rows(), values.cols());
    forEachColumn(values, [&](Index t) {
      logarithms.col(t) = values.col(t).unaryExpr(
          [&](double value) { return std::log(std::max(value, -shift / 2) + shift); });
    });
    return Search(stations, logarithms, covariates, (deviations / usual).cwiseMax(kLeastLogRatio), feedback)
        .run(isPlume ? Search::Scale::Plume : Search::Scale::Logarithms);
  }
  const double spread = robustDeviation(values, Vector::Constant(values.rows(), traits.median));
  if (!(spread > 0)) return {};
  return Search(stations, values, covariates, deviations.cwiseMax(kLeastShare * spread), feedback).run();
}

}  // namespace curvekrige

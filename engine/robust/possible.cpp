#include "curvekrige/robust/possible.h"

#include "curvekrige/kernels/gappy.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr double kFarShare = 0.5;
constexpr Index kValuesAnOutlier = 50, kMostOutliers = 1000, kFewestAtATime = 3;

/// Keeps the highest `count` of the values that it is given.
class Highest {
public:
  explicit Highest(Index count) : mCount(count) {}

  void add(double value) {
    if (!(value > mFloor) && (mIsFull || std::isnan(value))) return;
    mKept.push_back(value);
    if (std::ssize(mKept) < 2 * mCount) return;
    mFloor = decreasing().back();
    mIsFull = true;
  }

  const std::vector<double> &decreasing() {
    std::ranges::sort(mKept, std::greater());
    mKept.resize(std::min(mCount, std::ssize(mKept)));
    return mKept;
  }

private:
  Index mCount;
  std::vector<double> mKept;
  double mFloor = -kInfinity;
  bool mIsFull = false;
};

// The least of the `highest` values, which decrease, that lies far above all below it; infinite if none does.
double startOfOutliers(const std::vector<double> &highest, double low) {
  for (size_t k = highest.size() - 1; k > 0; --k)
    if (highest[k] > low && highest[k - 1] - highest[k] > kFarShare * (highest[k] - low))
      return highest[k - 1];
  return kInfinity;
}

// Each station's lowest and highest value.
struct Ranges {
  explicit Ranges(Index stations) : lows(Eigen::ArrayXd::Constant(stations, kInfinity)), highs(-lows) {}

  void add(Index station, double value) {
    lows[station] = std::min(lows[station], value);  // keeps the first beside kNoData
    highs[station] = std::max(highs[station], value);
  }

  bool othersHold(Index station, double value) const {
    const auto byOthers = [&](const auto &holds) { return holds.count() > (holds[station] ? 1 : 0); };
    return byOthers(lows <= value) && byOthers(highs >= value);
  }

  Eigen::ArrayXd lows, highs;
};

}  // namespace

PossibleValues::PossibleValues(const Matrix &values, const MedianPolish &polish, const Indices &faulty)
    : mValues(values), mPolish(polish), mCounts(countsByRow(polish.anomalies)) {
  for (const Index i : faulty) mCounts -= countsByRow(polish.anomalies.col(i));
  for (Index i = 0; i < values.rows(); ++i)
    if (!std::ranges::binary_search(faulty, i)) mSound.push_back(i);
}

double PossibleValues::departure(Index station, Index time) const {
  return mCounts[time] < kFewestAtATime ? kNoData
                                        : mPolish.anomalies(time, station) + mPolish.levels[station];
}

std::vector<Cell> PossibleValues::farBeyondAll(bool areLogarithms) const {
  const auto known = static_cast<Index>(mCounts.sum());
  const Index count = std::min(kMostOutliers, 1 + known / kValuesAnOutlier);
  if (known <= 2 * count) return {};
  Highest top(count + 1), bottom(count + 1);
  for (Index t = 0; t < mValues.cols(); ++t) {
    for (const Index i : mSound) {
      top.add(mValues(i, t));
      bottom.add(-mValues(i, t));
    }
  }
  const std::vector<double> &highest = top.decreasing(), &negated = bottom.decreasing();
  double high = startOfOutliers(highest, -negated.back());
  if (!areLogarithms && std::isfinite(high) && negated[0] < 0) {
    std::vector<double> logarithms = highest;
    for (double &value : logarithms) value = std::log(value);
    high = std::max(high, (1 - 1e-12) * std::exp(startOfOutliers(logarithms, std::log(-negated.back()))));
  }
  const double low = -startOfOutliers(negated, -highest.back());
  std::vector<Cell> cells;
  if (highest[0] < high && -negated[0] > low) return cells;
  for (Index t = 0; t < mValues.cols(); ++t)
    for (const Index i : mSound)
      if (mValues(i, t) >= high || mValues(i, t) <= low) cells.push_back({i, t});
  return cells;
}

std::vector<Cell> PossibleValues::takePossible(std::vector<Cell> &suspects) const {
  if (suspects.empty()) return {};
  Eigen::ArrayXX<bool> isSuspect = Eigen::ArrayXX<bool>::Zero(mValues.rows(), mValues.cols());
  for (const auto &[i, t] : suspects) isSuspect(i, t) = true;
  Ranges ofValues(mValues.rows()), ofDepartures(mValues.rows());
  constexpr Index kTimesAtOnce = 32;  // the anomalies lie across the values
  for (Index first = 0; first < mValues.cols(); first += kTimesAtOnce) {
    for (const Index i : mSound) {
      for (Index t = first; t < std::min(first + kTimesAtOnce, mValues.cols()); ++t) {
        if (isSuspect(i, t)) continue;
        ofValues.add(i, mValues(i, t));
        ofDepartures.add(i, departure(i, t));
      }
    }
  }
  std::vector<Cell> possible;
  std::erase_if(suspects, [&](const Cell &cell) {
    const auto [i, t] = cell;
    const bool isLatest = mValues.row(i).tail(mValues.cols() - 1 - t).array().isNaN().all();
    const bool isPossible =
        ofDepartures.othersHold(i, departure(i, t)) ||
        ((isLatest || std::isnan(departure(i, t))) && ofValues.othersHold(i, mValues(i, t)));
    if (isPossible) possible.push_back(cell);
    return isPossible;
  });
  return possible;
}

}  // namespace curvekrige

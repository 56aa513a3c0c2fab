#include "processing/input/prepare/sharing.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/space/neighbours.h"
#include "processing/input/data/distance.h"
#include "processing/input/data/messages.h"

namespace curvekrige::input {
namespace {

using Eigen::ArrayXd;

/// The variance c shape^p, with the c and p under which the errors of trials are the likeliest.
class ShareErrors {
public:
  void add(const ArrayXd &errors, const ArrayXd &shapes) {
    for (Index k = 0; k < errors.size(); ++k) {
      if (!(shapes[k] > 0)) continue;
      mSquares.push_back(errors[k] * errors[k]);
      mShapes.push_back(shapes[k]);
    }
  }

  bool isEmpty() const { return mShapes.empty(); }

  void fit() {
    const Eigen::Map<const ArrayXd> squares(mSquares.data(), std::ssize(mSquares)),
        shapes(mShapes.data(), squares.size());
    double least = kInfinity;
    for (int eighths = 8; eighths >= 0 && !isEmpty(); --eighths) {
      const double power = eighths / 8.0, factor = (squares / shapes.pow(power)).mean(),
                   deviance = std::log(factor) + power * shapes.log().mean();
      if (deviance < least) std::tie(least, mFactor, mPower) = std::tuple(deviance, factor, power);
    }
  }

  double sd(double shape) const { return shape > 0 ? std::sqrt(mFactor * std::pow(shape, mPower)) : 0; }

private:
  std::vector<double> mSquares, mShapes;
  double mFactor = 0, mPower = 1;
};

class Sharer {
public:
  struct Shares {
    Index first = 0;
    ArrayXd values;  ///< kNoData where the station has its own
    ArrayXd shapes;  ///< What their variances grow with
    bool areEven = false;
  };

  Sharer(Matrix known, const std::vector<SpanValue> &values, const Lattice &lattice, const Sites &sites,
         bool areTotals, const Feedback &feedback)
      : mKnown(std::move(known)),
        mLattice(lattice),
        mPoints(spaceOf(sites.xy, sites.crs, Distance::Auto).embed(sites.xy)),
        mNearest(sites.size() > 1 ? nearestOthers(mPoints, std::min<Index>(40, sites.size() - 1), feedback)
                                  : std::vector<Indices>(1)),
        mAreTotals(areTotals) {
    for (const double value : mKnown.reshaped()) widenTo(value);
    for (const SpanValue &value : values) widenTo(value.value);
  }

  Shares share(const SpanValue &value) const {
    const auto [first, end] = mLattice.reach(value);
    return share(value, mKnown.row(value.station).segment(first, end - first));
  }

  /// Adds the errors of a trial like this value, if one can be made.
  void trial(SpanValue value, bool isEven, ShareErrors &errors) const {
    constexpr int kMostSteps = 30;
    const auto [first, end] = mLattice.reach(value);
    const Index count = end - first;
    const auto isWhole = [&](Index station, Index from) {
      return from >= 0 && from + count <= mKnown.cols() &&
             mKnown.row(station).segment(from, count).allFinite();
    };
    Indices donors = mNearest[value.station];
    donors.insert(donors.begin(), value.station);
    // Where nobody saw those slices, others before or after stand in.
    for (int step = 0; step <= (isEven ? kMostSteps : 0); ++step) {
      const Index from = first + (step % 2 == 0 ? step / 2 : -(step + 1) / 2);
      const auto donor = std::ranges::find_if(donors, [&](Index station) { return isWhole(station, from); });
      if (donor == donors.end()) continue;
      const ArrayXd truth = mKnown.row(*donor).segment(from, count);
      value = {static_cast<int>(*donor), mLattice.start(from), mLattice.start(from + count), 0};
      value.value = (weightsOf(value) * truth).sum();
      const Shares shares = share(value, ArrayXd::Constant(count, kNoData), isEven);
      return errors.add(shares.values - truth, shares.shapes);
    }
  }

private:
  void widenTo(double value) {
    if (std::isnan(value)) return;
    mLowest = std::min(mLowest, value);
    mHighest = std::max(mHighest, value);
  }

  ArrayXd weightsOf(const SpanValue &value) const {
    const auto [first, end] = mLattice.reach(value);
    return ArrayXd::NullaryExpr(end - first, [&, from = first](Index k) {
      return mLattice.covered(value, from + k) *
             (mAreTotals
                  ? 1
                  : static_cast<double>(mLattice.length(from + k)) / static_cast<double>(value.length()));
    });
  }

  double seenAround(Index station, Index slice) const {
    constexpr int kNeighbours = 5;
    double sum = 0, weights = 0;
    int count = 0;
    for (const Index other : mNearest[station]) {
      if (std::isnan(mKnown(other, slice))) continue;
      const double weight = 1 / ((mPoints.row(other) - mPoints.row(station)).squaredNorm() + 1e-12);
      sum += weight * mKnown(other, slice);
      weights += weight;
      if (++count == kNeighbours) break;
    }
    return count > 0 ? sum / weights : kNoData;
  }

  Shares share(const SpanValue &value, const ArrayXd &own, bool isEven = false) const {
    const Index first = mLattice.reach(value).first, count = own.size();
    const ArrayXd all = weightsOf(value), weights = own.isNaN().select(all, 0);
    Shares shares{first, ArrayXd::Constant(count, kNoData), ArrayXd::Zero(count)};
    // A mean of mostly known slices was worked out from those, and tells nothing of the others.
    if (weights.sum() <= (mAreTotals ? 0 : all.sum() / 2)) return shares;
    const bool areAmounts = mLowest >= 0;
    const double rest = value.value - own.isNaN().select(0, all * own).sum(),
                 level = std::max(areAmounts ? 0 : -kInfinity, rest / weights.sum());
    ArrayXd pattern = ArrayXd::NullaryExpr(
        count, [&](Index k) { return isEven ? kNoData : seenAround(value.station, first + k); });
    const ArrayXd seen = pattern.isNaN().select(0, weights);
    const double around = pattern.isNaN().select(0, seen * pattern).sum() / seen.sum();
    shares.areEven = !(seen.sum() > 0) || (areAmounts && around == 0);
    pattern = shares.areEven
                  ? ArrayXd::Zero(count).eval()
                  : pattern.isNaN().select(0, (pattern - around) * (areAmounts ? level / around : 1)).eval();
    double damping = 1;
    for (Index k = 0; k < count && !mAreTotals; ++k) {
      if (weights[k] > 0 && pattern[k] != 0)
        damping =
            std::min(damping, std::max(0.0, ((pattern[k] > 0 ? mHighest : mLowest) - level) / pattern[k]));
    }
    ArrayXd values = level + damping * pattern;
    if (areAmounts) values = (values < 1e-12 * level).select(0, values);
    shares.values = own.isNaN().select(values, kNoData);
    shares.shapes = areAmounts ? (level * (values + level) / 2).eval() : ArrayXd::Ones(count);
    return shares;
  }

  Matrix mKnown;
  const Lattice &mLattice;
  Points mPoints;
  std::vector<Indices> mNearest;
  bool mAreTotals;
  double mLowest = kInfinity, mHighest = -kInfinity;
};

/// Some observers write 0 on the days that they did not read the gauge.
void clearUnread(const std::vector<SpanValue> &totals, const Lattice &lattice, SliceTable &table) {
  const Matrix known = table.values();
  for (const SpanValue &total : totals) {
    const auto [first, end] = lattice.reach(total);
    const auto own = known.row(total.station).segment(first, end - first).array();
    if (std::isnan(own[own.size() - 1]) && (own.head(own.size() - 1) == 0).all())
      table.clear(total.station, first, end - first - 1);
  }
}

}  // namespace

std::vector<SharedValues> shareOut(const std::vector<SpanValue> &values, const Lattice &lattice,
                                   const Sites &sites, bool areTotals, SliceTable &table,
                                   Feedback &feedback) {
  constexpr Index kMostTrials = 5000;
  if (areTotals) clearUnread(values, lattice, table);
  const Sharer sharer(table.values(), values, lattice, sites, areTotals, feedback);
  std::array<ShareErrors, 2> errors;  // patterned, even
  for (const Index k : sampleIndices(std::ssize(values), kMostTrials))
    for (const bool isEven : {false, true}) sharer.trial(values[k], isEven, errors.at(isEven));
  for (ShareErrors &one : errors) one.fit();

  std::vector<SharedValues> shared(sites.size());
  for (const SpanValue &value : values) {
    feedback.throwIfCancelled();
    const Sharer::Shares shares = sharer.share(value);
    const ShareErrors &error = errors.at(shares.areEven || errors[0].isEmpty());
    for (Index k = 0; k < shares.values.size(); ++k) {
      if (std::isnan(shares.values[k])) continue;
      const Index slice = shares.first + k;
      table.add(value.station, slice, lattice.covered(value, slice), shares.values[k]);
      if (const double sd = error.sd(shares.shapes[k]); sd > 0)
        shared[value.station].push_back({daysOf(lattice.start(slice)), sd});
    }
  }
  return shared;
}

}  // namespace curvekrige::input

#include "curvekrige/prediction/rainfeatures.h"

#include <span>
#include <utility>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/elementary.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/laws/censored.h"
#include "curvekrige/space/neighbourwalk.h"

namespace curvekrige {
namespace {

constexpr Index kPlaces = GaugeGroup::kPlaces, kSums = GaugeGroup::kSums;
static_assert(GaugeGroup::kCentreConstant == RainModel::kDeviationFeatures &&
              GaugeGroup::kFeatures == RainModel::kDeviationFeatures + RainModel::kPlainCentreFeatures);

// Saved models depend on these. They are round choices.
constexpr double kGauges = 12;  // that have a value in a usual slice
constexpr Index kMostGauges = 48;
constexpr double kClosest = 0.1;  // spacings

Indices gaugesOf(const RainModel &rain) {
  Indices gauges = allIndices(rain.amounts.rows());
  std::erase_if(gauges, [&](Index i) { return rain.amounts.row(i).array().isNaN().all(); });
  return gauges;
}

// The centre and the deviation of the roots whose mean is an estimated amount, and whose spread is about its
// error.
std::pair<double, double> rootsAround(const RainModel &rain, double amount, double error) {
  const double root = std::sqrt(amount / rain.unit),
               deviation = std::sqrt((amount + error) / rain.unit) - root;
  double low = -10 * deviation, high = root + rain.cutoff + deviation;
  for (int step = 0; step < 50; ++step) {
    const double centre = (low + high) / 2;
    (momentsAbove(rain.cutoff, centre, deviation)[2] < root * root ? low : high) = centre;
  }
  return {low, deviation};
}

}  // namespace

/// The features of a group's places in a few wet slices, which stay in the first-level cache.
struct RainFeatures::Run {
  static constexpr Index kSlices = 15;

  explicit Run(const RainModel &rain)
      : features(Singles::Zero(kSlices * kPlaces, RainModel::kDeviationFeatures + rain.centreFeatures())),
        sums(features.rows(), 2 * kSums),
        network(Singles::Zero(features.rows(), kSums)) {}

  Singles features;       ///< The places of each slice in turn, by the deviation's features and the centre's
  Singles sums, network;  ///< With the same rows
  Index first = 0, count = 0;  ///< Among the wet slices
};

RainFeatures::RainFeatures(const Model &model, const Vector &slices, bool isForMaps)
    : mModel(model),
      mRain(model.rain),
      mSlices(slices),
      mIsForMaps(isForMaps),
      mGauges(gaugesOf(mRain)),
      mPlaces(selectRows(model.network->stations(), mGauges)),
      mIndex(mPlaces),
      mStates(slices.size(), State::Unknown) {
  const auto present = !mRain.amounts.array().isNaN();
  const auto values = static_cast<double>(std::ssize(mGauges) * model.times.size());
  mNeighbours =
      std::min<Index>(kMostGauges, std::lround(kGauges / (static_cast<double>(present.count()) / values)));
  Matrix isUnsupported = (present.colwise().count() == 0).cast<double>();
  for (const Index time : model.errors.unsupported) isUnsupported(time) = 1;
  const Vector holes = model.errors.varianceInHoles(model.times, slices);
  const Matrix wet = (mRain.amounts.array() > 0).colwise().count().cast<double>(),
               shares = interpolate(stacked(isUnsupported, wet), model.times, slices);
  for (Index t = 0; t < slices.size(); ++t) {
    if (shares(0, t) < 0.5 && holes[t] == 0) mStates[t] = shares(1, t) > 0 ? State::Usual : State::Dry;
    if (mStates[t] == State::Usual) mWetSlices.push_back(t);
  }

  const Vector wetTimes = slices(mWetSlices);
  mValues.resize(kSums * std::ssize(mGauges), wetTimes.size());
  mTotals.setZero(kSums, wetTimes.size());
  Matrix parts(kSums, model.times.size());
  for (Index k = 0; k < std::ssize(mGauges); ++k) {
    for (Index t = 0; t < parts.cols(); ++t) {
      const double square = mRain.amounts(mGauges[k], t) / mRain.unit;
      if (std::isnan(square))
        parts.col(t).setZero();
      else
        parts.col(t) << 1, std::sqrt(square), square, square > 0 ? 1 : 0;
    }
    mTotals += mValues.middleRows(kSums * k, kSums) = interpolate(parts, model.times, wetTimes);
  }
  if (isForMaps) mSingleValues = std::exchange(mValues, {}).cast<float>();
  mNetwork.setZero((wetTimes.size() / kPlaces + 1) * kPlaces, kSums);
  mNetwork.topRows(wetTimes.size()) = mTotals.transpose().cast<float>();
  describeNetwork(mNetwork);
}

void RainFeatures::weigh(const Targets &targets, Index target, const Indices &nearest, Group &group) const {
  const Index row = target - group.first;
  const auto distanceTo = [&](Index gauge) {
    return (mPlaces.row(gauge) - targets.points.row(target)).norm();
  };
  double reach = 0;
  for (const Index gauge : nearest) reach = std::max(reach, distanceTo(gauge));
  if (std::ssize(nearest) <= mNeighbours) reach += mRain.spacing;  // there is no next one
  GaugeGroup &weights = group.weights;
  for (const Index gauge : nearest) {
    const double reliability = mRain.reliability[mGauges[gauge]], distance = distanceTo(gauge),
                 wide = reliability * (1 - distance / reach) * (1 - distance / reach),
                 apart = distance / mRain.spacing + kClosest;
    if (!targets.isSurface && reliability == 1 && distance <= 1e-10 * mModel.network->diameter())
      group.onGauge[row] = gauge;
    const Index column = std::ranges::lower_bound(weights.gauges, gauge) - weights.gauges.begin();
    weights.weights(row, column) = wide / (apart * apart);
    weights.weights(kPlaces + row, column) = wide;
  }
}

RainFeatures::Gauges RainFeatures::gaugesAround(const Targets &targets) const {
  NeighbourWalk walk(mIndex, mPlaces, mNeighbours + 1, kInfinity);
  Indices labels;
  for (Index k = 0; targets.folds && k < mPlaces.rows(); ++k)
    labels.push_back((*targets.folds)[0][mGauges[k]]);
  std::vector<Neighbour> found;
  std::vector<Indices> nearest(kPlaces);
  Gauges groups;
  for (Index first = 0; first < targets.points.rows(); first += kPlaces) {
    Group &group = groups.emplace_back();
    group.first = first;
    group.count = std::min(kPlaces, targets.points.rows() - first);
    group.onGauge = group.heldOut = Indices(kPlaces, -1);
    Indices &gauges = group.weights.gauges;
    for (Index row = 0; row < group.count; ++row) {
      const Eigen::RowVector3d at = targets.points.row(first + row);
      nearest[row].clear();
      if (!at.allFinite()) continue;
      if (targets.folds) {
        const Index station = targets.heldOut[first + row];
        mIndex.find(at, {mNeighbours + 1, kInfinity, &labels, (*targets.folds)[0][station]}, found);
        for (const Neighbour &neighbour : found) nearest[row].push_back(neighbour.index);
        if (const auto own = std::ranges::lower_bound(mGauges, station);
            own != mGauges.end() && *own == station)
          group.heldOut[row] = own - mGauges.begin();
      } else {
        walk.moveTo(at);
        nearest[row] = walk.neighbours();
      }
      if (row == 0 || nearest[row] != nearest[row - 1])
        gauges.insert(gauges.end(), nearest[row].begin(), nearest[row].end());
    }
    std::ranges::sort(gauges);
    gauges.erase(std::unique(gauges.begin(), gauges.end()), gauges.end());
    group.weights.weights.setZero(2 * kPlaces, std::ssize(gauges));
    for (Index row = 0; row < group.count; ++row) weigh(targets, first + row, nearest[row], group);
    if (mIsForMaps) group.weights.singleWeights = group.weights.weights.cast<float>();
  }
  return groups;
}

double RainFeatures::totalAt(Index wet, Index sum, Index heldOut) const {
  return mTotals(sum, wet) - (heldOut >= 0 ? mValues(kSums * heldOut + sum, wet) : 0);
}

RainFeatures::State RainFeatures::stateAt(Index wet, Index heldOut) const {
  return totalAt(wet, GaugeGroup::kCount, heldOut) < 1e-9 ? State::Unknown
         : totalAt(wet, GaugeGroup::kWet, heldOut) < 1e-9 ? State::Dry
                                                          : State::Usual;
}

void RainFeatures::describe(const Latent &latent, const Group &group, Index first, Run &run,
                            const std::function<void()> &visit) const {
  const auto wetFrom = [&](Index slice) {
    return std::ranges::lower_bound(mWetSlices, slice) - mWetSlices.begin();
  };
  const Index end = wetFrom(first + latent.values.cols());
  const bool isHeldOut = std::ranges::max(group.heldOut) >= 0;
  const auto setAmounts = [&](double unit, const Matrix &amounts, Index column, float *result) {
    const double *next = &amounts(group.first, column), inverse = 1 / unit;
    for (Index row = 0; row < group.count; ++row) result[row] = static_cast<float>(next[row] * inverse);
  };
  for (run.first = wetFrom(first); run.first < end; run.first += run.count) {
    run.count = std::min(Run::kSlices, end - run.first);
    for (Index k = 0; k < run.count; ++k) {
      const Index wet = run.first + k, column = mWetSlices[wet] - first, top = k * kPlaces;
      if (mIsForMaps)
        sumGauges(group.weights, mSingleValues.col(wet).data(), run.sums, top);
      else
        sumGauges(group.weights, mValues.col(wet).data(), run.sums, top);
      for (Index sum = 0; sum < kSums; ++sum) {
        run.network.block<kPlaces, 1>(top, sum).setConstant(mNetwork(wet, sum));
        for (Index row = 0; isHeldOut && row < kPlaces; ++row)
          run.network(top + row, sum) = static_cast<float>(totalAt(wet, sum, group.heldOut[row]));
      }
      setAmounts(mRain.unit, latent.values, column, &run.features(top, GaugeGroup::kKrigedRoot));
      for (Index s = 0; s < std::ssize(mRain.series); ++s) {
        auto series = run.features.block<kPlaces, 2>(top, GaugeGroup::kFeatures + 2 * s);
        setAmounts(mRain.seriesUnits[s], latent.covariates.varying[mRain.series[s]], column, series.data());
        takeSquareRoots(series.data(), kPlaces);
        series.col(1) = series.col(0).cwiseMin(0.2F);  // whether it is wet, without a step
      }
    }
    if (isHeldOut) describeNetwork(run.network);
    describeGauges(run.sums, run.network, run.count * kPlaces, run.features);
    visit();
  }
}

void RainFeatures::forEach(const Latent &latent,
                           const std::function<void(Index, const Place &)> &visit) const {
  const Index slices = std::ssize(mWetSlices);
  Run run(mRain);
  std::vector<Singles> features(kPlaces, Singles(slices, run.features.cols()));
  for (const Group &group : gaugesAround(latent.targets)) {
    describe(latent, group, 0, run, [&] {
      for (Index row = 0; row < group.count; ++row)
        features[row].middleRows(run.first, run.count) =
            run.features(Eigen::seqN(row, run.count, kPlaces), Eigen::all);
    });
    for (Index row = 0; row < group.count; ++row) {
      const Index target = group.first + row;
      if (!latent.targets.points.row(target).allFinite() || latent.values.row(target).array().isNaN().all())
        continue;
      Place place{features[row].rightCols(mRain.centreFeatures()),
                  features[row].leftCols(RainModel::kDeviationFeatures)};
      for (Index wet = 0; wet < slices; ++wet) place.states.push_back(stateAt(wet, group.heldOut[row]));
      visit(target, place);
    }
  }
}

// A place without a prediction has kNoData for its centre already.
void RainFeatures::setState(State state, Index row, Index column, RainLaw::Parameters &found) const {
  const bool isDry = state == State::Dry;
  if (double &centre = found.centres(row, column); !std::isnan(centre))
    centre = isDry ? 0 : mRain.usualCentre;
  found.deviations(row, column) = isDry ? 0 : mRain.usualDeviation;
  found.kriged(row, column) = isDry ? 0 : kNoData;
}

void RainFeatures::copyRecord(Index gauge, Index row, Index first, RainLaw::Parameters &found) const {
  const Vector slices = mSlices.segment(first, found.centres.cols());
  const Matrix record = mRain.amounts.row(mGauges[gauge]),
               amounts = interpolate(record, mModel.times, slices);
  Matrix errors = Matrix::Zero(1, slices.size());
  if (mModel.errors.own)
    errors = interpolate(Matrix(record.array().isNaN().select(0, mModel.errors.own->row(mGauges[gauge]))),
                         mModel.times, slices)
                 .cwiseSqrt();
  for (Index t = 0; t < slices.size(); ++t) {
    if (std::isnan(amounts(t))) continue;
    setState(State::Dry, row, t, found);
    found.kriged(row, t) = amounts(t);
    if (!(amounts(t) > 0 && errors(t) > 0) || std::isnan(found.centres(row, t))) continue;
    std::tie(found.centres(row, t), found.deviations(row, t)) = rootsAround(mRain, amounts(t), errors(t));
    found.kriged(row, t) = kNoData;
  }
}

Distribution RainFeatures::distribution(Latent latent) const {
  const Gauges gauges = gaugesAround(latent.targets);
  return distribution(std::move(latent), gauges, 0);
}

Distribution RainFeatures::distribution(Latent latent, const Gauges &gauges, Index first) const {
  RainLaw::Parameters found;
  found.centres.resizeLike(latent.values);
  found.deviations.resizeLike(latent.values);
  const Eigen::VectorXf ofCentre = mRain.centre.cast<float>(), ofDeviation = mRain.deviation.cast<float>(),
                        low = mRain.low.cast<float>(), high = mRain.high.cast<float>(),
                        highest =
                            Eigen::VectorXf::Constant(ofCentre.size(), std::numeric_limits<float>::max()),
                        lowest = -highest;
  Run run(mRain);
  Eigen::Matrix<float, kPlaces, Run::kSlices> centres, deviations;
  for (const Group &group : gauges) {
    describe(latent, group, first, run, [&] {
      const auto features = run.features.topRows(run.count * kPlaces);
      weighFeatures(features.rightCols(ofCentre.size()), ofCentre.data(), lowest.data(), highest.data(),
                    centres.data());
      weighFeatures(features.leftCols(ofDeviation.size()), ofDeviation.data(), low.data(), high.data(),
                    deviations.data());
      takeExponentials(deviations.data(), features.rows());
      for (Index k = 0; k < run.count; ++k) {
        const Index column = mWetSlices[run.first + k] - first;
        auto centre = found.centres.col(column), deviation = found.deviations.col(column);
        // kNoData carries over.
        for (Index row = 0; row < group.count; ++row) {
          centre[group.first + row] = centres(row, k) + 0 * latent.values(group.first + row, column);
          deviation[group.first + row] = deviations(row, k);
        }
      }
    });
  }

  found.kriged = std::move(latent.values);
  const bool isOnGauges =
      std::ranges::any_of(gauges, [](const Group &group) { return std::ranges::max(group.onGauge) >= 0; });
  for (Index t = 0, wet = std::ranges::lower_bound(mWetSlices, first) - mWetSlices.begin();
       t < found.kriged.cols(); ++t) {
    const State state = mStates[first + t];
    if (mIsForMaps) found.isPlain.push_back(state == State::Usual && !isOnGauges);
    if (state != State::Usual) found.centres.col(t) = 0 * found.kriged.col(t);
    for (Index row = 0; state != State::Usual && row < found.kriged.rows(); ++row)
      setState(state, row, t, found);
    if (state != State::Usual) continue;
    for (const Group &group : latent.targets.folds ? std::span(gauges) : std::span<const Group>())
      for (Index row = 0; row < group.count; ++row)
        if (const State own = stateAt(wet, group.heldOut[row]); own != State::Usual)
          setState(own, group.first + row, t, found);
    ++wet;
  }
  for (const Group &group : gauges)
    for (Index row = 0; row < group.count; ++row)
      if (group.onGauge[row] >= 0) copyRecord(group.onGauge[row], group.first + row, first, found);
  return {mModel, std::make_shared<RainLaw>(mModel, std::move(found)), std::move(latent.traceVariance)};
}

}  // namespace curvekrige

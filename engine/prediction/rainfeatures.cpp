#include "curvekrige/prediction/rainfeatures.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/elementary.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/laws/censored.h"
#include "curvekrige/laws/law.h"
#include "curvekrige/space/neighbourwalk.h"

namespace curvekrige {
namespace {

using Floats = Eigen::ArrayXf;

// Saved models depend on these. They are round choices.
constexpr double kGauges = 12;  // that have a value in a usual slice
constexpr Index kMostGauges = 48;
constexpr double kClosest = 0.1;  // spacings
constexpr float kNetworkWeight = 0.02F;
constexpr float kSmall = 0.05F;  // of r, added before a logarithm

enum Sum { kCount, kRoot, kSquare, kWet, kSums };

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

// Weighted means, by slice.
struct RainFeatures::Means {
  Floats weight, inverse, root, square, wet, spread;

  void set(const Vector &sums, const Means *network) {
    const Index slices = sums.size() / kSums;
    const auto part = [&](Sum sum) { return sums.segment(sum * slices, slices).array().cast<float>(); };
    weight = part(kCount) + (network ? kNetworkWeight : 1e-6F);
    inverse = weight.inverse();
    for (const auto &[mean, sum] :
         {std::pair(&Means::root, kRoot), {&Means::square, kSquare}, {&Means::wet, kWet}}) {
      this->*mean = part(sum);
      if (network)
        this->*mean = (this->*mean + kNetworkWeight * network->*mean) * inverse;
      else
        this->*mean = (this->*mean).max(0) * inverse;
    }
    spread = square - root.square();
    takeSquareRoots(spread.data(), slices);
  }
};

struct RainFeatures::Workspace {
  NeighbourWalk walk;
  Indices labels, gauges;
  std::vector<Neighbour> found;
  Vector nearWeights, wideWeights, sums;
  Means network, near, wide;
  Place place;
};

RainFeatures::RainFeatures(const Model &model, const Vector &slices)
    : mModel(model),
      mRain(model.rain),
      mGauges(gaugesOf(mRain)),
      mPlaces(selectRows(model.network->stations(), mGauges)),
      mIndex(mPlaces) {
  const Matrix amounts = selectRows(mRain.amounts, mGauges);
  const auto present = !amounts.array().isNaN();
  mNeighbours = std::min<Index>(kMostGauges, std::lround(kGauges / present.cast<double>().mean()));
  mAmounts = transposed(interpolate(amounts, model.times, slices));
  if (model.errors.own) {
    const Matrix variances = present.select(selectRows(*model.errors.own, mGauges), 0);
    if (!variances.isZero(0))
      mEstimateErrors = transposed(interpolate(variances, model.times, slices)).cwiseSqrt();
  }
  const Matrix squares = present.select(amounts / mRain.unit, 0);
  const std::array<Matrix, kSums> parts{present.cast<double>(), squares.cwiseSqrt(), squares,
                                        (squares.array() > 0).cast<double>()};
  Matrix isUnsupported = (present.colwise().count() == 0).cast<double>();
  for (const Index time : model.errors.unsupported) isUnsupported(time) = 1;
  const Vector holes = model.errors.varianceInHoles(model.times, slices);
  const Matrix shares = interpolate(stacked(isUnsupported, parts[kWet].colwise().sum()), model.times, slices);
  for (Index t = 0; t < slices.size(); ++t)
    if (shares(0, t) < 0.5 && holes[t] == 0) (shares(1, t) > 0 ? mWetSlices : mDrySlices).push_back(t);

  const Index count = std::ssize(mWetSlices);
  mSums.resize(kSums * count, amounts.rows());
  for (Index k = 0; k < kSums && count > 0; ++k)
    mSums.middleRows(k * count, count) =
        transposed(interpolate(parts[k], model.times, selectRows(slices, mWetSlices)));
  mTotals = mSums.rowwise().sum();
}

void RainFeatures::findGauges(const Targets &targets, Index target, Workspace &work) const {
  const Eigen::RowVector3d at = targets.points.row(target);
  if (targets.folds) {
    mIndex.find(at, {mNeighbours + 1, kInfinity, &work.labels, (*targets.folds)[0][targets.heldOut[target]]},
                work.found);
    work.gauges.clear();
    for (const Neighbour &neighbour : work.found) work.gauges.push_back(neighbour.index);
  } else if (work.walk.moveTo(at) || work.gauges.empty()) {
    work.gauges = work.walk.neighbours();
  }
  const Index count = std::ssize(work.gauges);
  Vector &near = work.nearWeights, &wide = work.wideWeights;
  near.resize(count);
  wide.resize(count);
  double reach = 0;
  for (Index k = 0; k < count; ++k)
    reach = std::max(reach, near[k] = (mPlaces.row(work.gauges[k]) - at).norm());
  if (count <= mNeighbours) reach += mRain.spacing;  // there is no next one
  work.place.gauge = -1;
  for (Index k = 0; k < count; ++k) {
    const double reliability = mRain.reliability[mGauges[work.gauges[k]]], distance = near[k] / mRain.spacing;
    if (!targets.isSurface && reliability == 1 && near[k] <= 1e-10 * mModel.network->diameter())
      work.place.gauge = work.gauges[k];
    wide[k] = reliability * (1 - near[k] / reach) * (1 - near[k] / reach);
    near[k] = wide[k] / ((distance + kClosest) * (distance + kClosest));
  }
}

void RainFeatures::describe(const Latent &latent, Index target, Workspace &work) const {
  for (const auto &[weights, means] :
       {std::pair(&work.nearWeights, &work.near), {&work.wideWeights, &work.wide}}) {
    if (weights->size() == 0)
      work.sums.setZero();
    else
      combineColumns(mSums, work.gauges.data(), weights->data(), weights->size(), work.sums.data());
    means->set(work.sums, &work.network);
  }
  const auto &[network, near, wide] = std::tie(work.network, work.near, work.wide);
  const Index count = std::ssize(mWetSlices);
  Eigen::MatrixXf &centre = work.place.ofCentre, &deviation = work.place.ofDeviation;
  const auto setRoots = [&](Index column, const Matrix &amounts, double unit) {
    for (Index k = 0; k < count; ++k)
      centre(k, column) = static_cast<float>(amounts(target, mWetSlices[k]) * (1 / unit));
    takeSquareRoots(centre.col(column).data(), count);
  };
  setRoots(kKrigedRoot, latent.values, mRain.unit);
  for (Index k = kNearRoot;
       const Floats *feature : {&near.root, &near.wet, &near.square, &near.wet, &near.spread, &wide.root,
                                &wide.wet, &wide.spread, &network.wet})
    centre.col(k++) = *feature;
  takeSquareRoots(centre.col(kNearWet + 1).data(), 2 * count);
  for (Index k = 0; k < std::ssize(mRain.series); ++k) {
    const Index column = RainModel::kPlainCentreFeatures + 2 * k;
    setRoots(column, latent.covariates.varying[mRain.series[k]], mRain.seriesUnits[k]);
    centre.col(column + 1) = centre.col(column).cwiseMin(0.2F);  // whether it is wet, without a step
  }
  for (Index k = 1; const Floats *feature :
                    {&near.wet, &near.spread, &wide.spread, &near.root, &network.spread, &near.weight})
    deviation.col(k++) = *feature;
  deviation.rightCols(1) = centre.col(kKrigedRoot);
  takeLogarithms(deviation.col(2).data(), (RainModel::kDeviationFeatures - 2) * count, kSmall);
}

void RainFeatures::forEach(const Latent &latent,
                           const std::function<void(Index, const Place &)> &visit) const {
  const Targets &targets = latent.targets;
  const Index slices = std::ssize(mWetSlices);
  Workspace work{NeighbourWalk(mIndex, mPlaces, mNeighbours + 1, kInfinity)};
  for (Index k = 0; targets.folds && k < mPlaces.rows(); ++k)
    work.labels.push_back((*targets.folds)[0][mGauges[k]]);
  work.sums.resize(mSums.rows());
  work.place = {Eigen::MatrixXf::Ones(slices, mRain.centreFeatures()),
                Eigen::MatrixXf::Ones(slices, RainModel::kDeviationFeatures), std::vector<State>(slices)};
  const auto setNetwork = [&](const Vector &totals) {
    work.network.set(totals, nullptr);
    for (Index t = 0; t < slices; ++t)
      work.place.states[t] = totals[t] < 1e-9                   ? State::Unknown
                             : totals[kWet * slices + t] < 1e-9 ? State::Dry
                                                                : State::Usual;
  };
  setNetwork(mTotals);
  for (Index i = 0; i < targets.points.rows(); ++i) {
    if (!targets.points.row(i).allFinite() || latent.values.row(i).array().isNaN().all()) continue;
    if (targets.folds) {
      const auto own = std::ranges::lower_bound(mGauges, targets.heldOut[i]);
      setNetwork(own != mGauges.end() && *own == targets.heldOut[i]
                     ? Vector(mTotals - mSums.col(own - mGauges.begin()))
                     : mTotals);
    }
    findGauges(targets, i, work);
    if (slices > 0) describe(latent, i, work);
    visit(i, work.place);
  }
}

Distribution RainFeatures::distribution(const Latent &latent) const {
  const Index slices = mAmounts.rows(), count = std::ssize(mWetSlices), places = latent.values.rows();
  RainLaw::Parameters found{Matrix(places, slices), Matrix(places, slices), latent.values};
  std::vector<State> usual(slices, State::Unknown);
  for (const Index t : mDrySlices) usual[t] = State::Dry;
  for (const Index t : mWetSlices) usual[t] = State::Usual;
  const auto setState = [&](Index row, Index t, State state) {
    const bool isDry = state == State::Dry, isPredicted = !std::isnan(latent.values(row, t));
    found.centres(row, t) = !isPredicted ? kNoData : isDry ? 0 : mRain.usualCentre;
    found.deviations(row, t) = isDry ? 0 : mRain.usualDeviation;
    found.kriged(row, t) = isDry ? 0 : kNoData;
  };
  for (Index t = 0; t < slices; ++t)
    for (Index row = 0; row < places && usual[t] != State::Usual; ++row) setState(row, t, usual[t]);

  const Eigen::VectorXf ofCentre = mRain.centre.cast<float>(), ofDeviation = mRain.deviation.cast<float>(),
                        low = mRain.low.cast<float>(), high = mRain.high.cast<float>();
  Eigen::ArrayXXf centres = Eigen::ArrayXXf::Zero(count, places), deviations = centres;
  struct Exception {
    Index row, slice, gauge;
    State state;
  };
  std::vector<Exception> exceptions;
  forEach(latent, [&](Index row, const Place &place) {
    for (Index k = 0; k < ofCentre.size(); ++k)
      centres.col(row) += ofCentre[k] * place.ofCentre.col(k).array();
    for (Index k = 0; k < ofDeviation.size(); ++k)
      deviations.col(row) += ofDeviation[k] * place.ofDeviation.col(k).array().max(low[k]).min(high[k]);
    for (Index k = 0; k < count && latent.targets.folds; ++k)
      if (place.states[k] != State::Usual) exceptions.push_back({row, mWetSlices[k], -1, place.states[k]});
    for (Index t = 0; t < slices && place.gauge >= 0; ++t)
      if (!std::isnan(mAmounts(t, place.gauge))) exceptions.push_back({row, t, place.gauge, State::Usual});
  });
  takeExponentials(deviations.data(), deviations.size());
  for (Index k = 0; const Index t : mWetSlices) {
    found.centres.col(t) =
        centres.row(k).transpose().cast<double>() + 0 * latent.values.col(t).array();  // kNoData carries over
    found.deviations.col(t) = deviations.row(k++).cast<double>();
  }
  for (const auto &[row, t, gauge, state] : exceptions) {
    setState(row, t, gauge >= 0 ? State::Dry : state);
    if (gauge < 0) continue;
    const double amount = found.kriged(row, t) = mAmounts(t, gauge);
    if (mEstimateErrors.size() == 0 || !(amount > 0 && mEstimateErrors(t, gauge) > 0) ||
        std::isnan(found.centres(row, t)))
      continue;
    std::tie(found.centres(row, t), found.deviations(row, t)) =
        rootsAround(mRain, amount, mEstimateErrors(t, gauge));
    found.kriged(row, t) = kNoData;
  }
  return {mModel, std::make_shared<RainLaw>(mModel, std::move(found)), latent.traceVariance};
}

}  // namespace curvekrige

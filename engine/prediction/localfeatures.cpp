#include "curvekrige/prediction/localfeatures.h"

#include <utility>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/elementary.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/solver/system.h"
#include "curvekrige/space/neighbourwalk.h"

namespace curvekrige {
namespace {

// Saved models depend on these. They are round choices.
constexpr Index kNeighbours = 32;
constexpr double kPriorWeight = 1;    // w_0, where the nearest station has about 1
constexpr double kNear = 0.5;         // of the distance at which weights end: where they have halved
constexpr double kPriorSlices = 2;    // of the usual size, in a station's s
constexpr double kLargestRatio = 16;  // of a z² to its s
constexpr double kMostCorrelated = 0.95;

bool isKnownPlace(const Targets &targets, Index target, double ownVariance) {
  return targets.points.row(target).allFinite() && targets.covariates.row(target).allFinite() &&
         !std::isnan(ownVariance);
}

}  // namespace

Variogram leadVariogram(const Model &model) {
  Variogram whole;
  for (const Block &block : model.blocks)
    for (Index a = 0; a < block.profile.rows(); ++a)
      whole = whole + block.process.model.at(a, a).scaled(block.traceWeight);
  return whole + Variogram{.nugget = 1e-6 * whole.sill() + 1e-300};
}

struct LocalFeatures::Neighbours {
  Indices stations;
  Vector weights;
};

LocalFeatures::LocalFeatures(const Model &model, const Vector &slices)
    : mModel(model),
      mLocal(model.localVariance),
      mSlices(slices),
      mPlaces(selectRows(model.network->stations(), mLocal.stations)),
      mCovariates((selectRows(model.network->options().covariates, mLocal.stations) *
                   mLocal.covariateScales.cwiseInverse().asDiagonal())
                      .transpose()),
      mIndex(mPlaces),
      mCounts(Eigen::ArrayXd::Zero(mLocal.errors.rows())),
      mSizes(mCounts),
      mCovariance(leadVariogram(model), model.network->diameter()) {
  for (Index t = 0; t < mLocal.errors.cols(); ++t) {
    for (Index k = 0; k < mSizes.size(); ++k) {
      const double error = mLocal.errors(k, t), square = std::max(0.0, error * error);  // 0 at a gap
      mSizes[k] += square;
      mCounts[k] += static_cast<double>(!std::isnan(error));
    }
  }
  mSizes = (mSizes + kPriorSlices) / (mCounts + kPriorSlices);
  mLogSizes = mSizes.log();
  if (mLocal.levels.size() > 0)
    mLevels =
        interpolate(mLocal.levels.transpose(), model.times, slices).transpose().array() + mLocal.levelShift;
}

Matrix LocalFeatures::ratiosAtTimes(Index first, Index count) const {
  const Eigen::ArrayXd inverses = mSizes.segment(first, count).inverse();
  Matrix ratios(count, mLocal.errors.cols());
  for (Index t = 0; t < ratios.cols(); ++t) {
    for (Index k = 0; k < count; ++k) {
      const double error = mLocal.errors(first + k, t);
      ratios(k, t) = std::min(kLargestRatio, std::max(0.0, error * error * inverses[k])) +
                     static_cast<double>(std::isnan(error));
    }
  }
  return ratios;
}

Matrix LocalFeatures::atSlices(Matrix byTime) const {
  if (mSlices.size() == mModel.times.size() && mSlices == mModel.times) return byTime;
  return transposed(interpolate(transposed(byTime), mModel.times, mSlices));
}

// The furthest of them marks where the weights end, unless they are all the stations there are.
void LocalFeatures::weigh(const Targets &targets, Index target, const Indices &nearest,
                          Neighbours &found) const {
  const Index count = std::ssize(nearest);
  found.stations = nearest;
  found.weights.resize(count);
  if (count == 0) return;
  for (Index k = 0; k < count; ++k)
    found.weights[k] = (mPlaces.row(nearest[k]) - targets.points.row(target)).squaredNorm();
  const double end = std::max(found.weights.maxCoeff(), 1e-300);
  const Vector own = targets.covariates.row(target).transpose().cwiseQuotient(mLocal.covariateScales);
  for (Index k = 0; k < count; ++k) {
    const double near = found.weights[k] / end, apart = (mCovariates.col(nearest[k]) - own).squaredNorm();
    found.weights[k] =
        (1 - near) * (1 - near) / (1 + near / (kNear * kNear)) / ((1 + apart / 2) * (1 + apart / 2));
  }
}

Vector LocalFeatures::correlationsWith(Index station, const Indices &neighbours) const {
  Indices rows{station};
  for (const Index k : neighbours) rows.push_back(mLocal.stations[k]);
  const Network &network = *mModel.network;
  const Points places = selectRows(network.stations(), rows);
  const Matrix covariates = selectRows(network.options().covariates, rows);
  Matrix among = mCovariance.between(places, covariates, places, covariates);
  if (mModel.errors.stations.size() > 0)
    among.diagonal() += quadratureWeights(mModel.times).sum() * selectRows(mModel.errors.stations, rows);
  const KrigingSystem system(std::move(among), Vector::Ones(places.rows()), {}, Feedback());
  const Matrix precision = system.precision(allIndices(places.rows()));
  return Vector::NullaryExpr(std::ssize(neighbours), [&](Index k) {
    const double correlation = -precision(0, k + 1) / std::sqrt(precision(0, 0) * precision(k + 1, k + 1));
    return std::isnan(correlation) ? 0 : std::clamp(correlation, -kMostCorrelated, kMostCorrelated);
  });
}

std::pair<double, Vector> LocalFeatures::sumsWithout(Index station, const Neighbours &found,
                                                     const Errors &errors) const {
  const auto listed = std::ranges::lower_bound(mLocal.stations, station);
  const bool hasErrors = listed != mLocal.stations.end() && *listed == station;
  const Index own = hasErrors ? listed - mLocal.stations.begin() : 0;
  const Vector correlations =
      hasErrors ? correlationsWith(station, found.stations) : Vector::Zero(found.weights.size());
  const Eigen::ArrayXd ownGaps = errors.gaps.col(own).cast<double>();
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(ownGaps.size()), squares, gaps(sums.size());
  double roughness = 0;
  for (Index k = 0; k < correlations.size(); ++k) {
    const Index other = found.stations[k];
    const double correlation = correlations[k], gain = 1 / (1 - correlation * correlation);
    widen(errors.gaps.col(other).data(), gaps.size(), 1, 0, gaps.data());
    squares = (errors.values.col(other) + correlation * errors.values.col(own)).square() * (1 - gaps) *
              (gain + (1 - gain) * ownGaps);
    const double size = (squares.sum() + kPriorSlices) / (mCounts[other] + kPriorSlices);
    roughness += found.weights[k] * std::log(size);
    sums += found.weights[k] * ((squares * (1 / size)).min(kLargestRatio) + gaps);
  }
  return {roughness, atSlices(sums.matrix())};
}

double LocalFeatures::roughnessOf(const Neighbours &found) const {
  double roughness = 0;
  for (Index k = 0; const Index station : found.stations)
    roughness += found.weights[k++] * mLogSizes[station];
  return roughness;
}

double LocalFeatures::setFixed(const Targets &targets, Index target, double ownVariance,
                               const Neighbours &found, double roughness, Vector &features) const {
  using enum LocalVariance::Feature;
  const double total = kPriorWeight + found.weights.sum();
  features.setZero(kFirstOfCovariates + mCovariates.rows());
  features[kConstant] = 1;
  features[kRoughness] = roughness / total;
  features[kKrigingVariance] = std::log(std::max(ownVariance, 1e-300));
  features.tail(mCovariates.rows()) = targets.covariates.row(target);
  return total;
}

double LocalFeatures::fixedPart(const Vector &features) const {
  double sum = 0;
  for (Index k = 0; k < features.size(); ++k)
    if (k != LocalVariance::kSliceRoughness && (k != LocalVariance::kLevel || mLevels.size() == 0))
      sum += mLocal.coefficients[k] * std::clamp(features[k], mLocal.low[k], mLocal.high[k]);
  return sum;
}

LocalFeatures::OfPatch LocalFeatures::ofPatch(const Targets &targets, const Vector &ownVariance) const {
  const Index places = targets.points.rows();
  OfPatch patch{.factors = Vector::Ones(places)};
  NeighbourWalk walk(mIndex, mPlaces, kNeighbours + 1, kInfinity);
  std::vector<Neighbours> found(places);
  Indices columns(mPlaces.rows(), -1);
  Vector features;
  for (Index i = 0; i < places; ++i) {
    if (!isKnownPlace(targets, i, ownVariance[i])) continue;
    walk.moveTo(targets.points.row(i));
    weigh(targets, i, walk.neighbours(), found[i]);
    found[i].weights /= setFixed(targets, i, ownVariance[i], found[i], roughnessOf(found[i]), features);
    patch.factors[i] = std::exp(fixedPart(features));
    for (const Index station : found[i].stations)
      if (std::exchange(columns[station], 0) < 0) patch.stations.push_back(station);
  }
  std::ranges::sort(patch.stations);
  for (Index k = 0; const Index station : patch.stations) columns[station] = k++;
  patch.weights.setZero(places, std::ssize(patch.stations));
  for (Index i = 0; i < places; ++i)
    for (Index k = 0; const Index station : found[i].stations)
      patch.weights(i, columns[station]) = found[i].weights[k++];
  return patch;
}

void LocalFeatures::forEach(const Targets &targets, const Latent &latent,
                            const std::function<void(Index, const Place &)> &visit) const {
  const Index slices = mSlices.size();
  NeighbourWalk walk(mIndex, mPlaces, kNeighbours + 1, kInfinity);
  Indices labels;
  for (Index k = 0; targets.folds && k < mPlaces.rows(); ++k)
    labels.push_back((*targets.folds)[0][mLocal.stations[k]]);
  const auto isKnown = [&](Index i) { return isKnownPlace(targets, i, latent.ownVariance[i]); };
  const auto withGaps = [&] {
    Errors errors{transposed(mLocal.errors)};
    errors.gaps = errors.values.isNaN().cast<float>();
    errors.values = errors.values.isNaN().select(0, errors.values);
    return errors;
  };
  const auto bySlice = [&] { return atSlices(transposed(ratiosAtTimes(0, mPlaces.rows()))); };
  const Errors *errors = targets.folds ? &mErrors.get(withGaps) : nullptr;
  const Matrix *ratios = targets.folds ? nullptr : &mRatios.get(bySlice);
  struct HeldOut {
    Neighbours found;
    std::pair<double, Vector> sums;
  };
  std::vector<HeldOut> heldOut(targets.folds ? targets.points.rows() : 0);
  Feedback silent;
  const auto holdOut = [&](Index i) {
    if (!isKnown(i)) return;
    std::vector<Neighbour> searched;
    mIndex.find(targets.points.row(i),
                {kNeighbours + 1, kInfinity, &labels, (*targets.folds)[0][targets.heldOut[i]]}, searched);
    Indices nearest(searched.size());
    std::ranges::transform(searched, nearest.begin(), &Neighbour::index);
    weigh(targets, i, nearest, heldOut[i].found);
    heldOut[i].sums = sumsWithout(targets.heldOut[i], heldOut[i].found, *errors);
  };
  if (targets.folds) parallelFor(std::ssize(heldOut), silent, holdOut);
  Neighbours found;
  Vector sums(slices);
  Place place{{}, {}, Eigen::ArrayXf::Zero(slices)};
  for (Index i = 0; i < targets.points.rows(); ++i) {
    if (!isKnown(i)) continue;
    double roughness = 0;
    if (targets.folds) {
      found = std::move(heldOut[i].found);
      std::tie(roughness, sums) = std::move(heldOut[i].sums);
    } else {
      walk.moveTo(targets.points.row(i));
      weigh(targets, i, walk.neighbours(), found);
      roughness = roughnessOf(found);
      combineColumns(*ratios, found.stations.data(), found.weights.data(), found.weights.size(), sums.data());
    }
    const double total = setFixed(targets, i, latent.ownVariance[i], found, roughness, place.fixed);
    place.roughness = ((sums.array() + kPriorWeight) / total).cast<float>();
    takeLogarithms(place.roughness.data(), slices, 0);
    if (mLevels.size() > 0) {
      place.levels =
          ((latent.values.row(i).transpose().array().max(0) + mLocal.levelShift) / mLevels).cast<float>();
      takeLogarithms(place.levels.data(), slices, 0);
    }
    visit(i, place);
  }
}

Matrix LocalFeatures::factors(const Targets &targets, const Latent &latent) const {
  using enum LocalVariance::Feature;
  Matrix result = Matrix::Ones(mSlices.size(), targets.points.rows());
  const Eigen::VectorXf slopes = mLocal.coefficients.cast<float>(), low = mLocal.low.cast<float>(),
                        high = mLocal.high.cast<float>();
  Eigen::ArrayXf factors(mSlices.size());
  forEach(targets, latent, [&](Index row, const Place &place) {
    const auto part = [&](const Eigen::ArrayXf &values, Index k) {
      return slopes[k] * values.max(low[k]).min(high[k]);
    };
    factors = static_cast<float>(fixedPart(place.fixed)) + part(place.roughness, kSliceRoughness);
    if (mLevels.size() > 0) factors += part(place.levels, kLevel);
    takeExponentials(factors.data(), factors.size());
    result.col(row) = factors.cast<double>();
  });
  return transposed(result);
}

}  // namespace curvekrige

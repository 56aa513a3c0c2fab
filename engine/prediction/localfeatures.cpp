#include "curvekrige/prediction/localfeatures.h"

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
      mErrors(transposed(mLocal.errors)),
      mCovariance(leadVariogram(model), model.network->diameter()) {
  mGaps = mErrors.isNaN().cast<double>();
  mErrors = mErrors.isNaN().select(0, mErrors);
  mCounts = static_cast<double>(mGaps.rows()) - mGaps.colwise().sum();
  mLogSizes.resize(mErrors.cols());
  Matrix ratios(mErrors.rows(), mErrors.cols());
  for (Index k = 0; k < mErrors.cols(); ++k)
    mLogSizes[k] = summarise(k, mErrors.col(k).square(), ratios.col(k).array());
  mRatios = atSlices(std::move(ratios));
  if (mLocal.levels.size() > 0)
    mLevels =
        interpolate(mLocal.levels.transpose(), model.times, slices).transpose().array() + mLocal.levelShift;
}

double LocalFeatures::summarise(Index station, const Eigen::ArrayXd &squares,
                                Eigen::Ref<Eigen::ArrayXd> ratios) const {
  const double size = (squares.sum() + kPriorSlices) / (mCounts[station] + kPriorSlices);
  ratios = (squares * (1 / size)).min(kLargestRatio) + mGaps.col(station);
  return std::log(size);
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

std::pair<double, Vector> LocalFeatures::sumsWithout(Index station, const Neighbours &found) const {
  const auto listed = std::ranges::lower_bound(mLocal.stations, station);
  const bool hasErrors = listed != mLocal.stations.end() && *listed == station;
  const Index own = hasErrors ? listed - mLocal.stations.begin() : 0;
  const Vector correlations =
      hasErrors ? correlationsWith(station, found.stations) : Vector::Zero(found.weights.size());
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(mErrors.rows()), squares, ratios(sums.size());
  double roughness = 0;
  for (Index k = 0; k < correlations.size(); ++k) {
    const Index other = found.stations[k];
    const double correlation = correlations[k], gain = 1 / (1 - correlation * correlation);
    squares = (mErrors.col(other) + correlation * mErrors.col(own)).square() * (1 - mGaps.col(other)) *
              (gain + (1 - gain) * mGaps.col(own));
    roughness += found.weights[k] * summarise(other, squares, ratios);
    sums += found.weights[k] * ratios;
  }
  return {roughness, atSlices(sums.matrix())};
}

void LocalFeatures::forEach(const Targets &targets, const Latent &latent,
                            const std::function<void(Index, const Place &)> &visit) const {
  using enum LocalVariance::Feature;
  const Index slices = mSlices.size();
  NeighbourWalk walk(mIndex, mPlaces, kNeighbours + 1, kInfinity);
  Indices labels;
  for (Index k = 0; targets.folds && k < mPlaces.rows(); ++k)
    labels.push_back((*targets.folds)[0][mLocal.stations[k]]);
  const auto isKnown = [&](Index i) {
    return targets.points.row(i).allFinite() && targets.covariates.row(i).allFinite() &&
           !std::isnan(latent.ownVariance[i]);
  };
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
    heldOut[i].sums = sumsWithout(targets.heldOut[i], heldOut[i].found);
  };
  if (targets.folds) parallelFor(std::ssize(heldOut), silent, holdOut);
  Neighbours found;
  Vector sums(slices);
  Place place{Vector::Zero(kFirstOfCovariates + mCovariates.rows()), {}, Eigen::ArrayXf::Zero(slices)};
  place.fixed[kConstant] = 1;
  for (Index i = 0; i < targets.points.rows(); ++i) {
    if (!isKnown(i)) continue;
    double roughness = 0;
    if (targets.folds) {
      found = std::move(heldOut[i].found);
      std::tie(roughness, sums) = std::move(heldOut[i].sums);
    } else {
      walk.moveTo(targets.points.row(i));
      weigh(targets, i, walk.neighbours(), found);
      for (Index k = 0; const Index station : found.stations)
        roughness += found.weights[k++] * mLogSizes[station];
      combineColumns(mRatios, found.stations.data(), found.weights.data(), found.weights.size(), sums.data());
    }
    const double total = kPriorWeight + found.weights.sum();
    place.fixed[kRoughness] = roughness / total;
    place.fixed[kKrigingVariance] = std::log(std::max(latent.ownVariance[i], 1e-300));
    place.fixed.tail(mCovariates.rows()) = targets.covariates.row(i);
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
    double fixed = 0;
    for (Index k = 0; k < place.fixed.size(); ++k)
      if (k != kSliceRoughness && k != kLevel)
        fixed += mLocal.coefficients[k] * std::clamp(place.fixed[k], mLocal.low[k], mLocal.high[k]);
    factors = static_cast<float>(fixed) + part(place.roughness, kSliceRoughness) + part(place.levels, kLevel);
    takeExponentials(factors.data(), factors.size());
    result.col(row) = factors.cast<double>();
  });
  return transposed(result);
}

}  // namespace curvekrige

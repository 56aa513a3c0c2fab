#include "curvekrige/filling/neighbourkriging.h"

#include <utility>

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"

namespace curvekrige {

StationLayout::StationLayout(Points givenStations, Vector givenErrors, Matrix givenCovariates,
                             const Feedback &feedback, const Budget &budget)
    : stations(std::move(givenStations)),
      errors(std::move(givenErrors)),
      covariates(std::move(givenCovariates)) {
  // Enough to find some that are open when most are not, as far as memory allows.
  nearest = nearestOthers(
      stations, std::min(stations.rows(), budget.listedNeighbours.forItemsOf(stations.rows())), feedback);
}

NeighbourKriging::NeighbourKriging(const StationLayout &layout, const AnomalyCovariance &model)
    : mLayout(layout),
      mEffects(model.effects),
      mNugget(model.variogram.nugget),
      mCovariance({0, model.variogram.structures}, 0) {}

const NeighbourWeights &NeighbourKriging::ordinary(Index station, const Indices &others) {
  mChosen = others;
  solve(station, 1);
  mStation = -1;
  return mLatest;
}

Matrix NeighbourKriging::covariancesAmong(const Indices &stations) const {
  const Points places = selectRows(mLayout.stations, stations);
  Matrix result = mCovariance.between(places, places);
  result.diagonal().array() += mNugget + mLayout.errors(stations).array();
  if (mEffects.size() == 0) return result;
  const Matrix effects = selectRows(mEffects, stations);
  return result + outerProducts(effects, effects);
}

void NeighbourKriging::solve(Index station, Index terms) {
  const Index count = std::ssize(mChosen);
  mStation = station;
  mLatest.stations = mChosen;
  mLatest.weights.resize(count);
  mLatest.variance =
      mCovariance.variance() + mNugget + (mEffects.size() > 0 ? mEffects.row(station).squaredNorm() : 0);
  if (count == 0) return;
  if (mPlaces.rows() < count) mPlaces.resize(count, 3);
  for (Index k = 0; k < count; ++k) mPlaces.row(k) = mLayout.stations.row(mChosen[k]);
  mSystem.factorise(count, terms, 1, [&](NeighbourhoodSystem::Blocks &blocks) {
    blocks.drift.setOnes();
    blocks.targetDrift.setOnes();
    mCovariance.among(mPlaces.topRows(count), blocks.covariances);
    for (Index k = 0; k < count; ++k) blocks.covariances(k, k) += mNugget + mLayout.errors[mChosen[k]];
    mCovariance.between(mLayout.stations.middleRows(station, 1), mPlaces.topRows(count),
                        blocks.targetCovariances);
    for (const auto &effect : mEffects.colwise()) {
      for (Index k = 0; k < count; ++k) {
        blocks.targetCovariances(0, k) += effect[station] * effect[mChosen[k]];
        for (Index j = k; j < count; ++j) blocks.covariances(j, k) += effect[mChosen[j]] * effect[mChosen[k]];
      }
    }
  });
  mLatest.variance = std::max(0.0, mSystem.solve(0, mLatest.variance));
  mLatest.weights = mSystem.weights();
}

}  // namespace curvekrige

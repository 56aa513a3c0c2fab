#include "curvekrige/cluster/evidence.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/solver/neighbourhood.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/variogram/variogram.h"

namespace curvekrige {
namespace {

// These and the grid of shapes are round choices. The first two bound the time.
constexpr Index kMostReplicates = 120, kMostWhiteningStations = 2000, kWhiteningNeighbours = 3;
/// A band spans this ratio of variances. Components below the last share of the largest are rounding.
constexpr double kBandRatio = 12, kSmallestShare = 1e-6;

/// A shape is one of these nugget shares, and an exponential or Matérn 3/2 structure with one of these
/// scales.
constexpr std::array kNuggets{1e-4, 0.01, 0.04, 0.12, 0.25, 0.45, 0.7};
constexpr std::array kScales{0.6, 1.2, 2.5, 6.0, 50.0, 0.6, 1.2, 3.0, 10.0};
constexpr Index kFirstSmooth = 5;
static_assert(kNuggets.size() * kScales.size() == LocalEvidence::kPureNugget);

/// Its nugget is each station's own, even where two share a place.
struct Shape {
  Covariance structure;
  double nugget;
};

const Shape &shapeAt(Index position) {
  static const std::vector<Shape> shapes = [] {
    std::vector<Shape> all;
    for (Index k = 0; k < std::ssize(kScales); ++k) {
      const Variogram unit{0, {{Family::Matern, 1, kScales[k], k >= kFirstSmooth ? 1.5 : 0.5}}};
      const double atSpacing = unit.semivariance(Vector(Vector::Ones(1))).value();
      for (const double nugget : kNuggets)
        all.push_back({Covariance(unit.scaled((1 - nugget) / atSpacing), 0), nugget});
    }
    all.push_back({Covariance({}, 0), 1});
    return all;
  }();
  return shapes[position];
}

/// The axes of the differences between neighbours. Each counts equally, so that no rough region rules them.
Eigenpairs localAxes(const Matrix &curves, const Adjacency &nearest) {
  const Indices some = sampleIndices(curves.rows(), kMostWhiteningStations);
  Matrix differences(std::ssize(some) * kWhiteningNeighbours, curves.cols());
  for (Index row = 0; row < differences.rows(); ++row) {
    const Index i = some[row / kWhiteningNeighbours];
    differences.row(row) = (curves.row(i) - curves.row(nearest[i][row % kWhiteningNeighbours])).normalized();
  }
  return principalAxes(differences, std::min(kMostReplicates, curves.rows() / 3));
}

}  // namespace

struct LocalEvidence::Weights {
  Eigen::Matrix<float, kNeighbours, 1> ofNeighbours;
  double variance;

  Residual apply(const Square &products) const {
    const double squares = ofNeighbours.dot(products.lazyProduct(ofNeighbours));
    return {static_cast<float>(std::log(variance)), static_cast<float>(std::max(squares / variance, 1e-12))};
  }
};

LocalEvidence::LocalEvidence(const ClusterData &data, Feedback &feedback)
    : mStations(data.stations / typicalSpacing(data.stations)),
      mObserved(data.observed),
      mNearest(nearestStations(data.stations, kNeighbours, feedback)),
      mLogVariances(kShapes, stations()) {
  const auto [variances, axes] = localAxes(data.coordinates, mNearest);
  if (variances.size() == 0)
    throw InputError(
        "Neighbouring stations have equal curves, so their variograms cannot differ. Set METHOD to kmeans.");
  Matrix white =
      (product(data.coordinates, axes) * variances.cwiseSqrt().cwiseInverse().asDiagonal()).transpose();
  white /= std::sqrt(white.squaredNorm() / static_cast<double>(white.size()));
  for (Index k = 0, first = 0; k < variances.size() && variances[k] > kSmallestShare * variances[0]; ++k) {
    if (k == 0 || (variances[k] * kBandRatio < variances[first] && bands() < kMostBands)) {
      first = k;
      mProducts[bands()].resize(stations());
      mSquares[bands()].resize(kShapes, stations());
      mWidths.push_back(0);
    }
    ++mWidths.back();
  }

  parallelFor(stations(), feedback, [&](Index i) {
    Matrix differences = Matrix::Zero(white.rows(), kNeighbours);
    for (Index j = 0; j < std::ssize(mNearest[i]); ++j)
      differences.col(j) = white.col(mNearest[i][j]) - white.col(i);
    for (Index band = 0, first = 0; band < bands(); first += std::lround(mWidths[band++])) {
      const auto rows = differences.middleRows(first, std::lround(mWidths[band]));
      mProducts[band][i] = innerProducts(rows, rows).cast<float>();
    }
    for (Index shape = 0; shape < kShapes; ++shape) {
      const Weights weights = krige(i, shape, ~Subset());
      for (Index band = 0; band < bands(); ++band) {
        const Residual residual = weights.apply(mProducts[band][i]);
        mLogVariances(shape, i) = residual.logVariance;
        mSquares[band](shape, i) = residual.squares;
      }
    }
  });
}

LocalEvidence::Residual LocalEvidence::residual(Index station, Index band, Index shape, Subset subset) const {
  return krige(station, shape, subset).apply(mProducts[band][station]);
}

// The weights sum to 1, so they apply to the differences from the station as well.
LocalEvidence::Weights LocalEvidence::krige(Index station, Index shape, Subset subset) const {
  const Shape &model = shapeAt(shape);
  const Indices &near = mNearest[station];
  std::array<Index, kNeighbours> used{};
  Eigen::Matrix<double, kNeighbours, 3> places;
  Index count = 0;
  for (Index next = 0; next < std::ssize(near); ++next) {
    if ((subset >> next & 1U) == 0) continue;
    places.row(count) = mStations.row(near[next]);
    used[count++] = next;
  }
  thread_local NeighbourhoodSystem system;
  system.factorise(count, 1, 1, [&](NeighbourhoodSystem::Blocks &blocks) {
    model.structure.among(places.topRows(count), blocks.covariances);
    blocks.covariances.diagonal().array() += model.nugget;
    model.structure.between(mStations.middleRows(station, 1), places.topRows(count),
                            blocks.targetCovariances);
    blocks.drift.setOnes();
    blocks.targetDrift.setOnes();
  });
  Weights weights{decltype(Weights::ofNeighbours)::Zero(),
                  system.solve(0, model.structure.variance() + model.nugget)};
  for (Index j = 0; j < count; ++j) weights.ofNeighbours[used[j]] = static_cast<float>(system.weights()[j]);
  return weights;
}

}  // namespace curvekrige

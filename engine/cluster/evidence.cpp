#include "curvekrige/cluster/evidence.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/space/neighbours.h"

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

class Shape {
public:
  explicit Shape(Index shape) {
    if (shape == LocalEvidence::kPureNugget) return;
    mNugget = kNuggets[shape % std::ssize(kNuggets)];
    mRate = 1 / kScales[shape / std::ssize(kNuggets)];
    mSlope = shape / std::ssize(kNuggets) >= kFirstSmooth ? mRate : 0;
    mSill = (1 - mNugget) / structure(1);
  }
  double operator()(double distance) const { return mNugget + mSill * structure(distance); }

private:
  double structure(double distance) const {
    return 1 - (1 + mSlope * distance) * std::exp(-mRate * distance);
  }

  double mNugget = 1, mRate = 0, mSlope = 0, mSill = 0;
};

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

// Ordinary kriging is the least-variance mean of the differences from the station, whose covariance is
// G(j, k) = gamma(j) + gamma(k) - gamma(j, k). So the weights go as the solution of G w = 1.
LocalEvidence::Weights LocalEvidence::krige(Index station, Index shape, Subset subset) const {
  const Shape gamma(shape);
  const Indices &near = mNearest[station];
  std::array<Index, kNeighbours> used{};
  std::array<double, kNeighbours> own{}, solution{};
  std::array<std::array<double, kNeighbours>, kNeighbours> root;
  Index count = 0;
  double precision = 0;
  for (Index next = 0; next < std::ssize(near); ++next) {
    if ((subset >> next & 1U) == 0) continue;
    const Index j = count++;
    const Eigen::RowVector3d at = mStations.row(near[used[j] = next]);
    own[j] = gamma((at - mStations.row(station)).norm());
    double pivot = 2 * own[j], rest = 1;
    for (Index k = 0; k < j; ++k) {
      double entry = own[j] + own[k] - gamma((at - mStations.row(near[used[k]])).norm());
      for (Index l = 0; l < k; ++l) entry -= root[j][l] * root[k][l];
      root[j][k] = entry * root[k][k];
      pivot -= root[j][k] * root[j][k];
      rest -= root[j][k] * solution[k];
    }
    root[j][j] = 1 / std::sqrt(std::max(pivot, 1e-12 * own[j]));  // the diagonal is held inverted
    solution[j] = rest * root[j][j];
    precision += solution[j] * solution[j];
  }
  Weights weights{decltype(Weights::ofNeighbours)::Zero(), 1 / precision};
  for (Index j = count - 1; j >= 0; --j) {
    for (Index k = j + 1; k < count; ++k) solution[j] -= root[k][j] * solution[k];
    solution[j] *= root[j][j];
    weights.ofNeighbours[used[j]] = static_cast<float>(solution[j] / precision);
  }
  return weights;
}

}  // namespace curvekrige

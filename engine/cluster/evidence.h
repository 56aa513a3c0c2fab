// What each station's neighbourhood says about the variogram there.
//
// For station i with whitened curve z_i, neighbours j and a shape gamma, ordinary kriging gives
//
//   G(j, k) = gamma(h_ij) + gamma(h_ik) - gamma(h_jk),   v = 1 / (1' G^-1 1),   w = v G^-1 1,
//   e = sum over j of w_j (z_j - z_i).
//
// A Residual holds log v and, over one band's components, |e|² / v. These are the terms of a
// pseudo-likelihood, the product of each station's density given its neighbours (Besag 1975, The Statistician
// 24). A shape is
//
//   gamma(h) = n + (1 - n) g(h) / g(1),   g(h) = 1 - exp(-h/a)  or  1 - (1 + h/a) exp(-h/a),
//
// with h in typical spacings. Seven nugget shares n, nine structures g and the pure nugget make the 64. That
// grid, the 12 neighbours and the 3 bands are round choices, not derived; docs/clustering.md measures them
// together.
#pragma once

#include <array>

#include "curvekrige/cluster/adjacency.h"
#include "curvekrige/cluster/cluster.h"

namespace curvekrige {

/// The curves are whitened in time, which turns them into nearly independent replicates of the spatial field.
/// These fall into a few bands, from the smooth to the rough, since a variogram may differ between them. Each
/// station is then kriged from its nearest neighbours under a fixed set of variogram shapes.
class LocalEvidence {
public:
  static constexpr Index kNeighbours = 12, kMostBands = 3, kShapes = 64;
  /// The shape with no spatial structure.
  static constexpr Index kPureNugget = kShapes - 1;
  /// Bit j stands for a station's j-th nearest neighbour.
  using Subset = unsigned;

  /// Under a shape whose semivariance is 1 at the typical spacing.
  struct Residual {
    float logVariance = 0;  ///< Of kriging
    float squares = 0;      ///< The band's sum of squared errors, over that variance
  };

  LocalEvidence(const ClusterData &data, Feedback &feedback);

  Index stations() const { return std::ssize(mNearest); }
  Index bands() const { return std::ssize(mWidths); }
  const Adjacency &nearest() const { return mNearest; }
  /// The number of replicates in a band, and the share of them that a station measured.
  double width(Index band) const { return mWidths[band]; }
  double observed(Index station) const { return mObserved[station]; }
  double degrees(Index station, Index band) const { return mWidths[band] * mObserved[station]; }

  /// From all the neighbours, for each shape.
  auto logVariances(Index station) const { return mLogVariances.col(station); }
  auto squares(Index station, Index band) const { return mSquares[band].col(station); }
  Residual residual(Index station, Index band, Index shape) const {
    return {mLogVariances(shape, station), mSquares[band](shape, station)};
  }
  /// From some of them, which takes longer.
  Residual residual(Index station, Index band, Index shape, Subset subset) const;

private:
  using Square = Eigen::Matrix<float, kNeighbours, kNeighbours>;
  struct Weights;

  Weights krige(Index station, Index shape, Subset subset) const;

  Points mStations;  // in units of the typical spacing
  Vector mObserved;
  Adjacency mNearest;
  std::vector<double> mWidths;
  std::array<std::vector<Square>, kMostBands> mProducts;  // of the differences between neighbours and station
  Eigen::ArrayXXf mLogVariances;                          // shapes by stations
  std::array<Eigen::ArrayXXf, kMostBands> mSquares;
};

}  // namespace curvekrige

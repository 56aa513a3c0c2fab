// Regions of stations, by spatial variability or by the curves themselves. See docs/clustering.md.
//
// Below, x_i is row i of the coordinates, so |x_i - x_j|² is the integrated squared difference of two curves,
// and h_ij is the distance between their stations.
//
// Variogram maximises a penalised pseudo-likelihood of local kriging errors: see evidence.h and regionfit.h.
// It is CurveKrige's own method.
//
// Dynamic is algorithm 1 of Romano, Balzanella and Verde (see centredvariograms.h for gamma_ik). It fits a
// variogram g_k to each cluster, and moves each station i to the cluster k with the least
//
//   sum over bins b of w_ik(b) (gamma_ik(b) - g_k(b))²   (their equation 11),
//
// where w_ik(b) is the station's share of the cluster's pairs in the bin, and the bins end midway between the
// clusters' shortest and longest ranges. The criterion sums those squares, unweighted, over all bins and each
// station's own cluster.
//
// Hierarchical agglomerates by |x_i - x_j| gamma(h_ij), with gamma the trace-variogram (Giraldo, Delicado and
// Mateu 2012, Statistica Neerlandica 66).
//
// KMeans minimises the sum of |x_i - the mean of its cluster|², plus a price that grows with `contiguity` for
// each link between neighbours in different clusters.
//
// Supported: part of curvekrige.h.
#pragma once

#include <cstdint>

#include "curvekrige/drift/terms.h"
#include "curvekrige/variogram/fit.h"

namespace curvekrige {

enum class ClusterMethod { Variogram, Dynamic, Hierarchical, KMeans };
enum class Linkage { Ward, Complete, Average };
/// Of the lags in Dynamic's rule of allocation: scaled to sum to 1 for each cluster, or as the paper has
/// them.
enum class PairWeights { Normalised, Printed };

inline constexpr Index kMostClusters = 50;  ///< A round choice that bounds the time

struct ClusterData {
  Points stations;
  Matrix coordinates;  ///< The curves in an orthonormal basis, a row per station
  Vector observed;     ///< The share of each curve that was measured, not filled; empty for all
};

struct ClusterOptions {
  ClusterMethod method = ClusterMethod::Variogram;
  std::optional<Index> clusters;  ///< Unset: chosen
  Trend trend = Trend::None;      ///< A polynomial of the coordinates, taken off first
  std::uint64_t seed = 1;
  std::optional<Family> family;  ///< Of the clusters' variograms. Unset: the best fit
  EmpiricalOptions lags;
  PairWeights weights = PairWeights::Normalised;
  Linkage linkage = Linkage::Ward;  ///< For Hierarchical
  double contiguity = 0;            ///< For KMeans: 0 ignores space, and 1 makes each cluster one patch
};

/// A cluster, and the variogram that stands for it.
struct Prototype {
  Indices members;
  EmpiricalVariogram empirical;
  std::optional<Variogram> variogram;  ///< Unset where the stations are too few
};

struct Clustering {
  Indices labels;  ///< From 0. Clusters are numbered in the order of their first stations
  /// The strength of membership, whose measure depends on the method.
  Vector firmness;  ///< 0 where a station fits another cluster as well as its own, up to 1
  std::vector<Prototype> prototypes;
  Vector counts, criteria;  ///< The numbers of clusters tried, and the method's criterion for each
};

/// The same data and seed give the same result, whatever the threads. No cluster is empty. Throws InputError
/// if the stations are too few for the clusters, or the curves do not differ.
Clustering clusterCurves(ClusterData data, const ClusterOptions &options, Feedback &feedback);

/// The share of pairs of stations on which two labellings agree: together in both, or apart in both (Rand
/// 1971, JASA 66).
double randIndex(const Indices &first, const Indices &second);

}  // namespace curvekrige

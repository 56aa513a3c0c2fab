// The hierarchical method: the distance between two curves times the trace-variogram between their stations.
#include "curvekrige/cluster/linkage.h"
#include "curvekrige/cluster/methods.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/space/space.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {
namespace {

// Round choices: the leaves' distances take 144 MB, and the variogram is tabled at so many steps.
constexpr Index kMostLeaves = 6000, kSteps = 4096;

/// The semivariance at distances that grow as squares, as a share of that across the whole network.
Vector weightTable(const ClusterData &data, const ClusterOptions &options, Feedback &feedback) {
  if (data.stations.rows() < kFewestStationsToFit) {
    feedback.warn("The stations are too few for a variogram, so the curves' distances are not weighted.");
    return Vector::Ones(kSteps + 1);
  }
  Quiet quiet(feedback);
  const Variogram variogram =
      fitVariogram(sampleOf(data, allIndices(data.stations.rows())), options.family, quiet);
  feedback.info("Curve distances are weighted by the variogram " + toText(variogram, 4) + ".");
  const Vector table = variogram.semivariance(
      Vector(Vector::LinSpaced(kSteps + 1, 1e-4, 1).cwiseAbs2() * diameter(data.stations)));
  return table[kSteps] > 0 ? Vector(table / table[kSteps]) : Vector::Ones(kSteps + 1);
}

}  // namespace

Partitions hierarchicalClusters(const ClusterData &data, const ClusterOptions &options, Index most,
                                Feedback &feedback) {
  const Index stations = data.stations.rows();
  const Vector weights = weightTable(data, options, feedback);
  const Matrix curves = data.coordinates.transpose() / data.coordinates.cwiseAbs().maxCoeff();
  const double across = diameter(data.stations);
  const auto distance = [&](Index i, Index j) {
    const double step = kSteps * std::sqrt((data.stations.row(i) - data.stations.row(j)).norm() / across);
    return (curves.col(i) - curves.col(j)).norm() * weights[std::lround(step)];
  };

  Indices leaves = shuffledIndices(stations, options.seed);
  leaves.resize(std::min(stations, kMostLeaves));
  std::ranges::sort(leaves);
  if (stations > kMostLeaves)
    feedback.info(
        concat("The tree is built on ", kMostLeaves, " stations. Each other joins the most alike of those."));
  Eigen::MatrixXf distances(leaves.size(), leaves.size());
  Indices leafOf(stations);
  Phase measuring(feedback, 0, 0.6), merging(feedback, 0.6, 1);
  parallelFor(stations, measuring, [&](Index i) {
    Eigen::VectorXf column(leaves.size());
    for (Index k = 0; k < column.size(); ++k) column[k] = static_cast<float>(distance(i, leaves[k]));
    if (const auto own = std::ranges::lower_bound(leaves, i); own != leaves.end() && *own == i) {
      distances.col(leafOf[i] = own - leaves.begin()) = column;
    } else {
      column.minCoeff(&leafOf[i]);
    }
  });
  const std::vector<Merge> merges = agglomerate(std::move(distances), options.linkage, merging);

  Partitions result;
  for (const Index count : countsToTry(2, 8, most, options.clusters)) {
    const Indices groups = cutTree(merges, count);
    result.tried.push_back({leafOf, count});
    for (Index &label : result.tried.back().labels) label = groups[label];
  }
  judgeBySilhouette(result, options.clusters, distance, feedback);
  return result;
}

}  // namespace curvekrige

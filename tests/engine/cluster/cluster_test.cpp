#include <gmock/gmock.h>

#include "curvekrige/cluster/adjacency.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "tests/engine/cluster/landscapes.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Clustering cluster(const ClusterData &data, const ClusterOptions &options = {}) {
  Feedback silent;
  return clusterCurves(data, options, silent);
}

/// Three wedges whose mean curves lie `apart`, under white noise of deviation 1.
std::pair<ClusterData, Indices> wedgesOfLevel(double apart) {
  auto [data, regions] = simulate({"", wedges(3), {{1}, {1}, {1}}, 150, 10}, 1);
  std::mt19937_64 generator(2);
  data.coordinates = normalMatrix(150, 10, generator);
  for (Index i = 0; i < 150; ++i) data.coordinates(i, regions[i]) += apart;
  return {data, regions};
}

TEST(Cluster, CountsThePairsOnWhichLabellingsAgree) {
  EXPECT_EQ(randIndex({0, 0, 1, 1}, {5, 5, 2, 2}), 1);
  EXPECT_DOUBLE_EQ(randIndex({0, 0, 1, 1}, {0, 1, 1, 1}), 0.5);
}

TEST(Cluster, FindsRegionsOfAnyShapeAndTheirNumber) {
  for (const Landscape &landscape :
       {Landscape{"disc", disc, {{1}, {2}}, 200}, Landscape{"rings", rings, {{1}, {3}, {1.7}}, 300},
        Landscape{"nugget", wedges(2), {{1, 0.3, 0}, {1, 0.3, 0.6}}, 200}}) {
    const auto [data, regions] = simulate(landscape, 7);
    const Clustering found = cluster(data);
    EXPECT_EQ(found.prototypes.size(), landscape.fields.size()) << landscape.name;
    EXPECT_GT(randIndex(found.labels, regions), 0.92) << landscape.name;
  }
}

TEST(Cluster, FindsOneRegionWhereThereIsOne) {
  EXPECT_EQ(cluster(simulate({"", wedges(1), {{1}}, 200}, 3).first).prototypes.size(), 1U);
}

TEST(Cluster, GivesEachRegionItsVariogram) {
  const auto [data, regions] = simulate({"", wedges(2), {{1, 0.1}, {3, 0.1}}, 200}, 4);
  const Clustering found = cluster(data, {.clusters = 2});
  const Vector lag = Vector::Constant(1, 0.1);
  for (const Prototype &prototype : found.prototypes) {
    const double truth = 40 * (1 - std::exp(-1)) * (regions[prototype.members[0]] == 0 ? 1 : 9);
    EXPECT_NEAR(prototype.variogram.value().semivariance(lag).value() / truth, 1, 0.25);
  }
}

TEST(Cluster, RepeatsItselfWhateverTheThreadsAndUnits) {
  const ClusterData data = simulate({"", disc, {{1}, {2}}, 80, 20}, 5).first;
  for (const ClusterMethod method : {ClusterMethod::Variogram, ClusterMethod::Dynamic,
                                     ClusterMethod::Hierarchical, ClusterMethod::KMeans}) {
    const Clustering first = cluster(data, {.method = method, .clusters = 2});
    const ThreadLimit one(1);
    EXPECT_EQ(cluster(data, {.method = method, .clusters = 2}).firmness, first.firmness);
    const Clustering scaled =
        cluster({1024 * data.stations, data.coordinates / 1024}, {.method = method, .clusters = 2});
    EXPECT_GT(randIndex(scaled.labels, first.labels), 0.97);
    EXPECT_TRUE((first.firmness.array() >= 0 && first.firmness.array() <= 1).all());
  }
}

TEST(Cluster, RemovesATrendExactly) {
  const auto [data, regions] = simulate({"", disc, {{1}, {2}}, 80, 20}, 6);
  ClusterData tilted = data;
  tilted.coordinates += 50 * data.stations.col(0) * Vector::LinSpaced(20, -1, 2).transpose();
  const ClusterOptions options{.method = ClusterMethod::Dynamic, .clusters = 2, .trend = Trend::Linear};
  EXPECT_EQ(cluster(tilted, options).labels, cluster(data, options).labels);
}

TEST(Cluster, DynamicTakesTheLargestDropInItsCriterion) {
  const Clustering found =
      cluster(simulate({"", wedges(2), {{1}, {3}}, 120}, 8).first, {.method = ClusterMethod::Dynamic});
  Index drop = 0;
  (found.criteria.head(5) - found.criteria.tail(5)).maxCoeff(&drop);
  EXPECT_EQ(std::ssize(found.prototypes), drop + 2);
}

TEST(Cluster, DynamicSeparatesSillsUnlessItsPrintedWeightsFavourOneCluster) {
  const auto [data, regions] = simulate({"", wedges(2), {{1, 0.05}, {3, 0.05}}, 200}, 8);
  EXPECT_GT(randIndex(cluster(data, {.method = ClusterMethod::Dynamic, .clusters = 2}).labels, regions), 0.8);
  const Clustering printed =
      cluster(data, {.method = ClusterMethod::Dynamic, .clusters = 2, .weights = PairWeights::Printed});
  EXPECT_NE(printed.labels, cluster(data, {.method = ClusterMethod::Dynamic, .clusters = 2}).labels);
}

TEST(Cluster, GroupsCurvesByShape) {
  const auto [data, regions] = wedgesOfLevel(8);
  for (const ClusterMethod method : {ClusterMethod::Hierarchical, ClusterMethod::KMeans})
    EXPECT_GT(randIndex(cluster(data, {.method = method}).labels, regions), 0.97);
}

TEST(Cluster, ContiguityClearsSpeckleAndJoinsPatches) {
  const auto [data, regions] = wedgesOfLevel(1.6);
  const auto labels = [&data = data](double contiguity) {
    return cluster(data, {.method = ClusterMethod::KMeans, .clusters = 3, .contiguity = contiguity}).labels;
  };
  EXPECT_GT(randIndex(labels(0.5), regions), randIndex(labels(0), regions) + 0.1);
  EXPECT_EQ(std::ranges::max(patchesOf(bothWays(nearestStations(data.stations, 6, {}), 6), labels(1))), 2);
}

TEST(Cluster, LeavesNoClusterEmptyInSmallOrRepetitiveNetworks) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Index count = 2 + static_cast<Index>(seed % 3);
    ClusterData data =
        simulate(
            {"", wedges(1), {{1}}, 6 * count + static_cast<Index>(seed % 2), 1 + static_cast<Index>(seed)},
            seed)
            .first;
    if (seed % 4 == 3) data.coordinates.bottomRows(4 * count).setZero();
    for (const ClusterMethod method : {ClusterMethod::Variogram, ClusterMethod::Dynamic,
                                       ClusterMethod::Hierarchical, ClusterMethod::KMeans}) {
      const Clustering found = cluster(data, {.method = method, .clusters = count, .seed = seed});
      EXPECT_EQ(std::ssize(found.prototypes), count) << seed << ' ' << static_cast<int>(method);
      EXPECT_TRUE(found.firmness.allFinite());
    }
  }
}

TEST(Cluster, RefusesMoreClustersThanTheStationsAllow) {
  const ClusterData data = simulate({"", disc, {{1}, {2}}, 20}, 9).first;
  EXPECT_THAT([&] { cluster(data, {.clusters = 4}); }, ThrowsMessage<InputError>(HasSubstr("24 stations")));
  EXPECT_THAT([&] { cluster(data, {.method = ClusterMethod::KMeans, .clusters = 21}); },
              ThrowsMessage<InputError>(HasSubstr("Lower CLUSTERS")));
}

TEST(Cluster, RefusesEqualCurves) {
  ClusterData data = simulate({"", disc, {{1}, {2}}, 20}, 9).first;
  data.coordinates.setConstant(3);
  EXPECT_THAT([&] { cluster(data); }, ThrowsMessage<InputError>(HasSubstr("equal")));
}

TEST(Cluster, RefusesDataOfTheWrongShape) {
  Feedback silent;
  const Points stations = Points::Zero(20, 3);
  expectRefusal("a row per station", [&] { clusterCurves({stations, Matrix::Ones(19, 2)}, {}, silent); });
  expectRefusal("observed shares", [&] {
    clusterCurves({stations, Matrix::Ones(20, 2), Vector::Ones(3)}, {}, silent);
  });
  expectRefusal("equally long", [&] { randIndex({0, 1, 1}, {0, 1}); });
}

}  // namespace
}  // namespace curvekrige

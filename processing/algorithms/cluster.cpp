#include "processing/algorithms/cluster.h"

#include "processing/cluster/regionalisation.h"
#include "processing/parameters/grid.h"
#include "processing/parameters/layers.h"
#include "processing/parameters/spatialmodel.h"

namespace curvekrige {
namespace {

constexpr Choice<ClusterMethod> kClusterMethod(
    "METHOD", QT_TR_NOOP("Method"),
    QT_TR_NOOP("Variogram finds regions that differ in spatial variability, and dynamic is Romano, "
               "Balzanella and Verde's method for that. Hierarchical groups curves that are alike and "
               "near. Kmeans groups curves that are alike."),
    {{"variogram", ClusterMethod::Variogram},
     {"dynamic", ClusterMethod::Dynamic},
     {"hierarchical", ClusterMethod::Hierarchical},
     {"kmeans", ClusterMethod::KMeans}});
constexpr OptionalInteger kClusters("CLUSTERS", QT_TR_NOOP("Number of clusters"),
                                    QT_TR_NOOP("Default: chosen from the data."),
                                    {.atLeast = 1, .atMost = kMostClusters});
constexpr Number kContiguity(
    "CONTIGUITY", QT_TR_NOOP("Spatial contiguity"),
    QT_TR_NOOP("For kmeans: 0 ignores where stations are, and 1 makes each cluster one patch."), 0,
    {.atLeast = 0, .atMost = 1});
constexpr Choice<Linkage> kLinkage(
    "LINKAGE", QT_TR_NOOP("Linkage"), QT_TR_NOOP("For hierarchical: how far apart two groups are."),
    {{"ward", Linkage::Ward}, {"complete", Linkage::Complete}, {"average", Linkage::Average}});
constexpr Choice<PairWeights> kPairWeights(
    "PAIR_WEIGHTS", QT_TR_NOOP("Weights of the lags"),
    QT_TR_NOOP("For dynamic. As its paper prints them, they favour the largest cluster, which then "
               "swallows the rest. Normalised ones sum to 1."),
    {{"normalised", PairWeights::Normalised}, {"printed", PairWeights::Printed}});
constexpr OptionalInteger kClusterBins(
    "BINS", QT_TR_NOOP("Number of distance bins"),
    QT_TR_NOOP("Of the empirical and centred variograms. Default: to suit the pairs."),
    {.atLeast = 3, .atMost = 100});
constexpr TableOutput kOutputMembers(
    "OUTPUT", QT_TR_NOOP("Clustered stations"),
    QT_TR_NOOP("The stations with their cluster, from 1, and their firmness in it, from 0 to 1."),
    Shape::Point);
constexpr TableOutput kOutputZones(
    "OUTPUT_ZONES", QT_TR_NOOP("Zones"),
    QT_TR_NOOP("For each cluster, the places that are nearest to its stations."), Shape::Polygon);
constexpr TableOutput kOutputPrototypes(
    "OUTPUT_PROTOTYPES", QT_TR_NOOP("Prototypes"),
    QT_TR_NOOP("A row per cluster, with its variogram and its mean curve."), Shape::None);
constexpr Result<int> kClustersResult("CLUSTERS", QT_TR_NOOP("Number of clusters"));

void declareCluster(Declaration &declaration) {
  declareCurveInput(declaration);
  declaration.add(kClusterMethod).basic();
  declaration.add(kClusters).basic();
  declaration.add(kMask, tr("The zones fill these polygons. Default: the stations' hull with a margin."));
  declaration.add(kPolynomialTrend, tr("Taken off the curves before they are grouped."));
  declaration.add(kContiguity);
  declaration.add(kLinkage);
  declaration.add(kPairWeights);
  declaration.add(kFamily, tr("Of the clusters' variograms. Auto takes the best fit."));
  declaration.add(kClusterBins);
  declaration.add(kMaxDistance,
                  tr("In metres for longitude and latitude. Default: half the stations' extent."));
  declareSmoothing(declaration, tr("Auto does not smooth."));
  declareDistances(declaration);
  declaration.add(kSeed, tr("Of the random starts. The same seed gives the same clusters."));
  declaration.add(kThreads);
  declaration.add(kOutputMembers).createdByDefault();
  declaration.add(kOutputZones).createdByDefault();
  declaration.add(kOutputPrototypes);
  declaration
      .add(kOutputReport, tr("The map, curves and variograms, and the criterion by number of clusters."))
      .createdByDefault();
  declaration.add(kClustersResult);
}

Job prepareCluster(const Arguments &arguments) {
  RegionalisationOptions options;
  options.stations = openStations(arguments);
  options.mask = openMask(arguments);
  options.smoothing = readAskedSmoothing(arguments);
  options.distance = readDistances(arguments);
  options.members = arguments[kOutputMembers];
  options.zones = arguments[kOutputZones];
  options.prototypes = arguments[kOutputPrototypes];
  options.report = arguments[kOutputReport];
  options.clustering = {.method = arguments[kClusterMethod],
                        .clusters = arguments[kClusters],
                        .trend = arguments[kPolynomialTrend],
                        .seed = readSeed(arguments),
                        .family = arguments[kFamily],
                        .lags = {arguments[kClusterBins], arguments[kMaxDistance]},
                        .weights = arguments[kPairWeights],
                        .linkage = arguments[kLinkage],
                        .contiguity = arguments[kContiguity]};
  return [options = std::move(options)](Log &feedback) {
    return Results().set(kClustersResult, clusterStations(options, feedback));
  };
}

}  // namespace

AlgorithmDefinition clusterDefinition() {
  return {
      "cluster",
      Group::Patterns,
      tr("Cluster stations into regions"),
      tr("cluster,region,regionalisation,zone,management zones,group,kmeans,hierarchical,dynamic,variogram"),
      tr("Groups stations into regions, and draws their zones. By default the regions differ in how the "
         "curves vary from place to place, so each has its own variogram. To group stations whose curves "
         "look alike, as for climate or management zones, choose kmeans. For rasters, use Find zones in "
         "rasters.\n\nThe number of clusters is chosen "
         "from the data unless you set it. Each station gets a firmness, which is low where it could as well "
         "belong elsewhere."),
      declareCluster,
      prepareCluster};
}

}  // namespace curvekrige

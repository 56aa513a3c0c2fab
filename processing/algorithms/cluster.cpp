#include "processing/algorithms/cluster.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/curves/gaps.h"
#include "curvekrige/variogram/notation.h"
#include "processing/input/reader.h"
#include "processing/output/curvetable.h"
#include "processing/output/grid.h"
#include "processing/parameters/common.h"
#include "processing/parameters/smoothing.h"
#include "processing/parameters/spatialmodel.h"
#include "processing/patterns/clusterreport.h"
#include "processing/patterns/stationtable.h"
#include "processing/patterns/zones.h"

namespace curvekrige {
namespace {

void declare(Declaration &declaration) {
  declareCurveInput(declaration);
  declaration
      .choice("METHOD", tr("Method"), {"variogram", "dynamic", "hierarchical", "kmeans"},
              tr("Variogram finds regions that differ in spatial variability, and dynamic is Romano, "
                 "Balzanella and Verde's method for that. Hierarchical groups curves that are alike and "
                 "near. Kmeans groups curves that are alike."))
      .basic();
  declaration.integer("CLUSTERS", tr("Number of clusters"), tr("Default: chosen from the data."))
      .atLeast(1)
      .atMost(kMostClusters)
      .basic();
  declareMask(declaration, tr("The zones fill these polygons. Default: the stations' hull with a margin."));
  declareTrend(declaration, tr("Taken off the curves before they are grouped."), Trend::Quadratic);
  declaration
      .number("CONTIGUITY", tr("Spatial contiguity"),
              tr("For kmeans: 0 ignores where stations are, and 1 makes each cluster one patch."))
      .byDefault(0)
      .atLeast(0)
      .atMost(1);
  declaration.choice("LINKAGE", tr("Linkage"), {"ward", "complete", "average"},
                     tr("For hierarchical: how far apart two groups are."));
  declaration.choice("PAIR_WEIGHTS", tr("Weights of the lags"), {"normalised", "printed"},
                     tr("For dynamic. As its paper prints them, they favour the largest cluster, which then "
                        "swallows the rest. Normalised ones sum to 1."));
  declareFamily(declaration, tr("Of the clusters' variograms. Auto takes the best fit."));
  declaration
      .integer("BINS", tr("Number of distance bins"),
               tr("Of the empirical and centred variograms. Default: to suit the pairs."))
      .atLeast(3)
      .atMost(100);
  declaration
      .number("MAX_DISTANCE", tr("Largest distance between pairs"),
              tr("In metres for longitude and latitude. Default: half the stations' extent."))
      .atLeast(0);
  declareSmoothing(declaration, tr("Auto does not smooth."));
  declareDistance(declaration);
  declareSeed(declaration, tr("Of the random starts. The same seed gives the same clusters."));
  declareThreads(declaration);
  createdByDefault(
      declareTable(declaration, "OUTPUT", tr("Clustered stations"), Shape::Point,
                   tr("The stations with their cluster, from 1, and their firmness in it, from 0 to 1.")));
  createdByDefault(declareTable(declaration, "OUTPUT_ZONES", tr("Zones"), Shape::Polygon,
                                tr("For each cluster, the places that are nearest to its stations.")));
  declareTable(declaration, "OUTPUT_PROTOTYPES", tr("Prototypes"), Shape::None,
               tr("A row per cluster, with its variogram and its mean curve."));
  createdByDefault(declareReport(
      declaration, tr("The map, curves and variograms, and the criterion by number of clusters.")));
  declaration.numberResult("CLUSTERS", tr("Number of clusters"));
}

ClusterOptions readOptions(const Run &run) {
  const VariogramOptions variogram = readVariogramOptions(run);
  return {.method = static_cast<ClusterMethod>(run.choiceIndex("METHOD")),
          .clusters = run.integer("CLUSTERS"),
          .trend = static_cast<Trend>(run.choiceIndex("TREND")),
          .seed = readSeed(run),
          .family = variogram.family,
          .lags = variogram.empirical,
          .weights = static_cast<PairWeights>(run.choiceIndex("PAIR_WEIGHTS")),
          .linkage = static_cast<Linkage>(run.choiceIndex("LINKAGE")),
          .contiguity = run.number("CONTIGUITY").value_or(0)};
}

/// A row for each cluster.
Sites summarise(const Clustering &clustering) {
  Sites clusters{.xy = Matrix(clustering.prototypes.size(), 0),
                 .fields = makeFields({integerField("cluster"), integerField("stations"),
                                       numberField("firmness"), textField("variogram")})};
  for (const Prototype &prototype : clustering.prototypes) {
    clusters.ids << QString::number(clusters.ids.size() + 1);
    clusters.attributes.emplace_back()
        << static_cast<int>(clusters.ids.size()) << static_cast<int>(prototype.members.size())
        << selectRows(clustering.firmness, prototype.members).mean()
        << (prototype.variogram ? QString::fromStdString(toText(*prototype.variogram, 6)) : QVariant());
  }
  return clusters;
}

void execute(Run &run) {
  Phase reading(run, 0, 0.1), filling(run, 0.1, 0.15), smoothing(run, 0.15, 0.2), grouping(run, 0.2, 0.9);
  const ClusterOptions options = readOptions(run);
  if (options.contiguity > 0 && options.method != ClusterMethod::KMeans)
    run.warn(tr("CONTIGUITY has no effect unless METHOD is kmeans."));
  const CurveLayer layer = readCurves(run, reading);
  const Sites &sites = layer.sites;
  const QgsGeometry mask = readMask(run, sites.crs);
  StationTable stations(run, "OUTPUT", sites, {integerField("cluster"), numberField("firmness")},
                        Style::categories("cluster"));
  TableWriter zones(run, "OUTPUT_ZONES",
                    {summarise({}).fields, Shape::Polygon, sites.crs, Style::categories("cluster")});

  const Space space = readSpace(run, sites.xy, sites.crs);
  ClusterData data{.stations = space.embed(sites.xy),
                   .observed = layer.values.array().isFinite().cast<double>().rowwise().mean()};
  const Matrix filled = fillGaps(data.stations, layer.slices.times, layer.values, filling);
  data.coordinates =
      chooseSmoother(layer.slices.times, layer.values, filled, readAskedSmoothing(run), smoothing)
          .apply(filled)
          .orthonormal();
  const Clustering clustering = clusterCurves(std::move(data), options, grouping);

  const Sites clusters = summarise(clustering);
  ClusterFindings findings{layer,
                           clustering,
                           options.method,
                           Matrix(clusters.size(), filled.cols()),
                           {},
                           distanceUnit(space, sites.crs)};
  for (Index k = 0; k < clusters.size(); ++k)
    findings.means.row(k) = selectRows(filled, clustering.prototypes[k].members).colwise().mean();
  if (zones.isWanted() || run.isSet("OUTPUT_REPORT"))
    findings.zones = dissolveZones(sites, clustering.labels, mask, run);
  for (int k = 0; k < std::ssize(findings.zones); ++k) {
    if (findings.zones[k].isNull()) {
      run.warn(tr("Cluster %1 has no zone, as none of MASK is nearest to its stations.").arg(k + 1));
    } else {
      zones.add(clusters.attributes[k], findings.zones[k]);
    }
  }
  zones.finish();
  stations.write([&](Index i) {
    return QgsAttributes() << static_cast<int>(clustering.labels[i] + 1) << clustering.firmness[i];
  });
  CurveTableWriter prototypes(run, "OUTPUT_PROTOTYPES", clusters,
                              {.slices = layer.slices, .layout = CurveLayout::Array});
  prototypes.add(0, {findings.means});
  prototypes.finish();
  if (run.isSet("OUTPUT_REPORT")) writeFile(run, "OUTPUT_REPORT", clusterReport(run, findings));
  run.setResult("CLUSTERS", static_cast<int>(clusters.size()));
}

}  // namespace

Recipe clusterRecipe() {
  return {
      "cluster",
      Group::Patterns,
      tr("Cluster stations into regions"),
      tr("cluster,region,regionalisation,zone,management zones,group,kmeans,hierarchical,dynamic,variogram"),
      tr("Groups stations into regions, and draws their zones. By default the regions differ in how the "
         "curves vary from place to place, so each has its own variogram. To group stations whose curves "
         "look alike, as for climate or management zones, choose kmeans.\n\nThe number of clusters is chosen "
         "from the data unless you set it. Each station gets a firmness, which is low where it could as well "
         "belong elsewhere."),
      declare,
      execute};
}

}  // namespace curvekrige

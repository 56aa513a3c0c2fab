#include "processing/cluster/regionalisation.h"

#include "curvekrige/filling/gaps.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/notation.h"
#include "processing/cluster/clusterreport.h"
#include "processing/cluster/zones.h"
#include "processing/input/readers/reader.h"
#include "processing/output/grid/grid.h"
#include "processing/output/tables/curvetable.h"
#include "processing/output/tables/stationtable.h"

namespace curvekrige {
namespace {

QString adviceForOneRegion() {
  return tr(
      "The stations form one region: their curves vary from place to place in the same way throughout. "
      "That does not mean that the curves are alike. To group stations by the shape of their curves, as "
      "for climate or management zones, set METHOD=kmeans.");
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

}  // namespace

int clusterStations(const RegionalisationOptions &options, Log &feedback) {
  Phase reading(feedback, 0, 0.1), filling(feedback, 0.1, 0.15), smoothing(feedback, 0.15, 0.2),
      grouping(feedback, 0.2, 0.9);

  if (options.clustering.contiguity > 0 && options.clustering.method != ClusterMethod::KMeans)
    logWarning(feedback, tr("CONTIGUITY has no effect unless METHOD is kmeans."));
  CurveLayer layer = readCurves(options.stations, reading);
  const Geometry water = findWaters(options.distance, layer, feedback);
  const Sites &sites = layer.sites;
  const Geometry mask = readMask(options.mask, sites.crs, feedback);
  StationTable stations(options.members, sites, {integerField("cluster"), numberField("firmness")},
                        Style::categories("cluster"), feedback);
  TableWriter zones(options.zones,
                    {summarise({}).fields, Shape::Polygon, sites.crs, Style::categories("cluster")},
                    feedback);

  const Space space = spaceOf(sites, options.distance.kind);
  ClusterData data{.stations = space.embed(sites.xy),
                   .observed = layer.values.array().isFinite().cast<double>().rowwise().mean()};
  const Matrix filled = fillGaps(data.stations, layer.slices.times, layer.values, filling);
  data.coordinates = chooseSmoother(layer.slices.times, layer.values, filled, options.smoothing, smoothing)
                         .apply(filled)
                         .orthonormal();
  const Clustering clustering = clusterCurves(std::move(data), options.clustering, grouping);

  const Sites clusters = summarise(clustering);
  if (clusters.size() == 1 && !options.clustering.clusters) logWarning(feedback, adviceForOneRegion());
  ClusterFindings findings{layer,
                           clustering,
                           options.clustering.method,
                           Matrix(clusters.size(), filled.cols()),
                           {},
                           distanceUnit(space, sites.crs)};
  for (Index k = 0; k < clusters.size(); ++k)
    findings.means.row(k) = selectRows(filled, clustering.prototypes[k].members).colwise().mean();
  if (zones.isWanted() || options.report.isWanted())
    findings.zones = dissolveZones(sites, clustering.labels, mask, water, feedback);
  for (int k = 0; k < std::ssize(findings.zones); ++k) {
    if (findings.zones[k].isNull()) {
      logWarning(feedback,
                 tr("Cluster %1 has no zone, as none of MASK is nearest to its stations.").arg(k + 1));
    } else {
      zones.add(clusters.attributes[k], findings.zones[k]);
    }
  }
  zones.finish();
  stations.write([&](Index i) {
    return Attributes() << static_cast<int>(clustering.labels[i] + 1) << clustering.firmness[i];
  });
  CurveTableWriter prototypes(options.prototypes, clusters,
                              {.slices = layer.slices, .layout = CurveLayout::Array}, feedback);
  prototypes.add(0, {findings.means});
  prototypes.finish();
  if (options.report.isWanted()) writeFile(options.report, clusterReport(findings, feedback.warnings()));
  return static_cast<int>(clusters.size());
}

}  // namespace curvekrige

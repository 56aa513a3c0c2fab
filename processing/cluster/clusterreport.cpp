#include "processing/cluster/clusterreport.h"

#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/notation.h"
#include "processing/common/text.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr int kMostPanels = 8;

Pen penOf(int cluster) { return {tr("Cluster %1").arg(cluster + 1), categoryColour(cluster), 2.2}; }

Plot zoneMap(const ClusterFindings &findings) {
  const Sites &sites = findings.layer.sites;
  Plot plot = Plot::map(sites.crs.isGeographic());
  Markers markers{.categories = {findings.clustering.labels.begin(), findings.clustering.labels.end()}};
  for (int k = 0; k < findings.means.rows(); ++k) {
    markers.categoryNames << penOf(k).label;
    if (!findings.zones[k].isNull())
      plot.outline(ringsOf(findings.zones[k]), {{}, categoryColour(k), 0.8}, true);
  }
  return plot.points(sites.xy.col(0), sites.xy.col(1), markers);
}

Plot variograms(const ClusterFindings &findings) {
  const QString unit = findings.distanceUnit;
  Plot plot({.label = unit.isEmpty() ? tr("Distance") : tr("Distance (%1)").arg(unit), .minimum = 0},
            {.label = tr("Trace semivariance"), .minimum = 0});
  for (int k = 0; k < findings.means.rows(); ++k) {
    const Prototype &prototype = findings.clustering.prototypes[k];
    const std::vector<Lag> &lags = prototype.empirical.lags;
    if (lags.empty()) continue;
    Matrix points(lags.size(), 2);
    for (Index row = 0; const Lag &lag : lags) points.row(row++) << lag.distance, lag.gamma;
    plot.points(points.col(0), points.col(1), {.colour = categoryColour(k), .radius = 2.6});
    const Vector distances = Vector::LinSpaced(100, 1e-3, 1) * prototype.empirical.maxDistance;
    if (prototype.variogram) plot.line(distances, prototype.variogram->semivariance(distances), penOf(k));
  }
  return plot;
}

void addCurves(Page &page, const ClusterFindings &findings) {
  const CurveLayer &layer = findings.layer;
  const Axis time{layer.slices.axis.title(), layer.slices.axis};
  const auto known = layer.values.array().isFinite();
  const Axis value{.label = layer.variable.label(tr("Value")),
                   .minimum = known.select(layer.values, kInfinity).minCoeff(),
                   .maximum = known.select(layer.values, -kInfinity).maxCoeff()};
  Plot means(time, {value.label});
  for (int k = 0; k < findings.means.rows(); ++k)
    means.line(layer.slices.times, findings.means.row(k), penOf(k));
  page.section(tr("Curves")).figure(means, tr("The mean curve of each cluster."));
  for (int k = 0; k < std::min<Index>(kMostPanels, findings.means.rows()); ++k) {
    page.figure(
        Plot(time, value)
            .curves(layer.slices.times, selectRows(layer.values, findings.clustering.prototypes[k].members))
            .line(layer.slices.times, findings.means.row(k), {{}, categoryColour(k), 2.4}),
        tr("The stations of cluster %1, and their mean.").arg(k + 1));
  }
}

}  // namespace

void addNumberOfClusters(Page &page, const Vector &counts, const Vector &criteria, Index used,
                         ClusterMethod method) {
  const auto [name, rule] =
      method == ClusterMethod::Variogram
          ? std::pair(tr("Penalised cost"), tr("The cost beside that of one cluster. The lowest is best."))
      : method == ClusterMethod::Dynamic
          ? std::pair(tr("Criterion"), tr("The squared distance of centred variograms from their prototypes. "
                                          "The largest drop marks the best number."))
          : std::pair(tr("Mean silhouette"),
                      tr("The highest is best. Below 0.25, the clusters are hardly distinct."));
  page.section(tr("Number of clusters"))
      .figure(Plot({.label = tr("Clusters"), .isWhole = true}, {name})
                  .verticalLine(static_cast<double>(used), {.label = tr("Used"), .isDashed = true})
                  .line(counts, criteria)
                  .points(counts, criteria),
              rule);
}

QByteArray clusterReport(const ClusterFindings &findings, const QStringList &warnings) {
  const Clustering &clustering = findings.clustering;
  const Sites &sites = findings.layer.sites;
  const QStringList likeness{tr("how their curves vary in space"), tr("their centred variograms"),
                             tr("their curves, weighted by the variogram"), tr("their curves")};
  Page page(tr("Clusters of %1").arg(findings.layer.name));
  page.opening(tr("%1 stations fall into %2 cluster(s), by %3. %4% of them belong firmly (0.5 or more).")
                   .arg(QString::number(sites.size()), QString::number(findings.means.rows()),
                        likeness[static_cast<int>(findings.method)],
                        formatNumber(100 * (clustering.firmness.array() >= 0.5).cast<double>().mean(), 3)))
      .cautions(warnings);
  QList<QStringList> rows;
  for (const Prototype &prototype : clustering.prototypes) {
    rows << QStringList{
        QString::number(rows.size() + 1), QString::number(prototype.members.size()),
        formatNumber(selectRows(clustering.firmness, prototype.members).mean(), 2),
        prototype.variogram ? QString::fromStdString(toText(*prototype.variogram, 4)) : QString()};
  }
  page.section(tr("Clusters"))
      .table({tr("Cluster"), tr("Stations"), tr("Mean firmness"), tr("Variogram")}, rows)
      .figure(zoneMap(findings), tr("The stations and their zones."))
      .figure(Plot::map(sites.crs.isGeographic())
                  .points(sites.xy.col(0), sites.xy.col(1),
                          {.values = clustering.firmness, .scale = {tr("Firmness"), Ramp::Values, 0, 1}}),
              tr("Firmness is 0 where a station fits another cluster as well as its own."))
      .figure(variograms(findings), tr("Each cluster's empirical variogram and model."));
  addCurves(page, findings);
  addNumberOfClusters(page, clustering.counts, clustering.criteria, findings.means.rows(), findings.method);
  return page.html();
}

}  // namespace curvekrige

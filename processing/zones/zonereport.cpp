#include "processing/zones/zonereport.h"

#include "processing/cluster/clusterreport.h"
#include "processing/cluster/polygons.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

constexpr Index kMostCellsDrawn = 250;  // along a side
constexpr int kMostVariablesShown = 12;

QString zoneName(Index zone) { return tr("Zone %1").arg(zone + 1); }

Plot mapOfZones(const ZoneInputs &inputs, const Zoning &zoning) {
  const CellSource &source = inputs.source();
  const Index step = (std::max(source.columns, source.rows) + kMostCellsDrawn - 1) / kMostCellsDrawn;
  RasterGeometry coarse = inputs.geometry();
  coarse.size = {static_cast<int>((source.columns + step - 1) / step),
                 static_cast<int>((source.rows + step - 1) / step)};
  for (const size_t k : {1, 2, 4, 5}) coarse.transform.at(k) *= static_cast<double>(step);
  CellLabels labels;
  for (Index row = 0; row < source.rows; row += step)
    for (Index column = 0; column < source.columns; column += step)
      labels.push_back(zoning.labels[row * source.columns + column]);
  Plot plot = Plot::map(coarse.crs.isGeographic());
  plot.resize(520, 440);
  for (int k = 0;
       const Geometry &zone : polygonsOfLabels(labels, coarse, std::ssize(zoning.zones), Feedback())) {
    if (!zone.isNull()) plot.outline(ringsOf(zone), {zoneName(k), categoryColour(k), 0.6}, true);
    ++k;
  }
  return plot;
}

void addZoneTable(Page &page, const ZoneInputs &inputs, const Zoning &zoning, const ZoneCurves &curves) {
  const double largest = std::ranges::max(zoning.zones, {}, &Zoning::Zone::area).area;
  const auto [unit, size] = inputs.areaUnit() != "m²" || largest < 1e4 ? std::pair(inputs.areaUnit(), 1.0)
                            : largest < 1e7                            ? std::pair(QString("ha"), 1e4)
                                                                       : std::pair(QString("km²"), 1e6);
  QStringList header{tr("Zone"), tr("Cells"), Variable{{}, unit}.label(tr("Area")), tr("Patches"),
                     tr("Firmness")};
  QList<QStringList> rows;
  for (const Zoning::Zone &zone : zoning.zones)
    rows << QStringList{QString::number(rows.size() + 1), QString::number(zone.cells),
                        formatNumber(zone.area / size), QString::number(zone.patches),
                        formatNumber(zone.firmness, 2)};
  for (Index v = 0; v < std::min<Index>(kMostVariablesShown, std::ssize(curves.variables)); ++v) {
    header << tr("Mean of %1").arg(curves.variables[v].variable.label());
    for (int k = 0; k < rows.size(); ++k) rows[k] << formatNumber(curves.variables[v].level(k));
  }
  page.table(header, rows,
             tr("Firmness is near 1 where a zone's cells are unlike those of any other, and 0 where "
                "they are as like another's."));
}

}  // namespace

QByteArray zoneReport(const ZoneInputs &inputs, const Zoning &zoning, const ZoneCurves &curves,
                      const QString &summary, const QStringList &warnings) {
  Page page(tr("Zones of %1").arg(curves.variables[0].variable.name));
  page.opening(summary).cautions(warnings).section(tr("Zones"));
  addZoneTable(page, inputs, zoning, curves);
  page.figure(mapOfZones(inputs, zoning), tr("The zones, on a coarse grid."));
  for (const ZoneCurves::OfVariable &own : curves.variables) {
    if (own.slices.times.size() < 2) continue;
    Plot plot({own.slices.axis.title(), own.slices.axis}, {own.variable.label()});
    for (int k = 0; k < own.means.rows(); ++k) {
      plot.band(own.slices.times, own.means.row(k) - own.deviations.row(k),
                own.means.row(k) + own.deviations.row(k), {{}, categoryColour(k)})
          .line(own.slices.times, own.means.row(k), {zoneName(k), categoryColour(k), 2.2});
    }
    page.figure(plot, tr("Each zone's mean of %1, with one standard deviation of its cells on either side.")
                          .arg(own.variable.name));
  }
  addNumberOfClusters(page, zoning.counts, zoning.criteria, std::ssize(zoning.zones), ClusterMethod::KMeans);
  return page.html();
}

}  // namespace curvekrige

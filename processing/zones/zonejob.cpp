#include "processing/zones/zonejob.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/cluster/polygons.h"
#include "processing/output/rasters/rasters.h"
#include "processing/output/styles/zonecurves.h"
#include "processing/output/tables/curvetable.h"
#include "processing/report/page.h"
#include "processing/zones/zonereport.h"

namespace curvekrige {
namespace {

constexpr int kMostReaders = 4;  // each holds a window of the rasters, and the disk limits more

QList<Field> sizeFields() {
  return {integerField("cluster"), integerField("cells"), numberField("area"), integerField("patches"),
          numberField("firmness")};
}

Attributes sizesOf(const Zoning &zoning, Index k) {
  const Zoning::Zone &zone = zoning.zones[k];
  return Attributes() << static_cast<int>(k + 1) << static_cast<int>(zone.cells) << zone.area
                      << static_cast<int>(zone.patches) << zone.firmness;
}

TableSpec polygonSpec(const ZoneInputs &inputs) {
  QList<Field> fields = sizeFields();
  for (const ZoneVariable &own : inputs.variables()) fields << numberField("mean_" + own.variable.name);
  return {makeFields(fields), Shape::Polygon, inputs.grid().crs};
}

bool haveNumbersForTimes(const std::vector<ZoneVariable> &variables) {
  return std::ranges::all_of(variables,
                             [](const ZoneVariable &own) { return hasPlainTimes(own.slices.axis); });
}

TableSpec prototypeSpec(const std::vector<ZoneVariable> &variables) {
  return {makeFields(
      QList<Field>{textField("id")} + sizeFields() +
      QList<Field>{textField("variable"),
                   haveNumbersForTimes(variables) ? numberListField("times") : textListField("times"),
                   numberListField("values"), numberListField("sd")})};
}

ZoneCurves curvesOf(const ZoneInputs &inputs, const Zoning &zoning) {
  ZoneCurves curves;
  for (const auto &[variable, slices, bands] : inputs.variables())
    curves.variables.push_back(
        {variable, slices, selectColumns(zoning.means, bands), selectColumns(zoning.deviations, bands)});
  return curves;
}

void writePrototypes(TableWriter &table, const ZoneInputs &inputs, const Zoning &zoning,
                     const ZoneCurves &curves) {
  const auto listOf = [](const Vector &values) {
    return QVariant(QVariantList(values.begin(), values.end()));
  };
  for (Index k = 0; k < std::ssize(zoning.zones); ++k) {
    for (const ZoneCurves::OfVariable &own : curves.variables) {
      QStringList labels;
      for (const double time : own.slices.times) labels << own.slices.axis.label(time);
      table.add(Attributes() << QString::number(k + 1) << sizesOf(zoning, k) << own.variable.name
                             << (haveNumbersForTimes(inputs.variables()) ? listOf(own.slices.times)
                                                                         : QVariant(labels))
                             << listOf(own.means.row(k)) << listOf(own.deviations.row(k)));
    }
  }
  table.finish();
}

void writePolygons(TableWriter &table, const ZoneInputs &inputs, const Zoning &zoning,
                   const ZoneCurves &curves, const Feedback &feedback) {
  if (!table.isWanted()) return;
  const Index count = std::ssize(zoning.zones);
  const std::vector<Geometry> shapes = polygonsOfLabels(zoning.labels, inputs.geometry(), count, feedback);
  for (Index k = 0; k < count; ++k) {
    Attributes row = sizesOf(zoning, k);
    for (const ZoneCurves::OfVariable &own : curves.variables) row << own.level(k);
    table.add(row, shapes[k]);
  }
  table.finish(curves.polygonStyle("cluster"));
}

QString describeZoning(const Zoning &zoning) {
  Index patches = 0;
  double area = 0;
  for (const Zoning::Zone &zone : zoning.zones) {
    patches += zone.patches;
    area += zone.area;
  }
  QStringList shares;
  for (const Zoning::Zone &zone : zoning.zones) shares << formatNumber(100 * zone.area / area, 2) + '%';
  const QString side = QString::number(2 * zoning.radius + 1);
  return tr("There are %1 zone(s) in %2 patch(es), which cover %3 of the area.")
             .arg(QString::number(zoning.zones.size()), QString::number(patches), shares.join(", ")) +
         (zoning.radius > 0
              ? ' ' + tr("Against noise, a cell's zone comes from the %1 × %1 cells around it.").arg(side)
              : QString());
}

}  // namespace

int zoneRasters(const ZoneOptions &options, Log &feedback) {
  const ZoneInputs inputs(options.rasters, options.grid, feedback);
  TableWriter polygons(options.polygons, polygonSpec(inputs), feedback),
      prototypes(options.prototypes, prototypeSpec(inputs.variables()), feedback);
  for (const ZoneVariable &own : inputs.variables()) prototypes.expect(1, own.slices.times.size());
  RasterWriter raster(inputs.grid(), {{{options.raster}, QStringList{"zone"}}}, feedback);

  Phase finding(feedback, 0, 0.85), writing(feedback, 0.85, 0.9);
  const Zoning zoning = [&] {
    const ThreadLimit limit(std::min(threadCount(), kMostReaders));
    return findZones(inputs.source(), options.zoning, finding);
  }();
  const QString summary = describeZoning(zoning);
  logInfo(feedback, summary);

  const ZoneCurves curves = curvesOf(inputs, zoning);
  raster.useStyle(curves.rasterStyle());
  raster.write(writing, [&](Tile &tile) {
    for (Index i = 0; i < std::ssize(tile.cells); ++i) {
      const std::uint8_t label = zoning.labels[inputs.flipped(tile.cells[i])];
      tile.values[0](i) = label > 0 ? static_cast<float>(label) : std::numeric_limits<float>::quiet_NaN();
    }
  });
  writePolygons(polygons, inputs, zoning, curves, feedback);
  writePrototypes(prototypes, inputs, zoning, curves);
  if (options.report.isWanted())
    writeFile(options.report, zoneReport(inputs, zoning, curves, summary, feedback.warnings()));
  return static_cast<int>(zoning.zones.size());
}

}  // namespace curvekrige

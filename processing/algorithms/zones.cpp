#include "processing/algorithms/zones.h"

#include "curvekrige/cluster/cluster.h"
#include "processing/parameters/grid.h"
#include "processing/zones/zonejob.h"

namespace curvekrige {
namespace {

constexpr Rasters kZoneRasters(
    "INPUT", QT_TR_NOOP("Rasters"),
    QT_TR_NOOP(
        "Each is a variable, with one band or a band per slice, such as NDVI, yield or a kriged map. The "
        "first sets the cells. Also a folder or a pattern of dated files."));
constexpr OptionalInteger kZoneCount("CLUSTERS", QT_TR_NOOP("Number of zones"),
                                     QT_TR_NOOP("Default: chosen from the data, from 2 to 8."),
                                     {.atLeast = 1, .atMost = kMostClusters});
constexpr OptionalNumber kMinArea(
    "MIN_AREA", QT_TR_NOOP("Smallest patch"),
    QT_TR_NOOP("In the square of the CRS's unit, and in m² for longitude and latitude: 10000 is a hectare. A "
               "smaller "
               "patch joins its neighbours. Default: 9 cells, or more if the rasters are noisy."),
    {.atLeast = 0});
constexpr RasterOutput kOutputZoneRaster(
    "OUTPUT", QT_TR_NOOP("Zones"),
    QT_TR_NOOP("Each cell's zone, from 1 for the lowest mean of the first raster."));
constexpr TableOutput kOutputZonePolygons(
    "OUTPUT_ZONES", QT_TR_NOOP("Zone polygons"),
    QT_TR_NOOP("A feature for each zone, with its area and its mean of each variable."), Shape::Polygon);
constexpr TableOutput kOutputZoneCurves(
    "OUTPUT_PROTOTYPES", QT_TR_NOOP("Prototypes"),
    QT_TR_NOOP("A row per zone and variable, with the mean curve and the standard deviation of its cells."),
    Shape::None);
constexpr Result<int> kZoneCountResult("CLUSTERS", QT_TR_NOOP("Number of zones"));

void declareZones(Declaration &declaration) {
  declaration.add(kZoneRasters).required();
  declaration.add(kZoneCount).basic();
  declaration.add(kMinArea).basic();
  declaration.add(kMask, tr("Only the cells inside these polygons are zoned, such as those of one field."))
      .basic();
  declaration.add(kSeed, tr("Of the random starts. The same seed gives the same zones."));
  declaration.add(kThreads);
  declaration.add(kOutputZoneRaster).createdByDefault();
  declaration.add(kOutputZonePolygons).basic();
  declaration.add(kOutputZoneCurves);
  declaration.add(kOutputReport, tr("The map, each zone's curves, and how distinct each number of zones is."))
      .createdByDefault();
  declaration.add(kZoneCountResult);
}

Job prepareZones(const Arguments &arguments) {
  ZoneOptions options;
  options.rasters = arguments[kZoneRasters];
  options.grid.mask = openMask(arguments);
  options.grid.transformContext = arguments.context().transformContext();
  options.zoning = {arguments[kZoneCount], arguments[kMinArea], readSeed(arguments)};
  options.raster = arguments[kOutputZoneRaster];
  options.polygons = arguments[kOutputZonePolygons];
  options.prototypes = arguments[kOutputZoneCurves];
  options.report = arguments[kOutputReport];
  return [options = std::move(options)](Log &feedback) {
    return Results().set(kZoneCountResult, zoneRasters(options, feedback));
  };
}

}  // namespace

AlgorithmDefinition zonesDefinition() {
  return {
      "zones",
      Group::Patterns,
      tr("Find zones in rasters"),
      tr("management "
         "zones,cluster,kmeans,unsupervised,classification,ndvi,yield,segment,regionalisation,raster"),
      tr("Groups the cells of rasters into zones that behave alike, such as management zones from NDVI and "
         "yield, or climate zones from monthly maps. Variables in different units are standardised, gaps "
         "such as clouds are allowed, and noise does not speckle the zones.\n\nThe number of zones is chosen "
         "from the data unless you set it. Click a zone with the curve viewer to see its mean curve."),
      declareZones,
      prepareZones};
}

}  // namespace curvekrige

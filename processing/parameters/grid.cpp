#include "processing/parameters/grid.h"

#include <qgsproject.h>

#include "processing/input/data/labelled.h"
#include "processing/input/raster/rastersampler.h"
#include "processing/output/grid/grid.h"

namespace curvekrige {

void declareGrid(Declaration &declaration) {
  declaration.add(kExtent).basic();
  declaration.add(kPixelSize).basic();
  declaration.add(kMask, tr("Polygons outside which cells have no data. Stations outside them still count."))
      .basic();
  declaration.add(kTargetCrs);
  declaration.add(kTemplate);
  declaration.add(kTile);
}

GridOptions readGrid(const Arguments &arguments) {
  GridOptions options;
  options.extent = arguments[kExtent];
  if (const QgsProject *project = arguments.context().project(); options.extent)
    options.extentCrs = options.extent->crs().isValid() || !project ? options.extent->crs() : project->crs();
  options.pixelSize = arguments[kPixelSize];
  options.mask = openMask(arguments);
  options.crs = arguments[kTargetCrs];
  if (options.crs) options.crsText = arguments.given(kTargetCrs).toString();
  if (const std::optional<RasterReference> reference = arguments[kTemplate]) {
    Feedback silent;
    options.copied = input::labelled(
        kTemplate.name, silent, [&](Feedback &) { return templateOf(RasterSampler(*reference).geometry()); });
  }
  options.tile = arguments[kTile];
  options.transformContext = arguments.context().transformContext();
  return options;
}

std::optional<MaskSource> openMask(const Arguments &arguments) {
  std::optional<input::FeatureSnapshot> polygons = arguments[kMask];
  if (!polygons) return std::nullopt;
  return MaskSource{std::move(*polygons), arguments.context().transformContext()};
}

}  // namespace curvekrige

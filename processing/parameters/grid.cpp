#include "processing/parameters/grid.h"

#include <qgsproject.h>

#include <QRegularExpression>

#include "processing/input/data/labelled.h"
#include "processing/input/raster/rastersampler.h"
#include "processing/output/grid/grid.h"

namespace curvekrige {

void declareGrid(Declaration &declaration, Prominence usual) {
  for (Declared declared :
       {declaration.add(kExtent), declaration.add(kPixelSize),
        declaration.add(kMask, tr("Polygons outside which cells have no data. Stations outside them still "
                                  "count, unless the distances run within them."))})
    if (usual == Prominence::Basic) declared.basic();
  declaration.add(kTargetCrs);
  declaration.add(kTemplate);
  declaration.add(kTile);
  declaration.add(kCompression);
  declaration.add(kPrecision);
  declaration.add(kCloudOptimized);
  declaration.add(kCreationOptions);
}

GridOptions readGrid(const Arguments &arguments) {
  GridOptions options;
  if (const std::optional<QgsReferencedRectangle> extent = arguments[kExtent]) {
    const QgsProject *project = arguments.context().project();
    options.extent = {Box::of(*extent), extent->crs()};
    options.extentCrs = extent->crs().isValid() || !project ? extent->crs() : project->crs();
  }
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
  Storage &storage = options.storage;
  storage.precision = arguments[kPrecision];
  if (storage.precision == 0.0) refuse(tr("PRECISION must be above 0. Leave it unset to keep every digit."));
  storage.isCloudOptimised = arguments[kCloudOptimized];
  storage.compression = arguments[kCompression].value_or(storage.precision || storage.isCloudOptimised
                                                             ? Storage::Compression::Deflate
                                                             : Storage::Compression::None);
  storage.creationOptions =
      arguments[kCreationOptions].split(QRegularExpression(R"([|\s]+)"), Qt::SkipEmptyParts);
  return options;
}

std::optional<MaskSource> openMask(const Arguments &arguments) {
  std::optional<input::FeatureSnapshot> polygons = arguments[kMask];
  if (!polygons) return std::nullopt;
  return MaskSource{std::move(*polygons), arguments.context().transformContext()};
}

}  // namespace curvekrige

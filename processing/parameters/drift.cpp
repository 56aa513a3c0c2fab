#include "processing/parameters/drift.h"

#include <qgsrasterlayer.h>

#include "processing/parameters/spatialmodel.h"

namespace curvekrige {

std::vector<DriftSource> openDriftRasters(const Arguments &arguments) {
  std::vector<DriftSource> sources;
  for (const QgsMapLayer *layer : arguments[kDriftRasters]) {
    const auto *raster = qobject_cast<const QgsRasterLayer *>(layer);
    if (!raster)
      refuse(tr("'%1' in DRIFT_RASTERS is no raster. Use DRIFT_CURVES for stations.").arg(layer->name()));
    DriftSource &source = sources.emplace_back();
    source.kind = raster->bandCount() > 1 ? DriftSource::Kind::RasterSeries : DriftSource::Kind::Raster;
    source.name = raster->name();
    source.open(*raster, arguments.context().transformContext());
  }
  return sources;
}

ObservationOptions readCovariates(const Arguments &arguments) {
  ObservationOptions options;
  options.distance = arguments[kDistance];
  options.rasters = openDriftRasters(arguments);
  if (arguments.declares(kErrorField)) options.errorField = arguments[kErrorField];
  options.fields = arguments[kDriftFields];
  return options;
}

}  // namespace curvekrige

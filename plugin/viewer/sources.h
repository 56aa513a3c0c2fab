// Where the viewer's curves come from.
#pragma once

#include <qgscoordinatetransformcontext.h>

#include <memory>

#include "curvekrige/core/feedback.h"
#include "plugin/viewer/curveview.h"

class QgsMapLayer;
class QgsProject;
class QgsRasterLayer;
class QgsVectorLayer;

namespace curvekrige {

struct Click {
  double x = 0, y = 0;
  Crs crs;
  TransformContext context;
  int neighbours = 3;

  /// As one row.
  Matrix in(const Crs &other) const;
};

/// Holds no layer, so one thread at a time may use it, whichever that is.
class CurveSource {
public:
  virtual ~CurveSource() = default;
  /// Throws InputError if it cannot be read.
  virtual CurveView look(const Click &click, Feedback &feedback) = 0;
};

/// A saved model, which is read at the first look.
std::shared_ptr<CurveSource> modelSource(const QString &path);

/// A result of OUTPUT_AREAS, of which a click picks one.
std::shared_ptr<CurveSource> areaSource(const QgsVectorLayer &layer);

/// The raster or the polygons of curvekrige:zones, of which a click picks a zone.
std::shared_ptr<CurveSource> zoneSource(const QgsMapLayer &layer);

/// The band comes from the bounds or the standard error made with the same inputs, in the project or beside
/// the file. Without `stations`, those that the raster names are sought in the same places.
std::shared_ptr<CurveSource> rasterSource(const QgsRasterLayer &layer, const Slices &slices,
                                          QgsProject &project, QgsVectorLayer *stations);

}  // namespace curvekrige

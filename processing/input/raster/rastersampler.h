// Reads a raster's values at points.
#pragma once

#include <qgscoordinatetransformcontext.h>
#include <qgsrectangle.h>

#include <QSize>
#include <memory>
#include <optional>

#include "processing/input/data/sites.h"

class QgsRasterLayer;

namespace curvekrige {

/// Construct it on the layer's thread. It keeps its own handle on the data, so it may outlive the layer.
/// Copies share that handle.
class RasterSampler {
public:
  explicit RasterSampler(const QgsRasterLayer &layer, const QgsCoordinateTransformContext &context = {});

  QString name() const;
  int bandCount() const;
  QgsCoordinateReferenceSystem crs() const;
  QgsRectangle extent() const;
  QSize size() const;
  /// The times of the bands, where their metadata or names tell them and they increase.
  std::optional<Slices> slices() const;

  /// A row per point and a column per band: bilinear between cell centres, the containing cell's value beside
  /// no-data, and kNoData outside. Points with no valid `crs` are taken to be in the raster's. Thread-safe.
  Matrix sample(const Matrix &xy, const QgsCoordinateReferenceSystem &crs) const;

private:
  struct Source;
  std::shared_ptr<Source> mSource;
};

}  // namespace curvekrige

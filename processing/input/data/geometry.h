// Shapes and boxes, as values that need no header of QGIS.
#pragma once

#include <memory>

#include "curvekrige/core/types.h"

class QgsGeometry;
class QgsRectangle;

namespace curvekrige {

/// Copies share the shape that QGIS gave. One made by default is null.
class Geometry {
public:
  Geometry() = default;
  Geometry(const QgsGeometry &geometry);

  bool isNull() const { return mGeometry == nullptr; }
  QgsGeometry toQgis() const;

private:
  std::shared_ptr<const QgsGeometry> mGeometry;
};

/// The rings of polygons, each with a row per vertex.
std::vector<Matrix> ringsOf(const Geometry &polygons);
/// The same for each polygon apart, with its outer ring first.
std::vector<std::vector<Matrix>> ringsByPart(const Geometry &polygons);

struct Box {
  double left = 0, bottom = 0, right = 0, top = 0;

  static Box of(const QgsRectangle &rectangle);
  QgsRectangle toQgis() const;
};

}  // namespace curvekrige

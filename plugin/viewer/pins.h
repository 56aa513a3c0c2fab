// Marks on the map for the place clicked and its nearest stations.
#pragma once

#include <qgsmapcanvas.h>
#include <qgsvertexmarker.h>

#include "plugin/viewer/sources.h"

namespace curvekrige {

class Pins {
public:
  explicit Pins(QgsMapCanvas &canvas) : mCanvas(&canvas) {}
  ~Pins() { clear(); }
  Pins(const Pins &) = delete;
  Pins &operator=(const Pins &) = delete;

  void show(const Click &click, const CurveView &view);
  void clear();

private:
  void add(const Click &place, QgsVertexMarker::IconType icon, const QColor &colour, const QColor &fill);

  QPointer<QgsMapCanvas> mCanvas;  // owns the markers, and may go first
  QList<QgsVertexMarker *> mMarkers;
};

}  // namespace curvekrige

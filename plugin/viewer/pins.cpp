#include "plugin/viewer/pins.h"

namespace curvekrige {

void Pins::show(const Click &click, const CurveView &view) {
  clear();
  if (!mCanvas) return;
  for (size_t k = 0; k < view.neighbours.size(); ++k) {
    const Eigen::RowVector2d &xy = view.neighbours[k].xy;
    add({xy[0], xy[1], view.stationCrs, click.context}, QgsVertexMarker::ICON_CIRCLE, Qt::white,
        QColor(CurveView::neighbourColour(k)));
  }
  add(click, QgsVertexMarker::ICON_RHOMBUS, Qt::black, Qt::white);
}

void Pins::add(const Click &place, QgsVertexMarker::IconType icon, const QColor &colour, const QColor &fill) {
  const Matrix xy = place.in(mCanvas->mapSettings().destinationCrs());
  if (!xy.allFinite()) return;
  auto *marker = new QgsVertexMarker(mCanvas);
  marker->setIconType(icon);
  marker->setIconSize(13);
  marker->setPenWidth(2);
  marker->setColor(colour);
  marker->setFillColor(fill);
  marker->setCenter({xy(0), xy(1)});
  mMarkers << marker;
}

void Pins::clear() {
  if (mCanvas) qDeleteAll(mMarkers);
  mMarkers.clear();
}

}  // namespace curvekrige

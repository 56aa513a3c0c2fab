#include "plugin/viewer/plotwidget.h"

#include <QPainter>
#include <QSvgRenderer>

namespace curvekrige {

void PlotWidget::setPlot(std::optional<Plot> plot) {
  mPlot = std::move(plot);
  update();
}

void PlotWidget::draw(QPainter &painter) const {
  painter.fillRect(rect(), Qt::white);
  if (!mPlot) return;
  // The legend adds to a plot's height, by an amount that only drawing it tells.
  Plot plot = *mPlot;
  QSvgRenderer renderer(plot.resize(width(), height()).svg().toUtf8());
  renderer.load(plot.resize(width(), 2 * height() - renderer.viewBox().height()).svg().toUtf8());
  renderer.render(&painter, QRectF({0, 0}, renderer.viewBoxF().size().scaled(size(), Qt::KeepAspectRatio)));
}

void PlotWidget::paintEvent(QPaintEvent * /*event*/) {
  QPainter painter(this);
  draw(painter);
}

QImage PlotWidget::image(int scale) const {
  QImage image(scale * size(), QImage::Format_RGB32);
  QPainter painter(&image);
  painter.scale(scale, scale);
  draw(painter);
  return image;
}

}  // namespace curvekrige

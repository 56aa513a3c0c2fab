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

QImage PlotWidget::image(int scale, const QString &title) const {
  const QRect head(0, 0, width(), 2 * fontMetrics().height());
  QImage image(scale * QSize(width(), head.height() + height()), QImage::Format_RGB32);
  image.fill(Qt::white);
  QPainter painter(&image);
  painter.scale(scale, scale);
  painter.setFont(font());
  painter.setPen(Qt::black);
  painter.drawText(head, Qt::AlignCenter, fontMetrics().elidedText(title, Qt::ElideMiddle, width()));
  painter.translate(0, head.height());
  draw(painter);
  return image;
}

}  // namespace curvekrige

// Draws a plot at the widget's size.
#pragma once

#include <QWidget>
#include <optional>

#include "processing/report/plot.h"

namespace curvekrige {

class PlotWidget : public QWidget {
public:
  void setPlot(std::optional<Plot> plot);
  /// As it is on the screen, with `scale` pixels for each of those, under a title.
  QImage image(int scale, const QString &title) const;

  QSize sizeHint() const override { return {460, 200}; }
  QSize minimumSizeHint() const override { return {260, 160}; }

protected:
  void paintEvent(QPaintEvent *event) override;

private:
  void draw(QPainter &painter) const;

  std::optional<Plot> mPlot;
};

}  // namespace curvekrige

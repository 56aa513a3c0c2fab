// A slider over the slices of the leading raster.
#pragma once

#include <QLabel>
#include <QSlider>
#include <QTimer>
#include <QToolButton>

#include "plugin/time/timeline.h"

namespace curvekrige {

class SliceBar : public QWidget {
public:
  SliceBar(Timeline &timeline, QgsMapCanvas &canvas, QWidget *parent = nullptr);

private:
  void refresh();

  Timeline &mTimeline;
  QToolButton *mPlay = new QToolButton;
  QSlider *mSlider = new QSlider(Qt::Horizontal);
  QLabel *mLabel = new QLabel;
  QTimer mTicks;
};

}  // namespace curvekrige

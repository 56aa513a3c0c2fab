#include "plugin/time/slicebar.h"

#include <qgsapplication.h>
#include <qgsmapcanvas.h>
#include <qgsrasterlayer.h>

#include <QHBoxLayout>

#include "processing/common/text.h"

namespace curvekrige {

SliceBar::SliceBar(Timeline &timeline, QgsMapCanvas &canvas, QWidget *parent)
    : QWidget(parent), mTimeline(timeline) {
  mPlay->setIcon(QgsApplication::getThemeIcon("/temporal_navigation/forward.svg"));
  mPlay->setToolTip(curvekrige::tr("Play the slices"));
  mPlay->setCheckable(true);
  mPlay->setAutoRaise(true);
  mSlider->setFixedWidth(200);
  mSlider->setPageStep(1);
  mSlider->setAccessibleName(curvekrige::tr("Slice"));
  mLabel->setTextFormat(Qt::PlainText);
  mLabel->setMinimumWidth(mLabel->fontMetrics().horizontalAdvance("2024-12-30 "));
  auto *row = new QHBoxLayout(this);
  row->setContentsMargins(0, 0, 4, 0);
  for (QWidget *widget : std::initializer_list<QWidget *>{mPlay, mSlider, mLabel}) row->addWidget(widget);
  row->addStretch();

  connect(mSlider, &QSlider::valueChanged, this, [this](int slice) {
    QgsMapLayer *layer = mTimeline.leading();
    if (layer && slice < mTimeline.slicesOf(layer)->times.size()) mTimeline.show(*layer, slice);
  });
  connect(mPlay, &QToolButton::toggled, this,
          [this](bool isOn) { isOn ? mTicks.start(500) : mTicks.stop(); });
  connect(&mTicks, &QTimer::timeout, this, [this, &canvas] {
    if (!canvas.isDrawing()) mSlider->setValue((mSlider->value() + 1) % (mSlider->maximum() + 1));
  });
  timeline.onChange(this, [this] { refresh(); });
  refresh();
}

void SliceBar::refresh() {
  QgsMapLayer *layer = mTimeline.leading();
  setEnabled(layer != nullptr);
  if (!layer) {
    mPlay->setChecked(false);
    mLabel->clear();
    return setToolTip(
        curvekrige::tr("Steps through a raster that has a band per slice, or means over areas."));
  }
  const Slices &slices = *mTimeline.slicesOf(layer);
  const QSignalBlocker quiet(mSlider);
  mSlider->setRange(0, static_cast<int>(slices.times.size()) - 1);
  mSlider->setValue(static_cast<int>(mTimeline.currentSlice(*layer)));
  mLabel->setText(mTimeline.label(*layer, mSlider->value()));
  setToolTip("<p>" + curvekrige::tr("The slice shown of '%1', and of the layers like it.")
                         .arg(layer->name())
                         .toHtmlEscaped());
}

}  // namespace curvekrige

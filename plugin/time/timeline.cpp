#include "plugin/time/timeline.h"

#include <qgslayertree.h>
#include <qgsmapcanvas.h>
#include <qgsrasterlayer.h>
#include <qgsrasterlayertemporalproperties.h>
#include <qgstemporalnavigationobject.h>

#include <QTimer>

#include "plugin/compat.h"
#include "plugin/time/bands.h"
#include "plugin/time/clock.h"
#include "processing/output/rasters/provenance.h"
#include "processing/output/rasters/rasters.h"

namespace curvekrige {

Timeline::Timeline(QgsProject &project, QgsMapCanvas &canvas) : mProject(project), mCanvas(canvas) {
  // Later, because a result gets its style only after it has been added.
  const auto adoptSoon = [this] { QTimer::singleShot(0, this, [this] { adopt(); }); };
  connect(&project, &QgsProject::layersAdded, this, adoptSoon);
  connect(&project, &QgsProject::readProject, this, [this] { adopt(false); });
  connect(&project, &QgsProject::layersRemoved, this, [this](const QStringList &ids) {
    for (const QString &id : ids) mSlices.erase(id);
    notify();
  });
  connect(&canvas, &QgsMapCanvas::temporalRangeChanged, this, [this] { followClock(); });
  connect(&canvas, &QgsMapCanvas::currentLayerChanged, this, [this] { notify(); });
  connect(&canvas, &QgsMapCanvas::layersChanged, this, [this] { notify(); });
  if (clock())
    connect(clock(), &QgsTemporalNavigationObject::temporalExtentsChanged, this, [this] { notify(); });
  adopt(false);
}

void Timeline::adopt(bool setsClock) {
  for (QgsRasterLayer *layer : mProject.layers<QgsRasterLayer *>()) {
    if (mSlices.contains(layer->id())) continue;
    read(*layer);
    if (setsClock) setClock(*layer);
    connect(layer, &QgsMapLayer::dataSourceChanged, this, [this, layer] {
      read(*layer);
      QTimer::singleShot(0, this, [this, kept = QPointer(layer)] {
        if (kept) setClock(*kept);
        followClock();
      });
    });
    connect(layer, &QgsMapLayer::rendererChanged, this, [this] { notify(); });
    connect(layer, &QgsMapLayer::nameChanged, this, [this] { notify(); });
  }
  followClock();
}

void Timeline::read(const QgsRasterLayer &layer) {
  std::optional<Slices> &slices = mSlices[layer.id()] = std::nullopt;
  ++mRevision;
  notify();
  if (!layer.isValid() || layer.providerType() != "gdal" || layer.bandCount() < 2) return;
  slices = readRasterSlices(layer.source());
  // Realisations and quantiles have no time axis, but their bands share one scale. The unit sets them apart.
  if (!slices && Provenance::read(layer.source()).inputs["algorithm"] == "simulate")
    slices = Slices{{TimeAxis::Kind::Number, layer.id()},
                    Vector::LinSpaced(layer.bandCount(), 1, layer.bandCount())};
}

void Timeline::setClock(QgsRasterLayer &layer) const {
  const Slices *slices = slicesOf(&layer);
  if (!slices || !slices->axis.isDated()) return;
  switchTimeOn(layer, slices->times);
  if (followsClock(layer) && clock()) fitClock(*clock(), slices->times);
}

bool Timeline::holdsCurves(const QgsRasterLayer *layer) const {
  return slicesOf(layer) && slicesOf(layer)->axis.unit != layer->id();
}

QString Timeline::label(const QgsRasterLayer &layer, Index slice) const {
  if (!holdsCurves(&layer))
    return layer.bandName(static_cast<int>(slice) + 1).section(": ", 1).remove(" (Gray)");
  return slicesOf(&layer)->axis.label(slicesOf(&layer)->times[slice]);
}

QList<QgsRasterLayer *> Timeline::layers() const {
  QList<QgsRasterLayer *> found;
  for (const QgsLayerTreeLayer *node : mProject.layerTreeRoot()->findLayers())
    if (slicesOf(node->layer())) found << qobject_cast<QgsRasterLayer *>(node->layer());
  return found;
}

const Slices *Timeline::slicesOf(const QgsMapLayer *layer) const {
  if (!layer) return nullptr;
  const auto found = mSlices.find(layer->id());
  if (found == mSlices.end()) return nullptr;
  const std::optional<Slices> &slices = found->second;
  return slices ? &*slices : nullptr;
}

QgsRasterLayer *Timeline::leading() const {
  const QList<QgsRasterLayer *> all = layers();
  for (QgsRasterLayer *layer : all)
    if (layer == mCanvas.currentLayer()) return layer;
  for (QgsRasterLayer *layer : all)
    if (mCanvas.layers().contains(layer)) return layer;
  return all.value(0);
}

QgsTemporalNavigationObject *Timeline::clock() const {
  return qobject_cast<QgsTemporalNavigationObject *>(
      const_cast<QgsTemporalController *>(mCanvas.temporalController()));
}

bool Timeline::followsClock(QgsRasterLayer &layer) const {
  const Slices *slices = slicesOf(&layer);
  return slices && slices->axis.isDated() && layer.temporalProperties()->isActive();
}

std::optional<Index> Timeline::clockSlice(QgsRasterLayer &layer) const {
  const QDateTime start = mCanvas.temporalRange().begin();
  if (!followsClock(layer) || !mCanvas.mapSettings().isTemporal() || !start.isValid()) return std::nullopt;
  return sliceAt(slicesOf(&layer)->times, start);
}

Index Timeline::currentSlice(QgsRasterLayer &layer) const {
  return clockSlice(layer).value_or(std::max(0, shownBand(layer) - 1));
}

void Timeline::followClock() {
  for (QgsRasterLayer *layer : layers())
    if (const auto slice = clockSlice(*layer)) showBand(*layer, static_cast<int>(*slice) + 1);
  notify();
}

void Timeline::show(QgsRasterLayer &layer, Index slice) {
  const Slices &own = *slicesOf(&layer);
  if (clockSlice(layer) && clock()) moveClock(*clock(), own.times, slice);
  for (QgsRasterLayer *other : layers()) {
    const Slices &theirs = *slicesOf(other);
    const auto same = std::find(theirs.times.begin(), theirs.times.end(), own.times[slice]);
    const bool isAlike = theirs.axis.kind == own.axis.kind && theirs.axis.unit == own.axis.unit;
    if (other == &layer || (isAlike && same != theirs.times.end() && shownBand(*other) > 0))
      showBand(*other, static_cast<int>(same - theirs.times.begin()) + 1);
  }
}

bool Timeline::picksAnyBand() const {
  return std::ranges::any_of(layers(), [this](QgsRasterLayer *layer) {
    const auto *time = qobject_cast<QgsRasterLayerTemporalProperties *>(layer->temporalProperties());
    return followsClock(*layer) && mCanvas.layers().contains(layer) && time &&
           !compat::hasRangePerBand(*time);
  });
}

void Timeline::onChange(QObject *owner, std::function<void()> listener) {
  mListeners.emplace_back(owner, std::move(listener));
}

// Once for many changes, and when QGIS has finished what it was doing.
void Timeline::notify() {
  if (std::exchange(mIsNotifying, true)) return;
  QTimer::singleShot(0, this, [this] {
    for (QgsRasterLayer *layer : layers())
      if (followsClock(*layer) && clock()) restoreFrames(*clock(), slicesOf(layer)->times);
    mIsNotifying = false;
    for (const auto &[owner, listener] : mListeners)
      if (owner) listener();
  });
}

}  // namespace curvekrige

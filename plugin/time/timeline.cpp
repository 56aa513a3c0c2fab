#include "plugin/time/timeline.h"

#include <qgslayertree.h>
#include <qgsmapcanvas.h>
#include <qgsrasterlayer.h>
#include <qgsrasterlayertemporalproperties.h>
#include <qgstemporalnavigationobject.h>

#include <qgsvectorlayer.h>

#include <QTimer>

#include "plugin/compat.h"
#include "plugin/time/areas.h"
#include "plugin/time/bands.h"
#include "plugin/time/clock.h"
#include "processing/output/rasters/provenance.h"
#include "processing/output/rasters/rasters.h"

namespace curvekrige {
namespace {

/// -1 for a raster that is drawn from several bands.
Index shownOf(const QgsMapLayer &layer) {
  const auto *raster = qobject_cast<const QgsRasterLayer *>(&layer);
  return raster ? shownBand(*raster) - 1 : shownSlice(static_cast<const QgsVectorLayer &>(layer));
}

void showIn(QgsMapLayer &layer, Index slice) {
  auto *raster = qobject_cast<QgsRasterLayer *>(&layer);
  raster ? showBand(*raster, static_cast<int>(slice) + 1)
         : showSlice(static_cast<QgsVectorLayer &>(layer), slice);
}

}  // namespace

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
  for (QgsMapLayer *layer : mProject.mapLayers()) {
    if (mSlices.contains(layer->id())) continue;
    read(*layer);
    if (setsClock) setClock(*layer);
    connect(layer, &QgsMapLayer::dataSourceChanged, this, [this, layer] {
      read(*layer);
      QTimer::singleShot(0, this, [this, kept = QPointer(layer)] {
        if (qobject_cast<QgsVectorLayer *>(kept)) read(*kept);  // its style comes after its source
        if (kept) setClock(*kept);
        followClock();
      });
    });
    connect(layer, &QgsMapLayer::rendererChanged, this, [this] { notify(); });
    connect(layer, &QgsMapLayer::nameChanged, this, [this] { notify(); });
  }
  followClock();
}

void Timeline::read(const QgsMapLayer &layer) {
  std::optional<Slices> &slices = mSlices[layer.id()] = std::nullopt;
  ++mRevision;
  notify();
  if (const auto *table = qobject_cast<const QgsVectorLayer *>(&layer))
    if (const std::optional<AreaSlices> areas = AreaSlices::of(*table);
        areas && areas->slices.times.size() > 1)
      slices = areas->slices;
  const auto *raster = qobject_cast<const QgsRasterLayer *>(&layer);
  if (!raster || !layer.isValid() || layer.providerType() != "gdal" || raster->bandCount() < 2) return;
  slices = readRasterSlices(layer.source());
  if (slices) return;
  // Realisations, quantiles and trends have no time axis, but their bands share one scale. The unit sets them
  // apart. Half the bands of a trend are its opacities.
  const QString algorithm = Provenance::read(layer.source()).inputs["algorithm"].toString();
  const int bands = raster->bandCount() / (algorithm == "indices" ? 2 : 1);
  if (bands > 1 && (algorithm == "simulate" || algorithm == "indices"))
    slices = Slices{{TimeAxis::Kind::Number, layer.id()}, Vector::LinSpaced(bands, 1, bands)};
}

void Timeline::setClock(QgsMapLayer &layer) const {
  const Slices *slices = slicesOf(&layer);
  auto *raster = qobject_cast<QgsRasterLayer *>(&layer);
  if (!raster || !slices || !slices->axis.isDated()) return;
  switchTimeOn(*raster, slices->times);
  if (followsClock(layer) && clock()) fitClock(*clock(), slices->times);
}

bool Timeline::holdsCurves(const QgsMapLayer *layer) const {
  return slicesOf(layer) && slicesOf(layer)->axis.unit != layer->id();
}

QString Timeline::label(const QgsMapLayer &layer, Index slice) const {
  if (const auto *raster = qobject_cast<const QgsRasterLayer *>(&layer); raster && !holdsCurves(raster))
    return raster->bandName(static_cast<int>(slice) + 1).section(": ", 1).remove(" (Gray)");
  return slicesOf(&layer)->name(slice);
}

QList<QgsMapLayer *> Timeline::layers() const {
  QList<QgsMapLayer *> found;
  for (const QgsLayerTreeLayer *node : mProject.layerTreeRoot()->findLayers())
    if (slicesOf(node->layer())) found << node->layer();
  return found;
}

const Slices *Timeline::slicesOf(const QgsMapLayer *layer) const {
  if (!layer) return nullptr;
  const auto found = mSlices.find(layer->id());
  if (found == mSlices.end()) return nullptr;
  const std::optional<Slices> &slices = found->second;
  return slices ? &*slices : nullptr;
}

QgsMapLayer *Timeline::leading() const {
  const QList<QgsMapLayer *> all = layers();
  for (QgsMapLayer *layer : all)
    if (layer == mCanvas.currentLayer()) return layer;
  for (QgsMapLayer *layer : all)
    if (mCanvas.layers().contains(layer)) return layer;
  return all.value(0);
}

QgsTemporalNavigationObject *Timeline::clock() const {
  return qobject_cast<QgsTemporalNavigationObject *>(
      const_cast<QgsTemporalController *>(mCanvas.temporalController()));
}

bool Timeline::followsClock(QgsMapLayer &layer) const {
  const Slices *slices = slicesOf(&layer);
  return slices && slices->axis.isDated() && layer.temporalProperties()->isActive();
}

std::optional<Index> Timeline::clockSlice(QgsMapLayer &layer) const {
  const QDateTime start = mCanvas.temporalRange().begin();
  const bool areDatedAreas =
      qobject_cast<QgsVectorLayer *>(&layer) && slicesOf(&layer) && slicesOf(&layer)->axis.isDated();
  if (!(followsClock(layer) || areDatedAreas) || !mCanvas.mapSettings().isTemporal() || !start.isValid())
    return std::nullopt;
  return sliceAt(slicesOf(&layer)->times, start);
}

Index Timeline::currentSlice(QgsMapLayer &layer) const {
  return clockSlice(layer).value_or(std::max<Index>(0, shownOf(layer)));
}

void Timeline::followClock() {
  for (QgsMapLayer *layer : layers())
    if (const auto slice = clockSlice(*layer)) showIn(*layer, *slice);
  notify();
}

void Timeline::show(QgsMapLayer &layer, Index slice) {
  const Slices &own = *slicesOf(&layer);
  if (clockSlice(layer) && clock()) moveClock(*clock(), own.times, slice);
  for (QgsMapLayer *other : layers()) {
    const Slices &theirs = *slicesOf(other);
    const auto same = std::find(theirs.times.begin(), theirs.times.end(), own.times[slice]);
    const bool isAlike = theirs.axis.kind == own.axis.kind && theirs.axis.unit == own.axis.unit;
    if (other == &layer || (isAlike && same != theirs.times.end() && shownOf(*other) >= 0))
      showIn(*other, same - theirs.times.begin());
  }
}

bool Timeline::picksAnyBand() const {
  return std::ranges::any_of(layers(), [this](QgsMapLayer *layer) {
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
    for (QgsMapLayer *layer : layers())
      if (followsClock(*layer) && clock()) restoreFrames(*clock(), slicesOf(layer)->times);
    mIsNotifying = false;
    for (const auto &[owner, listener] : mListeners)
      if (owner) listener();
  });
}

}  // namespace curvekrige

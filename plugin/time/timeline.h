// The project's rasters that have a band per slice, its means over areas, and which slice each shows.
#pragma once

#include <QObject>
#include <QPointer>
#include <functional>
#include <map>
#include <optional>

#include "processing/input/data/sites.h"

class QgsMapCanvas;
class QgsMapLayer;
class QgsProject;
class QgsTemporalNavigationObject;

namespace curvekrige {

/// Keeps dated rasters in step with the Temporal Controller where QGIS does not, and sets its range and step.
class Timeline : public QObject {
public:
  Timeline(QgsProject &project, QgsMapCanvas &canvas);

  /// From the top of the layer tree down.
  QList<QgsMapLayer *> layers() const;
  /// Null for a layer that is not among those.
  const Slices *slicesOf(const QgsMapLayer *layer) const;
  /// False for realisations and quantiles, whose slices are merely their bands, and for what has no slices.
  bool holdsCurves(const QgsMapLayer *layer) const;
  QString label(const QgsMapLayer &layer, Index slice) const;
  /// Grows whenever a layer's file is read, or read again.
  int revision() const { return mRevision; }
  /// The current layer if it has slices, else the topmost such that is visible, else the topmost; or null.
  QgsMapLayer *leading() const;
  Index currentSlice(QgsMapLayer &layer) const;
  /// Shows that slice, in every layer that has it.
  void show(QgsMapLayer &layer, Index slice);

  /// Whether a visible raster follows the Temporal Controller only because this picks its band.
  bool picksAnyBand() const;

  /// Calls `listener` after the layers or their slices have changed, while `owner` lives.
  void onChange(QObject *owner, std::function<void()> listener);

private:
  /// Looks at the layers that are new. A project that is opened keeps its own Temporal Controller settings.
  void adopt(bool setsClock = true);
  void read(const QgsMapLayer &layer);
  void setClock(QgsMapLayer &layer) const;
  void followClock();
  bool followsClock(QgsMapLayer &layer) const;
  void notify();
  QgsTemporalNavigationObject *clock() const;
  /// The slice that the Temporal Controller asks of the layer, if it governs it.
  std::optional<Index> clockSlice(QgsMapLayer &layer) const;

  QgsProject &mProject;
  QgsMapCanvas &mCanvas;
  std::map<QString, std::optional<Slices>> mSlices;  // by layer id
  std::vector<std::pair<QPointer<QObject>, std::function<void()>>> mListeners;
  int mRevision = 0;
  bool mIsNotifying = false;
};

}  // namespace curvekrige

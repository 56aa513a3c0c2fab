// The dock that plots the curve at a place on the map.
#pragma once

#include <qgsdockwidget.h>
#include <qgsmaplayercombobox.h>

#include <QLabel>
#include <QSpinBox>

#include "plugin/time/timeline.h"
#include "plugin/viewer/lookup.h"
#include "plugin/viewer/pins.h"
#include "plugin/viewer/plotwidget.h"

namespace curvekrige {

class Viewer : public QgsDockWidget {
public:
  Viewer(QgsProject &project, QgsMapCanvas &canvas, Timeline &timeline, QWidget *parent = nullptr);

  /// A point in the map's CRS. The curve appears when it has been read.
  void lookAt(const QgsPointXY &point);
  /// Adds a saved model to the sources, and chooses it.
  void openModel(const QString &path);
  /// As PNG if the name says so, else as CSV. Says in the dock how that went.
  void save(const QString &path);
  const CurveView &view() const { return mView; }

private:
  void layOut();
  void askToSave(const QString &filter, const QString &extension);
  void listSources();
  /// Drops what was read, and looks again.
  void reload();
  void look();
  void receive(CurveView view);
  void draw();
  bool isSource(const QgsMapLayer *layer) const;
  QgsMapLayer *chosenLayer() const;
  QString idOfMainResult(const QgsMapLayer &layer) const;
  /// Empty unless the topmost visible layer with slices holds areas.
  QString idOfAreasOnTop() const;

  QgsProject &mProject;
  QgsMapCanvas &mCanvas;
  Timeline &mTimeline;
  QComboBox *mSources = new QComboBox;  // the data are layer ids and models' paths
  QgsMapLayerComboBox *mStations = new QgsMapLayerComboBox;
  QSpinBox *mNeighbours = new QSpinBox;
  PlotWidget *mPlot = new PlotWidget;
  QLabel *mNotes = new QLabel;
  QList<QAction *> mExports;
  QStringList mModels, mListed;
  QString mLeading, mAreasOnTop, mPlace;
  std::shared_ptr<CurveSource> mSource;
  std::optional<Click> mClick;
  CurveView mView;
  Pins mPins;
  Lookup mLookup;
};

}  // namespace curvekrige

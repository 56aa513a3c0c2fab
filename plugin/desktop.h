// All that the plugin adds to the QGIS window, for as long as this object lives.
#pragma once

#include <qgsmaptoolemitpoint.h>

#include <QMenu>
#include <QToolBar>
#include <QTranslator>

#include "plugin/folderbuttons.h"
#include "plugin/shortdialogs.h"
#include "plugin/showwatcher.h"
#include "plugin/viewer/viewer.h"

class QgisInterface;

namespace curvekrige {

class Desktop : public QObject {
public:
  /// `folder` is the plugin's.
  Desktop(QgisInterface &qgis, QString folder);
  ~Desktop() override;

private:
  QAction *addEntry(const QString &name, const QIcon &icon, const QString &text);
  void showExample();
  void warnOfStillFrames(const QObject &dialog) const;
  /// Tells the user of success, or of what `step` throws.
  void attempt(const std::function<void()> &step, const QString &success);

  QgisInterface &mQgis;
  QString mFolder;
  QTranslator mTranslator;
  Timeline mTimeline;
  ShowWatcher mDialogs{"QgsProcessingParametersWidget", shortenDialog};
  ShowWatcher mFolders{"QgsProcessingParametersWidget",
                       [this](QObject &panel) { addFolderButtons(panel, mFolders); }};
  ShowWatcher mExports{"QgsAnimationExportDialog", [this](QObject &dialog) { warnOfStillFrames(dialog); }};
  // QGIS owns these, and at its exit may delete them first.
  QPointer<Viewer> mViewer;
  QPointer<QgsMapToolEmitPoint> mTool;
  QPointer<QToolBar> mToolBar;
  QPointer<QMenu> mMenu;
};

}  // namespace curvekrige

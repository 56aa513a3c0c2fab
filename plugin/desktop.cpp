#include "plugin/desktop.h"

#include <qgisinterface.h>
#include <qgsapplication.h>
#include <qgsmessagebar.h>

#include <QDesktopServices>
#include <QLayout>
#include <QMainWindow>

#include "plugin/examples.h"
#include "plugin/time/slicebar.h"
#include "processing/adapter/manual.h"
#include "processing/common/text.h"

namespace curvekrige {

Desktop::Desktop(QgisInterface &qgis, QString folder)
    : mQgis(qgis), mFolder(std::move(folder)), mTimeline(*QgsProject::instance(), *qgis.mapCanvas()) {
  using curvekrige::tr;
  if (mTranslator.load(QLocale(QgsApplication::instance()->translation()), "curvekrige", "_",
                       mFolder + "/i18n"))
    QCoreApplication::installTranslator(&mTranslator);
  QgsMapCanvas &canvas = *qgis.mapCanvas();
  mViewer = new Viewer(*QgsProject::instance(), canvas, mTimeline, qgis.mainWindow());
  qgis.addDockWidget(Qt::BottomDockWidgetArea, mViewer);
  mViewer->hide();
  connect(mViewer, &QgsDockWidget::opened, this, [this, isFirst = true]() mutable {
    if (std::exchange(isFirst, false))
      qobject_cast<QMainWindow *>(mQgis.mainWindow())->resizeDocks({mViewer}, {260}, Qt::Vertical);
  });

  mMenu = qgis.pluginMenu()->addMenu(QIcon(":/curvekrige/curvekrige.svg"), "CurveKrige");
  QAction *look = addEntry("CurveKrigeLook", QIcon(":/curvekrige/viewer.svg"), tr("Curve Viewer"));
  look->setToolTip(tr("Curve viewer: click the map to plot the curve there"));
  look->setCheckable(true);
  mTool = new QgsMapToolEmitPoint(&canvas);
  mTool->setAction(look);
  connect(look, &QAction::triggered, this, [this, look, &canvas] {
    mViewer->setUserVisible(true);
    canvas.setMapTool(mTool);
    look->setChecked(true);
  });
  connect(mTool, &QgsMapToolEmitPoint::canvasClicked, mViewer,
          [this](const QgsPointXY &point) { mViewer->lookAt(point); });
  connect(addEntry("CurveKrigeExample", {}, tr("Load the Colorado Example")), &QAction::triggered, this,
          [this] {
            attempt([this] { showExample(); },
                    tr("Next, open Processing Toolbox > CurveKrige > Predict maps > Krige curves."));
          });
  connect(addEntry("CurveKrigeWorkflows", {}, tr("Add the Example Workflows")), &QAction::triggered, this,
          [this] {
            attempt([this] { installWorkflows(mFolder); },
                    tr("The workflows are in the Processing Toolbox, under Models > CurveKrige."));
          });

  QAction *manual =
      addEntry("CurveKrigeManual", QgsApplication::getThemeIcon("/mActionHelpContents.svg"), tr("Manual"));
  manual->setEnabled(!manualUrl("index").isEmpty());
  connect(manual, &QAction::triggered, this, [] { QDesktopServices::openUrl(manualUrl("index")); });

  mToolBar = qgis.addToolBar("CurveKrige");
  mToolBar->setObjectName("CurveKrigeToolBar");
  mToolBar->addAction(look);
  mToolBar->addWidget(new SliceBar(mTimeline, canvas));
}

Desktop::~Desktop() {
  if (mViewer) mQgis.removeDockWidget(mViewer);
  delete mTool;
  delete mViewer;
  delete mToolBar;
  delete mMenu;
}

QAction *Desktop::addEntry(const QString &name, const QIcon &icon, const QString &text) {
  QAction *action = mMenu->addAction(icon, text);
  action->setObjectName(name);
  return action;
}

void Desktop::showExample() {
  QgsMapLayer &stations = loadExample(*QgsProject::instance(), mFolder);
  mQgis.setActiveLayer(&stations);
  QgsMapCanvas &canvas = *mQgis.mapCanvas();
  canvas.setExtent(canvas.mapSettings().layerExtentToOutputExtent(&stations, stations.extent().scaled(1.1)));
  canvas.refresh();
}

void Desktop::warnOfStillFrames(const QObject &dialog) const {
  auto *layout = dialog.findChild<QLayout *>({}, Qt::FindDirectChildrenOnly);
  if (!layout || layout->menuBar() || !mTimeline.picksAnyBand()) return;
  auto *label =
      new QLabel(curvekrige::tr("CurveKrige: every frame will show the same band, as only rasters made in "
                                "QGIS 3.38 or later change band in an export. For moving frames, write the "
                                "advanced output 'Folder of slices', and load its files."));
  label->setTextFormat(Qt::PlainText);
  label->setWordWrap(true);
  label->setStyleSheet("background: #ffc800; color: black; padding: 6px");
  layout->setMenuBar(label);  // above whatever the layout holds
  label->show();
}

void Desktop::attempt(const std::function<void()> &step, const QString &success) {
  const QString failure = failureOf(step);
  if (failure.isEmpty()) return mQgis.messageBar()->pushInfo("CurveKrige", success.toHtmlEscaped());
  mQgis.messageBar()->pushCritical("CurveKrige", failure.toHtmlEscaped());
}

}  // namespace curvekrige

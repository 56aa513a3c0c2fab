#include "plugin/folderbuttons.h"

#include <qgsapplication.h>
#include <qgsmessagebar.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingmaplayercombobox.h>
#include <qgsprocessingregistry.h>
#include <qgssettings.h>

#include <QBoxLayout>
#include <QFileDialog>
#include <QToolButton>

#include "processing/common/text.h"
#include "processing/parameters/layers.h"
#include "processing/provider.h"

namespace curvekrige {
namespace {

constexpr const char *kButtonName = "CurveKrigeFolder", *kLastPath = "/Processing/LastInputPath";

// A widget bears its parameter's name and help as a tool tip.
QStringList tipsOfTables() {
  QStringList tips;
  const QgsProcessingProvider *provider = QgsApplication::processingRegistry()->providerById(Provider::kId);
  if (!provider) return tips;
  for (const QgsProcessingAlgorithm *algorithm : provider->algorithms())
    for (const char *name : {kInput.name, kTable.name})
      if (const QgsProcessingParameterDefinition *table = algorithm->parameterDefinition(name))
        tips << table->toolTip();
  return tips;
}

void chooseFolder(QgsProcessingMapLayerComboBox &box) {
  QgsSettings settings;
  const QString folder = QFileDialog::getExistingDirectory(&box, tr("Folder of station files"),
                                                           settings.value(kLastPath).toString());
  if (folder.isEmpty()) return;
  settings.setValue(kLastPath, folder);
  // As a pattern, it is not taken for a layer: OGR would open the folder's first file alone.
  QgsProcessingContext context;
  auto *bar = box.window()->findChild<QgsMessageBar *>();
  const QList<QgsMessageBarItem *> before = bar ? bar->items() : QList<QgsMessageBarItem *>();
  box.setValue(QDir(folder).filePath("*"), context);
  // QGIS says that it could not load a layer to list its fields, which reads like a failure.
  while (bar && bar->currentItem() && !before.contains(bar->currentItem()))
    if (!bar->popWidget()) break;
}

}  // namespace

void addFolderButtons(const QObject &panel, QObject &owner) {
  const QStringList tips = tipsOfTables();
  for (QWidget *widget : panel.findChildren<QWidget *>()) {
    auto *box = qobject_cast<QgsProcessingMapLayerComboBox *>(widget);
    if (!box || !tips.contains(box->toolTip()) || box->findChild<QToolButton *>(kButtonName)) continue;
    auto *row = box->findChild<QHBoxLayout *>();
    if (!row) continue;
    auto *button = new QToolButton;
    button->setObjectName(kButtonName);
    button->setIcon(QgsApplication::getThemeIcon("/mIconFolder.svg"));
    button->setToolTip(tr("Choose a folder of files"));
    row->addWidget(button, 0, Qt::AlignTop);
    QObject::connect(button, &QToolButton::clicked, box, [box] { chooseFolder(*box); });
    QObject::connect(&owner, &QObject::destroyed, button, &QObject::deleteLater);
  }
}

}  // namespace curvekrige

#include "plugin/shortdialogs.h"

#include <qgsapplication.h>
#include <qgscollapsiblegroupbox.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingregistry.h>

#include <QLabel>
#include <QLayout>

#include "processing/common/compat.h"
#include "processing/provider.h"

namespace curvekrige {
namespace {

QStringList tipsOfAdvancedOutputs() {
  QStringList tips;
  const QgsProcessingProvider *provider = QgsApplication::processingRegistry()->providerById(Provider::kId);
  if (!provider) return tips;
  for (const QgsProcessingAlgorithm *algorithm : provider->algorithms())
    for (const QgsProcessingParameterDefinition *output : algorithm->destinationParameterDefinitions())
      if (output->flags().testFlag(compat::kAdvanced)) tips << output->toolTip();
  return tips;
}

// Each output is a label, which bears its name and help as a tool tip, and the widget after that.
QList<QWidget *> advancedOutputs(const QLayout &column) {
  const QStringList tips = tipsOfAdvancedOutputs();
  QList<QWidget *> found;
  for (int k = 0; k + 1 < column.count(); ++k) {
    QWidget *label = qobject_cast<QLabel *>(column.itemAt(k)->widget()),
            *field = column.itemAt(k + 1)->widget();
    if (label && field && tips.contains(label->toolTip())) found << label << field;
  }
  return found;
}

}  // namespace

void shortenDialog(const QObject &panel) {
  auto *section = panel.findChild<QgsCollapsibleGroupBoxBasic *>("grpAdvanced");
  if (!section || section->isHidden() || !section->layout() || !section->parentWidget()->layout()) return;
  const QList<QWidget *> widgets = advancedOutputs(*section->parentWidget()->layout());
  if (widgets.isEmpty()) return;
  const bool wasCollapsed = section->isCollapsed(), scrolled = section->scrollOnExpand();
  section->setScrollOnExpand(false);
  section->setCollapsed(false);  // collapsing hides only the widgets that it has by then
  for (QWidget *widget : widgets) section->layout()->addWidget(widget);
  section->setCollapsed(wasCollapsed);
  section->setScrollOnExpand(scrolled);
}

}  // namespace curvekrige

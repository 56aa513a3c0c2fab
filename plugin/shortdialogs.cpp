#include "plugin/shortdialogs.h"

#include <qgsapplication.h>
#include <qgscollapsiblegroupbox.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingregistry.h>

#include <QLabel>
#include <QVBoxLayout>
#include <map>

#include "plugin/topics.h"
#include "processing/common/compat.h"
#include "processing/provider.h"

namespace curvekrige {
namespace {

constexpr const char *kTopicName = "CurveKrigeTopic";
using Groups = std::map<int, QList<QWidget *>>;

// A parameter's label, or else its widget, bears its name and help as a tool tip.
QHash<QString, int> topicsByTip(bool ofOutputs) {
  QHash<QString, int> topics;
  const QgsProcessingProvider *provider = QgsApplication::processingRegistry()->providerById(Provider::kId);
  if (!provider) return topics;
  for (const QgsProcessingAlgorithm *algorithm : provider->algorithms())
    for (const QgsProcessingParameterDefinition *parameter : algorithm->parameterDefinitions())
      if (parameter->flags().testFlag(compat::kAdvanced) && parameter->isDestination() == ofOutputs)
        topics.insert(parameter->toolTip(), topicOf(*parameter));
  return topics;
}

void gather(const QLayout &column, const QHash<QString, int> &topics, Groups &groups) {
  for (int k = 0; k < column.count(); ++k) {
    QWidget *widget = column.itemAt(k)->widget();
    if (!widget || !topics.contains(widget->toolTip())) continue;
    QList<QWidget *> &group = groups[topics[widget->toolTip()]];
    group << widget;
    if (qobject_cast<QLabel *>(widget) && k + 1 < column.count() && column.itemAt(k + 1)->widget())
      group << column.itemAt(++k)->widget();
  }
}

}  // namespace

void shortenDialog(const QObject &panel) {
  auto *section = panel.findChild<QgsCollapsibleGroupBoxBasic *>("grpAdvanced");
  if (!section || section->isHidden() || !section->layout() || !section->parentWidget()->layout() ||
      section->findChild<QWidget *>(kTopicName))
    return;
  Groups groups;
  gather(*section->layout(), topicsByTip(false), groups);
  gather(*section->parentWidget()->layout(), topicsByTip(true), groups);
  if (groups.empty()) return;
  const bool wasCollapsed = section->isCollapsed(), scrolled = section->scrollOnExpand();
  section->setScrollOnExpand(false);
  section->setCollapsed(false);  // collapsing hides only the widgets that it has by then
  for (const auto &[topic, widgets] : groups) {
    auto *box = new QgsCollapsibleGroupBoxBasic(topicTitles()[topic], section);
    box->setObjectName(kTopicName);
    box->setScrollOnExpand(false);
    auto *column = new QVBoxLayout(box);
    for (QWidget *widget : widgets) column->addWidget(widget);
    section->layout()->addWidget(box);
    box->show();
    box->setCollapsed(true);
  }
  section->setCollapsed(wasCollapsed);
  section->setScrollOnExpand(scrolled);
}

}  // namespace curvekrige

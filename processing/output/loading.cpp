#include "processing/output/loading.h"

#include <qgslayertree.h>
#include <qgsprocessingcontext.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include "processing/output/qml.h"

namespace curvekrige {
namespace {

bool isPoints(const QgsLayerTreeLayer &node) {
  const auto *layer = qobject_cast<QgsVectorLayer *>(node.layer());
  return layer && layer->isSpatial() && QgsWkbTypes::displayString(layer->wkbType()).contains("Point");
}

// QGIS stacks a run's layers in no set order, so its points may lie under its maps.
void raisePoints(QgsLayerTreeGroup &group, const QStringList &results) {
  int firstCover = -1;
  for (int k = 0; k < group.children().size(); ++k) {
    auto *node = qobject_cast<QgsLayerTreeLayer *>(group.children().at(k));
    if (!node || !node->layer() ||
        !(results.contains(node->layerId()) || results.contains(node->layer()->source())))
      continue;
    if (!isPoints(*node)) {
      if (firstCover < 0) firstCover = k;
    } else if (firstCover >= 0) {
      group.insertChildNode(firstCover++, node->clone());  // first, or QGIS would drop the layer
      group.removeChildNode(node);
    }
  }
}

class Stylist final : public QgsProcessingLayerPostProcessorInterface {
public:
  Stylist(QByteArray style, bool isHidden) : mStyle(std::move(style)), mIsHidden(isHidden) {}

  void postProcessLayer(QgsMapLayer *layer, QgsProcessingContext &context,
                        QgsProcessingFeedback * /*feedback*/) override {
    if (layer && applyStyle(*layer, mStyle)) layer->triggerRepaint();
    QgsLayerTreeLayer *node =
        layer && context.project() ? context.project()->layerTreeRoot()->findLayer(layer) : nullptr;
    if (!node) return;
    if (mIsHidden) {
      node->setItemVisibilityChecked(false);
      node->setExpanded(false);
    }
    if (auto *group = qobject_cast<QgsLayerTreeGroup *>(node->parent()))
      raisePoints(*group, context.layersToLoadOnCompletion().keys());
  }

private:
  QByteArray mStyle;
  bool mIsHidden;
};

// Or else the prediction would often lie under its standard error.
bool wouldCoverMainMap(const Run &run, const QString &parameter) {
  const QgsProcessingParameterDefinition *main = run.definition("OUTPUT");
  return parameter != "OUTPUT" && main && main->type() == "rasterDestination" &&
         run.parameters().value("OUTPUT").value<QgsProcessingOutputLayerDefinition>().destinationProject;
}

bool reads(const QgsMapLayer &layer, const Location &location) {
  const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  const QFileInfo file(parts["path"].toString());
  if (location.kind == Location::Kind::Folder)
    return layer.providerType() == "gdal" && file.canonicalPath() == location.path;
  return file.canonicalFilePath() == location.path &&
         (location.layer.isEmpty() || parts["layerName"].toString() == location.layer);
}

void reopen(QgsMapLayer &layer) {
  layer.reload();  // drops the handles that QGIS shares among layers
  layer.setDataSource(layer.source(), layer.name(), layer.providerType());
  bool isStyled = false;
  if (layer.isValid()) layer.loadDefaultStyle(isStyled);
  layer.triggerRepaint();
}

}  // namespace

void loadOnCompletion(Run &run, const QString &parameter, const QString &source, const QByteArray &style) {
  const auto wish = run.parameters().value(parameter).value<QgsProcessingOutputLayerDefinition>();
  const QgsProcessingParameterDefinition *definition = run.definition(parameter);
  const bool isRaster = definition->type() == "rasterDestination";
  if (!wish.destinationProject || !(isRaster || definition->type() == "sink")) return;
  QgsProcessingContext &context = run.context();
  if (!context.willLoadLayerOnCompletion(source)) {
    const QString name = wish.destinationName.isEmpty() ? definition->description() : wish.destinationName;
    using Hint = QgsProcessingUtils::LayerHint;
    context.addLayerToLoadOnCompletion(
        source, {name, wish.destinationProject, parameter, isRaster ? Hint::Raster : Hint::Vector});
  }
  if (style.isEmpty() || wish.useRemapping()) return;
  context.layerToLoadOnCompletionDetails(source).setPostProcessor(
      new Stylist(style, isRaster && wouldCoverMainMap(run, parameter)));
}

void refreshLayers(const Run &run, const Location &replaced) {
  QgsProject *project = run.context().project();
  if (!project || replaced.kind == Location::Kind::Provider) return;
  QMetaObject::invokeMethod(project, [project, replaced] {
    for (QgsMapLayer *layer : project->mapLayers())
      if (!layer->isEditable() && reads(*layer, replaced)) reopen(*layer);
  });
}

}  // namespace curvekrige

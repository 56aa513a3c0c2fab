#include "processing/output/files/loading.h"

#include <qgslayertree.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingparameters.h>
#include <qgsproject.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include "processing/output/styles/areastyle.h"

namespace curvekrige {
namespace {

// Points hide the least of what lies under them, and rasters the most.
int coverOf(const QgsMapLayer &layer) {
  const auto *vector = qobject_cast<const QgsVectorLayer *>(&layer);
  return !vector ? 2 : QgsWkbTypes::displayString(vector->wkbType()).contains("Point") ? 0 : 1;
}

// QGIS stacks a run's layers in no set order, above the selected layer. So its points and polygons may lie
// under its maps, and all of them under an earlier run's areas, which would pass for the new ones.
void uncover(QgsLayerTreeGroup &group, const QStringList &results) {
  constexpr int kUnrelated = -1, kEarlierAreas = 3;
  const auto coverAt = [&](int place) {
    const auto *node = qobject_cast<QgsLayerTreeLayer *>(group.children().at(place));
    const QgsMapLayer *layer = node ? node->layer() : nullptr;
    if (layer && (results.contains(layer->id()) || results.contains(layer->source()))) return coverOf(*layer);
    const auto *vector = qobject_cast<const QgsVectorLayer *>(layer);
    return vector && AreaSlices::of(*vector) ? kEarlierAreas : kUnrelated;
  };
  for (int k = 0; k < group.children().size(); ++k) {
    const int cover = coverAt(k);
    if (cover == kUnrelated || cover == kEarlierAreas) continue;
    int above = 0;
    while (above < k && coverAt(above) <= cover) ++above;
    if (above == k) continue;
    QgsLayerTreeNode *node = group.children().at(k);
    group.insertChildNode(above, node->clone());  // first, or QGIS would drop the layer
    group.removeChildNode(node);
  }
}

class StylePostProcessor final : public QgsProcessingLayerPostProcessorInterface {
public:
  StylePostProcessor(QByteArray style, bool isHidden) : mStyle(std::move(style)), mIsHidden(isHidden) {}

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
      uncover(*group, context.layersToLoadOnCompletion().keys());
  }

private:
  QByteArray mStyle;
  bool mIsHidden;
};

bool isLoadedRaster(const Location &output) {
  return output.type == "rasterDestination" &&
         output.value.value<QgsProcessingOutputLayerDefinition>().destinationProject;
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

void loadOnCompletion(const Location &output, const QString &source, const Appearance &appearance,
                      const Location &mainOutput, QgsProcessingContext &context) {
  const auto request = output.value.value<QgsProcessingOutputLayerDefinition>();
  const bool isRaster = output.type == "rasterDestination";
  if (!request.destinationProject || !(isRaster || output.type == "sink")) return;

  if (!context.willLoadLayerOnCompletion(source)) {
    const auto &[variable, description] = std::pair(appearance.variable, output.description);
    const QString name = !request.destinationName.isEmpty() && request.destinationName != description
                             ? request.destinationName
                         : output.parameter == mainOutput.parameter || variable.name.isEmpty()
                             ? variable.label(description)
                             : description + ": " + variable.label();
    using Hint = QgsProcessingUtils::LayerHint;
    context.addLayerToLoadOnCompletion(
        source, {name, request.destinationProject, output.parameter, isRaster ? Hint::Raster : Hint::Vector});
  }
  if (appearance.style.isEmpty() || request.useRemapping()) return;
  context.layerToLoadOnCompletionDetails(source).setPostProcessor(new StylePostProcessor(
      appearance.style, isRaster && output.parameter != mainOutput.parameter && isLoadedRaster(mainOutput)));
}

void refreshLayers(const Location &replaced, QgsProject *project) {
  if (!project || replaced.kind == Location::Kind::Provider) return;
  QMetaObject::invokeMethod(project, [project, replaced] {
    for (QgsMapLayer *layer : project->mapLayers())
      if (!layer->isEditable() && reads(*layer, replaced)) reopen(*layer);
  });
}

}  // namespace curvekrige

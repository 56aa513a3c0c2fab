#include "processing/output/qml.h"

#include <qgslayertree.h>
#include <qgsprocessingcontext.h>
#include <qgsvectorlayer.h>

#include <QDomDocument>
#include <QFileInfo>

namespace curvekrige {
namespace {

constexpr int kMostCategories = 300;

bool applyStyle(QgsMapLayer &layer, const QByteArray &style) {
  QDomDocument document;
  QString error;
  return document.setContent(style) && layer.importNamedStyle(document, error);
}

class Stylist final : public QgsProcessingLayerPostProcessorInterface {
public:
  Stylist(QByteArray style, bool isHidden) : mStyle(std::move(style)), mIsHidden(isHidden) {}
  void postProcessLayer(QgsMapLayer *layer, QgsProcessingContext &context,
                        QgsProcessingFeedback * /*feedback*/) override {
    if (layer && applyStyle(*layer, mStyle)) layer->triggerRepaint();
    if (!layer || !mIsHidden || !context.project()) return;
    if (QgsLayerTreeLayer *node = context.project()->layerTreeRoot()->findLayer(layer))
      node->setItemVisibilityChecked(false);
  }

private:
  QByteArray mStyle;
  bool mIsHidden;
};

// QGIS stacks a run's layers in no set order, so the prediction would often lie under its standard error.
bool wouldCoverMainMap(const Run &run, const QString &parameter) {
  const QgsProcessingParameterDefinition *main = run.definition("OUTPUT");
  return parameter != "OUTPUT" && main && main->type() == "rasterDestination" &&
         run.parameters().value("OUTPUT").value<QgsProcessingOutputLayerDefinition>().destinationProject;
}

QByteArray signature(const QString &path) {
  return "<!-- CurveKrige style of " + QFileInfo(path).fileName().toUtf8().toPercentEncoding("", "-") +
         " -->\n";
}

}  // namespace

ValueRange ValueRange::scale(Style::Kind kind) const {
  if (kind == Style::Kind::Probability || minimum > maximum) return {0, 1};
  if (kind == Style::Kind::Diverging) {
    const double reach = std::max(-minimum, maximum);
    return reach > 0 ? ValueRange{-reach, reach} : ValueRange{-1, 1};
  }
  if (kind == Style::Kind::Uncertainty && minimum < maximum / 1000) return {0, maximum};  // at a station
  return {minimum, maximum > minimum ? maximum : minimum + std::max(1.0, std::abs(minimum))};
}

Ramp rampOf(Style::Kind kind) {
  switch (kind) {
    case Style::Kind::Uncertainty:
      return Ramp::Uncertainty;
    case Style::Kind::Probability:
      return Ramp::Probability;
    case Style::Kind::Diverging:
      return Ramp::Diverging;
    default:
      return Ramp::Values;
  }
}

void FieldSummary::add(const QVariant &value) {
  if (value.isNull()) return;
  bool isNumber = false;
  const double number = value.toDouble(&isNumber);
  if (isNumber) range.add(number);
  if (categories.size() < kMostCategories) categories.insert(value.toString(), value);
}

bool writeStyleFile(const QString &path, const QByteArray &style) {
  if (style.isEmpty()) return true;
  const QFileInfo layer(path);
  QFile file(layer.path() + '/' + layer.completeBaseName() + ".qml");
  const QByteArray text = style + signature(path);
  if (!file.open(QIODevice::WriteOnly)) return false;
  if (file.write(text) == text.size() && file.flush()) return true;
  file.remove();
  return false;
}

bool isStyleOf(const QString &qml, const QString &path) {
  QFile file(qml);
  return file.open(QIODevice::ReadOnly) && file.readAll().endsWith(signature(path));
}

void storeStyle(const QString &source, const QByteArray &style) {
  if (style.isEmpty()) return;
  QgsVectorLayer::LayerOptions options(false);
  options.skipCrsValidation = true;
  QgsVectorLayer layer(source, "result", "ogr", options);
  QString error;
  // Under a name that the layer already has, QGIS may ask in a dialog whether to replace that style.
  const QString name = "CurveKrige " + QDateTime::currentDateTimeUtc().toString("yyyyMMdd HHmmss.zzz");
  if (layer.isValid() && applyStyle(layer, style)) layer.saveStyleToDatabase(name, {}, true, {}, error);
}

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

}  // namespace curvekrige

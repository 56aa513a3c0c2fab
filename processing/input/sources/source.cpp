#include "processing/input/sources/source.h"

#include <qgsfeatureiterator.h>
#include <qgsmaplayer.h>
#include <qgsprocessingcontext.h>
#include <qgsproject.h>

#include <QFileInfo>

#include "processing/input/data/messages.h"
#include "processing/input/sources/files.h"

namespace curvekrige::input {
namespace {

constexpr const char *kVariableOption = "|variable=";

/// A CSV layer of the project is read from its file too, where that gives the same rows.
std::optional<Table> readCsvLayer(const FeatureSnapshot &layer, const ReadSettings &settings,
                                  Feedback &feedback) {
  if (layer.provider != "ogr" || layer.format != "CSV" || layer.isModified || layer.hasAddedFields)
    return std::nullopt;
  FileRequest request{layer.uri["path"].toString()};
  const bool needsFile = layer.fields.size() >= kOgrColumns || (!layer.isPart && !layer.hasGeometry);
  if (!needsFile || !QFileInfo(request.path).isFile() || request.path.endsWith(".zip") ||
      !isReadDirectly(request.path))
    return std::nullopt;
  if (layer.isPart) {
    request.records.emplace();
    QgsFeatureIterator features = layer.features();
    for (QgsFeature feature; features.nextFeature(feature);) request.records->insert(feature.id());
  }
  Table table = readFiles(request, settings, feedback);
  table.name = layer.name;
  if (layer.crs.isValid()) table.crs = layer.crs;
  return table;
}

}  // namespace

QString pathOf(const QVariant &value) {
  return value.userType() == QMetaType::QString ? value.toString().section(kVariableOption, 0, 0) : QString();
}

LayerSource openLayer(const QString &parameter, const QVariant &value, QgsProcessingContext &context) {
  LayerSource source;
  const QString path = pathOf(value);
  const QFileInfo file(path);
  source.label = parameter != "INPUT" && file.isFile() ? parameter + " (" + file.fileName() + ')' : parameter;
  source.transformContext = context.transformContext();
  if (!path.isEmpty()) source.variable = value.toString().section(kVariableOption, 1);
  // A layer of the project may be named like a folder.
  const bool isLayerName =
      file.isDir() && context.project() &&
      std::ranges::any_of(context.project()->mapLayersByName(path), [&](const QgsMapLayer *layer) {
        return QFileInfo(layer->source().section('|', 0, 0)) != file;
      });
  if (!isLayerName && isReadDirectly(path))
    source.path = path;
  else
    source.layer = openFeatures(path.isEmpty() ? value : path, context);
  return source;
}

Table readTable(const LayerSource &source, const ReadSettings &settings, Feedback &feedback) {
  std::optional<Table> table;
  if (!source.path.isEmpty())
    table = readFiles({source.path, std::nullopt, source.except}, settings, feedback);
  if (source.layer.features) table = readCsvLayer(*source.layer.features, settings, feedback);
  if (!table) table = readLayer(source.layer, settings, feedback);
  if (table->rowCount() == 0)
    refuse(tr("There are no rows of data. Check the file, and any filter or selection."));
  return std::move(*table);
}

}  // namespace curvekrige::input

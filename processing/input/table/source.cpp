#include "processing/input/table/source.h"

#include <cpl_conv.h>
#include <qgsproviderregistry.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>

#include "processing/compat.h"
#include "processing/input/messages.h"
#include "processing/input/table/features.h"
#include "processing/input/table/files.h"

namespace curvekrige::input {
namespace {

/// The number of columns at which OGR stops reading a text file or sheet.
constexpr int kOgrColumns = 2000;

QString pathOf(const QVariant &value) {
  return value.userType() == QMetaType::QString ? value.toString() : QString();
}

/// Whether the layer shows just what its file holds.
bool isUnaltered(const QgsVectorLayer &layer) {
  return !layer.isModified() && layer.fields().count() == layer.dataProvider()->fields().count();
}

/// A CSV layer of the project is read from its file too, where that gives the same rows.
std::optional<Table> readCsvLayer(const QgsVectorLayer &layer, const QgsProcessingFeatureSource &source,
                                  bool isLimited, const ReadSettings &settings, Feedback &feedback) {
  if (layer.providerType() != "ogr" || layer.storageType() != "CSV" || !isUnaltered(layer))
    return std::nullopt;
  const QString path = QgsProviderRegistry::instance()->decodeUri("ogr", layer.source())["path"].toString();
  const bool isPart = isLimited || !layer.subsetString().isEmpty();
  const bool needsFile = layer.fields().count() >= kOgrColumns || (!isPart && !layer.isSpatial());
  if (!isTextTable(path) || !needsFile) return std::nullopt;
  std::optional<QgsFeatureIds> records;
  if (isPart) {
    records.emplace();
    QgsFeatureIterator features = source.getFeatures({}, compat::kSkipValidityChecks);
    for (QgsFeature feature; features.nextFeature(feature);) records->insert(feature.id());
  }
  Table table = readTextTable(path, settings, records, feedback);
  table.name = layer.name();
  if (layer.crs().isValid()) table.crs = layer.crs();
  return table;
}

Table readSource(Run &run, const QVariant &value, const ReadSettings &settings, Feedback &feedback) {
  const CPLConfigOptionSetter wideSheets("OGR_XLSX_MAX_FIELD_COUNT", "16384", true);
  const QgsProcessingParameterFeatureSource definition("LAYER");
  const std::unique_ptr<QgsProcessingFeatureSource> source(
      QgsProcessingParameters::parameterAsSource(&definition, value, run.context()));
  if (!source) refuse(tr("The layer cannot be opened. Check its path and format."));
  const bool isDefinition = value.canConvert<QgsProcessingFeatureSourceDefinition>();
  const auto stated = value.value<QgsProcessingFeatureSourceDefinition>();
  const QgsVectorLayer *layer = QgsProcessingParameters::parameterAsVectorLayer(
      &definition, isDefinition ? QVariant::fromValue(stated.source) : value, run.context());
  if (layer && layer->dataProvider()) {
    const bool isLimited =
        isDefinition && (stated.selectedFeaturesOnly || source->featureCount() != layer->featureCount());
    if (std::optional<Table> table = readCsvLayer(*layer, *source, isLimited, settings, feedback))
      return std::move(*table);
  }
  Table table = readFeatures(*source, layer, feedback);
  if (source->fields().count() == kOgrColumns && QStringList{"CSV", "XLSX", "ODS"}.contains(table.format)) {
    refuse(tr(
        "QGIS has opened only the first 2,000 columns. Give the path of a CSV file instead of the layer."));
  }
  return table;
}

}  // namespace

Table openTable(Run &run, const QVariant &value, const ReadSettings &settings, Feedback &feedback) {
  const QString path = pathOf(value);
  const QString sheet = dataSheet(path, feedback);
  Table table = isTextTable(path) ? readTextTable(path, settings, std::nullopt, feedback)
                                  : readSource(run, sheet.isEmpty() ? value : path + "|layername=" + sheet,
                                               settings, feedback);
  if (table.rowCount() == 0)
    refuse(tr("There are no rows of data. Check the file, and any filter or selection."));
  return table;
}

QVariantList layerValues(const Run &run, const QString &parameter) {
  if (!run.isSet(parameter)) return {};
  QVariant value = run.parameters().value(parameter);
  if (value.canConvert<QgsProperty>())
    value = value.value<QgsProperty>().value(run.context().expressionContext());
  const bool isList =
      value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList;
  return isList ? value.toList() : QVariantList{value};
}

CheckableParameters::CheckableParameters(const QgsProcessingAlgorithm &algorithm, QVariantMap parameters)
    : mValues(std::move(parameters)) {
  const auto replace = [&](const QVariant &value) {
    if (!isTextTable(pathOf(value))) return value;
    if (!mStandIn) mStandIn = std::make_unique<QgsVectorLayer>("None", "text", "memory");
    return QVariant::fromValue(mStandIn.get());
  };
  for (const QgsProcessingParameterDefinition *definition : algorithm.parameterDefinitions()) {
    if (!mValues.contains(definition->name())) continue;
    QVariant &value = mValues[definition->name()];
    const auto *several = dynamic_cast<const QgsProcessingParameterMultipleLayers *>(definition);
    if (definition->type() == QgsProcessingParameterFeatureSource::typeName()) {
      value = replace(value);
    } else if (several && several->layerType() == compat::kRasterSource) {
      value = QVariant();  // their reader names the one that cannot be opened
    } else if (several && several->layerType() == compat::kTableSource && !value.isNull()) {
      QVariantList layers = pathOf(value).isEmpty() ? value.toList() : QVariantList{value};
      std::transform(layers.begin(), layers.end(), layers.begin(), replace);
      if (!layers.isEmpty()) value = layers;
    }
  }
}

CheckableParameters::~CheckableParameters() = default;

}  // namespace curvekrige::input

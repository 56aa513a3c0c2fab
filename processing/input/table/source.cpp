#include "processing/input/table/source.h"

#include <cpl_conv.h>
#include <qgsprocessingcontext.h>

#include <QFileInfo>

#include "processing/input/data/messages.h"
#include "processing/input/table/features.h"
#include "processing/input/table/files.h"

namespace curvekrige::input {
namespace {

/// The number of columns at which OGR stops reading a text file or sheet.
constexpr int kOgrColumns = 2000;

/// While it lives, this thread's OGR reads all the columns that a sheet can have.
struct WideSheets {
  CPLConfigOptionSetter option{"OGR_XLSX_MAX_FIELD_COUNT", "16384", true};
};

/// A CSV layer of the project is read from its file too, where that gives the same rows.
std::optional<Table> readCsvLayer(const FeatureSnapshot &layer, const ReadSettings &settings,
                                  Feedback &feedback) {
  if (layer.provider != "ogr" || layer.format != "CSV" || layer.isModified || layer.hasAddedFields)
    return std::nullopt;
  const QString path = layer.uri["path"].toString();
  const bool needsFile = layer.fields.count() >= kOgrColumns || (!layer.isPart && !layer.hasGeometry);
  if (!isTextTable(path) || !needsFile) return std::nullopt;
  std::optional<QgsFeatureIds> records;
  if (layer.isPart) {
    records.emplace();
    QgsFeatureIterator features = layer.features();
    for (QgsFeature feature; features.nextFeature(feature);) records->insert(feature.id());
  }
  Table table = readTextTable(path, settings, records, feedback);
  table.name = layer.name;
  if (layer.crs.isValid()) table.crs = layer.crs;
  return table;
}

Table readLayer(const LayerSource &source, const ReadSettings &settings, Feedback &feedback) {
  if (!source.sheet.isEmpty())
    logInfo(feedback,
            tr("Reading the sheet '%1'. For another, add |layername=NAME to the path.").arg(source.sheet));
  if (!source.features) refuse(tr("The layer cannot be opened. Check its path and format."));
  const FeatureSnapshot &layer = *source.features;
  if (std::optional<Table> table = readCsvLayer(layer, settings, feedback)) return std::move(*table);
  const WideSheets wide;
  Table table = readFeatures(layer, feedback);
  if (layer.fields.count() == kOgrColumns && QStringList{"CSV", "XLSX", "ODS"}.contains(table.format)) {
    refuse(tr(
        "QGIS has opened only the first 2,000 columns. Give the path of a CSV file instead of the layer."));
  }
  return table;
}

}  // namespace

QString pathOf(const QVariant &value) {
  return value.userType() == QMetaType::QString ? value.toString() : QString();
}

LayerSource openLayer(const QString &parameter, const QVariant &value, QgsProcessingContext &context) {
  LayerSource source;
  const QFileInfo file(value.toString());
  source.label = parameter != "INPUT" && file.isFile() ? parameter + " (" + file.fileName() + ')' : parameter;
  source.transformContext = context.transformContext();
  const QString path = pathOf(value);
  if (isTextTable(path)) {
    source.textFile = path;
    return source;
  }
  source.sheet = dataSheet(path);
  const WideSheets wide;
  source.features =
      FeatureSnapshot::take(source.sheet.isEmpty() ? value : path + "|layername=" + source.sheet, context);
  return source;
}

Table readTable(const LayerSource &source, const ReadSettings &settings, Feedback &feedback) {
  Table table = source.textFile.isEmpty() ? readLayer(source, settings, feedback)
                                          : readTextTable(source.textFile, settings, std::nullopt, feedback);
  if (table.rowCount() == 0)
    refuse(tr("There are no rows of data. Check the file, and any filter or selection."));
  return table;
}

}  // namespace curvekrige::input

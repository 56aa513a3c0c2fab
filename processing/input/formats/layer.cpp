#include "processing/input/formats/layer.h"

#include <cpl_conv.h>

#include "processing/input/data/messages.h"
#include "processing/input/formats/damage.h"
#include "processing/input/formats/workbook.h"
#include "processing/input/table/features.h"

namespace curvekrige::input {
namespace {

/// While it lives, this thread's OGR reads all the columns that a sheet can have.
struct WideSheets {
  CPLConfigOptionSetter option{"OGR_XLSX_MAX_FIELD_COUNT", "16384", true};
};

}  // namespace

OpenedLayer openFeatures(const QVariant &value, QgsProcessingContext &context) {
  const QString sheet = value.userType() == QMetaType::QString ? dataSheet(value.toString()) : QString();
  const WideSheets wide;
  OpenedLayer layer;
  layer.features =
      FeatureSnapshot::take(sheet.isEmpty() ? value : value.toString() + "|layername=" + sheet, context);
  layer.sheet = sheet;
  layer.path = layer.features
                   ? layer.features->uri["vsiPrefix"].toString() + layer.features->uri["path"].toString() +
                         layer.features->uri["vsiSuffix"].toString()
                   : value.toString().section('|', 0, 0);
  return layer;
}

Table readLayer(const OpenedLayer &layer, const ReadSettings &settings, Feedback &feedback) {
  if (!layer.sheet.isEmpty())
    logInfo(feedback,
            tr("Reading the sheet '%1'. For another, add |layername=NAME to the path.").arg(layer.sheet));
  checkPacked(layer.path, feedback);
  if (layer.features && layer.features->format == "netCDF") checkNetCdfLength(layer.path);
  if (!layer.features) refuse(tr("The layer cannot be opened. Check its path and format."));
  const WideSheets wide;
  Table table = readFeatures(*layer.features, feedback);
  if (layer.features->fields.size() == kOgrColumns &&
      QStringList{"CSV", "XLSX", "ODS"}.contains(table.format))
    refuse(tr(
        "QGIS has opened only the first 2,000 columns. Give the path of a CSV file instead of the layer."));
  applyDateSystem(table, *layer.features, settings, feedback);
  return table;
}

}  // namespace curvekrige::input

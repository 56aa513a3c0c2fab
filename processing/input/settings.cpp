#include "processing/input/settings.h"

namespace curvekrige::input {

ReadSettings readSettings(const Run &run, const QString &parameter, const QgsCoordinateReferenceSystem &crs) {
  ReadSettings settings;
  settings.fields = run.fields("FIELDS");
  settings.times = run.text("TIMES");
  settings.idField = run.text("ID_FIELD");
  settings.noData = run.text("NODATA");
  settings.dateFormat = run.text("DATE_FORMAT");
  settings.encoding = run.text("ENCODING");
  settings.decimalMark = static_cast<DecimalMark>(run.choiceIndex("DECIMAL_MARK"));
  settings.binds = parameter == "INPUT";
  settings.crs = crs;
  settings.crsIsStated = !crs.isValid();
  if (settings.crsIsStated && run.isSet("INPUT_CRS")) {
    settings.crs =
        QgsProcessingParameters::parameterAsCrs(run.definition("INPUT_CRS"), run.parameters(), run.context());
    if (!settings.crs.isValid()) {
      refuse(tr("INPUT_CRS '%1' is not known. Use a code such as EPSG:32613.").arg(run.text("INPUT_CRS")));
    }
  }
  return settings;
}

}  // namespace curvekrige::input

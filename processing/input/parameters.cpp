// The parameters that reader.h and times.h declare and read.
#include "processing/compat.h"
#include "processing/input/reader.h"
#include "processing/input/times.h"

namespace curvekrige {

Parameter declareSites(Declaration &declaration, const QString &name, const QString &label,
                       const QString &help) {
  return declaration.add(
      new QgsProcessingParameterFeatureSource(name, label, {static_cast<int>(compat::kTableSource)}), help);
}

Parameter declareCurveLayers(Declaration &declaration, const QString &name, const QString &label,
                             const QString &help) {
  return declaration.add(new QgsProcessingParameterMultipleLayers(name, label, compat::kTableSource), help);
}

void declareDateFormat(Declaration &declaration) {
  declaration.text("DATE_FORMAT", tr("Order of ambiguous dates"),
                   tr("dmy, mdy or ymd; serial for a spreadsheet's day numbers; number for numbers that only "
                      "look like dates."));
}

void declareSpelling(Declaration &declaration) {
  declaration.text(
      "NODATA", tr("Further marks of missing values"),
      tr("Separated by semicolons, as in -99;M. Empty cells, NULL, NA and NaN are always gaps."));
  declareDateFormat(declaration);
  declaration.choice("DECIMAL_MARK", tr("Decimal mark"), {"auto", "point", "comma"},
                     tr("Settles numbers such as 1,234 where nothing else in the file does."));
  declaration.text(
      "ENCODING", tr("Code page of text files"),
      tr("For files that are not Unicode: CP1252 by default, or a name such as CP1251 or SHIFT_JIS."));
}

Parameter declareCurveInput(Declaration &declaration, Presence presence) {
  Parameter input = declareSites(declaration, "INPUT", tr("Stations"),
                                 tr("Points, or a table with coordinate columns. The curves lie in a field "
                                    "per time, in an array field, or in a row per time."));
  presence == Presence::Required ? input.required() : input.basic();
  declaration
      .fields("FIELDS", tr("Fields that hold the curve"), "INPUT",
              tr("By default, the fields whose names are times, or the array field. A pattern such as tmax_* "
                 "picks several."))
      .basic();
  declaration.text("TIMES", tr("Times of those fields"),
                   tr("Where the names do not tell them: a list, or first:last:step, as in "
                      "2024-01-01:2024-12-01:1 month."));
  declaration.field(
      "ID_FIELD", tr("Station id field"), "INPUT",
      tr("By default, the first field named id, station, site, code or name, else the feature id."));
  declaration.add(
      new QgsProcessingParameterCrs("INPUT_CRS", tr("CRS of a layer that has none")),
      tr("By default, EPSG:4326 for longitude and latitude columns, else plain planar coordinates."));
  declareSpelling(declaration);
  return input;
}

Vector readSlices(Run &run, const Slices &observed) {
  if (!run.isSet("SLICES")) return observed.times;
  return parseTimeList(run.text("SLICES"), observed.axis, "SLICES", run.text("DATE_FORMAT"));
}

}  // namespace curvekrige

// What the user has said about a layer. Whatever is empty is detected.
#pragma once

#include <QStringList>

#include "processing/common/text.h"
#include "processing/input/data/crs.h"
#include "processing/input/text/numbers.h"

namespace curvekrige::input {

enum class Layout { Auto, Long, Columns, Wide, Array };

/// What stands for a value below a limit. Those that need the limit come first.
enum class NonDetects { Half, Limit, Zero, Gap };

/// Which calendar year gives its number to a year that does not start in January.
enum class Years { Auto, Calendar, Ending, Starting };

/// What a value is of its span. Running is a total that runs on from one reading to the next.
enum class Measure { Auto, Mean, Total, Running };

/// Where a value's time stands in its span.
enum class Stamp { Auto, Start, End };

struct ReadSettings {
  QStringList fields, timeFields;
  QString times, idField, valueField, xField, yField, noData, dateFormat, encoding;
  QStringList stationFields;  ///< Their errors and covariates, which are never part of their curves
  QString variable, filter, tableIdField;
  bool keepsFailed = false;  ///< Values that their flags condemn
  NonDetects nonDetects = NonDetects::Half;
  Years years = Years::Auto;
  Measure measure = Measure::Auto;
  Stamp stamp = Stamp::Auto;
  double scale = 1, offset = 0;  ///< Each value is multiplied, and then shifted
  QString unit;                  ///< Of the values after that
  DecimalMark decimalMark = DecimalMark::Unknown;
  Layout layout = Layout::Auto;
  Crs crs;                          ///< For a layer with none
  bool crsIsStated = true;          ///< Otherwise it is the stations', and yields to lon/lat columns
  bool isVariableOptional = false;  ///< A table that lacks `variable` is then read as if that were unset
  bool binds = true;  ///< Otherwise `fields`, `times`, `idField` and `variable` apply only if they fit
};

}  // namespace curvekrige::input

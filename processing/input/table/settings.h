// What the user has said about a layer. Whatever is empty is detected.
#pragma once

#include <qgscoordinatereferencesystem.h>

#include <QStringList>

#include "processing/common/text.h"
#include "processing/input/text/numbers.h"

namespace curvekrige::input {

enum class Layout { Auto, Long, Columns, Wide, Array };

struct ReadSettings {
  QStringList fields, timeFields;
  QString times, idField, valueField, xField, yField, noData, dateFormat, encoding;
  QString errorField;  ///< Of the stations, and never part of their curves
  DecimalMark decimalMark = DecimalMark::Unknown;
  Layout layout = Layout::Auto;
  QgsCoordinateReferenceSystem crs;  ///< For a layer with none
  bool crsIsStated = true;           ///< Otherwise it is the stations', and yields to lon/lat columns
  bool binds = true;                 ///< Otherwise `fields`, `times` and `idField` apply only if they fit
};

}  // namespace curvekrige::input

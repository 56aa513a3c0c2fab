// The parameters of the layers that hold stations and points.
#pragma once

#include "processing/input/readers/layerinput.h"
#include "processing/input/time/times.h"
#include "processing/parameters/common.h"

namespace curvekrige {

inline constexpr VectorLayer kInput(
    "INPUT", QT_TR_NOOP("Stations"),
    QT_TR_NOOP("Points, or a table with coordinate columns. The curves lie in a field "
               "per time, in an array field, or in a row per time."));
inline constexpr FieldNames kFields(
    "FIELDS", QT_TR_NOOP("Fields that hold the curve"),
    QT_TR_NOOP("By default, the fields whose names are times, or the array field. A pattern such as tmax_* "
               "picks several."),
    kInput);
inline constexpr Text kTimes("TIMES", QT_TR_NOOP("Times of those fields"),
                             QT_TR_NOOP("Where the names do not tell them: a list, or first:last:step, as in "
                                        "2024-01-01:2024-12-01:1 month."));
inline constexpr FieldName kIdField(
    "ID_FIELD", QT_TR_NOOP("Station id field"),
    QT_TR_NOOP("By default, the first field named id, station, site, code or name, else the feature id."),
    kInput);
inline constexpr CrsName kInputCrs(
    "INPUT_CRS", QT_TR_NOOP("CRS of a layer that has none"),
    QT_TR_NOOP("By default, EPSG:4326 for longitude and latitude columns, else plain planar coordinates."));

inline constexpr Text kDateFormat(
    "DATE_FORMAT", QT_TR_NOOP("Order of ambiguous dates"),
    QT_TR_NOOP("dmy, mdy or ymd; serial for a spreadsheet's day numbers; number for numbers that only "
               "look like dates."));
inline constexpr Text kNoDataMarks(
    "NODATA", QT_TR_NOOP("Further marks of missing values"),
    QT_TR_NOOP("Separated by semicolons, as in -99;M. Empty cells, NULL, NA and NaN are always gaps."));
inline constexpr Choice<input::DecimalMark> kDecimalMark(
    "DECIMAL_MARK", QT_TR_NOOP("Decimal mark"),
    QT_TR_NOOP("Settles numbers such as 1,234 where nothing else in the file does."),
    {{"auto", input::DecimalMark::Unknown},
     {"point", input::DecimalMark::Point},
     {"comma", input::DecimalMark::Comma}});
inline constexpr Text kEncoding(
    "ENCODING", QT_TR_NOOP("Code page of text files"),
    QT_TR_NOOP("For files that are not Unicode: CP1252 by default, or a name such as CP1251 or SHIFT_JIS."));

enum class Presence { Required, Optional };

/// NODATA, DATE_FORMAT, DECIMAL_MARK and ENCODING.
void declareSpelling(Declaration &declaration);
input::ReadSettings readSpelling(const Arguments &arguments);

/// INPUT, which it returns, FIELDS, TIMES, ID_FIELD, INPUT_CRS and the spelling.
Declared declareCurveInput(Declaration &declaration, Presence presence = Presence::Required);
input::ReadSettings readCurveSettings(const Arguments &arguments);

/// Refuses a layer that is unset.
input::LayerSource openRequired(const Arguments &arguments, const VectorLayer &parameter);
LayerInput openStations(const Arguments &arguments);
std::optional<LayerInput> openOptionalStations(const Arguments &arguments);

// Layers beside the stations. FIELDS, TIMES and ID_FIELD serve them only where they fit. In an algorithm
// whose stations come from a saved model, DATE_FORMAT is their only setting.
std::optional<LayerInput> openPoints(const Arguments &arguments, const VectorLayer &parameter);
std::vector<LayerInput> openCurveLayers(const Arguments &arguments, const Layers &parameter);

/// SLICES and DATE_FORMAT.
SliceOptions readSlices(const Arguments &arguments);

}  // namespace curvekrige

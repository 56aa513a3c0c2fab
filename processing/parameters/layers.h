// The parameters of the layers that hold stations and points.
#pragma once

#include "processing/input/readers/layerinput.h"
#include "processing/input/time/times.h"
#include "processing/parameters/common.h"

namespace curvekrige {

inline constexpr VectorLayer kInput(
    "INPUT", QT_TR_NOOP("Stations"),
    QT_TR_NOOP("Points, or a table with coordinate columns. The curves lie in a field "
               "per time, in an array field, or in a row per time. Also a folder, a pattern such as "
               "data/*.csv, a ZIP or a NetCDF file."));
inline constexpr VectorLayer kTable(
    "TABLE", QT_TR_NOOP("Table of values"),
    QT_TR_NOOP("Where the values lie apart from the stations: a row per station and time, a column per "
               "station, or a folder, pattern or ZIP of files. Station ids join the two."));
inline constexpr Text kVariable("VARIABLE", QT_TR_NOOP("Variable"),
                                QT_TR_NOOP("Which of several: a field, a name in a field of names, or a "
                                           "NetCDF variable. Case is ignored, and * stands for any text."));
inline constexpr Expression kFilter(
    "FILTER", QT_TR_NOOP("Rows to read"),
    QT_TR_NOOP(
        "A QGIS expression that rows must meet, in the stations or in TABLE, whichever has its fields."),
    kInput);
inline constexpr Text kTableIdField("TABLE_ID_FIELD", QT_TR_NOOP("Station id field of the table"),
                                    QT_TR_NOOP("By default, the field of TABLE that names the most stations, "
                                               "else its header or the names of its files."));
inline constexpr Choice<bool> kQuality(
    "QUALITY", QT_TR_NOOP("Values flagged as failed"),
    QT_TR_NOOP("With auto, values that the file flags as failed or invalid are gaps, and so are a few whose "
               "dates lie far from all the others. With keep, they stay."),
    {{"auto", false}, {"keep", true}});
inline constexpr Choice<input::NonDetects> kNonDetects(
    "NONDETECTS", QT_TR_NOOP("Values below a limit of detection"),
    QT_TR_NOOP("What stands for them: half the limit, zero, the limit, or a gap."),
    {{"half", input::NonDetects::Half},
     {"zero", input::NonDetects::Zero},
     {"limit", input::NonDetects::Limit},
     {"gap", input::NonDetects::Gap}});
inline constexpr Choice<input::Years> kYears(
    "YEARS", QT_TR_NOOP("Numbering of water years"),
    QT_TR_NOOP("For years that do not start in January: whether each has the number of the calendar year of "
               "its ending or of its starting. "
               "With auto, a field named water year is numbered by its ending."),
    {{"auto", input::Years::Auto},
     {"calendar", input::Years::Calendar},
     {"ending", input::Years::Ending},
     {"starting", input::Years::Starting}});
inline constexpr Choice<input::Measure> kReadings(
    "READINGS", QT_TR_NOOP("What each value is"),
    QT_TR_NOOP(
        "The mean or the total of the time that it covers, which matters where values cover unlike spans. "
        "With running, it is a running total, such as the rain since midnight, and its differences are "
        "taken."),
    {{"auto", input::Measure::Auto},
     {"mean", input::Measure::Mean},
     {"total", input::Measure::Total},
     {"running", input::Measure::Running}});
inline constexpr Choice<input::Stamp> kStamp(
    "STAMP", QT_TR_NOOP("Where each value is dated"),
    QT_TR_NOOP(
        "At the start or at the end of the time that it covers. With end, the rain of 06:00 fell from 05:00. "
        "With auto, hours that run from 1 to 24 are at their end."),
    {{"auto", input::Stamp::Auto}, {"start", input::Stamp::Start}, {"end", input::Stamp::End}});
inline constexpr Number kScale(
    "SCALE", QT_TR_NOOP("Multiply the values by"),
    QT_TR_NOOP("0.1 turns tenths of a degree into degrees. Units are never converted unasked."), 1);
inline constexpr Number kOffset("OFFSET", QT_TR_NOOP("Then add"),
                                QT_TR_NOOP("-273.15 turns kelvins into °C."), 0);
inline constexpr OptionalNumber kNewScale(
    "SCALE", QT_TR_NOOP("Multiply the values by"),
    QT_TR_NOOP("Unless this or OFFSET is set, new observations are converted as the model's record was."));
inline constexpr OptionalNumber kNewOffset("OFFSET", QT_TR_NOOP("Then add"),
                                           QT_TR_NOOP("-273.15 turns kelvins into °C."));
inline constexpr Text kUnit(
    "UNIT", QT_TR_NOOP("Unit of the values"),
    QT_TR_NOOP("For legends, plots and metadata. By default the file's own, unless SCALE or OFFSET is set. "
               "Rows in mixed units, such as mg/l and µg/l, are converted to it."));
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
    QT_TR_NOOP("By default, the first field named id, station, site, code or name, else the feature id. An "
               "id in two fields is written county+site."),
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

/// Those, with QUALITY, NONDETECTS, READINGS, STAMP, SCALE and OFFSET.
void declareValueSettings(Declaration &declaration, bool followsModel = false);
/// Those, with VARIABLE, TIMES and TABLE_ID_FIELD.
input::ReadSettings readValueSettings(const Arguments &arguments);

/// INPUT, which it returns, TABLE, and all that says how to read them.
Declared declareCurveInput(Declaration &declaration, Presence presence = Presence::Required);
input::ReadSettings readCurveSettings(const Arguments &arguments);

/// Refuses a layer that is unset.
input::LayerSource openRequired(const Arguments &arguments, const VectorLayer &parameter);
LayerInput openStations(const Arguments &arguments);
std::optional<LayerInput> openOptionalStations(const Arguments &arguments);

// Layers beside the stations. VARIABLE, FIELDS, TIMES and ID_FIELD serve them only where they fit, and
// FILTER, READINGS, STAMP, SCALE, OFFSET and UNIT never. In an algorithm whose stations come from a saved
// model, DATE_FORMAT is their only setting.
std::optional<LayerInput> openPoints(const Arguments &arguments, const VectorLayer &parameter);
std::vector<LayerInput> openCurveLayers(const Arguments &arguments, const Layers &parameter);

/// SLICES and DATE_FORMAT.
SliceOptions readSlices(const Arguments &arguments);

}  // namespace curvekrige

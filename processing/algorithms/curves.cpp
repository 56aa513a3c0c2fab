#include "processing/algorithms/curves.h"

#include "processing/explore/buildcurves.h"
#include "processing/parameters/layers.h"

namespace curvekrige {
namespace {

using input::Layout;
using input::Period;
using input::Statistic;

constexpr Choice<Layout> kLayout(
    "LAYOUT", QT_TR_NOOP("Layout of the values"),
    QT_TR_NOOP("Long has a row per station and time, columns a column per station, wide a field per "
               "time, and array a list per station."),
    {{"auto", Layout::Auto},
     {"long", Layout::Long},
     {"columns", Layout::Columns},
     {"wide", Layout::Wide},
     {"array", Layout::Array}});
constexpr TextList kCurveTimeField(
    "TIME_FIELD", QT_TR_NOOP("Field of times"),
    QT_TR_NOOP("In TABLE if that is set, else in the stations' layer. Several add up, as in "
               "year;month;day or date;hour."));
constexpr Text kValueField(
    "VALUE_FIELD", QT_TR_NOOP("Field of values"),
    QT_TR_NOOP("Of a long table. By default, the one named value, or the only numbers that vary within a "
               "station."));
constexpr FieldName kXField("X_FIELD", QT_TR_NOOP("Field of x or longitude"),
                            QT_TR_NOOP("By default, the geometry, or a field such as x, easting or lon."),
                            kInput);
constexpr FieldName kYField("Y_FIELD", QT_TR_NOOP("Field of y or latitude"),
                            QT_TR_NOOP("By default, the geometry, or a field such as y, northing or lat."),
                            kInput);
constexpr Choice<Period> kAggregate(
    "AGGREGATE", QT_TR_NOOP("Aggregate to"),
    QT_TR_NOOP("Pools the values of each period, which is dated by its start. Weeks start on Monday."),
    {{"none", Period::None},
     {"hour", Period::Hour},
     {"day", Period::Day},
     {"week", Period::Week},
     {"month", Period::Month},
     {"year", Period::Year}});
constexpr Choice<Statistic> kPoolingStatistic(
    "STATISTIC", QT_TR_NOOP("Statistic of each period"),
    QT_TR_NOOP("What AGGREGATE takes of a period's values: a sum for rainfall, say."),
    {{"mean", Statistic::Mean},
     {"sum", Statistic::Sum},
     {"minimum", Statistic::Minimum},
     {"maximum", Statistic::Maximum}});
constexpr OptionalNumber kCoverage(
    "COVERAGE", QT_TR_NOOP("Share of values that a period needs"),
    QT_TR_NOOP(
        "Of those that the fullest station has; with fewer, the period is a gap. By default 1 for a "
        "sum. A partial mean is by default completed from the neighbours or made a gap, and 0 takes it "
        "as it is."),
    {.atLeast = 0, .atMost = 1});
constexpr Choice<Period> kFold(
    "FOLD", QT_TR_NOOP("Fold to a mean"),
    QT_TR_NOOP("Averages all days, weeks or years into one, after any aggregation."),
    {{"none", Period::None}, {"day", Period::Day}, {"week", Period::Week}, {"year", Period::Year}});
constexpr OptionalNumber kUtcOffset(
    "UTC_OFFSET", QT_TR_NOOP("Hours by which local time is ahead of UTC"),
    QT_TR_NOOP("Moves the start of the day for AGGREGATE and FOLD. Leave it unset if the times were "
               "written with no offset."),
    {.atLeast = -14, .atMost = 14});
constexpr TableOutput kOutputCurveLayer(
    "OUTPUT", QT_TR_NOOP("Curves"),
    QT_TR_NOOP("A point per station, with its times and values as lists, and its other attributes."),
    Shape::Point);
constexpr FileOutput kOutputNetCdf(
    "OUTPUT_NETCDF", QT_TR_NOOP("Curves as NetCDF"),
    QT_TR_NOOP("The same curves as CF time series or profiles, for xarray, R and the like."),
    QT_TR_NOOP("NetCDF files (*.nc)"));
constexpr Result<qlonglong> kStationsResult("STATIONS", QT_TR_NOOP("Number of stations"));
constexpr Result<qlonglong> kSlicesResult("SLICES", QT_TR_NOOP("Number of times"));

void declareCurves(Declaration &declaration) {
  declareCurveInput(declaration);
  declaration.add(kLayout);
  declaration.add(kCurveTimeField);
  declaration.add(kValueField);
  declaration.add(kXField);
  declaration.add(kYField);
  declaration.add(kAggregate).basic();
  declaration.add(kPoolingStatistic);
  declaration.add(kCoverage);
  declaration.add(kFold).basic();
  declaration.add(kUtcOffset);
  declaration.add(kOutputCurveLayer).createdByDefault();
  declaration
      .add(kOutputReport,
           tr("What was understood: the use of each field, the stations on a map, and which has data when."))
      .basic();
  declaration.add(kOutputNetCdf);
  declaration.add(kStationsResult);
  declaration.add(kSlicesResult);
}

Job prepareCurves(const Arguments &arguments) {
  input::CurveRequest request;
  request.layer = openStations(arguments);
  request.options = {.mergeTwins = false, .fewestStations = 1};
  input::ReadSettings &settings = request.layer.settings;
  settings.layout = arguments[kLayout];
  settings.timeFields = arguments[kCurveTimeField];
  settings.valueField = arguments[kValueField];
  settings.xField = arguments[kXField];
  settings.yField = arguments[kYField];
  request.calendar = {arguments[kAggregate], arguments[kPoolingStatistic], arguments[kCoverage],
                      arguments[kFold], arguments[kUtcOffset].value_or(0)};
  const CurveOutputs outputs{arguments[kOutputCurveLayer], arguments[kOutputNetCdf],
                             arguments[kOutputReport]};
  return [request = std::move(request), outputs](Log &feedback) {
    const CurveCounts counts = buildCurves(request, outputs, feedback);
    return Results().set(kStationsResult, counts.stations).set(kSlicesResult, counts.times);
  };
}

}  // namespace

AlgorithmDefinition curvesDefinition() {
  return {"curves",
          Group::Curves,
          tr("Build curves from a table"),
          tr("import,long,wide,pivot,reshape,join,aggregate,resample,climatology,time "
             "series,csv,download,netcdf,zip"),
          tr("Turns station data in any layout into a curve layer, with a point per station. It reads "
             "downloads as they come: a folder or ZIP of files, fixed-width text, NetCDF. The values may "
             "lie in the stations' own layer or in a second table, with a row per station and time, a column "
             "per station, or a field per time.\n\nIt can pool hours into days or days into months, and fold "
             "a long record into a mean day, week or year. Gaps stay gaps, and the log says what was guessed "
             "or dropped."),
          declareCurves,
          prepareCurves};
}

}  // namespace curvekrige

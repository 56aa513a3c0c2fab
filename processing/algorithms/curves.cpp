#include "processing/algorithms/curves.h"

#include "processing/input/pipeline.h"
#include "processing/output/curvetable.h"

namespace curvekrige {

using namespace input;

namespace {

void declare(Declaration &declaration) {
  declareCurveInput(declaration);
  declareSites(declaration, "TABLE", tr("Table of values"),
               tr("Where the values lie apart from the stations: a row per station and time, or a column per "
                  "station. Station ids join the two."))
      .basic();
  declaration.choice("LAYOUT", tr("Layout of the values"), {"auto", "long", "columns", "wide", "array"},
                     tr("Long has a row per station and time, columns a column per station, wide a field per "
                        "time, and array a list per station."));
  declaration.text("TIME_FIELD", tr("Field of times"),
                   tr("In TABLE if that is set, else in the stations' layer. Several add up, as in "
                      "year;month;day or date;hour."));
  declaration
      .text("VALUE_FIELD", tr("Field of values"),
            tr("Of a long table. By default, the one named value, or the only numbers that vary within a "
               "station."))
      .basic();
  declaration.field("X_FIELD", tr("Field of x or longitude"), "INPUT",
                    tr("By default, the geometry, or a field such as x, easting or lon."));
  declaration.field("Y_FIELD", tr("Field of y or latitude"), "INPUT",
                    tr("By default, the geometry, or a field such as y, northing or lat."));
  declaration
      .choice("AGGREGATE", tr("Aggregate to"), {"none", "hour", "day", "week", "month", "year"},
              tr("Pools the values of each period, which is dated by its start. Weeks start on Monday."))
      .basic();
  declaration.choice("STATISTIC", tr("Statistic of each period"), {"mean", "sum", "minimum", "maximum"},
                     tr("What AGGREGATE takes of a period's values: a sum for rainfall, say."));
  declaration
      .number("COVERAGE", tr("Share of values that a period needs"),
              tr("Of those that the fullest station has; with fewer, the period is a gap. By default 1 for a "
                 "sum, else 0."))
      .atLeast(0)
      .atMost(1);
  declaration
      .choice("FOLD", tr("Fold to a mean"), {"none", "day", "week", "year"},
              tr("Averages all days, weeks or years into one, after any aggregation."))
      .basic();
  declaration
      .number("UTC_OFFSET", tr("Hours by which local time is ahead of UTC"),
              tr("Moves the start of the day for AGGREGATE and FOLD. Leave it unset if the times were "
                 "written with no offset."))
      .atLeast(-14)
      .atMost(14);
  createdByDefault(
      declareTable(declaration, "OUTPUT", tr("Curves"), Shape::Point,
                   tr("A point per station, with its times and values as lists, and its other attributes.")));
  declaration.numberResult("STATIONS", tr("Number of stations"));
  declaration.numberResult("SLICES", tr("Number of times"));
}

CurveRequest readRequest(const Run &run) {
  CurveRequest request{run.parameters().value("INPUT"),
                       run.isSet("TABLE") ? run.parameters().value("TABLE") : QVariant(),
                       readSettings(run, "INPUT"),
                       {.mergeTwins = false, .fewestStations = 1}};
  request.settings.layout = static_cast<Layout>(run.choiceIndex("LAYOUT"));
  request.settings.timeFields = run.fields("TIME_FIELD");
  request.settings.valueField = run.text("VALUE_FIELD");
  request.settings.xField = run.text("X_FIELD");
  request.settings.yField = run.text("Y_FIELD");
  constexpr Period kFolds[] = {Period::None, Period::Day, Period::Week, Period::Year};
  request.calendar = {static_cast<Period>(run.choiceIndex("AGGREGATE")),
                      static_cast<Statistic>(run.choiceIndex("STATISTIC")), run.number("COVERAGE"),
                      kFolds[run.choiceIndex("FOLD")], run.number("UTC_OFFSET").value_or(0)};
  return request;
}

void execute(Run &run) {
  Phase reading(run, 0, 0.7), writing(run, 0.7, 1);
  const CurveLayer layer = loadCurves(run, readRequest(run), reading);
  const Index stations = layer.sites.size(), times = layer.values.cols();
  CurveTableWriter writer(run, "OUTPUT", layer.sites, {.slices = layer.slices, .layout = CurveLayout::Array});
  writer.addAll(writing,
                [&](Index first, Index count) -> Matrix { return layer.values.middleRows(first, count); });
  run.setResult("STATIONS", static_cast<qlonglong>(stations));
  run.setResult("SLICES", static_cast<qlonglong>(times));
}

}  // namespace

Recipe curvesRecipe() {
  return {"curves",
          Group::Curves,
          tr("Build curves from a table"),
          tr("import,long,wide,pivot,reshape,join,aggregate,resample,climatology,time series,csv"),
          tr("Turns station data in any layout into a curve layer, with a point per station. The values may "
             "lie in the stations' own layer or in a second table, with a row per station and time, a column "
             "per station, or a field per time.\n\nIt can pool hours into days or days into months, and fold "
             "a long record into a mean day, week or year. Gaps stay gaps, and the log says what was guessed "
             "or dropped."),
          declare,
          execute};
}

}  // namespace curvekrige

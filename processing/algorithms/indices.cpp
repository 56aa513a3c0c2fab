#include "processing/algorithms/indices.h"

#include "processing/indices/indexjob.h"
#include "processing/parameters/drift.h"
#include "processing/parameters/grid.h"
#include "processing/parameters/prediction.h"
#include "processing/parameters/validation.h"

namespace curvekrige {
namespace {

using IndexKind = IndexDefinition::Kind;
using DayPooling = IndexDefinition::Pooling;

struct IndexChoice {
  IndexKind kind = IndexKind::Mean;
  bool isBelow = false;
};

constexpr Choice<IndexChoice> kIndex(
    "INDEX", QT_TR_NOOP("Index"),
    QT_TR_NOOP("Of each period's slices. Count is how many lie above or below the limit, degrees their "
               "summed excess, "
               "spell the longest run of them, and first and last their day in the period."),
    {{"mean", {IndexKind::Mean}},
     {"sum", {IndexKind::Sum}},
     {"minimum", {IndexKind::Minimum}},
     {"maximum", {IndexKind::Maximum}},
     {"count_above", {IndexKind::Count}},
     {"count_below", {IndexKind::Count, true}},
     {"degrees_above", {IndexKind::Degrees}},
     {"degrees_below", {IndexKind::Degrees, true}},
     {"spell_above", {IndexKind::Spell}},
     {"spell_below", {IndexKind::Spell, true}},
     {"first_above", {IndexKind::First}},
     {"first_below", {IndexKind::First, true}},
     {"last_above", {IndexKind::Last}},
     {"last_below", {IndexKind::Last, true}}});
constexpr OptionalNumber kLimit(
    "LIMIT", QT_TR_NOOP("Limit"),
    QT_TR_NOOP("In the data's units. A value that equals it is neither above nor below."));
constexpr Integer kWindow(
    "WINDOW", QT_TR_NOOP("Running window (slices)"),
    QT_TR_NOOP("Each slice first becomes the mean or the sum of so many slices that end with it."), 1,
    {.atLeast = 1});
constexpr Choice<bool> kWindowStatistic(
    "STATISTIC", QT_TR_NOOP("Statistic of the window"),
    QT_TR_NOOP("A sum gives the wettest five days, and a mean eight-hour ozone."),
    {{"mean", false}, {"sum", true}});
constexpr Choice<DayPooling> kDaily(
    "DAILY", QT_TR_NOOP("Daily value of an hourly record"),
    QT_TR_NOOP("Turns hours into days, after any window, so that the index counts days."),
    {{"none", DayPooling::None},
     {"mean", DayPooling::Mean},
     {"sum", DayPooling::Sum},
     {"minimum", DayPooling::Minimum},
     {"maximum", DayPooling::Maximum}});
constexpr Text kIndexPeriods("PERIODS", QT_TR_NOOP("Periods or layers"),
                             QT_TR_NOOP("Each gets its own index: year, season, month, week, day, all, "
                                        "months of every year such as oct-mar, or "
                                        "ranges such as 0-30."),
                             "year");
constexpr Choice<Comparison> kCompare(
    "COMPARE", QT_TR_NOOP("Compare the years"),
    QT_TR_NOOP("Normal is each calendar period's mean over the baseline. Difference and percent compare each "
               "period with "
               "its normal. Trend is the change per year over the baseline."),
    {{"none", Comparison::None},
     {"normal", Comparison::Normal},
     {"difference", Comparison::Difference},
     {"percent", Comparison::Percent},
     {"trend", Comparison::Trend}});
constexpr Text kBaseline("BASELINE", QT_TR_NOOP("Baseline"),
                         QT_TR_NOOP("Years, such as 1991-2020. Default: the whole record."));
constexpr OptionalNumber kIndexThreshold(
    "THRESHOLD", QT_TR_NOOP("Threshold for the index"),
    QT_TR_NOOP("Gives the probability that the index exceeds it, as of more than 35 days above a limit."));
constexpr Choice<AreaIndex> kAreaIndex("AREA_INDEX", QT_TR_NOOP("Index of an area"),
                                       QT_TR_NOOP("Places is the mean of the index over the area, as for a "
                                                  "district's frost days. Curve is the index of the "
                                                  "area's mean curve, as for a catchment's wettest day."),
                                       {{"places", AreaIndex::MeanOfPlaces},
                                        {"curve", AreaIndex::OfMeanCurve}});
constexpr RasterOutput kOutputIndex(
    "OUTPUT", QT_TR_NOOP("Map of the index"),
    QT_TR_NOOP("A band per period. A trend is faded where it is not significant."));
constexpr TableOutput kOutputIndexPoints(
    "OUTPUT_POINTS", QT_TR_NOOP("Index at points"),
    QT_TR_NOOP("Each target's index, with its standard error and interval."), Shape::Point);
constexpr TableOutput kOutputIndexAreas(
    "OUTPUT_AREAS", QT_TR_NOOP("Index of areas"),
    QT_TR_NOOP("Each area's index, with its standard error and interval."), Shape::Polygon);

void declareIndexOutputs(Declaration &declaration) {
  declaration.add(kOutputIndex).createdByDefault();
  declaration.add(kOutputSd, tr("A band per period.")).basic();
  declaration.add(kOutputLower, tr("A band per period: the interval's lower end."));
  declaration.add(kOutputUpper, tr("A band per period: the interval's upper end."));
  declaration.add(kOutputProbability, tr("A band per period: that of the index being above it."));
  declaration.add(kOutputIndexPoints);
  declaration.add(kOutputIndexAreas);
  declaration.add(
      kOutputCv,
      tr("The errors of each station's index when it is held out. Bias is predicted less observed."));
  declaration.add(kOutputReport, tr("Maps, and the check of the index at held-out stations."));
  for (const Result<double> *result : {&kCvRmseResult, &kCvMaeResult, &kCvBiasResult, &kCvCoverageResult})
    declaration.add(*result);
}

void declareIndices(Declaration &declaration) {
  declaration.add(kInputModel).required();
  declaration.add(kIndex).basic();
  declaration.add(kLimit).basic();
  declaration.add(kIndexPeriods).basic();
  declaration.add(kCompare).basic();
  declaration.add(kBaseline).basic();
  declaration.add(kWindow);
  declaration.add(kWindowStatistic);
  declaration.add(kDaily);
  declaration.add(kIndexThreshold);
  declaration.add(kConfidence,
                  tr("The share of true values that should fall between the lower and the upper bound."));
  declaration.add(kDriftRasters, tr("In place of the model's own, as in predicting from a saved model."));
  declareGrid(declaration, Prominence::Advanced);
  declaration.add(kTrim);
  declaration.add(kTrimDistance);
  declaration.add(kTargets, tr("Each gets its index, and the first few go into the report."));
  declaration.add(kAreas, tr("Catchments, districts or fields. Each gets its index."));
  declaration.add(kAreaWeights);
  declaration.add(kAreaIndex);
  declaration.add(kBottom);
  declaration.add(kPointsLayout);
  declaration.add(
      kSeed, tr("Draws the realisations. Another seed moves a value by a small part of its standard error."));
  declaration.add(kThreads);
  declareIndexOutputs(declaration);
}

IndexQuestion readQuestion(const Arguments &arguments, QStringList &unused) {
  const IndexChoice choice = arguments[kIndex];
  const std::optional<double> limit = arguments[kLimit];
  const IndexDefinition index{
      choice.kind,      choice.isBelow, limit.value_or(0), arguments[kWindow], arguments[kWindowStatistic],
      arguments[kDaily]};
  if (index.hasLimit() && !limit) refuse(tr("This INDEX needs the value that it compares with. Set LIMIT."));
  if (index.sumsWindow && index.window == 1 && index.kind == IndexKind::Mean)
    refuse(tr("STATISTIC is that of WINDOW, which is not set. For each period's total, set INDEX to sum."));
  if (index.sumsWindow && index.window == 1) unused << tr("STATISTIC is not used, as WINDOW is not set.");
  if (!index.hasLimit() && limit)
    unused << tr("LIMIT is not used, as INDEX is neither above nor below anything.");
  const IndexQuestion question{index, arguments[kIndexPeriods], arguments[kCompare], arguments[kBaseline]};
  if (question.comparison == Comparison::None && !question.baseline.isEmpty())
    unused << tr("BASELINE is not used, as COMPARE is none.");
  return question;
}

Job prepareIndices(const Arguments &arguments) {
  IndexOptions options;
  QStringList unused;
  options.question = readQuestion(arguments, unused);
  options.path = arguments[kInputModel];
  options.rasters = openDriftRasters(arguments);
  options.bottom = openBottom(arguments);
  options.threshold = arguments[kIndexThreshold];
  options.confidence = readConfidence(arguments);
  options.seed = readSeed(arguments);
  options.grid = readGrid(arguments);
  options.trimming = readTrimming(arguments);
  options.targets = openPoints(arguments, kTargets);
  options.areas = readAreas(arguments, kOutputIndexAreas);
  options.areaIndex = arguments[kAreaIndex];
  options.layout = arguments[kPointsLayout];
  options.values = arguments[kOutputIndex];
  options.deviation = arguments[kOutputSd];
  options.lower = arguments[kOutputLower];
  options.upper = arguments[kOutputUpper];
  options.probability = arguments[kOutputProbability];
  options.points = arguments[kOutputIndexPoints];
  options.scores = arguments[kOutputCv];
  options.report = arguments[kOutputReport];
  return [options = std::move(options), unused](Log &feedback) {
    for (const QString &warning : unused) logWarning(feedback, warning);
    Results results;
    setValidationResults(results, mapIndex(options, feedback));
    return results;
  };
}

}  // namespace

AlgorithmDefinition indicesDefinition() {
  return {
      "indices",
      Group::Prediction,
      tr("Map indices, normals and anomalies"),
      tr("index,climate,frost days,wet days,dry spell,degree days,extreme,exceedance,limit "
         "value,normal,anomaly,"
         "trend,baseline,etccdi,rx1day,rx5day"),
      tr("Maps frost days, dry spells, the wettest day and the like from a saved model, with their errors, "
         "and "
         "compares the years. Counting on a kriged map is biased, because it is too smooth. This counts on "
         "realisations, and checks the result at held-out stations.\n\n"
         "Frost days, from daily minima in °C: INDEX=count_below LIMIT=0.\n\n"
         "Summer days, from daily maxima: INDEX=count_above LIMIT=25.\n\n"
         "The last frost of spring: INDEX=last_below LIMIT=0 PERIODS=jan-jun.\n\n"
         "Growing degree days, from daily means: INDEX=degrees_above LIMIT=10, or your crop's base.\n\n"
         "Wet days, of 1 mm or more: INDEX=count_above LIMIT=0.95.\n\n"
         "The longest dry spell: INDEX=spell_below LIMIT=0.95.\n\n"
         "The wettest day (Rx1day): INDEX=maximum. For five days (Rx5day), add WINDOW=5 STATISTIC=sum.\n\n"
         "The EU's daily limit for PM10: INDEX=count_above LIMIT=50 DAILY=mean THRESHOLD=35.\n\n"
         "Its target for ozone, from hours: INDEX=count_above LIMIT=120 WINDOW=8 DAILY=maximum "
         "THRESHOLD=25."),
      declareIndices,
      prepareIndices};
}

}  // namespace curvekrige

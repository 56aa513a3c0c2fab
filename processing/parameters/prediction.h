// The parameters and results that krige, ked, cokrige and predict share.
#pragma once

#include "processing/parameters/common.h"
#include "processing/prediction/pipeline.h"

namespace curvekrige {

inline constexpr InputFile kInputModel(
    "INPUT", QT_TR_NOOP("Fitted model"),
    QT_TR_NOOP("Saved by kriging, cokriging or kriging with external drift."),
    QT_TR_NOOP("CurveKrige models (*.ckm)"));
inline constexpr VectorLayer kTargets(
    "TARGETS", QT_TR_NOOP("Points to predict at"),
    QT_TR_NOOP("Their curves go to the predictions at points, and the first few into the report."));
inline constexpr OptionalNumber kThreshold(
    "THRESHOLD", QT_TR_NOOP("Threshold"),
    QT_TR_NOOP("Gives the points the probability of a value above it, and the summary the time that each "
               "curve spends above it."));
inline constexpr NumberList kPredictedQuantiles(
    "QUANTILES", QT_TR_NOOP("Quantiles"),
    QT_TR_NOOP("Numbers between 0 and 1, separated by commas. The points get a column for each. Default for "
               "maps: 0.05,0.5,0.95."));
inline constexpr Flag kTrim(
    "TRIM", QT_TR_NOOP("Leave out cells far outside the network"),
    QT_TR_NOOP("Those much further from every station than the stations are from each other."));
inline constexpr OptionalNumber kTrimDistance(
    "TRIM_DISTANCE", QT_TR_NOOP("Greatest distance from a station"),
    QT_TR_NOOP("Leaves out the cells beyond it. In the units of the stations' CRS, or metres for degrees."));
inline constexpr Text kPeriods(
    "PERIODS", QT_TR_NOOP("Periods or layers"),
    QT_TR_NOOP("Outputs then hold these in place of the slices: all, day, week, month, season, year, or "
               "ranges such as 0-5,5-15 or 2024-06-01/2024-08-31."));
inline constexpr Choice<bool> kStatistic(
    "STATISTIC", QT_TR_NOOP("Statistic over a period"),
    QT_TR_NOOP(
        "The mean or the sum of a period's slices. Over depths, the mean or the integral of the curve."),
    {{"mean", false}, {"sum", true}});
inline constexpr Polygons kAreas("AREAS", QT_TR_NOOP("Areas to average over"),
                                 QT_TR_NOOP("Catchments, districts or fields. Each gets its mean curve."));
inline constexpr Raster kAreaWeights(
    "AREA_WEIGHTS", QT_TR_NOOP("Weights within the areas"),
    QT_TR_NOOP("Such as the density of population. Cells with no data have no weight."));
inline constexpr Raster kBottom("BOTTOM", QT_TR_NOOP("Sea floor or bedrock"),
                                QT_TR_NOOP("The last depth that exists at each place, in the curves' unit, "
                                           "or its negative. Below it there is no data."));
inline constexpr Lines kSection("SECTION", QT_TR_NOOP("Line of a section"),
                                QT_TR_NOOP("One line, which may bend. The report draws the section too."));
inline constexpr TableOutput kOutputAreas(
    "OUTPUT_AREAS", QT_TR_NOOP("Means over areas"),
    QT_TR_NOOP("Each area's mean curve, with its standard error and interval."), Shape::Polygon);
inline constexpr RasterOutput kOutputSection(
    "OUTPUT_SECTION", QT_TR_NOOP("Section"),
    QT_TR_NOOP("Distance along the line by time or depth: a band of values, and one of standard errors."));
inline constexpr RasterOutput kOutputProbability(
    "OUTPUT_PROBABILITY", QT_TR_NOOP("Probability of exceeding the threshold"),
    QT_TR_NOOP("A band per slice: that of a new observation above it."));
inline constexpr RasterOutput kOutputPredictedQuantiles("OUTPUT_QUANTILES", QT_TR_NOOP("Quantile maps"),
                                                        QT_TR_NOOP("A band per quantile and slice."));
inline constexpr RasterOutput kOutputPrediction(
    "OUTPUT", QT_TR_NOOP("Prediction"), QT_TR_NOOP("A band per slice. GeoTIFF, or NetCDF with a time axis."));
inline constexpr FolderOutput kOutputFolder("OUTPUT_FOLDER", QT_TR_NOOP("Folder of slices"),
                                            QT_TR_NOOP("A raster per slice, named to sort by time."));
inline constexpr RasterOutput kOutputVariance(
    "OUTPUT_VARIANCE", QT_TR_NOOP("Trace variance"),
    QT_TR_NOOP("One band: the kriging variance, integrated along the curve."));
inline constexpr RasterOutput kOutputSd(
    "OUTPUT_SD", QT_TR_NOOP("Standard error"),
    QT_TR_NOOP("A band per slice: that of a new observation, calibrated by cross-validation."));
inline constexpr RasterOutput kOutputLower(
    "OUTPUT_LOWER", QT_TR_NOOP("Lower bound"),
    QT_TR_NOOP("A band per slice: the prediction interval's lower end."));
inline constexpr RasterOutput kOutputUpper(
    "OUTPUT_UPPER", QT_TR_NOOP("Upper bound"),
    QT_TR_NOOP("A band per slice: the prediction interval's upper end."));
inline constexpr RasterOutput kOutputSummary(
    "OUTPUT_SUMMARY", QT_TR_NOOP("Summary of each cell's curve"),
    QT_TR_NOOP("Of the mean curve: its mean, minimum, maximum, the time of each, its linear trend with a "
               "standard error, and how long, first and last it is above the threshold. To count days or to "
               "map extremes, use the indices."));
inline constexpr TableOutput kOutputPoints(
    "OUTPUT_POINTS", QT_TR_NOOP("Predictions at points"),
    QT_TR_NOOP("Each target's curve, with its standard error and interval."), Shape::Point);
inline constexpr Result<QString> kMethodResult("METHOD", QT_TR_NOOP("Method used"));
inline constexpr FileOutput kOutputModel(
    "OUTPUT_MODEL", QT_TR_NOOP("Fitted model"),
    QT_TR_NOOP("For predicting again without a fit, and for the curve viewer."),
    QT_TR_NOOP("CurveKrige models (*.ckm)"));
inline constexpr Result<double> kCvRmsePlainResult(
    "CV_RMSE_PLAIN", QT_TR_NOOP("Cross-validated root mean square error of plain kriging"));

/// The grid and its trimming, TARGETS, AREAS, SECTION, SLICES, PERIODS, BOTTOM, CONFIDENCE, THRESHOLD,
/// QUANTILES and POINTS_LAYOUT.
void declareWhereAndWhen(Declaration &declaration);
/// OUTPUT to OUTPUT_SECTION.
void declarePredictionOutputs(Declaration &declaration);
/// OUTPUT_REPORT, and the results VARIOGRAM and METHOD.
void declareModelReport(Declaration &declaration);
/// Those three, with the folds and OUTPUT_CV.
EvaluationOptions readEvaluation(const Arguments &arguments);

/// All that follows an algorithm's inputs and METHOD: the model, where and when, validation, and the outputs.
void declarePrediction(Declaration &declaration);
/// Those parameters and the stations. The method, the covariates and the covariables are left to the
/// algorithm.
KrigingOptions readKriging(const Arguments &arguments);

Results resultsOf(const PredictionSummary &summary);

/// AREAS and AREA_WEIGHTS.
AreaOptions readAreas(const Arguments &arguments, const TableOutput &table);
std::optional<DriftSource> openBottom(const Arguments &arguments);
Trimming readTrimming(const Arguments &arguments);
/// PERIODS and STATISTIC.
PeriodOptions readPeriods(const Arguments &arguments);

}  // namespace curvekrige

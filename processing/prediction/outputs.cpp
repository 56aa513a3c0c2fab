#include "processing/prediction/outputs.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/curves/summary.h"
#include "processing/input/reader.h"
#include "processing/input/times.h"
#include "processing/output/destinations.h"
#include "processing/parameters/common.h"

namespace curvekrige {
namespace {

enum Stack { kValues, kVariance, kDeviation, kLower, kUpper, kSummary };

std::vector<RasterSpec> rasterSpecs(const Run &run, const Slices &slices) {
  const bool isDated = slices.axis.isDated();
  const QString since = isDated ? " (days since 1970-01-01)" : "";
  QStringList summary{"mean", "minimum", "maximum", "time of minimum" + since, "time of maximum" + since};
  if (const auto threshold = run.number("THRESHOLD"))
    summary << QString(isDated ? "days above %1" : "time above %1").arg(*threshold);
  return {{{"OUTPUT", "OUTPUT_FOLDER"}, slices},
          {{"OUTPUT_VARIANCE"}, QStringList{"trace variance"}, Style::uncertainty()},
          {{"OUTPUT_SD"}, slices, Style::uncertainty()},
          {{"OUTPUT_LOWER"}, slices},
          {{"OUTPUT_UPPER"}, slices},
          {{"OUTPUT_SUMMARY"}, summary}};
}

}  // namespace

void declareWhereAndWhen(Declaration &declaration) {
  declareGrid(declaration);
  declareSites(declaration, "TARGETS", tr("Points to predict at"),
               tr("Their curves go to the predictions at points, and the first few into the report."))
      .basic();
  declareSlices(declaration).basic();
  declareConfidence(declaration);
  declaration.number("THRESHOLD", tr("Threshold"),
                     tr("Adds to the summary the time that each curve spends above it."));
  declareCurveLayout(declaration);
}

void declarePredictionOutputs(Declaration &declaration) {
  createdByDefault(declareRaster(declaration, "OUTPUT", tr("Prediction"),
                                 tr("A band per slice. GeoTIFF, or NetCDF with a time axis.")));
  declareFolder(declaration, "OUTPUT_FOLDER", tr("Folder of slices"),
                tr("A raster per slice, named to sort by time."));
  declareRaster(declaration, "OUTPUT_VARIANCE", tr("Trace variance"),
                tr("One band: the kriging variance, integrated along the curve."));
  declareRaster(declaration, "OUTPUT_SD", tr("Standard error"),
                tr("A band per slice: that of a new observation, calibrated by cross-validation."))
      .basic();
  declareRaster(declaration, "OUTPUT_LOWER", tr("Lower bound"),
                tr("A band per slice: the prediction interval's lower end."));
  declareRaster(declaration, "OUTPUT_UPPER", tr("Upper bound"),
                tr("A band per slice: the prediction interval's upper end."));
  declareRaster(
      declaration, "OUTPUT_SUMMARY", tr("Summary of each cell's curve"),
      tr("Over the slices: mean, minimum, maximum, the time of each, and the time above the threshold."));
  declareTable(declaration, "OUTPUT_POINTS", tr("Predictions at points"), Shape::Point,
               tr("Each target's curve, with its standard error and interval."))
      .basic();
}

PredictionOutputs::PredictionOutputs(Run &run, const CurveLayer &observed,
                                     const std::vector<DriftSource> &drift, bool isPeriodic)
    : mRun(run),
      mSlices{observed.slices.axis, readSlices(run, observed.slices)},
      mConfidence(readConfidence(run)),
      mIsNeverNegative(!(observed.values.array() < 0).any()) {
  if (!isPeriodic) requireWithin(mSlices.times, observed.slices);
  mSlices.axis = axisFor(mSlices);
  if (std::vector<RasterSpec> specs = rasterSpecs(run, mSlices); curvekrige::isAnyWanted(run, specs)) {
    requireMappable(drift);
    mRasters = std::make_unique<RasterWriter>(run, readGrid(run, observed.sites.xy, observed.sites.crs),
                                              std::move(specs));
  }
  if (run.isSet("TARGETS")) mTargets = readSites(run, "TARGETS", observed.sites.crs);
  if (!run.isSet("OUTPUT_POINTS")) return;
  if (!run.isSet("TARGETS")) refuse(tr("OUTPUT_POINTS needs the points to predict at. Set TARGETS."));
  mPoints = std::make_unique<CurveTableWriter>(
      run, "OUTPUT_POINTS", mTargets,
      CurveTableSpec{mSlices, {"value", "sd", "lower", "upper"}, {"trace_variance"}, readCurveLayout(run)});
}

void PredictionOutputs::write(const LayerModel &fitted, Feedback &progress) {
  if (!isAnyWanted()) return;
  const LayerPredictor predictor(fitted, mSlices.times, progress);
  const double split = !mPoints ? 0 : mRasters ? 0.1 : 1;
  Phase points(progress, 0, split), rasters(progress, split, 1);
  if (mPoints) writePoints(predictor, points);
  if (mRasters) writeRasters(predictor, rasters);
}

void PredictionOutputs::writeRasters(const LayerPredictor &predictor, Feedback &progress) {
  const Wanted wanted{mRun.isSet("OUTPUT_VARIANCE"), mRun.isSet("OUTPUT_SD"),
                      mRun.isSet("OUTPUT_LOWER") || mRun.isSet("OUTPUT_UPPER"), mConfidence};
  const std::optional<double> threshold = mRun.number("THRESHOLD");
  Tally tally;
  const auto fill = [&](Tile &tile) {
    const Prediction prediction = predictor.predict(tile.xy, wanted, progress);
    count(prediction, tally);
    const auto put = [&](Stack stack, const ConstMatrixRef &values) {
      if (tile.values[stack].cols() > 0) tile.values[stack] = values.cast<float>();
    };
    put(kValues, prediction.values);
    put(kVariance, prediction.traceVariance);
    put(kDeviation, prediction.sd);
    put(kLower, prediction.lower);
    put(kUpper, prediction.upper);
    if (tile.values[kSummary].cols() > 0)
      put(kSummary, summariseCurves(prediction.values, mSlices.times, threshold));
  };
  mRasters->write(progress, fill, predictor.batchSize(wanted));
  log(tally, tr("cells"), predictor.engine().model());
}

void PredictionOutputs::writePoints(const LayerPredictor &predictor, Feedback &progress) {
  const Wanted wanted{true, true, true, mConfidence};
  const Matrix fields = predictor.drift().fieldsOf(mTargets);
  Tally tally;
  parallelInOrder(
      mTargets.size(), predictor.batchSize(wanted), progress,
      [&](Index first, Index size) {
        return predictor.predict(mTargets.xy.middleRows(first, size), wanted, progress,
                                 fields.middleRows(first, size));
      },
      [&](Index first, const Prediction &part) {
        count(part, tally);
        mPoints->add(first, {part.values, part.sd, part.lower, part.upper}, part.traceVariance);
      });
  mPoints->finish();
  log(tally, tr("targets"), predictor.engine().model());
}

void PredictionOutputs::count(const Prediction &prediction, Tally &tally) const {
  tally.places += prediction.values.rows();
  Vector sums = Vector::Zero(prediction.values.rows());
  for (const auto &slice : prediction.values.colwise()) sums += slice;
  tally.missing += sums.array().isNaN().count();
  tally.bounded += prediction.bounded;
  // Rounding at a station that reads zero is no fault of the map.
  if (mIsNeverNegative && !(prediction.values.minCoeff<Eigen::PropagateNumbers>() >= 0))
    tally.negative += (prediction.values.array() < -1e-9).count();
}

void PredictionOutputs::log(const Tally &tally, const QString &places, const Model &model) {
  if (tally.missing > 0) {
    QStringList causes;
    if (std::isfinite(model.network->options().radius)) causes << tr("no station lies within RADIUS");
    if (model.covariates.fixed.cols() > 0 || !model.covariates.varying.empty())
      causes << tr("a covariate has none");
    if (causes.isEmpty()) causes << tr("they lie off the globe");
    mRun.warn(tr("%1 of the %2 %3 have no data, because %4.")
                  .arg(QString::number(tally.missing), QString::number(tally.places), places,
                       causes.join(tr(" or "))));
  }
  if (tally.bounded > 0)
    mRun.info(tr("%1 values of the %2 were held to MINIMUM or MAXIMUM.")
                  .arg(QString::number(tally.bounded), places));
  if (tally.negative > 0 && !std::isfinite(model.transform.minimum)) {
    mRun.warn(
        tr("%1 values of the %2 are negative, though no observation is. If that cannot be, set MINIMUM to 0 "
           "or use a TRANSFORM.")
            .arg(QString::number(tally.negative), places));
  }
}

}  // namespace curvekrige

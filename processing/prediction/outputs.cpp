#include "processing/prediction/outputs.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/curves/summary.h"
#include "processing/input/readers/reader.h"
#include "processing/input/time/times.h"
#include "processing/prediction/cautions.h"

namespace curvekrige {
namespace {

enum Stack { kValues, kVariance, kDeviation, kLower, kUpper, kSummary };

std::vector<RasterSpec> rasterSpecs(const PredictionOptions &options, const Slices &slices) {
  const bool isDated = slices.axis.isDated();
  const QString since = isDated ? " (days since 1970-01-01)" : "";
  QStringList summary{"mean", "minimum", "maximum", "time of minimum" + since, "time of maximum" + since};
  if (const auto threshold = options.threshold)
    summary << QString(isDated ? "days above %1" : "time above %1").arg(*threshold);
  return {{{options.values, options.folder}, slices},
          {{options.variance}, QStringList{"trace variance"}, Style::uncertainty()},
          {{options.deviation}, slices, Style::uncertainty()},
          {{options.lower}, slices},
          {{options.upper}, slices},
          {{options.summary}, summary}};
}

}  // namespace

PredictionOutputs::PredictionOutputs(const PredictionOptions &options, const CurveLayer &observed,
                                     const std::vector<DriftSource> &drift, bool isPeriodic,
                                     Feedback &feedback)
    : mOptions(options),
      mSlices{observed.slices.axis, chooseTimes(options.slices, observed.slices)},

      mIsNeverNegative(!(observed.values.array() < 0).any()) {
  if (!isPeriodic) requireWithin(mSlices.times, observed.slices);
  mSlices.axis = axisFor(mSlices);
  if (std::vector<RasterSpec> specs = rasterSpecs(options, mSlices); curvekrige::isAnyWanted(specs)) {
    requireMappable(drift);
    mRasters = std::make_unique<RasterWriter>(
        makeGrid(options.grid, observed.sites.xy, observed.sites.crs, feedback), std::move(specs), feedback);
  }
  if (options.targets) mTargets = readSites(*options.targets, observed.sites.crs, feedback);
  if (!options.points.isWanted()) return;
  if (!options.targets) refuse(tr("OUTPUT_POINTS needs the points to predict at. Set TARGETS."));
  mPoints = std::make_unique<CurveTableWriter>(
      options.points, mTargets,
      CurveTableSpec{mSlices, {"value", "sd", "lower", "upper"}, {"trace_variance"}, options.layout},
      feedback);
}

void PredictionOutputs::write(const LayerModel &fitted, Feedback &progress) {
  if (!isAnyWanted()) return;
  const LayerPredictor predictor(fitted, mSlices.times, progress);
  logHoles(fitted.model->errors, fitted.observed.slices, predictor.engine().wrappedSlices(), progress);
  const double split = !mPoints ? 0 : mRasters ? 0.1 : 1;
  Phase points(progress, 0, split), rasters(progress, split, 1);
  if (mPoints) writePoints(predictor, points);
  if (!mRasters) return;
  mRasters->recordVariogram(fitted.variogram);
  writeRasters(predictor, rasters);
}

void PredictionOutputs::writeRasters(const LayerPredictor &predictor, Feedback &progress) {
  const Wanted wanted{mOptions.variance.isWanted(), mOptions.deviation.isWanted(),
                      mOptions.lower.isWanted() || mOptions.upper.isWanted(), mOptions.confidence, true};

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
      put(kSummary, summariseCurves(prediction.values, mSlices.times, mOptions.threshold));
  };
  mRasters->write(progress, fill, predictor.batchSize(wanted));
  log(tally, tr("cells"), predictor.engine().model(), progress);
}

void PredictionOutputs::writePoints(const LayerPredictor &predictor, Feedback &progress) {
  const Wanted wanted{true, true, true, mOptions.confidence};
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
  log(tally, tr("targets"), predictor.engine().model(), progress);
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

void PredictionOutputs::log(const Tally &tally, const QString &places, const Model &model,
                            Feedback &feedback) {
  if (tally.missing > 0) {
    QStringList causes;
    if (std::isfinite(model.network->options().radius)) causes << tr("no station lies within RADIUS");
    if (model.covariates.fixed.cols() > 0 || !model.covariates.varying.empty())
      causes << tr("a covariate has none");
    if (causes.isEmpty()) causes << tr("they lie off the globe");
    logWarning(feedback, tr("%1 of the %2 %3 have no data, because %4.")
                             .arg(QString::number(tally.missing), QString::number(tally.places), places,
                                  causes.join(tr(" or "))));
  }
  if (tally.bounded > 0)
    logInfo(feedback, tr("%1 values of the %2 were held to MINIMUM or MAXIMUM.")
                          .arg(QString::number(tally.bounded), places));
  if (tally.negative > 0 && !std::isfinite(model.transform.minimum)) {
    logWarning(
        feedback,
        tr("%1 values of the %2 are negative, though no observation is. If that cannot be, set MINIMUM to 0 "
           "or use a TRANSFORM.")
            .arg(QString::number(tally.negative), places));
  }
}

}  // namespace curvekrige

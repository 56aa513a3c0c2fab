#include "processing/prediction/outputs/outputs.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/elementary.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/input/time/times.h"
#include "processing/output/rasters/quantiles.h"
#include "processing/prediction/model/cautions.h"
#include "processing/prediction/model/effort.h"
#include "processing/prediction/outputs/summary.h"

namespace curvekrige {
namespace {

enum Stack { kValues, kVariance, kDeviation, kLower, kUpper, kSummary, kProbability, kQuantiles };

std::vector<double> checkedQuantiles(const PredictionOptions &options) {
  std::vector<double> levels = options.quantiles.value_or(std::vector{0.05, 0.5, 0.95});
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  if (levels.empty() || !(levels.front() > 0 && levels.back() < 1))
    refuse(tr("QUANTILES must be numbers between 0 and 1, such as 0.05,0.5,0.95."));
  return levels;
}

std::vector<RasterSpec> rasterSpecs(const PredictionOptions &options, const Slices &slices,
                                    const std::vector<double> &quantiles, const Style &style,
                                    Variable variable) {
  const Variable bare = variable.withoutUnit();
  variable.method = options.periods.method();
  return {{{options.values, options.folder}, slices, style, false, variable, Rounding::Nearest},
          {{options.variance}, QStringList{"trace variance"}, Style::uncertainty(), false, bare},
          {{options.deviation}, slices, Style::uncertainty(), false, variable, Rounding::NeverToZero},
          {{options.lower}, slices, style, false, variable, Rounding::Nearest},
          {{options.upper}, slices, style, false, variable, Rounding::Nearest},
          {{options.summary},
           summaryNames(slices, options.threshold, variable.method),
           Style::values(),
           false,
           bare},
          {{options.probability}, slices, Style::probability(), false, variable.withoutUnit()},
          {{options.quantileMaps},
           groupedBands({quantileNames(quantiles), slices}),
           style,
           false,
           variable,
           Rounding::Nearest}};
}

}  // namespace

PredictionOutputs::PredictionOutputs(const PredictionOptions &options, const CurveLayer &observed,
                                     const std::vector<DriftSource> &drift, bool isPeriodic,
                                     DistributionKind kind, Feedback &feedback)
    : mOptions(options),
      mPlan(planOutputs(options.slices, options.periods, observed, isPeriodic, feedback)),
      mQuantiles(checkedQuantiles(options)),
      mColumns{options.confidence, options.threshold, options.quantiles ? mQuantiles : std::vector<double>()},
      mIsNeverNegative(!(observed.values.array() < 0).any()),
      mIsRain(kind == DistributionKind::Rain) {
  if (kind == DistributionKind::Direction && (options.areas.polygons || mPlan.weights.size() > 0))
    refuse(tr("Directions have no mean over an area or a period. Unset %1, or map their components.")
               .arg(options.areas.polygons ? "AREAS" : "PERIODS"));
  if (kind == DistributionKind::Direction && (options.threshold || options.summary.isWanted()))
    refuse(tr("A direction is neither above nor below another. Unset %1.")
               .arg(options.threshold ? "THRESHOLD" : "OUTPUT_SUMMARY"));
  if (options.summary.isWanted() && std::ssize(mPlan.whole) < slices().times.size())
    logWarning(
        feedback,
        tr("OUTPUT_SUMMARY leaves out the %1 period(s) that lack over a tenth, which would bend its trend.")
            .arg(slices().times.size() - std::ssize(mPlan.whole)));
  if (options.summary.isWanted())
    warnOfCounting(options.threshold.has_value(), kind == DistributionKind::Rain, options.periods, feedback);
  if (kind == DistributionKind::Rain && !mColumns.threshold) mColumns.threshold = 0;
  if (options.probability.isWanted() && !mColumns.threshold)
    refuse(tr("OUTPUT_PROBABILITY needs the value to exceed. Set THRESHOLD."));
  const Style style = options.periods.spanDays() ? Style::values() : styleOf(kind);
  if (std::vector<RasterSpec> specs = rasterSpecs(options, slices(), mQuantiles, style, observed.variable);
      curvekrige::isAnyWanted(specs)) {
    requireMappable(drift);
    mRasters = std::make_unique<RasterWriter>(
        makeGrid(followingDrift(options.grid, drift), observed.sites.xy, observed.sites.crs, feedback),
        std::move(specs), feedback);
  }
  CurveTableSpec table{slices(), mColumns.names(),       {"trace_variance"}, options.layout, nullptr,
                       style,    observed.variable.unit, options.confidence};
  const auto isUsed = [&](bool isGiven, const char *input, const Destination &output) {
    if (isGiven && !output.isWanted() && !options.isReported)
      logWarning(feedback, tr("%1 is not used, as %2 is not set.").arg(input, output.parameter()));
    if (!output.isWanted() && !(isGiven && options.isReported)) return false;
    requireMappable(drift);
    return true;
  };
  if (isUsed(options.areas.polygons.has_value(), "AREAS", options.areas.table))
    mAreas =
        std::make_unique<AreaOutput>(options.areas, observed.sites.crs, observed.variable, table, feedback);
  if (isUsed(options.section.line.has_value(), "SECTION", options.section.raster))
    mSection = std::make_unique<Section>(options.section, observed, slices(), style);
  if (options.targets) mTargets = readTargets(*options.targets, observed.sites, feedback);
  if (!options.points.isWanted()) return;
  if (!options.targets) refuse(tr("OUTPUT_POINTS needs the points to predict at. Set TARGETS."));
  mPoints = std::make_unique<CurveTableWriter>(options.points, mTargets, std::move(table), feedback);
}

std::optional<Grid> PredictionOutputs::gridForReport(const LayerModel &fitted, Feedback &feedback) const {
  if (mRasters) return mRasters->grid();
  try {
    requireMappable(markedByUse(fitted));
    return makeGrid(followingDrift(mOptions.grid, fitted.drift), fitted.observed.sites.xy,
                    fitted.observed.sites.crs, feedback);
  } catch (const InputError &) {
    return std::nullopt;
  }
}

PredictionOutputs::Efforts PredictionOutputs::effortsFor(const CurveLayer &observed) const {
  constexpr double kValuesOfRain = 4;  // that cost as much as one of its own
  const auto bands = static_cast<double>(slices().times.size()),
             times = mIsRain ? kValuesOfRain * static_cast<double>(mPlan.times.size()) : bands;
  const bool calibrates = mOptions.summary.isWanted() || (mPlan.weights.size() > 0 && needsErrors());
  const QSize size = mRasters ? mRasters->grid().part.size() : QSize(0, 0);
  return {calibrates ? effort::ofValidating(static_cast<double>(observed.values.size()), true) : 0,
          mPoints ? effort::ofPredicting(static_cast<double>(mTargets.size()), 200 * bands) : 0,
          mAreas ? effort::kOfAreas : 0,
          effort::ofPredicting(1.0 * size.width() * size.height(), times + (needsSpread() ? bands : 0))};
}

double PredictionOutputs::effort(const CurveLayer &observed) const {
  const Efforts efforts = effortsFor(observed);
  return efforts.calibrating + efforts.points + efforts.areas + efforts.rasters;
}

void PredictionOutputs::write(const LayerModel &fitted, Feedback &progress) {
  if (mOptions.trimming.isOn)
    mReach = std::make_unique<NetworkReach>(*fitted.model, mOptions.trimming.distance, progress);
  if (!isAnyWanted() && !(mOptions.isReported && mPlan.weights.size() > 0)) return;
  mHasBottom = fitted.bottom.has_value();
  const Efforts efforts = effortsFor(fitted.observed);
  std::vector<Phase> phases =
      phasesFor(progress, 0, {efforts.calibrating, 0, efforts.points, efforts.areas, efforts.rasters});
  Phase &calibrating = phases[0], &reading = phases[1], &points = phases[2], &areas = phases[3],
        &rasters = phases[4];
  mAnswers = std::make_unique<Answers>(
      fitted, mPlan, mOptions.periods.isSum,
      Answers::Needs{
          .errors = needsErrors(), .areas = mAreas != nullptr, .trend = mOptions.summary.isWanted()},
      calibrating);
  LayerPredictor &predictor = mAnswers->slices();
  logHoles(fitted, predictor.engine().wrappedSlices(), progress);
  if (mPoints && mTargets.size() > predictor.batchSize({true, true, true}))
    predictor.drift().expect(mTargets.xy, static_cast<double>(mTargets.size()), reading);
  if (mSection) mSection->write(*mAnswers, reading);
  if (mPoints) writePoints(points);
  if (mAreas) writeAreas(fitted, areas);
  if (mRasters) {
    mRasters->recordVariogram(fitted.variogram);
    predictor.drift().expect(mRasters->grid(), reading);
    writeRasters(rasters);
  }
  if (mAreas) mAreas->finish(mRasters ? mRasters->range(kValues) : ValueRange());
  predictor.logSeriesHoles(progress);
}

void PredictionOutputs::addTo(Page &page, const LayerModel &fitted) const {
  if (mAreas) mAreas->addTo(page, fitted.observed.label());
  if (mSection) mSection->addTo(page, fitted);
}

bool PredictionOutputs::needsSpread() const {
  return std::ranges::any_of(std::array{&mOptions.deviation, &mOptions.lower, &mOptions.upper,
                                        &mOptions.probability, &mOptions.quantileMaps},
                             &Destination::isWanted);
}

void PredictionOutputs::writeRasters(Feedback &progress) {
  const LayerPredictor &predictor = mAnswers->slices();
  const Wanted wanted{.traceVariance = mOptions.variance.isWanted(),
                      .deviation = needsSpread(),
                      .surface = true,
                      .patch = predictor.engine().suitsPatches()};
  const Index slices = mPlan.periods.times.size();
  Tally tally;
  if (wanted.patch) mAnswers->expectPatches(wanted, progress);
  const auto store = [&](Tile &tile, Index first, const Answers::AtPlaces &answer) {
    const Distribution &predicted = answer.distribution;
    Matrix room;
    const Matrix &values = valuesOf(predicted, room, tally, tile.kept, first == 0);
    const auto put = [&](Stack stack, Index band, const auto &compute) {
      if (band >= tile.values[stack].cols()) return;
      const Matrix &found = compute();
      narrow(found.data(), found.size(), tile.values[stack].middleCols(band, found.cols()).data());
    };
    put(kValues, first, [&]() -> const Matrix & { return values; });
    put(kVariance, first, [&] { return Matrix(predicted.traceVariance()); });
    put(kDeviation, first, [&] { return predicted.sd(); });
    put(kLower, first, [&] { return predicted.lower(mOptions.confidence); });
    put(kUpper, first, [&] { return predicted.upper(mOptions.confidence); });
    put(kSummary, 0, [&] {
      return summarise(selectColumns(values, mPlan.whole),
                       {mPlan.periods.axis, mPlan.periods.times(mPlan.whole)}, mOptions.threshold,
                       answer.slopeErrors);
    });
    put(kProbability, first, [&] { return predicted.probabilityAbove(mColumns.threshold.value()); });
    for (Index k = 0; k < std::ssize(mQuantiles); ++k)
      put(kQuantiles, k * slices + first, [&] { return predicted.quantile(mQuantiles[k]); });
  };
  const auto fill = [&](Tile &tile) {
    mAnswers->inRuns(tile.xy, wanted, progress,
                     [&](Index first, const Answers::AtPlaces &answer) { store(tile, first, answer); });
    if (mReach) tally.trimmed += mReach->trim(tile);
  };
  wanted.patch ? mRasters->writePatches(progress, fill)
               : mRasters->write(progress, fill, predictor.batchSize(wanted));
  log(tally, tr("cells"), progress);
  if (mReach) mReach->log(tally.trimmed, tally.places, mRasters->grid().stationCrs, progress);
}

void PredictionOutputs::writePoints(Feedback &progress) {
  const LayerPredictor &predictor = mAnswers->slices();
  const Wanted wanted{true, true, true};
  const Matrix fields = predictor.drift().fieldsOf(mTargets);
  Tally tally;
  parallelInOrder(
      mTargets.size(), predictor.batchSize(wanted), progress,
      [&](Index first, Index size) {
        const Distribution predicted =
            mAnswers
                ->at(mTargets.xy.middleRows(first, size), wanted, progress, fields.middleRows(first, size))
                .distribution;
        Matrix room;
        return std::pair(mColumns.of(predicted, valuesOf(predicted, room, tally)), predicted.traceVariance());
      },
      [&](Index first, const std::pair<std::vector<Matrix>, Vector> &part) {
        mPoints->add(first, {part.first.begin(), part.first.end()}, part.second);
      });
  mPoints->finish();
  log(tally, tr("targets"), progress);
}

void PredictionOutputs::writeAreas(const LayerModel &fitted, Feedback &progress) {
  LayerPredictor &predictor = mAnswers->slices();
  mAreas->write(
      {fitted.model.get(), &predictor.drift(), fitted.bottom}, progress, [&](const AreaNodesOf &nodesOf) {
        const auto [predicted, share] = mAnswers->overArea(nodesOf, progress);
        return AreaOutput::Row{mColumns.of(predicted, predicted.values()), predicted.traceVariance(), share};
      });
}

const Matrix &PredictionOutputs::valuesOf(const Distribution &predicted, Matrix &room, Tally &tally,
                                          const Indices &kept, bool countsPlaces) const {
  Index bounded = 0;
  const Matrix *held = predicted.heldValues();
  const Matrix &values = held ? *held : room = predicted.values(&bounded);
  const Matrix some = selectRows(values, kept), &counted = kept.empty() ? values : some;
  Vector sums = Vector::Zero(counted.rows());
  // Only a covariate that varies in time can be missing at some slices alone.
  const bool readsAll = !mHasBottom && !predicted.model().covariates.varying.empty();
  for (const auto &slice : counted.leftCols(readsAll ? counted.cols() : 1).colwise()) sums += slice;
  if (countsPlaces) {
    tally.places += counted.rows();
    tally.missing += sums.array().isNaN().count();
  }
  tally.bounded += bounded * counted.rows() / values.rows();
  // Rounding at a station that reads zero is no fault of the map.
  if (mIsNeverNegative && !(counted.minCoeff<Eigen::PropagateNumbers>() >= 0))
    tally.negative += (counted.array() < -1e-9).count();
  return values;
}

void PredictionOutputs::log(const Tally &tally, const QString &places, Feedback &feedback) const {
  const Model &model = mAnswers->slices().engine().model();
  if (tally.missing > 0) {
    const QStringList causes = causesOfNoData(model, mHasBottom);
    const QString message = tr("%1 of the %2 %3 have no data, because %4.")
                                .arg(QString::number(tally.missing), QString::number(tally.places), places,
                                     causes.join(tr(" or ")));
    const bool isOnlyLand = model.space.waters && causes.size() == 1 && tally.missing < tally.places;
    isOnlyLand ? logInfo(feedback, message) : logWarning(feedback, message);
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

#include "processing/indices/indexoutputs.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"
#include "processing/common/text.h"
#include "processing/input/readers/reader.h"
#include "processing/prediction/model/cautions.h"
#include "processing/prediction/outputs/columns.h"

namespace curvekrige {
namespace {

enum IndexStack { kIndex, kIndexDeviation, kIndexLower, kIndexUpper, kIndexProbability };

constexpr double kOpaque = 255, kFaded = 64;  // as QGIS reads a band of opacities

RasterSpec mainSpec(const IndexModel &model) {
  RasterSpec spec{{model.options.values}, model.calendar.outputs, model.style, false,
                  model.variable,         Rounding::Nearest};
  // An array holds one quantity in one unit.
  if (!model.isTrend() || isArrayOutput(model.options.values)) return spec;
  spec.bands = SliceGroups{{tr("trend"), tr("significant (255) or not (64)")}, model.calendar.outputs};
  spec.style.hasOpacities = true;
  return spec;
}

std::vector<RasterSpec> indexSpecs(const IndexModel &model) {
  const IndexOptions &options = model.options;
  const Slices &slices = model.calendar.outputs;
  const Variable &variable = model.variable;
  return {mainSpec(model),
          {{options.deviation}, slices, Style::uncertainty(), false, variable, Rounding::NeverToZero},
          {{options.lower}, slices, model.style, true, variable, Rounding::Nearest},
          {{options.upper}, slices, model.style, true, variable, Rounding::Nearest},
          {{options.probability}, slices, Style::probability(), false, variable.withoutUnit()}};
}

}  // namespace

IndexOutputs::IndexOutputs(IndexModel &model, Feedback &feedback) : mModel(model), mOptions(model.options) {
  if (mOptions.probability.isWanted() && !mOptions.threshold)
    refuse(tr("OUTPUT_PROBABILITY needs the value that the index is to exceed. Set THRESHOLD."));
  if (std::vector<RasterSpec> specs = indexSpecs(model); curvekrige::isAnyWanted(specs))
    mRasters = std::make_unique<RasterWriter>(grid(feedback), std::move(specs), feedback);
  CurveTableSpec table{model.calendar.outputs,
                       PredictedColumns{.threshold = mOptions.threshold}.names(),
                       {},
                       mOptions.layout,
                       nullptr,
                       model.style,
                       model.variable.unit,
                       mOptions.confidence};
  if (model.isTrend()) table.series << "significant";
  const Sites &stations = model.fitted.observed.sites;
  if (mOptions.areas.table.isWanted() || (mOptions.areas.polygons && mOptions.report.isWanted())) {
    requireMappable(markedByUse(model.fitted));
    mAreas = std::make_unique<AreaOutput>(mOptions.areas, stations.crs, model.variable, table, feedback);
  } else if (mOptions.areas.polygons) {
    logWarning(feedback, tr("AREAS is not used, as OUTPUT_AREAS is not set."));
  }
  if (mOptions.threshold && !mOptions.probability.isWanted() && !mOptions.points.isWanted() && !mAreas)
    logWarning(feedback,
               tr("For a map of the probability that the index exceeds THRESHOLD, set OUTPUT_PROBABILITY."));
  if (mOptions.targets) mTargets = readTargets(*mOptions.targets, stations, feedback);
  if (!mOptions.points.isWanted()) return;
  if (!mOptions.targets) refuse(tr("OUTPUT_POINTS needs the points to predict at. Set TARGETS."));
  mPoints = std::make_unique<CurveTableWriter>(mOptions.points, mTargets, std::move(table), feedback);
}

Grid IndexOutputs::grid(Feedback &feedback) const {
  const std::vector<DriftSource> drift = markedByUse(mModel.fitted);
  const Sites &stations = mModel.fitted.observed.sites;
  requireMappable(drift);
  return makeGrid(followingDrift(mOptions.grid, drift), stations.xy, stations.crs, feedback);
}

std::optional<Grid> IndexOutputs::gridForReport(Feedback &feedback) const {
  try {
    return mRasters ? mRasters->grid() : grid(feedback);
  } catch (const InputError &) {
    return std::nullopt;
  }
}

void IndexOutputs::write(Feedback &progress) {
  if (mOptions.trimming.isOn)
    mReach = std::make_unique<NetworkReach>(*mModel.fitted.model, mOptions.trimming.distance, progress);
  const double split = mRasters ? 0.05 : 0.5;
  Phase points(progress, 0, split), areas(progress, split, 2 * split), rasters(progress, 2 * split, 1);
  if (mPoints) writePoints(points);
  if (mAreas) writeAreas(areas);
  if (mRasters) writeRasters(rasters);
  if (mAreas) mAreas->finish(mRasters ? mRasters->range(kIndex) : ValueRange());
}

std::vector<Matrix> IndexOutputs::seriesOf(const IndexEstimate &estimate) const {
  std::vector series{estimate.values, estimate.deviations, estimate.quantiles[0], estimate.quantiles[1]};
  if (mOptions.threshold) series.push_back(estimate.probabilities);
  if (mModel.isTrend()) series.push_back(significanceOf(estimate));
  return series;
}

void IndexOutputs::writeRasters(Feedback &progress) {
  Phase reading(progress, 0, 0);
  mRasters->recordVariogram(mModel.fitted.variogram);
  mModel.predictor().drift().expect(mRasters->grid(), reading);
  const bool inPatches = mModel.expectPatches(progress);
  IndexRequest request = mModel.request();
  if (!mOptions.lower.isWanted() && !mOptions.upper.isWanted() && !mModel.isTrend()) request.levels.clear();
  if (!mOptions.probability.isWanted()) request.threshold.reset();
  Tally tally;
  const auto fill = [&](Tile &tile) {
    const IndexEstimate found = inPatches ? mModel.ofPatch(tile.xy, request, progress)
                                          : mModel.at(tile.xy, {}, true, request, progress);
    count(found, tile.kept, tally);
    const auto put = [&](IndexStack stack, const auto &compute) {
      if (tile.values[stack].cols() > 0) tile.values[stack] = compute().template cast<float>();
    };
    put(kIndex, [&]() -> Matrix {
      if (tile.values[kIndex].cols() == found.values.cols()) return found.values;
      return sideBySide(found.values, Matrix(kFaded + (kOpaque - kFaded) * significanceOf(found).array()));
    });
    put(kIndexDeviation, [&] { return found.deviations; });
    put(kIndexLower, [&] { return found.quantiles[0]; });
    put(kIndexUpper, [&] { return found.quantiles[1]; });
    put(kIndexProbability, [&] { return found.probabilities; });
    if (mReach) tally.trimmed += mReach->trim(tile);
  };
  inPatches ? mRasters->writePatches(progress, fill)
            : mRasters->write(progress, fill, mModel.predictor().batchSize({.deviation = true}));
  log(tally, tr("cells"), progress);
  if (mReach) mReach->log(tally.trimmed, tally.places, mRasters->grid().stationCrs, progress);
}

void IndexOutputs::writePoints(Feedback &progress) {
  const Index batch = mModel.predictor().batchSize({.deviation = true});
  DriftSampler &drift = mModel.predictor().drift();
  if (Phase reading(progress, 0, 0); mTargets.size() > batch)
    drift.expect(mTargets.xy, static_cast<double>(mTargets.size()), reading);
  const Matrix fields = drift.fieldsOf(mTargets);
  Tally tally;
  parallelInOrder(
      mTargets.size(), batch, progress,
      [&](Index first, Index size) {
        const IndexEstimate found =
            mModel.at(mTargets.xy.middleRows(first, size), fields.middleRows(first, size), false,
                      mModel.request(), progress);
        count(found, {}, tally);
        return seriesOf(found);
      },
      [&](Index first, const std::vector<Matrix> &series) {
        mPoints->add(first, {series.begin(), series.end()});
      });
  mPoints->finish();
  log(tally, tr("targets"), progress);
}

void IndexOutputs::writeAreas(Feedback &progress) {
  if (!mModel.calendar.plan.definition.isLinear())
    logInfo(progress,
            mOptions.areaIndex == AreaIndex::MeanOfPlaces
                ? tr("Each area gets the mean of the index over its places. For the index of its mean curve, "
                     "such as a catchment's wettest day, set AREA_INDEX to curve.")
                : tr("Each area gets the index of its mean curve, which may lie outside the map's range."));
  LayerPredictor &predictor = mModel.predictor();
  mAreas->write(
      {mModel.fitted.model.get(), &predictor.drift(), mModel.fitted.bottom}, progress,
      [&](const AreaNodesOf &nodesOf) {
        const AreaMean mean = predictor.overArea(nodesOf, progress);
        return AreaOutput::Row{
            seriesOf(mModel.estimator().ofArea(mean, mOptions.areaIndex, mModel.request())), {}, mean.share};
      });
}

void IndexOutputs::count(const IndexEstimate &estimate, const Indices &kept, Tally &tally) const {
  const auto ofKept = [&](const Matrix &all) { return kept.empty() ? all : selectRows(all, kept); };
  const Matrix values = ofKept(estimate.values);
  tally.places += values.rows();
  const IndexPlan &plan = mModel.calendar.plan;
  for (Index k = 0; k < values.cols(); ++k) {
    // An incomplete period has been named already.
    if (plan.comparison != Comparison::None && !plan.isBySeason() && plan.periods[k].season < 0) continue;
    tally.values += values.rows();
    tally.missing += values.col(k).array().isNaN().count();
  }
  if (mModel.isTrend()) tally.significant += (ofKept(significanceOf(estimate)).array() == 1).count();
}

void IndexOutputs::log(const Tally &tally, const QString &places, Feedback &feedback) const {
  const auto percent = [](Index part, Index whole) {
    return formatNumber(100 * static_cast<double>(part) / static_cast<double>(whole), 3);
  };
  if (mModel.isTrend() && tally.values > tally.missing)
    logInfo(feedback,
            tr("%1% of the trends at the %2 are significant, in that their %3% interval leaves out zero.")
                .arg(percent(tally.significant, tally.values - tally.missing), places,
                     formatNumber(100 * mOptions.confidence)));
  if (tally.missing == 0) return;
  const IndexPlan &plan = mModel.calendar.plan;
  QStringList causes;
  if (plan.definition.isTiming())
    causes << tr("LIMIT is probably not passed in that period")
           << (plan.definition.kind == IndexDefinition::Kind::First
                   ? tr("the record lacks that period's start (PERIODS can name the months that it has)")
                   : tr("the record lacks that period's end (PERIODS can name the months that it has)"));
  if (plan.comparison == Comparison::Percent) causes << tr("the normal is zero");
  if (plan.comparison != Comparison::None) causes << tr("too few years of BASELINE have that period");
  if (plan.definition.window > 1) causes << tr("no whole WINDOW ends in that period");
  causes = causesOfNoData(*mModel.fitted.model, mModel.fitted.bottom.has_value(), causes);
  logWarning(feedback, tr("%1% of the values at the %2 have no data, because %3.")
                           .arg(percent(tally.missing, tally.values), places, causes.join(tr(" or "))));
}

}  // namespace curvekrige

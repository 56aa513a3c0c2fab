#include "processing/indices/indexmodel.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/prediction/patchpredictor.h"
#include "processing/common/text.h"
#include "processing/indices/naming.h"
#include "processing/prediction/model/cautions.h"
#include "processing/prediction/modelfile/modelfile.h"
#include "processing/report/page.h"

namespace curvekrige {
namespace {

LayerModel modelOf(const IndexOptions &options, Feedback &feedback) {
  Phase loading(feedback, 0, 0.05);
  LayerModel fitted =
      loadModel(options.path, loading, options.grid.transformContext, options.rasters, !options.bottom);
  protectRasters(fitted, options.report);
  setBottom(fitted, options.bottom, feedback);
  if (distributionOf(*fitted.model) == DistributionKind::Direction)
    refuse(
        tr("A direction is neither above nor below another, so it has no indices. Map its eastward and "
           "northward "
           "components instead."));
  logInfo(feedback, tr("The model is of '%1': %2 stations and %3 times.")
                        .arg(fitted.observed.name, QString::number(fitted.observed.sites.size()),
                             QString::number(fitted.model->times.size())));
  return fitted;
}

void checkAgainstValues(const IndexPlan &plan, const CurveLayer &observed, Feedback &feedback) {
  constexpr double kManyTies = 0.05;  // of the values on the rarer side: a round choice
  const IndexDefinition &index = plan.definition;
  const auto values = observed.values.array();
  const double lowest = values.minCoeff<Eigen::PropagateNumbers>(),
               highest = values.maxCoeff<Eigen::PropagateNumbers>();
  if (plan.comparison == Comparison::Percent && !index.hasLimit() && lowest < 0)
    refuse(
        tr("A percentage means nothing for values that can be negative, as these are. Set COMPARE to "
           "difference."));
  if (!index.hasLimit() || (index.window > 1 && index.sumsWindow) ||
      index.pooling == IndexDefinition::Pooling::Sum)
    return;
  if (index.limit < lowest || index.limit > highest)
    logWarning(feedback,
               tr("LIMIT lies outside the observed values, which run from %1 to %2. Check its unit.")
                   .arg(formatNumber(lowest), formatNumber(highest)));
  if (index.limit == lowest && index.isBelow)
    logWarning(feedback,
               tr("Below is strict, and no observed value is below LIMIT. To take those that equal it, raise "
                  "LIMIT a little."));
  const Index ties = (values == index.limit).count(),
              rarer = std::min((values > index.limit).count(), (values < index.limit).count());
  if (index.kind != IndexDefinition::Kind::Degrees && index.window == 1 &&
      index.pooling != IndexDefinition::Pooling::Mean && rarer > 0 &&
      static_cast<double>(ties) > kManyTies * static_cast<double>(rarer))
    logWarning(feedback,
               tr("%1 observed values equal LIMIT, so rounding decides much of this index. They are neither "
                  "above nor below it. To count as the stations would, set LIMIT halfway between two values "
                  "that they can report.")
                   .arg(ties));
}

}  // namespace

IndexModel::IndexModel(const IndexOptions &options, Feedback &feedback)
    : options(options),
      fitted(modelOf(options, feedback)),
      calendar(layOutIndex(options.question, fitted.observed, feedback)),
      variable(nameIndex(calendar, fitted.observed.variable)),
      style(styleOfIndex(calendar.plan,
                         !fitted.model->rain.isEmpty() || fitted.observed.variable.unit == "mm")) {
  checkAgainstValues(calendar.plan, fitted.observed, feedback);
  logInfo(feedback, tr("The index is: %1.").arg(variable.label()));
  logSavedCautions(fitted, {fitted.observed.slices.axis, calendar.plan.slices}, feedback);
}

void IndexModel::prepare(bool hasAreas, Feedback &progress) {
  const Matrix &observed = fitted.observed.values;
  const IndexPlan &plan = calendar.plan;
  Quiet quiet(progress);
  checkedStations =
      sampleIndices(observed.rows(), usualBudget().validationStations.forItemsOf(observed.cols()));
  HeldOutRequest request{false, true, checkedStations};
  const auto heldOut = [&] { return HeldOutErrors::of(fitted.model, observed, plan.slices, request, quiet); };
  IndexEstimator &estimator = mEstimator.emplace(
      *fitted.model, plan, heldOut(),
      IndexEstimator::Options{options.confidence, options.seed, fitted.bottom.has_value()}, progress);
  request.inGroups = true;
  request.stations.clear();
  if (hasAreas) estimator.calibrateAreas(heldOut(), quiet);
  logHoles(fitted, mPredictor.emplace(fitted, plan.slices, progress).engine().wrappedSlices(), progress);
}

IndexRequest IndexModel::request() const {
  return {{(1 - options.confidence) / 2, (1 + options.confidence) / 2}, options.threshold};
}

IndexEstimate IndexModel::at(const Matrix &xy, const Matrix &fields, bool isSurface,
                             const IndexRequest &request, const Feedback &feedback) const {
  return estimator().ofPlaces(
      predictor().predict(xy, {.deviation = true, .surface = isSurface}, feedback, fields), xy.rows(),
      request);
}

bool IndexModel::expectPatches(const Feedback &feedback) const {
  if (!predictor().engine().suitsPatches()) return false;
  predictor().engine().patches().expect({.deviation = true}, feedback);
  return true;
}

IndexEstimate IndexModel::ofPatch(const Matrix &xy, const IndexRequest &request,
                                  const Feedback &feedback) const {
  return estimator().ofPlaces(
      predictor().predict(xy, {.deviation = true, .surface = true, .patch = true}, feedback), xy.rows(),
      request);
}

Matrix significanceOf(const IndexEstimate &trends) {
  return (trends.quantiles[0].array() > 0 || trends.quantiles[1].array() < 0).cast<double>().matrix() +
         0 * trends.values;
}

}  // namespace curvekrige

#include "curvekrige/support/heldouterrors.h"

#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/krigedcovariates.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {

HeldOutErrors HeldOutErrors::of(const std::shared_ptr<const Model> &model, const Matrix &observed,
                                const Vector &slices, const HeldOutRequest &request, Feedback &feedback) {
  constexpr Index kGroupSize = 5;  // a round choice
  if (observed.rows() < kFewestStations * (request.inGroups ? kGroupSize : 1)) return {};
  ValidationOptions options;
  options.folds.scheme = FoldOptions::Scheme::Auto;
  if (request.inGroups) options.folds = {FoldOptions::Scheme::Blocks, observed.rows() / kGroupSize};
  options.folds.dropCovariables = true;
  options.stations = request.stations;
  KrigedCovariateOptions lacking;
  if (request.inGroups && !model->varyingModels.empty())
    lacking.groups = makeFolds(*model->network, options.folds, model->space)[0];
  options.covariates = krigedCovariates(*model, lacking, feedback);
  const HeldOutPredictor heldOut(*model, observed, options, feedback);
  const Indices &stations = heldOut.stations();
  Matrix scored = selectRows(model->errors.scorable(observed), stations), means(scored.rows(), scored.cols()),
         deviations(scored.rows(), scored.cols()),
         centres(request.withLatent ? scored.rows() : 0, scored.cols()),
         spreads(centres.rows(), scored.cols());
  HeldOutErrors found;
  const auto keep = [&](const Indices &rows, const Distribution &predicted) {
    means(rows, Eigen::all) = predicted.mean();
    deviations(rows, Eigen::all) = predicted.sd();
    scored(rows, Eigen::all) += 0 * predicted.values();  // kNoData carries over
    if (!request.withLatent) return;
    const LatentCurves latent = predicted.latent(0, std::ssize(rows));
    centres(rows, Eigen::all) = latent.centres.cast<double>();
    spreads(rows, Eigen::all) = latent.deviations.cast<double>();
    if (rows[0] == 0) found.latent.link = latent.link;
  };
  heldOut.predictInParts(model, keep, feedback);
  for (Index row = 0; const Index station : stations) {
    if (model->errors.isFaulty(station)) means.row(row).setConstant(kNoData);
    found.groups.push_back(heldOut.folds()[0][station]);
    ++row;
  }
  const Vector times = model->period > 0 ? wrapped(slices, model->times, model->period) : slices;
  const auto atSlices = [&](const Matrix &values) {
    return times.size() == model->times.size() && times == model->times
               ? values
               : interpolate(values, model->times, times);
  };
  found.errors = atSlices(means - scored);
  found.deviations = atSlices(deviations);
  found.observed = atSlices(scored);
  if (!request.withLatent) return found;
  found.latent.centres = (atSlices(centres) + 0 * found.errors).cast<float>();
  found.latent.deviations = atSlices(spreads).cast<float>();
  return found;
}

}  // namespace curvekrige

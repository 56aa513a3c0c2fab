#include "curvekrige/prediction/prepared.h"

#include "curvekrige/prediction/sharedparts.h"

namespace curvekrige {
namespace {

// The blocks that krige the same data, with weights that do not change along the curve, if there are several.
std::vector<const Block *> mergeable(const Model &model) {
  std::vector<const Block *> most;
  if (model.network->isLocal() || model.times.size() < 2 * model.network->stations().rows()) return most;
  for (const Block &first : model.blocks) {
    std::vector<const Block *> alike;
    for (const Block &block : model.blocks) {
      if (block.data == first.data && block.basis == first.basis && block.loadings.size() == 0 &&
          block.process.sets.size() == 1 && block.data->cols() == model.times.size() &&
          (block.weight.array() == block.weight[0]).all())
        alike.push_back(&block);
    }
    if (alike.size() > std::max<size_t>(1, most.size())) most = alike;
  }
  return most;
}

}  // namespace

Predictor::Prepared::Prepared(const Model &model, const Vector &slices,
                              const std::vector<std::shared_ptr<const Kriging>> &krigings, bool merges)
    : offset(Eigen::RowVectorXd::Zero(slices.size())) {
  const auto atSlices = [&](const ConstMatrixRef &byTime) {
    return interpolate(byTime, model.times, slices);
  };
  const std::vector<const Block *> alike = merges ? mergeable(model) : std::vector<const Block *>();
  if (!alike.empty()) merged = alike[0]->basis->evaluate(*alike[0]->data, slices);
  for (const Block &block : model.blocks) {
    Part part{.kriging = krigings[parts.size()], .traceWeight = block.traceWeight};
    const Eigen::RowVectorXd weight = atSlices(block.weight.transpose());
    std::tie(part.first, part.count) = spanOfWeight(weight);
    const auto weighted = [&](const ConstMatrixRef &coefficients) {
      Matrix values = block.basis->evaluate(coefficients, slices.segment(part.first, part.count));
      if (!weight.isOnes(0)) values.array().rowwise() *= weight.segment(part.first, part.count).array();
      return values;
    };
    // Few coefficients for many slices are cheaper to krige as they are.
    const Index size = block.basis->size();
    if (block.loadings.size() > 0)
      part.loadings = weighted(block.loadings);
    else if (2 * size < part.count && 2 * size < block.data->rows())
      part.loadings = weighted(Matrix::Identity(size, size));
    part.isMerged = std::ranges::count(alike, &block) > 0;
    part.data = part.kriging->prepare(
        part.isMerged              ? Matrix(block.weight[0] * Matrix::Identity(merged.rows(), merged.rows()))
        : part.loadings.rows() > 0 ? *block.data
                                   : weighted(*block.data));
    if (block.offset.size() > 0) offset.segment(part.first, part.count) += weighted(block.offset.transpose());
    if (block.profile.size() > 0) part.profile = atSlices(block.profile);
    parts.push_back(std::move(part));
  }

  if (const ObservationErrors &errors = model.errors; errors.own) {
    if (slices.size() == model.times.size() && slices == model.times)
      parts[0].data.carry(*errors.own, *errors.shared);
    else
      parts[0].data.carry(atSlices(*errors.own), atSlices(*errors.shared));
  }
  if (!model.surface.isEmpty()) surface = krigings[0]->prepare(surfaceAtStations(model));
  for (const Matrix &feature : model.varying.features(model.covariates.varying))
    varying.push_back(krigings[0]->prepare(atSlices(feature)));
}

}  // namespace curvekrige

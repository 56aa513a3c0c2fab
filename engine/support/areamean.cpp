#include "curvekrige/support/areamean.h"

#include "curvekrige/core/require.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/laws/momentlaw.h"
#include "curvekrige/support/parterrors.h"

namespace curvekrige {

AreaMean areaMean(const Predictor &predictor, const AreaNodes &nodes, const Feedback &feedback) {
  const Model &model = predictor.model();
  if (!model.direction.isEmpty())
    throw InputError("Directions have no mean over an area. Unset AREAS, or map their components.");
  requireCount(nodes.weights.size(), nodes.xy.rows(), "Each node needs a weight");
  Indices kept;
  for (Index i = 0; i < nodes.xy.rows(); ++i) {
    const bool hasCovariates =
        nodes.covariates.fixed.size() == 0 || nodes.covariates.fixed.row(i).allFinite();
    if (nodes.weights[i] > 0 && nodes.xy.row(i).allFinite() && hasCovariates) kept.push_back(i);
  }
  const auto result = [&](const Matrix &means, const Matrix &deviations, double traceVariance, double share,
                          const Matrix &unfaded = {}) {
    return AreaMean{Distribution::ofAggregate(
                        model, std::make_shared<MomentLaw>(model, means, deviations, Vector(), unfaded),
                        Vector::Constant(1, traceVariance), model.transform),
                    share};
  };
  const Matrix none = Matrix::Constant(1, predictor.slices().size(), kNoData);
  if (kept.empty()) return result(none, none, kNoData, 0);

  const Covariates covariates = nodes.covariates.rows(kept);
  struct Part {
    const Predictor &predictor;
    Mask where;
    Targets targets;
    Latent latent;
  };
  const auto partOf = [&](const Predictor &one, Mask where) {
    Targets targets = one.locate(selectRows(nodes.xy, kept), covariates);
    targets.isSurface = true;
    Latent latent = one.latent(targets, covariates, true, feedback);
    return Part{one, std::move(where), std::move(targets), std::move(latent)};
  };
  std::vector<Part> parts;
  parts.push_back(partOf(predictor, Mask::Constant(std::ssize(kept), none.cols(), true)));
  Distribution places = predictor.distribution(parts[0].latent);
  for (const StandIn &standIn : nodes.standIns) {
    const Part &part = parts.emplace_back(partOf(*standIn.predictor, standIn.where(kept, Eigen::all)));
    places = overlaid(std::move(places), part.predictor.distribution(part.latent), part.where);
    parts[0].where = parts[0].where && !part.where;
  }
  if (nodes.last.size() > 0) places = cutBelow(places, predictor.slices(), selectRows(nodes.last, kept));
  const Matrix means = places.mean(), deviations = places.sd();
  const auto isKnown = (means + deviations).array().isFinite().eval();
  Vector weights = isKnown.rowwise().any().select(selectRows(nodes.weights, kept), 0);
  const double share = weights.sum() / nodes.weights.sum();
  if (share == 0) return result(none, none, kNoData, 0);
  weights /= weights.sum();

  const Eigen::ArrayXXd present = weights.transpose() * isKnown.cast<double>().matrix();
  const auto overArea = [&](const Matrix &values) -> Matrix {
    return values.size() > 0 ? Matrix((weights.transpose() * isKnown.select(values, 0)).array() / present)
                             : values;
  };
  const Eigen::ArrayXXd theirs = overArea(deviations);
  PartErrors errors(1, none.cols());
  double traceVariance = 0;
  std::vector<Matrix> standInShares;
  for (const Part &part : parts) {
    const Predictor::MeanError error = part.predictor.ofMean(part.targets, part.latent, weights);
    const Eigen::ArrayXXd bound = overArea(part.where.select(deviations, 0));
    errors.add(bound, error.ratio.array() * bound,
               weights.transpose() * (part.where && isKnown).cast<double>().matrix());
    traceVariance += error.traceVariance * (weights.transpose() * part.where.cast<double>().matrix()).mean();
    if (&part != parts.data()) standInShares.emplace_back((theirs > 0).select(bound / theirs, 0));
  }
  const Eigen::ArrayXXd own = errors.total();
  AreaMean mean = result(overArea(means), own, traceVariance, share, overArea(places.unfadedMean()));
  mean.standInShares = std::move(standInShares);
  if (const double total = own.isFinite().select(theirs, 0).sum(); total > 0)
    mean.errorRatio = own.isFinite().select(own, 0).sum() / total;
  mean.places = std::move(places);
  mean.weights = weights;
  if (nodes.last.size() == 0) return mean;
  const Cover cover = coverOf(predictor.slices(), selectRows(nodes.last, kept));
  mean.cover = {weights.transpose() * cover.above, weights.transpose() * cover.below};
  return mean;
}

}  // namespace curvekrige

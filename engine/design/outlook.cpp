#include "curvekrige/design/outlook.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/basis.h"
#include "curvekrige/prediction/localfeatures.h"

namespace curvekrige {
namespace {

constexpr Index kTargetsATask = 512;
constexpr double kLeastDoubt = 1e-6;

// The square of the back-transform's slope.
Eigen::ArrayXXd squaredSlopes(Transform::Kind kind, const Eigen::ArrayXXd &centres) {
  if (kind == Transform::Kind::Log) return (2 * centres).exp();
  if (kind == Transform::Kind::Sqrt) return 4 * centres.square();
  return Eigen::ArrayXXd::Ones(centres.rows(), centres.cols());
}

}  // namespace

Outlook outlookOf(const Predictor &predictor, const Matrix &xy, const Covariates &covariates,
                  const Vector &present, std::optional<double> threshold, Feedback &feedback) {
  const Model &model = predictor.model();
  const Index slices = predictor.slices().size();
  Eigen::ArrayXXd centres(xy.rows(), slices), deviations = centres, errors = centres, above = centres;
  parallelChunks(xy.rows(), kTargetsATask, feedback, [&](Index first, Index count) {
    Indices rows = allIndices(count);
    for (Index &row : rows) row += first;
    const Covariates own = covariates.rows(rows);
    const Latent latent =
        predictor.latent(predictor.locate(xy.middleRows(first, count), own), own, true, feedback);
    centres.middleRows(first, count) = latent.values;
    deviations.middleRows(first, count) = predictor.deviation(latent);
    const Distribution distribution = predictor.distribution(latent);
    errors.middleRows(first, count) = distribution.sd();
    if (threshold) above.middleRows(first, count) = distribution.probabilityAbove(*threshold);
  });

  // At a station nothing is unknown, so there the errors tell no ratio.
  const Eigen::ArrayXXd variances = present.replicate(1, slices);
  const double sill = leadVariogram(model).sill();
  const Eigen::ArrayXX<bool> isUncertain = variances > 1e-5 * sill && deviations > 0 && errors.isFinite();
  const Eigen::ArrayXd totals = isUncertain.select(variances, 0).colwise().sum();
  Outlook outlook{.isLogarithmic = model.transform.kind == Transform::Kind::Log};
  outlook.shares =
      (totals > 0)
          .select(isUncertain.select(deviations.square(), 0).colwise().sum().transpose() / totals,
                  1 / quadratureWeights(model.times).sum());
  const Eigen::ArrayXXd shares = outlook.shares.transpose().replicate(xy.rows(), 1);
  Eigen::ArrayXXd own = shares * variances;
  if (outlook.isLogarithmic) own = -(-own).expm1();
  // A slice without a prediction, as under a hole in a covariate, has no say.
  const Eigen::ArrayXX<bool> isKnown = centres.isFinite();
  outlook.gains = isKnown.select(
      isUncertain.select(errors.square() / own, squaredSlopes(model.transform.kind, centres)), 0);
  if (!outlook.gains.allFinite() || !outlook.shares.allFinite())
    throw InputError(
        "The predicted errors are beyond all bounds at some targets. Check the covariates there.");
  if (!threshold) return outlook;
  const double limit = model.transform.forward(Matrix::Constant(1, 1, *threshold))(0);
  if (!std::isfinite(limit) || (model.transform.kind == Transform::Kind::Sqrt && *threshold < 0))
    throw InputError(
        concat("THRESHOLD is ", *threshold, ", which is below all that the values can be. Raise it."));
  const Eigen::ArrayXXd units = isUncertain.select(deviations / variances.sqrt(), shares.sqrt());
  // The distribution need not be normal. Where its chances are too small to tell apart, the distance still
  // is.
  const Eigen::ArrayXXd distances = (centres - limit).abs() / units, doubts = above.min(1 - above),
                        byChance = -doubts.max(kLeastDoubt).unaryExpr([](double doubt) {
                          return std::isnan(doubt) ? doubt : normalQuantile(doubt);
                        }) * variances.sqrt();
  outlook.margins = isKnown.select(
      (isUncertain && byChance.isFinite())
          .select((doubts > kLeastDoubt).select(byChance.abs(), byChance.max(distances)), distances),
      1e3 * std::sqrt(sill));
  return outlook;
}

Outlook plainOutlook(Index targets, double span) {
  return {Vector::Constant(1, 1 / span), Matrix::Ones(targets, 1)};
}

std::shared_ptr<const Model> withoutStations(const Model &model, const Indices &stations) {
  const auto changed = std::make_shared<Model>(model);
  for (Block &block : changed->blocks) {
    if (block.process.errors.size() == 0) block.process.errors = Vector::Zero(block.data->rows());
    block.process.errors(stations).setConstant(kInfinity);
  }
  return changed;
}

}  // namespace curvekrige

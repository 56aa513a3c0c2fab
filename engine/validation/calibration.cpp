#include "curvekrige/validation/calibration.h"

#include <set>

#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/errorquantiles.h"
#include "curvekrige/validation/localfit.h"
#include "curvekrige/validation/slicescales.h"

namespace curvekrige {
namespace {

// Round choices, checked against the coverages in docs/accuracy.md.
constexpr double kLargestMeanFactor = 3;
constexpr int kFactorSteps = 8;
constexpr double kMostExplained = 1e6;  // keeps the factor above 0 if the stated errors explain everything

// The model's part of each squared error, and the variance that it expects. Both are zero where nothing
// counts.
struct HeldOutErrors {
  Eigen::ArrayXXd squares, variances;
  Eigen::ArrayXXd signs;  // of observed less predicted
};

// Step 1.
HeldOutErrors scaleBlocks(Model &model, const Latent &heldOut, const Matrix &observed,
                          const Vector &unexplained) {
  for (const Matrix *part : {&heldOut.values, &heldOut.krigingVariance}) {
    requireCount(part->rows(), observed.rows(), "The held-out prediction needs a row per station");
    requireCount(part->cols(), observed.cols(), "The held-out prediction needs a column per time");
  }
  requireCount(unexplained.size(), observed.cols(), "The unexplained variance needs a value per time");
  Eigen::ArrayXXd squares = (heldOut.values - observed).array().square();
  Eigen::ArrayXXd others = unexplained.transpose().replicate(observed.rows(), 1);
  if (heldOut.driftVariance.size() > 0) others += heldOut.driftVariance.array().abs();
  const Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic> usable =
      (squares + others + heldOut.krigingVariance.array()).isFinite();
  squares = usable.select(squares, 0);
  const double modelled = usable.select(heldOut.krigingVariance, 0).sum(),
               rest = usable.select(others, 0).sum();
  const auto factorFor = [&](double total) {
    return modelled > 0 ? std::max(total - rest, total / 10) / modelled : 1;
  };
  double factor = factorFor(squares.sum());
  // An observation's own error is known, so only the model's share of each squared error counts.
  const auto modelShare = [&]() -> Eigen::ArrayXXd {
    const Eigen::ArrayXXd own = factor * heldOut.krigingVariance.array() + others;
    return (usable && own > 0).select(own / (own + heldOut.observationVariance.array()), 1);
  };
  if (heldOut.observationVariance.size() > 0) {
    const double least = factor / kMostExplained;
    for (int step = 0; step < kFactorSteps; ++step)
      factor = std::max(least, factorFor((squares * modelShare()).sum()));
    squares *= modelShare();
  }
  for (Block &block : model.blocks) block.profile *= factor;

  model.calibration = {.unexplained = unexplained, .highest = model.calibration.highest};
  const Eigen::ArrayXXd variances = usable.select(factor * heldOut.krigingVariance.array() + others, 0);
  const auto informative = variances > 1e-20 * variances.mean();
  return {informative.select(squares, 0), informative.select(variances, 0),
          (observed - heldOut.values).array().sign()};
}

// Step 2. Returns the errors, each standardised without its own part in that.
Matrix scaleSlices(const HeldOutErrors &errors, Vector &scale) {
  const auto &[squares, variances, signs] = errors;
  const auto informative = variances > 0;
  const Eigen::ArrayXXd ratios = informative.select(squares / variances, 0);
  const SliceScales scales(
      {informative.cast<double>().colwise().sum(), ratios.colwise().sum(), variances.colwise().sum()},
      squares.rows());
  scale = scales.factors();
  Matrix standardised = Matrix::Constant(squares.rows(), squares.cols(), kNoData);
  for (Index t = 0; t < squares.cols(); ++t) {
    const double total = scales.totals[t], weight = scales.weights[t];
    for (Index i = 0; i < squares.rows(); ++i)
      if (informative(i, t) && total > ratios(i, t))
        standardised(i, t) = signs(i, t) * std::sqrt(ratios(i, t) * (weight - 1) / (total - ratios(i, t)));
  }
  return standardised;
}

double foldsAmong(const Targets &targets, Index stations) {
  if (!targets.folds) return static_cast<double>(stations);
  std::set<Index> labels;
  for (const Index station : targets.heldOut) labels.insert((*targets.folds)[0][station]);
  return static_cast<double>(labels.size());
}

// The k of laws/law.h at which the held-out means add up to what was observed, as far as it is plausible. It
// stays nearer to 1 where the stations disagree on the shortfall, as when one of them holds most of the
// total.
double meanFactorOf(const Model &model, const Matrix &centres, const Eigen::ArrayXXd &variances,
                    const Matrix &observed) {
  Model trial;
  trial.transform = {model.transform.kind, model.transform.shift};
  trial.calibration.highest = model.calibration.highest;
  Matrix actual = observed;
  trial.transform.backward(actual);
  const Distribution heldOut(trial, centres, variances.sqrt());
  const auto excessByStation = [&]() -> Vector {
    const Eigen::ArrayXXd errors = heldOut.mean() - actual;
    return errors.isFinite().select(errors, 0).rowwise().sum();
  };
  const Vector plain = excessByStation();
  const double noise = centred(plain).squaredNorm(),
               left = plain.sum() * noise / (noise + plain.sum() * plain.sum() + 1e-300);
  double low = 0, high = kLargestMeanFactor;
  for (int step = 0; step < 12; ++step) {
    trial.calibration.meanFactor = (low + high) / 2;
    (excessByStation().sum() < left ? low : high) = trial.calibration.meanFactor;
  }
  return trial.calibration.meanFactor;
}

}  // namespace

void calibrate(Model &model, const Latent &heldOut, const Matrix &observed, const Vector &unexplained) {
  const HeldOutErrors errors = scaleBlocks(model, heldOut, observed, unexplained);
  model.calibration.widening = wideningOf(scaleSlices(errors, model.calibration.scale), usualBudget());
}

void calibrate(Model &model, const Targets &targets, const Latent &heldOut, const Matrix &observed,
               const CalibrationOptions &options, const Budget &budget) {
  HeldOutErrors errors = scaleBlocks(model, heldOut, observed, options.unexplained);
  Calibration &calibration = model.calibration;
  Matrix standardised = scaleSlices(errors, calibration.scale);
  const auto expected = [&]() -> Eigen::ArrayXXd {
    return errors.variances.rowwise() * calibration.scale.transpose().array();
  };
  if (options.isLocal) {
    const Matrix plain =
        (errors.variances > 0).select(-errors.signs * (errors.squares / expected()).sqrt(), kNoData);
    if (const Matrix factors = fitLocalVariance(model, targets, heldOut, observed, plain, budget);
        factors.size() > 0) {
      errors.variances *= factors.array();
      standardised = scaleSlices(errors, calibration.scale);
    }
  }
  calibration.widening = wideningOf(standardised, budget);
  if (options.maySkew) calibration.skewed = skewedQuantilesOf(standardised, budget);
  if (model.transform.kind != Transform::Kind::None) {
    Eigen::ArrayXXd variances = expected();
    if (heldOut.observationVariance.size() > 0) variances += heldOut.observationVariance.array();
    calibration.meanFactor = meanFactorOf(model, heldOut.values, variances, observed);
  }
  calibration.allowance = 1 + 2 * options.parameters / static_cast<double>(observed.rows());
  calibration.margin = std::pow(1 + 1 / foldsAmong(targets, observed.rows()), 2);
  calibration.scale *= calibration.allowance * calibration.margin;
  if (model.transform.kind != Transform::Kind::None)
    calibration.meanFactor /= calibration.margin;  // doubt about the spread adds nothing to a total
}

}  // namespace curvekrige

#include "curvekrige/support/periods.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/laws/momentlaw.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr double kPriorStations = 8, kPriorScores = 20;
constexpr double kNearlyWhole = 0.8;  // of a period, that a station must have where enough do
constexpr Index kEnough = 10, kFewestStations = HeldOutErrors::kFewestStations, kConfidences = 25;

/// Each column's mean square, drawn toward `prior`.
Eigen::RowVectorXd shrunkSquares(const Eigen::ArrayXXd &ratios, const Eigen::RowVectorXd &prior) {
  const auto isKnown = ratios.isFinite();
  return (isKnown.select(ratios.square(), 0).colwise().sum() + kPriorStations * prior.array()) /
         (isKnown.cast<double>().colwise().sum() + kPriorStations);
}

double meanSquare(const Eigen::ArrayXXd &ratios) {
  return ratios.isFinite().select(ratios.square(), 0).sum() / static_cast<double>(ratios.isFinite().count());
}

/// How many independent squares the ratios are worth, since those of one row may be alike.
double independentCount(const Eigen::ArrayXXd &ratios) {
  const Eigen::ArrayXXd known = ratios.isFinite().select(ratios, 0);
  const Eigen::ArrayXd counts = ratios.isFinite().cast<double>().rowwise().sum(),
                       squares = known.square().rowwise().sum();
  const double correlation =
      (known.rowwise().sum().square() - squares).sum() / ((counts - 1) * squares).sum();
  const double others = (counts * (counts - 1)).sum() / counts.sum();
  return counts.sum() / (1 + (std::isfinite(correlation) ? others * correlation * correlation : 0));
}

Vector wideningOf(const Matrix &scores) {
  std::vector<double> sizes;
  for (const double score : scores.reshaped())
    if (std::isfinite(score) && score != 0) sizes.push_back(std::abs(score));
  if (std::ssize(sizes) < kEnough) return {};
  const auto count = static_cast<double>(sizes.size());
  Vector widening(kConfidences);
  double below = 0;
  for (Index k = 0; k < kConfidences; ++k) {
    const double confidence = (static_cast<double>(k) + 0.5) / kConfidences,
                 normal = normalQuantile((1 + confidence) / 2);
    // A new error is one of count + 1.
    const double found = quantile(sizes, std::clamp((confidence * (count + 1) - 1) / (count - 1), 0.0, 1.0));
    below = std::max(below * 1.001, (count * found + kPriorScores * normal) / (count + kPriorScores));
    widening[k] = below / normal;
  }
  return widening;
}

}  // namespace

Periods::Periods(const Model &model, const Matrix &weights, bool areMeans, const Vector &depths)
    : mModel(model),
      mSums(weights, areMeans, depths),
      mFactors(Eigen::RowVectorXd::Ones(weights.cols())),
      mAreaFactors(mFactors) {
  if (!model.direction.isEmpty())
    throw InputError("Directions have no mean or sum over a period. Unset PERIODS, or map their components.");
}

Matrix Periods::ratiosOf(const Matrix &errors, const Matrix &deviations) const {
  const PeriodSums::Parts error = mSums.parts(errors, false),
                          bound = mSums.parts(deviations + 0 * errors, true);
  const Eigen::ArrayXXd ratios = error.values.cwiseQuotient(bound.values), shares = error.shares;
  const bool areEnough = (shares >= kNearlyWhole).rowwise().any().count() >= kEnough;
  return (shares >= (areEnough ? kNearlyWhole : 1e-9) && ratios.isFinite()).select(ratios, kNoData);
}

Index Periods::calibrate(const HeldOutErrors &stations) {
  if (stations.errors.size() == 0) return 0;
  const Eigen::ArrayXXd ratios = ratiosOf(stations.errors, stations.deviations);
  const Index count = ratios.isFinite().rowwise().any().count();
  if (count < kFewestStations) return 0;
  mAreaFactors = mFactors =
      shrunkSquares(ratios, Eigen::RowVectorXd::Constant(ratios.cols(), meanSquare(ratios))).cwiseSqrt();
  if (mSums.areSigned()) return count;
  const Matrix observed = mSums.parts(stations.observed + 0 * stations.errors, false).values;
  const MomentLaw law(
      mModel, observed + mSums.parts(stations.errors, false).values,
      mSums.parts(stations.deviations + 0 * stations.errors, true).values * mFactors.asDiagonal());
  mWidening = wideningOf(law.standardised(observed + 0 * ratios.matrix()));
  return count;
}

void Periods::calibrateAreas(const HeldOutErrors &groups) {
  if (groups.errors.size() == 0) return;
  Eigen::ArrayXXd errors = Eigen::ArrayXXd::Zero(std::ranges::max(groups.groups) + 1, groups.errors.cols()),
                  deviations = errors;
  for (Index i = 0; i < groups.errors.rows(); ++i) {
    const auto isKnown = (groups.errors.row(i) + groups.deviations.row(i)).array().isFinite();
    errors.row(groups.groups[i]) += isKnown.select(groups.errors.row(i).array(), 0);
    deviations.row(groups.groups[i]) += isKnown.select(groups.deviations.row(i).array(), 0);
  }
  errors = (deviations > 0).select(errors, kNoData);
  // A mean of the slices' own ratios would be that of a few showers on days that were predicted dry.
  const double ofSlices = meanSquare(errors) / meanSquare(deviations + 0 * errors);
  const Eigen::ArrayXXd ratios = ratiosOf(errors, deviations) / std::sqrt(ofSlices);
  if (!(ofSlices > 0) || ratios.isFinite().rowwise().any().count() < kFewestStations) return;
  // The stations, which are more, tell how the periods differ.
  const Eigen::RowVectorXd squares = mFactors.cwiseAbs2();
  const double count = std::max<double>(kFewestStations, independentCount(ratios));
  mAreaFactors =
      (shrunkSquares(ratios, squares * (meanSquare(ratios) / squares.mean())) * count / (count - 2))
          .cwiseMin(1)
          .cwiseSqrt();
}

Distribution Periods::combine(const Distribution &slices, bool withErrors, bool isArea,
                              const Cover &cover) const {
  return ofTotals(mSums.totals(slices.mean(), false, cover),
                  withErrors ? mSums.totals(slices.sd(), true, cover) : Matrix(), slices.traceVariance(),
                  isArea);
}

Distribution Periods::ofTotals(Matrix values, const Matrix &bounds, Vector traceVariance, bool isArea) const {
  Matrix deviations;
  if (bounds.size() > 0) deviations = bounds * (isArea ? mAreaFactors : mFactors).asDiagonal();
  return Distribution::ofAggregate(
      mModel,
      std::make_shared<MomentLaw>(mModel, std::move(values), std::move(deviations),
                                  isArea ? Vector() : mWidening),
      std::move(traceVariance), mSums.boundsFrom(mModel.transform));
}

}  // namespace curvekrige

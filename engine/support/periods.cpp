#include "curvekrige/support/periods.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/laws/momentlaw.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr double kPriorStations = 8, kPriorScores = 20;
constexpr double kNearlyWhole = 0.8;  // of a period, that a station must have where enough do
constexpr Index kEnough = 10, kGroupSize = 5, kFewestStations = 5, kConfidences = 25;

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

HeldOutErrors HeldOutErrors::of(const std::shared_ptr<const Model> &model, const Matrix &observed,
                                const Vector &slices, bool inGroups, Feedback &feedback) {
  const Index stations = observed.rows();
  if (stations < (inGroups ? kFewestStations * kGroupSize : kFewestStations)) return {};
  ValidationOptions options;
  options.folds.scheme = FoldOptions::Scheme::Auto;
  if (inGroups) options.folds = {FoldOptions::Scheme::Blocks, stations / kGroupSize};
  options.folds.dropCovariables = true;
  const HeldOutPredictor heldOut(*model, observed, options, feedback);
  Matrix scored = model->errors.scorable(observed), means(stations, observed.cols()),
         deviations(stations, observed.cols());
  const auto keep = [&](const Indices &rows, const Distribution &predicted) {
    means(rows, Eigen::all) = predicted.mean();
    deviations(rows, Eigen::all) = predicted.sd();
    scored(rows, Eigen::all) += 0 * predicted.values();  // kNoData carries over
  };
  heldOut.predictInParts(model, keep, feedback);
  for (Index i = 0; i < stations; ++i)
    if (model->errors.isFaulty(i)) means.row(i).setConstant(kNoData);
  const Vector times = model->period > 0 ? wrapped(slices, model->times, model->period) : slices;
  const auto atSlices = [&](const Matrix &values) {
    return times.size() == model->times.size() && times == model->times
               ? values
               : interpolate(values, model->times, times);
  };
  return {atSlices(means - scored), atSlices(deviations), atSlices(scored), heldOut.folds()[0]};
}

Periods::Periods(const Model &model, const Matrix &weights, bool areMeans, const Vector &depths)
    : mModel(model),
      mTerms(weights.cols()),
      mAreMeans(areMeans),
      mAreSigned((weights.array() < 0).any()),
      mFactors(Eigen::RowVectorXd::Ones(weights.cols())),
      mAreaFactors(mFactors) {
  if (!model.direction.isEmpty())
    throw InputError("Directions have no mean or sum over a period. Unset PERIODS, or map their components.");
  for (Index period = 0; period < weights.cols(); ++period)
    for (Index slice = 0; slice < weights.rows(); ++slice)
      if (weights(slice, period) != 0) mTerms[period].push_back({slice, weights(slice, period)});
  for (std::vector<Term> &terms : mTerms) {
    for (size_t k = 0; k + 1 < terms.size() && depths.size() > 0; ++k) {
      const double next = depths[terms[k + 1].slice];
      terms[k].below = (next - depths[terms[k].slice]) / (next - depths[terms[k > 0 ? k - 1 : 0].slice]);
    }
  }
}

Periods::Sums Periods::sum(const Matrix &bySlice, bool isAbsolute, const Cover &cover) const {
  Sums sums{Matrix::Zero(bySlice.rows(), std::ssize(mTerms)),
            Matrix::Zero(bySlice.rows(), std::ssize(mTerms))};
  Eigen::ArrayXd parts;
  for (Index period = 0; period < sums.values.cols(); ++period) {
    double total = 0;
    for (const auto &[slice, weight, below] : mTerms[period]) {
      const auto values = bySlice.col(slice).array();
      parts = (!values.isNaN()).cast<double>();
      if (cover.above.size() > 0)
        parts *= ((1 - below) * cover.above.col(slice) + below * cover.below.col(slice)).array();
      sums.values.col(period).array() +=
          values.isNaN().select(0, (isAbsolute ? std::abs(weight) : weight) * parts * values);
      sums.shares.col(period).array() += std::abs(weight) * parts;
      total += std::abs(weight);
    }
    sums.shares.col(period) /= total;
  }
  return sums;
}

Matrix Periods::ratiosOf(const Matrix &errors, const Matrix &deviations) const {
  const Sums error = sum(errors, false), bound = sum(deviations + 0 * errors, true);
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
  if (mAreSigned) return count;
  const Matrix observed = sum(stations.observed + 0 * stations.errors, false).values;
  const MomentLaw law(mModel, observed + sum(stations.errors, false).values,
                      sum(stations.deviations + 0 * stations.errors, true).values * mFactors.asDiagonal());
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
  const auto total = [&](const Matrix &bySlice, bool isAbsolute) -> Matrix {
    const Sums sums = sum(bySlice, isAbsolute, cover);
    const Eigen::ArrayXXd values = sums.values, shares = sums.shares;
    return (shares > (mAreSigned ? 1 - 1e-9 : 0))
        .select(mAreMeans ? Eigen::ArrayXXd(values / shares) : values, kNoData);
  };
  // A sum keeps only the sign of its terms.
  const Transform &own = mModel.transform;
  const Transform bounds = mAreSigned  ? Transform()
                           : mAreMeans ? own
                                       : Transform{.minimum = own.minimum >= 0 ? 0 : -kInfinity,
                                                   .maximum = own.maximum <= 0 ? 0 : kInfinity};
  const Matrix deviations =
      withErrors ? Matrix(total(slices.sd(), true) * (isArea ? mAreaFactors : mFactors).asDiagonal())
                 : Matrix();
  return Distribution::ofAggregate(mModel,
                                   std::make_shared<MomentLaw>(mModel, total(slices.mean(), false),
                                                               deviations, isArea ? Vector() : mWidening),
                                   slices.traceVariance(), bounds);
}

}  // namespace curvekrige

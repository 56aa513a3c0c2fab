#include "curvekrige/indices/check.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr double kCalibratedLevel = 0.9, kStationsOfPrior = 8, kLargestFactor = 4;
constexpr Index kCheckFolds = 5, kEnoughStations = 10;

/// What a station must have of a period's weight, and of a season's years.
struct LeastShares {
  double period = 0, years = 0;
};
constexpr LeastShares kMostOfThem{0.8, 0.5};

enum Level { kMedian, kCalibratedLower, kCalibratedUpper, kLower, kUpper };

Matrix indexOfKnown(const IndexChecker &checker, const LatentCurves &curves, LeastShares least) {
  Matrix found(curves.centres.rows(), checker.plan.outputs());
  for (Index first = 0; first < found.rows(); first += kStripPlaces) {
    const Index count = std::min(kStripPlaces, found.rows() - first);
    const IndexDraws draws =
        compareDraws(checker.plan, checker.calculator.ofKnown(curves, first, least.period), least.years)
            .draws;
    for (Index k = 0; k < found.cols(); ++k)
      found.col(k).segment(first, count) = draws[k].col(0).head(count).cast<double>();
  }
  return found;
}

Index countScored(const Matrix &values) { return values.array().isFinite().rowwise().any().count(); }

/// From the stations outside a fold; from all if that is -1.
double factorWithout(Index fold, const Matrix &observed, const IndexEstimate &drawn) {
  std::vector<double> needed;
  double stations = 0;
  for (Index i = 0; i < observed.rows(); ++i) {
    const size_t before = needed.size();
    for (Index k = 0; k < observed.cols() && i % kCheckFolds != fold; ++k) {
      const auto at = [&](Level level) { return drawn.quantiles[level](i, k); };
      const double apart = observed(i, k) - at(kMedian),
                   reach = at(apart < 0 ? kCalibratedLower : kCalibratedUpper) - at(kMedian);
      // No factor changes an interval that has no width.
      if (!std::isnan(apart) && reach != 0) needed.push_back(apart / reach);
    }
    stations += needed.size() > before ? 1 : 0;
  }
  const auto count = static_cast<double>(needed.size());
  if (count < 2) return 1;
  // A new value is one of count + 1.
  const double found = quantile(needed, std::min(1.0, (kCalibratedLevel * (count + 1) - 1) / (count - 1)));
  return std::pow(std::clamp(found, 1 / kLargestFactor, kLargestFactor),
                  stations / (stations + kStationsOfPrior));
}

/// Of the rows from `first` on.
Scores scoresOf(const IndexCheck &check, const Matrix &deviations, Index first, Index count, double stretch) {
  const auto part = [&](const Matrix &all) -> Eigen::ArrayXXd { return all.middleRows(first, count); };
  const Eigen::ArrayXXd observed = part(check.observed), values = part(check.values),
                        errors = values - observed, slack = 1e-5 * observed.abs();
  const auto isScored = errors.isFinite().eval();
  Scores scores{static_cast<double>(isScored.count())};
  if (scores.count == 0) return scores;
  const auto mean = [&](const Eigen::ArrayXXd &each) {
    return isScored.select(each, 0).sum() / scores.count;
  };
  const Eigen::ArrayXXd x = observed - mean(observed), y = values - mean(values);
  scores.rmse = stretch * std::sqrt(mean(errors.square()));
  scores.mae = stretch * mean(errors.abs());
  scores.bias = mean(errors);
  scores.correlation = mean(x * y) / std::sqrt(mean(x.square()) * mean(y.square()));
  scores.z = std::sqrt(mean(errors.square()) / mean(part(deviations).square()));
  scores.coverage =
      mean((observed >= part(check.lower) - slack && observed <= part(check.upper) + slack).cast<double>());
  return scores;
}

void score(IndexCheck &check, const Matrix &deviations, double stretch) {
  check.pooled = scoresOf(check, deviations, 0, deviations.rows(), stretch);
  check.scoredStations = countScored(check.observed);
  double squares = 0;
  for (Index i = 0; i < deviations.rows(); ++i) {
    const Scores &own = check.stations.emplace_back(scoresOf(check, deviations, i, 1, stretch));
    if (own.count > 0) squares += std::pow(own.count * (own.bias - check.pooled.bias), 2);
  }
  if (const auto count = static_cast<double>(check.scoredStations); count > 1)
    check.biasError = std::sqrt(squares * count / (count - 1)) / check.pooled.count;
  if (const double total = check.observed.array().isFinite().select(deviations, 0).sum(); total > 0)
    check.standardisedBias = check.pooled.bias * check.pooled.count / total;
}

}  // namespace

IndexCheck IndexChecker::check(const HeldOutErrors &heldOut, double confidence, double allowance,
                               Feedback &feedback) const {
  const Index stations = heldOut.errors.rows();
  if (stations == 0) return {};
  const LatentCurves means = LatentCurves::of(heldOut.observed + heldOut.errors),
                     records = LatentCurves::of(heldOut.observed + 0 * heldOut.errors);
  IndexCheck result;
  result.observed = indexOfKnown(*this, records, kMostOfThem);
  if (const Index count = countScored(result.observed); count < std::min(kEnoughStations, stations / 2)) {
    Matrix more = indexOfKnown(*this, records, {});
    result.isOfWholePeriods = countScored(more) == count;
    if (!result.isOfWholePeriods) result.observed = std::move(more);
  }
  const LeastShares least = result.isOfWholePeriods ? kMostOfThem : LeastShares();

  const IndexRequest request{{0.5, (1 - kCalibratedLevel) / 2, (1 + kCalibratedLevel) / 2,
                              (1 - confidence) / 2, (1 + confidence) / 2}};
  IndexEstimate drawn = IndexEstimate::blank(stations, plan.outputs(), request);
  IndexRange unrounded = range;
  unrounded.isWhole = false;
  parallelChunks(stations, kStripPlaces, feedback, [&](Index first, Index count) {
    IndexDraws draws = sampler.draw(heldOut.latent, means, first, least.period);
    // A station's own trend is known, so the scatter about its line is no error here.
    summariseDraws({compareDraws(plan, std::move(draws), least.years).draws}, unrounded, 1, request, first,
                   count, drawn);
  });
  result.observed += 0 * drawn.values;
  result.lower = result.upper = result.values = drawn.values + 0 * result.observed;
  result.ofMeanCurve = indexOfKnown(*this, means, least) + 0 * result.observed;
  result.factor = factorWithout(-1, result.observed, drawn);
  for (Index fold = 0; fold < kCheckFolds; ++fold) {
    const double factor = factorWithout(fold, result.observed, drawn);
    for (Index i = fold; i < stations; i += kCheckFolds) {
      drawn.deviations.row(i) *= factor;
      for (Index k = 0; k < plan.outputs(); ++k) {
        const double median = drawn.quantiles[kMedian](i, k) + 0 * result.observed(i, k);
        result.lower(i, k) = range.widened(k, drawn.quantiles[kLower](i, k), median, factor);
        result.upper(i, k) = range.widened(k, drawn.quantiles[kUpper](i, k), median, factor);
      }
    }
  }
  score(result, drawn.deviations, std::sqrt(allowance));
  return result;
}

}  // namespace curvekrige

#include "curvekrige/robust/segments.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Round choices. The largest gain among a few hundred places passes the penalty by chance a few times in a
// thousand.
constexpr double kPenalty = 17, kWorthTrying = 8, kLargestError = 3;
constexpr Index kMostSteps = 8, kEachSide = 4, kFixedTerms = 3;

/// Holds single values to a few deviations from the median around them, which leaves a step as it is.
Vector withoutSpikes(const Vector &values) {
  const Index count = values.size();
  const Vector changes = (values.tail(count - 1) - values.head(count - 1)).cwiseAbs();
  const double reach = kLargestError * quantile({changes.begin(), changes.end()}, 0.5) / 0.954;
  Vector result = values;
  for (Index t = 0; t < count && reach > 0; ++t) {
    const Index first = std::max<Index>(0, t - kEachSide), end = std::min(count, t + kEachSide + 1);
    if ((values.segment(first, end - first).array() - values[t]).abs().maxCoeff() <= reach) continue;
    const double median = quantile({values.begin() + first, values.begin() + end}, 0.5);
    result[t] = std::clamp(values[t], median - reach, median + reach);
  }
  return result;
}

/// A generalised least-squares fit, by whitening.
class SteppedFit {
public:
  SteppedFit(const DifferenceSeries &series, const Indices &starts, const MarkovProcess &process)
      : mDecays(process.decays(series.times)), mProcess(process) {
    const Index count = series.values.size(), terms = kFixedTerms + std::ssize(starts);
    Matrix design = Matrix::Zero(count, terms);
    design.leftCols(kFixedTerms) << Vector::Ones(count), centred(series.times), centred(series.covariate);
    for (Index k = kFixedTerms; const Index start : starts) design.col(k++).tail(count - start).setOnes();
    Matrix rows = sideBySide(design, series.values).transpose();
    const MarkovSmoother smoother(mDecays, process, series.values);
    smoother.whiten(rows);
    mWhitened = rows.transpose();
    Matrix turns = Matrix::Identity(terms, terms);
    orthonormalise(mWhitened.leftCols(terms), turns);
    const Vector scores = innerProducts(mWhitened.leftCols(terms), mWhitened.rightCols(1));
    mWhitened.rightCols(1) -= product(mWhitened.leftCols(terms), scores);
    coefficients = product(turns, scores);
    residuals = series.values - product(design, coefficients);
    const double meanSquare =
        std::max(1e-12, mWhitened.rightCols(1).squaredNorm() / static_cast<double>(count));
    deviance = smoother.logDeterminant() + static_cast<double>(count) * std::log(meanSquare);
    mWhitened.rightCols(1) /= std::sqrt(meanSquare);
  }

  /// By time, what a further step from there on would take off the sum of squares. Such a step whitens to
  /// 1 - f, where the filter's forecast f starts at 0, so its products with all else add up backwards.
  Vector gains() const {
    const Index count = mDecays.size(), terms = mWhitened.cols() - 1;
    Vector priors(count), result(count);
    for (Index t = 0; t < count; ++t)
      priors[t] =
          mProcess.variance +
          (t == 0
               ? 0
               : std::pow(mDecays[t - 1], 2) *
                     (priors[t - 1] * mProcess.noise / (priors[t - 1] + mProcess.noise) - mProcess.variance));
    Eigen::RowVectorXd ofOne = Eigen::RowVectorXd::Zero(terms + 1), ofForecast = ofOne;
    Eigen::Matrix2d squares = Eigen::Matrix2d::Zero();
    for (Index t = count - 1; t >= 0; --t) {
      const double precision = 1 / (priors[t] + mProcess.noise), taken = mDecays[t] * priors[t] * precision,
                   kept = mDecays[t] - taken;
      ofOne += taken * ofForecast + std::sqrt(precision) * mWhitened.row(t);
      ofForecast = kept * ofForecast - std::sqrt(precision) * mWhitened.row(t);
      const Eigen::Matrix2d move{{1, 0}, {taken, kept}};
      squares = move.transpose() * squares * move + precision * Eigen::Matrix2d{{1, -1}, {-1, 1}};
      const double information = squares(0, 0) - ofOne.head(terms).squaredNorm();
      result[t] = information > 1e-9 * squares(0, 0) ? ofOne[terms] * ofOne[terms] / information : 0;
    }
    return result;
  }

  Vector coefficients, residuals;
  double deviance = 0;

private:
  Vector mDecays;
  MarkovProcess mProcess;
  Matrix mWhitened;  // an orthonormal basis of the terms, and last the standardised residuals
};

/// The best place for one more step, and its gain.
std::pair<Index, double> bestStep(const SteppedFit &fit, const Indices &starts, Index fewest) {
  Vector gains = fit.gains();
  const Index count = gains.size();
  gains.head(fewest).setZero();
  gains.tail(fewest - 1).setZero();
  for (const Index start : starts)
    gains.segment(start - fewest + 1, std::min(2 * fewest - 1, count - start + fewest - 1)).setZero();
  Index best = 0;
  const double gain = gains.maxCoeff(&best);
  return {best, gain};
}

}  // namespace

Segments segmentsOf(const DifferenceSeries &given, Index fewest) {
  if (given.values.size() < 3 * fewest) return {};
  DifferenceSeries series{given.times, withoutSpikes(given.values), given.covariate};
  const double spread = std::sqrt(centred(series.values).cwiseAbs2().mean());
  if (!(spread > 0)) return {};
  series.values /= spread;
  const MarkovProcess white;
  if (bestStep(SteppedFit(series, {}, white), {}, fewest).second < kWorthTrying) return {};

  Indices starts;
  MarkovProcess process = white;
  const auto refit = [&] {
    for (int round = 0; round < 2; ++round)
      process = fitMarkovProcess(series.times, SteppedFit(series, starts, process).residuals, 1e-8);
    return SteppedFit(series, starts, process);
  };
  SteppedFit fit = refit();
  const double without = fit.deviance;
  double least = without;
  Segments best;
  while (std::ssize(starts) < kMostSteps) {
    const auto [start, gain] = bestStep(fit, starts, fewest);
    if (gain < kWorthTrying) break;
    starts.insert(std::ranges::upper_bound(starts, start), start);
    fit = refit();
    // Each step moves to its best place beside the others, now that the process is known better.
    for (size_t k = 0; k < starts.size(); ++k) {
      Indices others = starts;
      others.erase(others.begin() + static_cast<Index>(k));
      const auto [place, ofPlace] = bestStep(SteppedFit(series, others, process), others, fewest);
      if (ofPlace > 0) starts[k] = place;
    }
    std::ranges::sort(starts);
    fit = SteppedFit(series, starts, process);
    const double wandering = process.decays(series.times).mean() * process.variance / process.sill(),
                 penalty = kPenalty * (1 + wandering * wandering) * static_cast<double>(starts.size());
    if (fit.deviance + penalty > least + kPenalty) break;
    if (fit.deviance + penalty >= least) continue;
    least = fit.deviance + penalty;
    best = {starts,
            spread * fit.coefficients.tail(std::ssize(starts)),
            {spread * spread * process.variance, process.range, spread * spread * process.noise},
            (without - fit.deviance) / penalty};
  }
  return best;
}

bool keepsItsSwing(const Vector &values, const Vector &reference, const Indices &starts) {
  constexpr double kClose = 0.8, kOtherSlope = 1.4;  // round choices; Fahrenheit has 1.8
  struct Line {
    double slope, variance, explained;
  };
  std::vector<Line> lines;
  Index constant = 0;
  for (size_t k = 0; k <= starts.size(); ++k) {
    // A step may be dated a little off.
    const Index first = k > 0 ? starts[k - 1] + 1 : 0,
                end = k < starts.size() ? starts[k] - 1 : values.size();
    Indices seen;
    for (Index t = first; t < end; ++t)
      if (!std::isnan(values[t])) seen.push_back(t);
    if (std::ssize(seen) < 2 * kEachSide) continue;
    const Vector y = centred(Vector(values(seen))), x = centred(Vector(reference(seen)));
    if (y.norm() <= 1e-9 * values(seen).norm()) ++constant;
    const double slope = x.dot(y) / x.squaredNorm(), left = (y - slope * x).squaredNorm();
    lines.push_back(
        {slope, left / static_cast<double>(y.size() - 2) / x.squaredNorm(), 1 - left / y.squaredNorm()});
  }
  for (const Line &close : lines) {
    for (const Line &other : lines) {
      const double ratio = other.slope / close.slope;
      if (close.explained > kClose && (ratio > kOtherSlope || ratio < 1 / kOtherSlope) &&
          std::abs(other.slope - close.slope) > kLargestError * std::sqrt(close.variance + other.variance))
        return false;
    }
  }
  return constant == 0 || constant == std::ssize(lines);
}

Vector stepSizes(const DifferenceSeries &series, const Indices &starts, const MarkovProcess &process) {
  return SteppedFit({series.times, withoutSpikes(series.values), series.covariate}, starts, process)
      .coefficients.tail(std::ssize(starts));
}

}  // namespace curvekrige

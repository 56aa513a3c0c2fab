#include "curvekrige/filling/calibration.h"

#include <numbers>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/gappy.h"

namespace curvekrige {
namespace {

// Round choices. The priors count as so many values; that of a quantile, as so many beyond it.
constexpr double kPriorOwn = 3, kPriorShared = 30, kPriorClass = 100, kPriorTail = 10;
constexpr double kLargestSquare = 36;  // no single error counts for more than six standard errors
constexpr Index kValuesAClass = 200, kMostClasses = 5, kScores = 29;
constexpr double kLargestScore = 3.5;

double normalShareBelow(double score) { return 0.5 * std::erfc(-score / std::numbers::sqrt2); }

/// Straight between the entries, which are numbered from 0, and level beyond.
template <typename Entries>
double entryAt(const Entries &entries, double position) {
  position = std::clamp(position, 0.0, static_cast<double>(entries.size() - 1));
  const auto below = static_cast<Index>(position);
  return std::lerp(entries[below], entries[std::min(below + 1, entries.size() - 1)], position - below);
}

double edgeShare(double depth) { return 1 / depth; }

/// The factors on two parts of a variance under which normal errors are likeliest, leaning towards 1. Each
/// step multiplies one by the mean squared standardised error, weighted by its part of the variance.
Eigen::Array2d factorsOf(const Matrix &parts, const Vector &squaredErrors, const Eigen::Array2d &priors) {
  Eigen::Array2d factors = Eigen::Array2d::Ones();
  for (int step = 0; step < 20; ++step) {
    Eigen::Array2d squares = Eigen::Array2d::Zero(), weights = squares;
    for (Index k = 0; k < parts.rows(); ++k) {
      const Eigen::Array2d scaled(factors[0] * parts(k, 0), factors[1] * parts(k, 1));
      const double variance = scaled.sum();
      if (!(variance > 0)) continue;
      weights += scaled / variance;
      squares += scaled / variance * std::min(kLargestSquare, squaredErrors[k] / variance);
    }
    factors = (factors * squares + priors) / (weights + priors);
  }
  return factors;
}

struct Score {
  double value, position;  // of its class
};

/// Of the sorted `scores`, each with the weight that `weightOf` gives it.
template <typename Weight>
Vector quantilesOf(const std::vector<Score> &scores, const Weight &weightOf, const Vector &prior) {
  double total = 0, below = 0;
  for (const Score &score : scores) total += weightOf(score);
  Vector result = prior;
  for (size_t k = 0, next = 0; k < kScores && total > 0; ++k) {
    const double share = normalShareBelow(kLargestScore * (2.0 * k / (kScores - 1) - 1));
    while (next + 1 < scores.size() && below + weightOf(scores[next]) < share * total)
      below += weightOf(scores[next++]);
    const double beyond = total * std::min(share, 1 - share);
    result[k] = std::lerp(prior[k], scores[next].value, beyond / (beyond + kPriorTail));
  }
  std::ranges::sort(result);
  return result;
}

}  // namespace

FillScale::FillScale(const Matrix &values, const ValueBounds &bounds, bool roots)
    : mBounds(bounds),
      mHasRoots(roots),
      mSign(std::isfinite(bounds.lowest) || !std::isfinite(bounds.highest) ? 1 : -1) {
  const auto tallyAbout = [&](double centre) {
    if (!roots) return tallyOf(values, centre);
    std::vector<Tally> parts(values.cols());
    forEachColumn(values, [&](Index j) {
      Vector column = values.col(j);
      bend(column);
      parts[j] = tallyOf(column, centre);
    });
    Tally whole;
    for (const Tally &part : parts) whole.add(part);
    return whole;
  };
  const Tally tally = tallyAbout(0);
  mCentre = tally.sum / static_cast<double>(tally.count);
  mDeviation = std::sqrt(tallyAbout(mCentre).squares / static_cast<double>(tally.count));
  mIsConstant = !(mDeviation > 1e-13 * std::abs(mCentre));
  if (mIsConstant) mDeviation = std::max(1e-9 * std::abs(mCentre), 1e-100);
}

// Searches amplify rounding errors. With eight digits, every unit of measure gives them the same numbers.
Matrix FillScale::of(Matrix values) const {
  constexpr double kSteps = 1 << 26;
  forEachColumn(values, [&](Index j) {
    bend(values.col(j));
    values.col(j) = ((values.col(j).array() - mCentre) / mDeviation * kSteps).rint() / kSteps;
  });
  return values;
}

Matrix FillScale::of(Matrix values, const Vector &ratios) const {
  if ((ratios.array() != 1).any())
    forEachColumn(
        values, [&](Index j) { values.col(j) = (values.col(j).array() - origin()) / ratios[j] + origin(); });
  return of(std::move(values));
}

void FillScale::bend(Eigen::Ref<Vector> values) const {
  if (!mHasRoots) return;
  for (double &value : values) value = std::max(mSign * (value - origin()), 0.0);  // keeps kNoData
  values = values.cwiseSqrt();
}

std::pair<double, double> FillScale::back(double mean, double variance) const {
  double value = mean * mDeviation + mCentre, ratio = mDeviation * mDeviation;
  if (mHasRoots) {
    variance *= ratio;
    const double sd = std::sqrt(variance), z = value / std::max(sd, 1e-150);
    ratio *= 4 * std::pow(std::max(0.0, value), 2) + 2 * variance;
    value = origin() + mSign * ((value * value + variance) * normalShareBelow(z) +
                                value * sd * std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi));
  }
  return {std::clamp(value, mBounds.lowest, mBounds.highest), ratio};
}

FillCalibration::FillCalibration(const FillScale &scale, const std::vector<WithheldValue> &values)
    : mScale(scale), mQuantiles(Vector::LinSpaced(kScores, -kLargestScore, kLargestScore)) {
  if (values.empty()) return;
  fitFactors(values);
  if (std::isfinite(scale.origin())) fitGain(values);
  fitClasses(values);
}

void FillCalibration::fitFactors(const std::vector<WithheldValue> &values) {
  Matrix table(values.size(), 5);
  for (Index k = 0; const WithheldValue &value : values)
    table.row(k++) << value.observed, value.fill.value, value.fill.ratio, value.fill.own, value.fill.shared;
  const Vector squares =
      (mScale.of(table.col(0).transpose(), table.col(2)).transpose() - table.col(1)).cwiseAbs2();
  const Eigen::Array2d ofParts = factorsOf(table.rightCols(2), squares, {kPriorOwn, kPriorShared});
  mOwn = ofParts[0];
  mShared = ofParts[1];
  for (Index k = 0; const WithheldValue &value : values) {
    const double variance = mOwn * value.fill.own + mShared * value.fill.shared,
                 edge = edgeShare(value.depth);
    table.row(k++).tail(2) << variance * edge, variance * (1 - edge);
  }
  const Eigen::Array2d ofDepths = factorsOf(table.rightCols(2), squares, {kPriorShared, kPriorShared});
  mEdge = ofDepths[0];
  mDeep = ofDepths[1];
}

void FillCalibration::fitGain(const std::vector<WithheldValue> &values) {
  double observed = kPriorShared * std::sqrt(mScale.unitVariance()), filled = observed;
  for (const WithheldValue &value : values) {
    observed += std::abs(value.observed - mScale.origin());
    filled += std::abs(inUnits(value).value - mScale.origin());
  }
  if (filled > observed) mGain = observed / filled;
}

void FillCalibration::fitClasses(const std::vector<WithheldValue> &values) {
  std::vector<double> sizes, errors;
  Vector byGap = Vector::Zero(std::ranges::max(values, {}, &WithheldValue::gap).gap + 1);
  double independent = 0;  // values of one gap err alike
  for (const WithheldValue &value : values) {
    const Fill fill = inUnits(value);
    if (!(fill.own + fill.shared > 0)) continue;
    sizes.push_back(fill.value);
    independent += edgeShare(value.depth);
    errors.push_back((value.observed - fill.value) / std::sqrt(fill.own + fill.shared));
    byGap[value.gap] += std::min(kLargestSquare, errors.back() * errors.back());
  }
  if (sizes.empty()) return;
  // Without a bound, the size of a value says little of its error, and errors have no skew.
  const bool isBounded = std::isfinite(mScale.origin());
  const Index classes =
      isBounded ? std::clamp<Index>(std::lround(independent) / kValuesAClass, 1, kMostClasses) : 1;
  const double weight = independent / static_cast<double>(sizes.size());
  mCentres.resize(classes);
  for (Index c = 0; c < classes; ++c) mCentres[c] = curvekrige::quantile(sizes, (c + 0.5) / classes);
  std::vector<Score> scores;
  scores.reserve(sizes.size());
  for (size_t k = 0; k < sizes.size(); ++k) scores.push_back({errors[k], classOf(sizes[k])});
  const auto shareIn = [weight](Index c) {
    return
        [c, weight](const Score &score) { return weight * std::max(0.0, 1 - std::abs(score.position - c)); };
  };
  mVariances.resize(classes);
  for (Index c = 0; c < classes; ++c) {
    double squares = kPriorClass, weights = kPriorClass;
    for (const Score &score : scores) {
      squares += shareIn(c)(score) * std::min(kLargestSquare, score.value * score.value);
      weights += shareIn(c)(score);
    }
    mVariances[c] = squares / weights;
  }
  for (Score &score : scores) score.value /= std::sqrt(entryAt(mVariances, score.position));
  if (byGap.sum() > 0) mVariances *= 1 + 2 * byGap.squaredNorm() / std::pow(byGap.sum(), 2);
  std::ranges::sort(scores, {}, &Score::value);
  Vector pooled = quantilesOf(
      scores, [&](const Score &) { return weight; }, mQuantiles.col(0));
  if (!isBounded) pooled = ((pooled - pooled.reverse()) / 2).eval();
  mQuantiles = pooled.replicate(1, classes);
  for (Index c = 0; c < classes && classes > 1; ++c)
    mQuantiles.col(c) = quantilesOf(scores, shareIn(c), pooled);
}

double FillCalibration::classOf(double value) const {
  const Index above = std::ranges::upper_bound(mCentres, value) - mCentres.begin();
  if (above == 0 || above == mCentres.size()) return static_cast<double>(std::max<Index>(0, above - 1));
  return static_cast<double>(above) - (mCentres[above] - value) / (mCentres[above] - mCentres[above - 1]);
}

Fill FillCalibration::corrected(const Fill &onScale, double depth) const {
  const double factor = std::lerp(mDeep, mEdge, edgeShare(depth));
  return {onScale.value, factor * mOwn * onScale.own, factor * mShared * onScale.shared, onScale.ratio};
}

Fill FillCalibration::inUnits(const Fill &onScale) const {
  auto [value, ratio] = mScale.back(onScale.value, onScale.own + onScale.shared);
  if (const double gain = mGain * onScale.ratio; gain != 1) value = std::lerp(mScale.origin(), value, gain);
  ratio *= onScale.ratio * onScale.ratio * entryAt(mVariances, classOf(value));
  return {value, ratio * onScale.own, ratio * onScale.shared};
}

double FillCalibration::quantile(double probability, double value, double sd) const {
  const double score = normalQuantile(probability), within = std::clamp(score, -kLargestScore, kLargestScore),
               position = classOf(value);
  const auto ofClass = [&](double c) {
    return entryAt(mQuantiles.col(static_cast<Index>(c)), (within / kLargestScore + 1) / 2 * (kScores - 1));
  };
  const double error =
      std::lerp(ofClass(std::floor(position)), ofClass(std::ceil(position)), std::fmod(position, 1)) + score -
      within;
  return std::clamp(value + sd * error, mScale.bounds().lowest, mScale.bounds().highest);
}

std::pair<Matrix, Matrix> FillCalibration::interval(double confidence, const Matrix &values,
                                                    const Matrix &sd) const {
  const auto end = [&](double probability) -> Matrix {
    return values.binaryExpr(sd, [&](double value, double deviation) {
      return deviation > 0 ? quantile(probability, value, deviation) : value;
    });
  };
  return {end((1 - confidence) / 2).cwiseMin(values), end((1 + confidence) / 2).cwiseMax(values)};
}

}  // namespace curvekrige

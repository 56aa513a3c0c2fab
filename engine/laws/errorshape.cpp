#include "curvekrige/laws/errorshape.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/laws/censored.h"

namespace curvekrige {

ErrorShape::ErrorShape(const Calibration &calibration) : mCalibration(calibration) {
  const Vector &skewed = calibration.skewed, &widening = calibration.widening;
  const Index count = skewed.size() > 0 ? skewed.size() : 2 * widening.size();
  for (Index k = 0; k < count; ++k) {
    mLevels.push_back((static_cast<double>(k) + 0.5) / static_cast<double>(count));
    const double error = skewed.size() > 0
                             ? skewed[k]
                             : normalQuantile(mLevels[k]) * widening[std::max(k, count - 1 - k) - count / 2];
    mErrors.push_back(k > 0 ? std::max(error, mErrors.back()) : error);
  }
  if (count < 2) return;
  if (skewed.size() > 0) mMedian = skewed[count / 2];
  mLowerTail = std::max(1e-9, (mErrors.front() - mMedian) / normalQuantile(mLevels.front()));
  mUpperTail = std::max(1e-9, (mErrors.back() - mMedian) / normalQuantile(mLevels.back()));
}

double ErrorShape::quantile(double probability) const {
  if (mCalibration.skewed.size() > 0) return atScore(normalQuantile(probability));
  return probability == 0.5
             ? 0
             : std::copysign(mCalibration.multiplier(std::abs(2 * probability - 1)), probability - 0.5);
}

double ErrorShape::atScore(double score) const {
  const auto count = static_cast<double>(mErrors.size());
  const double position = normalAbove(-score) * count - 0.5;
  if (!(position > 0 && position < count - 1)) return mMedian + score * (score < 0 ? mLowerTail : mUpperTail);
  const auto k = static_cast<size_t>(position);
  return std::lerp(mErrors[k], mErrors[k + 1], position - static_cast<double>(k));
}

double ErrorShape::deviation() const {
  return mErrors.empty() ? 1 : std::sqrt(Vector::Map(mErrors.data(), std::ssize(mErrors)).cwiseAbs2().mean());
}

double ErrorShape::cumulative(double error) const {
  const auto k = static_cast<size_t>(std::ranges::upper_bound(mErrors, error) - mErrors.begin());
  if (k == 0 || k == mErrors.size())
    return normalAbove((mMedian - error) / (error < mMedian ? mLowerTail : mUpperTail));
  return std::lerp(mLevels[k - 1], mLevels[k], (error - mErrors[k - 1]) / (mErrors[k] - mErrors[k - 1]));
}

}  // namespace curvekrige

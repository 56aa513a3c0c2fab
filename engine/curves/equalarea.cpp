#include "curvekrige/curves/equalarea.h"

#include "curvekrige/core/error.h"

namespace curvekrige {

EqualAreaSpline::EqualAreaSpline(std::vector<Horizon> horizons, bool isNeverNegative)
    : mHorizons(std::move(horizons)),
      mSlopes(mHorizons.size() + 1),
      mFactors(mHorizons.size(), 1),
      mFloor(isNeverNegative ? 0 : -kInfinity) {
  const size_t count = mHorizons.size();
  const auto thickness = [&](size_t k) { return mHorizons[k].bottom - mHorizons[k].top; };
  for (size_t k = 0; k < count; ++k) {
    if (!(thickness(k) > 0) || (k > 0 && mHorizons[k].top < mHorizons[k - 1].bottom))
      throw InputError("Horizons need a thickness, and must follow each other downward.");
  }
  // Thomas's algorithm, as the system is tridiagonal and diagonally dominant.
  std::vector<double> above(count + 1);
  for (size_t k = 1; k < count; ++k) {
    const double lower = thickness(k - 1) / 6;
    const double pivot = (thickness(k - 1) + thickness(k)) / 3 + mHorizons[k].top - mHorizons[k - 1].bottom -
                         lower * above[k - 1];
    above[k] = thickness(k) / 6 / pivot;
    mSlopes[k] = (mHorizons[k].mean - mHorizons[k - 1].mean - lower * mSlopes[k - 1]) / pivot;
  }
  for (size_t k = count; k-- > 1;) mSlopes[k] -= above[k] * mSlopes[k + 1];

  constexpr int kSteps = 200;
  for (size_t k = 0; k < count && isNeverNegative; ++k) {
    double mean = 0;
    bool dips = false;
    for (int step = 0; step < kSteps; ++step) {
      const double value = within(k, mHorizons[k].top + (step + 0.5) / kSteps * thickness(k));
      mean += value / kSteps;
      dips = dips || value == 0;
    }
    if (dips && mean > 0) mFactors[k] = mHorizons[k].mean / mean;
  }
}

double EqualAreaSpline::within(size_t horizon, double depth) const {
  const auto &[top, bottom, mean] = mHorizons[horizon];
  const double first = mSlopes[horizon], last = mSlopes[horizon + 1], thickness = bottom - top,
               below = depth - top;
  const double value =
      mean - thickness * (first / 3 + last / 6) + below * (first + (last - first) * below / (2 * thickness));
  return mFactors[horizon] * std::max(value, mFloor);
}

double EqualAreaSpline::operator()(double depth) const {
  const auto found = std::ranges::lower_bound(mHorizons, depth, {}, &Horizon::bottom);
  if (found == mHorizons.end() || !(depth >= mHorizons[0].top)) return kNoData;
  const auto k = static_cast<size_t>(found - mHorizons.begin());
  if (depth >= found->top) return within(k, depth);
  const double start = mHorizons[k - 1].bottom;
  return std::lerp(within(k - 1, start), within(k, found->top), (depth - start) / (found->top - start));
}

}  // namespace curvekrige

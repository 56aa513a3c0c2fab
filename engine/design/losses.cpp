#include "curvekrige/design/losses.h"

#include <bit>
#include <boost/math/special_functions/owens_t.hpp>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/laws/censored.h"

namespace curvekrige {
namespace {

// The table runs from 2^-8 to 2^16 times the present variance, after a first entry for zero.
constexpr int kStepBits = 3, kStepsADoubling = 1 << kStepBits, kDoublingsBelow = 8, kDoublings = 24;
constexpr Index kLastStep = Index{kStepsADoubling} * kDoublings;
constexpr double kLeastPresent = 1e-4;  // of the largest

double wrongSide(double margin, double present, double variance) {
  constexpr double kCertain = 8;  // standard errors
  const double h = margin / std::sqrt(present);
  if (variance < present) {
    using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    return h > kCertain
               ? 0
               : 2 * boost::math::owens_t(h, std::sqrt(variance / (present - variance)), InDoubles());
  }
  const double truth = normalAbove(h),
               map = variance > present ? normalAbove(margin / std::sqrt(variance - present)) : 0;
  return truth * (1 - map) + (1 - truth) * map;
}

}  // namespace

TargetLosses::TargetLosses(const Outlook &outlook, Indices rows, const Vector &present)
    : mOutlook(outlook),
      mRows(std::move(rows)),
      mPresent(present.cwiseMax(std::max(kLeastPresent * present.maxCoeff(), 1e-300))) {
  for (const Matrix *part : {&outlook.gains, &outlook.margins}) {
    if (part->size() == 0) continue;
    requireCount(part->cols(), outlook.shares.size(), "The outlook needs a share per slice");
    if (!part->allFinite() || (part->array() < 0).any() || !(outlook.shares.array() >= 0).all())
      throw InputError("The outlook's shares, gains and margins must be finite, and 0 or more.");
  }
}

bool TargetLosses::knows(Criterion criterion) const {
  return (criterion == Criterion::Amount ? mOutlook.gains : mOutlook.margins).size() > 0;
}

double TargetLosses::at(Criterion criterion, Index target, double variance) const {
  variance = std::max(variance, 0.0);
  double sum = 0;
  for (Index k = 0; k < mOutlook.shares.size(); ++k) {
    const double own = mOutlook.shares[k] * variance;
    sum += criterion == Criterion::Threshold
               ? wrongSide(mOutlook.margins(mRows[target], k), mPresent[target], variance)
               : mOutlook.gains(mRows[target], k) * (mOutlook.isLogarithmic ? -std::expm1(-own) : own);
  }
  return sum / static_cast<double>(mOutlook.shares.size());
}

Vector TargetLosses::at(Criterion criterion, const Vector &variances) const {
  return Vector::NullaryExpr(variances.size(), [&](Index t) { return at(criterion, t, variances[t]); });
}

LossTable::LossTable(const TargetLosses &losses, Criterion criterion, Feedback &feedback)
    : mScales(std::ldexp(1, kDoublingsBelow) * losses.present().cwiseInverse()),
      mTable(kLastStep + 2, mScales.size()) {
  parallelFor(mTable.cols(), feedback, [&](Index t) {
    mTable(0, t) = 0;
    for (int step = 0; step <= kLastStep; ++step) {
      const double ratio = std::ldexp(1 + 1.0 * (step % kStepsADoubling) / kStepsADoubling,
                                      step / kStepsADoubling - kDoublingsBelow);
      mTable(step + 1, t) = static_cast<float>(losses.at(criterion, t, ratio * losses.present()[t]));
    }
  });
}

// A double's exponent and the first bits of its fraction number the piece, and the other bits the way along
// it.
double LossTable::total(const Vector &variances, const Vector &weights) const {
  constexpr int kRestBits = std::numeric_limits<double>::digits - 1 - kStepBits;
  constexpr auto kOne = std::bit_cast<std::int64_t>(1.0);
  double sum = 0;
  for (Index t = 0; t < variances.size(); ++t) {
    const double ratio = std::max(variances[t] * mScales[t], 0.0);
    Index entry = 0;
    double along = ratio;
    if (ratio >= 1) {
      const std::int64_t bits = std::bit_cast<std::int64_t>(ratio) - kOne;
      entry = 1 + std::min<Index>(bits >> kRestBits, kLastStep - 1);
      along = static_cast<double>(bits - ((entry - 1) << kRestBits)) / (std::int64_t{1} << kRestBits);
    }
    const double low = mTable(entry, t);
    sum += weights[t] * (low + along * (mTable(entry + 1, t) - low));
  }
  return sum;
}

}  // namespace curvekrige

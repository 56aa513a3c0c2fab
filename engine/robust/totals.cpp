#include "curvekrige/robust/totals.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr double kShowerVariance = 2;  // a wet value's squared coefficient of variation
constexpr double kLeastRatio = 0.02;   // keeps the logarithm of a dead gauge finite

}  // namespace

Totals::Totals(const Matrix &values, double lowest) : logRatios(values.rows()), variances(values.rows()) {
  Eigen::ArrayXd expected = Eigen::ArrayXd::Zero(values.rows()), showers = expected, totals = expected,
                 peaks = expected - 1, meansAtPeaks = expected, present, known;
  for (const auto &slice : values.colwise()) {
    present = (slice.array() >= lowest).cast<double>();
    known = slice.unaryExpr([](double value) { return std::max(0.0, value); });  // 0 for kNoData
    const double count = std::max(1.0, present.sum()), mean = known.sum() / count;
    expected += mean * present;
    showers += static_cast<double>((known > 0).count()) / count * present;
    totals += known;
    meansAtPeaks = (known > peaks).select(mean * present, meansAtPeaks);
    peaks = peaks.max(known);
  }
  for (Index i = 0; i < values.rows(); ++i) {
    const double own = totals[i] - peaks[i], usual = expected[i] - meansAtPeaks[i];
    logRatios[i] = usual > 1e-9 * expected[i] ? std::log(kLeastRatio + own / usual) : 0;
    variances[i] = kShowerVariance / std::max(showers[i] - 1, 0.1);
  }
}

}  // namespace curvekrige

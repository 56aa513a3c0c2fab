#include "curvekrige/robust/totals.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr double kShowerVariance = 2;  // a wet value's squared coefficient of variation
constexpr double kLeastRatio = 0.02;   // keeps the logarithm of a dead gauge finite

}  // namespace

Totals::Totals(const Matrix &values) : logRatios(values.rows()), variances(values.rows()) {
  const Matrix present = (!values.array().isNaN()).cast<double>(),
               known = (values.array() > 0).select(values, 0);
  const Vector counts = present.colwise().sum().cwiseMax(1);
  const Vector means = known.colwise().sum().transpose().cwiseQuotient(counts),
               wetShares = (known.array() > 0).cast<double>().colwise().sum().transpose() / counts.array();
  const Vector expected = present * means, showers = present * wetShares, totals = known.rowwise().sum();
  for (Index i = 0; i < values.rows(); ++i) {
    Index peak = 0;
    const double own = totals[i] - known.row(i).maxCoeff(&peak),
                 usual = expected[i] - present(i, peak) * means[peak];
    logRatios[i] = usual > 1e-9 * expected[i] ? std::log(kLeastRatio + own / usual) : 0;
    variances[i] = kShowerVariance / std::max(showers[i] - 1, 0.1);
  }
}

}  // namespace curvekrige

#include "curvekrige/kriging/distribution.h"

#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"

namespace curvekrige {

Distribution::Distribution(const Model &model, Matrix centres, Matrix deviations, Vector traceVariance)
    : mModel(&model),
      mCentres(std::move(centres)),
      mDeviations(std::move(deviations)),
      mTraceVariance(std::move(traceVariance)) {
  if (mDeviations.size() == 0) return;
  requireCount(mDeviations.rows(), mCentres.rows(), "The deviations need a row per place");
  requireCount(mDeviations.cols(), mCentres.cols(), "The deviations need a column per slice");
}

const Matrix &Distribution::deviations() const {
  if (mDeviations.size() != mCentres.size())
    throw InputError("This prediction was made without its variance. Ask for that too.");
  return mDeviations;
}

Matrix Distribution::values(Index *bounded) const {
  Matrix result = mCentres;
  const Index count = mModel->transform.backward(result);
  if (bounded) *bounded = count;
  return result;
}

Matrix Distribution::sd() const { return mModel->transform.deviation(mCentres, deviations()); }

Matrix Distribution::shifted(double multiplier) const {
  Matrix result = mCentres + multiplier * deviations();
  mModel->transform.backward(result);
  return result;
}

Matrix Distribution::quantile(double probability) const {
  if (!(probability > 0 && probability < 1))
    throw InputError("QUANTILES must lie strictly between 0 and 1, such as 0.05,0.5,0.95.");
  if (probability == 0.5) return values();
  return probability < 0.5 ? lower(1 - 2 * probability) : upper(2 * probability - 1);
}

// Between the calibrated half-widths it runs straight, and beyond the last it is a normal tail.
Matrix Distribution::cumulative(Matrix errors) const {
  const Vector &widening = mModel->calibration.widening;
  const auto count = static_cast<double>(widening.size());
  std::vector<double> widths{0}, levels{0};
  for (Index k = 0; k < widening.size(); ++k) {
    levels.push_back((static_cast<double>(k) + 0.5) / count);
    widths.push_back(std::max(widths.back(), widening[k] * normalQuantile((1 + levels.back()) / 2)));
  }
  const double tail = std::sqrt(2) * (widening.size() > 0 ? widening[widening.size() - 1] : 1);
  for (double &error : errors.reshaped()) {
    if (std::isnan(error)) continue;
    const double size = std::abs(error);
    const auto k = static_cast<size_t>(std::ranges::upper_bound(widths, size) - widths.begin());
    const double outside =
        k == widths.size()
            ? std::erfc(size / tail)
            : 1 - std::lerp(levels[k - 1], levels[k], (size - widths[k - 1]) / (widths[k] - widths[k - 1]));
    error = error < 0 ? outside / 2 : 1 - outside / 2;
  }
  return errors;
}

Matrix Distribution::probabilityAbove(double threshold) const {
  const Transform &transform = mModel->transform;
  const double least = std::max(transform.minimum, transform.kind == Transform::Kind::None ? -kInfinity : 0);
  const double latent = threshold >= transform.maximum ? kInfinity
                        : threshold < least            ? -kInfinity
                                            : transform.forward(Matrix::Constant(1, 1, threshold)).value();
  // A value that is known, but for rounding, to equal the threshold is not above it.
  const double slack = std::isfinite(latent) ? 1e-9 * std::abs(latent) + 1e-300 : 0;
  return cumulative((mCentres.array() - latent - slack) / deviations().array());
}

Matrix Distribution::standardised(const Matrix &observed) const {
  const Eigen::ArrayXXd errors = mCentres - mModel->transform.forward(observed);
  return (deviations().array() > 0).select(errors / deviations().array(), 0 * errors);
}

Matrix Distribution::confidenceHolding(const Matrix &observed) const {
  const Eigen::ArrayXXd errors = (mCentres - mModel->transform.forward(observed)).cwiseAbs();
  const Eigen::ArrayXXd levels = 2 * cumulative(errors / deviations().array()).array() - 1;
  return ((values() - observed).array().abs() <= 1e-9 * observed.array().abs()).select(0, levels);
}

}  // namespace curvekrige

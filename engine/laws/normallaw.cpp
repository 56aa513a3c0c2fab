#include "curvekrige/core/require.h"
#include "curvekrige/laws/errorshape.h"
#include "curvekrige/laws/law.h"

namespace curvekrige {

NormalLaw::NormalLaw(const Model &model, Matrix centres, Matrix deviations)
    : mModel(model), mCentres(std::move(centres)), mDeviations(std::move(deviations)) {
  if (mDeviations.size() == 0) return;
  requireCount(mDeviations.rows(), mCentres.rows(), "The deviations need a row per place");
  requireCount(mDeviations.cols(), mCentres.cols(), "The deviations need a column per slice");
}

const Matrix &NormalLaw::deviations() const {
  if (mDeviations.size() != mCentres.size())
    throw InputError("This prediction was made without its variance. Ask for that too.");
  return mDeviations;
}

Matrix NormalLaw::backward(Matrix latent) const {
  Transform{mModel.transform.kind, mModel.transform.shift}.backward(latent);
  return latent;
}

Matrix NormalLaw::mean() const {
  const double factor = mModel.calibration.meanFactor;
  switch (mModel.transform.kind) {
    case Transform::Kind::None:
      return mCentres;
    case Transform::Kind::Log:
      return backward(mCentres + factor / 2 * deviations().cwiseAbs2());
    case Transform::Kind::Sqrt:
      break;
  }
  return backward(mCentres) + factor * deviations().cwiseAbs2();
}

Matrix NormalLaw::median() const {
  return mModel.calibration.skewed.size() > 0 ? quantile(0.5) : backward(mCentres);
}

Matrix NormalLaw::sd() const { return mModel.transform.deviation(mCentres, deviations()); }

Matrix NormalLaw::quantile(double probability) const {
  return backward(mCentres + ErrorShape(mModel.calibration).quantile(probability) * deviations());
}

Matrix NormalLaw::probabilityAbove(double threshold) const {
  const ErrorShape shape(mModel.calibration);
  const Transform &transform = mModel.transform;
  const double latent = transform.kind != Transform::Kind::None && threshold < 0
                            ? -kInfinity
                            : transform.forward(Matrix::Constant(1, 1, threshold)).value();
  // A value that is known, but for rounding, to equal the threshold is not above it.
  const double slack = std::isfinite(latent) ? 1e-9 * std::abs(latent) + 1e-300 : 0;
  return ((latent + slack - mCentres.array()) / deviations().array()).unaryExpr([&](double error) {
    return 1 - shape.cumulative(error);
  });
}

Matrix NormalLaw::standardised(const Matrix &observed) const {
  const Eigen::ArrayXXd errors = mCentres - mModel.transform.forward(observed);
  return (deviations().array() > 0).select(errors / deviations().array(), 0 * errors);
}

Matrix NormalLaw::confidenceHolding(const Matrix &observed) const {
  const ErrorShape shape(mModel.calibration);
  return (mModel.transform.forward(observed) - mCentres)
      .cwiseQuotient(deviations())
      .unaryExpr([&](double error) { return std::abs(2 * shape.cumulative(error) - 1); });
}

Matrix NormalLaw::atScores(const ConstMatrixRef &scores) const {
  if (mModel.calibration.skewed.size() == 0) return backward(mCentres + scores.cwiseProduct(deviations()));
  const ErrorShape shape(mModel.calibration);
  return backward(
      mCentres +
      scores.unaryExpr([&](double score) { return shape.atScore(score); }).cwiseProduct(deviations()));
}

}  // namespace curvekrige

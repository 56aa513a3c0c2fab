#include "curvekrige/core/require.h"
#include "curvekrige/laws/censored.h"
#include "curvekrige/laws/errorshape.h"
#include "curvekrige/laws/law.h"

namespace curvekrige {
namespace {

constexpr double kReach = 3;  // of the ceiling: a round choice, on which saved models depend

}  // namespace

Link linkOf(const Transform &transform) {
  if (transform.kind == Transform::Kind::None) return {};
  return {.kind = transform.kind == Transform::Kind::Log ? Link::Kind::Exponential : Link::Kind::Square,
          .shift = static_cast<float>(transform.shift),
          .minimum = 0};
}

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

double NormalLaw::ceilingAt(double centre) const {
  return std::max(mModel.calibration.highest, centre) + std::log(kReach);
}

Matrix NormalLaw::heldMoment(int order, double varianceFactor) const {
  return mCentres.binaryExpr(std::sqrt(varianceFactor) * deviations(), [&](double centre, double deviation) {
    const double ceiling = ceilingAt(centre), score = (ceiling - centre) / deviation,
                 spread = order * deviation;
    // Beyond 30 deviations nothing is left below the ceiling, and the factors would overflow.
    const double below = spread - score > 30
                             ? 0
                             : std::exp(order * centre + spread * spread / 2) * normalAbove(spread - score);
    return below + std::exp(order * ceiling) * normalAbove(score);
  });
}

Matrix NormalLaw::backward(Matrix latent) const {
  if (hasCeiling())
    latent = latent.binaryExpr(
        mCentres, [this](double value, double centre) { return std::min(value, ceilingAt(centre)); });
  Transform{mModel.transform.kind, mModel.transform.shift}.backward(latent);
  return latent;
}

Matrix NormalLaw::mean() const {
  const double factor = mModel.calibration.meanFactor;
  switch (mModel.transform.kind) {
    case Transform::Kind::None:
      return mCentres;
    case Transform::Kind::Log:
      if (hasCeiling()) return backward(heldMoment(1, factor).array().log());
      return backward(mCentres + factor / 2 * deviations().cwiseAbs2());
    case Transform::Kind::Sqrt:
      break;
  }
  return backward(mCentres) + factor * deviations().cwiseAbs2();
}

Matrix NormalLaw::median() const {
  return mModel.calibration.skewed.size() > 0 ? quantile(0.5) : backward(mCentres);
}

Matrix NormalLaw::sd() const {
  Matrix unheld = mModel.transform.deviation(mCentres, deviations());
  if (!hasCeiling()) return unheld;
  // The difference of moments loses a small deviation's digits, and the ceiling is then out of its reach.
  return (deviations().array() > 0.1)
      .select((heldMoment(2, 1) - heldMoment(1, 1).cwiseAbs2()).cwiseSqrt(), unheld);
}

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
  return mCentres.binaryExpr(deviations(), [&](double centre, double deviation) {
    const double above = 1 - shape.cumulative((latent + slack - centre) / deviation);
    return hasCeiling() && latent >= ceilingAt(centre) ? 0 * above : above;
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
  if (mModel.calibration.skewed.size() == 0 && !mModel.filtersNugget)
    return backward(mCentres + scores.cwiseProduct(deviations()));
  const ErrorShape shape(mModel.calibration);
  const double unit = mModel.calibration.skewed.size() > 0 ? 1 : shape.deviation();
  return backward(
      mCentres +
      scores.unaryExpr([&](double score) { return shape.atScore(score) / unit; }).cwiseProduct(deviations()));
}

LatentCurves NormalLaw::latent(Index first, Index count) const {
  Link link = linkOf(mModel.transform);
  link.highest = static_cast<float>(mModel.calibration.highest);
  link.reach = static_cast<float>(std::log(kReach));
  return {mCentres.middleRows(first, count).cast<float>(),
          deviations().middleRows(first, count).cast<float>(), link};
}

}  // namespace curvekrige

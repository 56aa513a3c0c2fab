#include <numbers>

#include "curvekrige/laws/errorshape.h"
#include "curvekrige/laws/law.h"

namespace curvekrige {
namespace {

constexpr double kDegrees = 180 / std::numbers::pi;
constexpr double kLargestTurn = 179.99;  // so that the ends of an interval never pass each other

}  // namespace

Matrix angleBetween(const Matrix &a, const Matrix &b) {
  return (a - b).unaryExpr([](double difference) { return std::remainder(difference, 360); });
}

DirectionLaw::DirectionLaw(const Model &model, const Matrix &across, const Matrix &along,
                           const Matrix &sdAcross, const Matrix &sdAlong)
    : mDirection(model.direction),
      mAngles(across.rows(), across.cols()),
      mDeviations(sdAcross.rows(), sdAcross.cols()) {
  for (Index k = 0; k < mAngles.size(); ++k) {
    const double angle = std::atan2(across(k), along(k));
    mAngles(k) = mDirection.heading + kDegrees * angle;
    if (mDeviations.size() == 0) continue;
    const double error = std::hypot(sdAcross(k) * std::cos(angle), sdAlong(k) * std::sin(angle)),
                 length = std::hypot(across(k), along(k)) + 1e-300;
    mDeviations(k) =
        mDirection.scale * kDegrees / std::hypot(length / error, std::numbers::sqrt3 / std::numbers::pi);
  }
}

Matrix DirectionLaw::turned(const Matrix &offsets) const {
  return mAngles.binaryExpr(offsets, [&](double angle, double offset) {
    angle += std::clamp(offset, -kLargestTurn, kLargestTurn);
    return std::max(angle - 360 * std::floor((angle - mDirection.lowest + 1e-9) / 360), mDirection.lowest);
  });
}

Matrix DirectionLaw::sd() const {
  if (mDeviations.size() != mAngles.size())
    throw InputError("This prediction was made without its variance. Ask for that too.");
  return mDeviations;
}

Matrix DirectionLaw::quantile(double probability) const {
  return turned(ErrorShape(mDirection.calibration).quantile(probability) * sd());
}

Matrix DirectionLaw::probabilityAbove(double /*threshold*/) const {
  throw InputError("A direction is neither above nor below another. Unset THRESHOLD.");
}

Matrix DirectionLaw::standardised(const Matrix &observed) const {
  const Eigen::ArrayXXd errors = angleBetween(mAngles, observed), deviations = sd();
  return (deviations > 0).select(errors / deviations, 0 * errors);
}

Matrix DirectionLaw::confidenceHolding(const Matrix &observed) const {
  const ErrorShape shape(mDirection.calibration);
  return angleBetween(mAngles, observed).cwiseQuotient(sd()).unaryExpr([&](double error) {
    return std::abs(2 * shape.cumulative(error) - 1);
  });
}

}  // namespace curvekrige

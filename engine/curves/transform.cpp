#include "curvekrige/curves/transform.h"

#include "curvekrige/core/require.h"

namespace curvekrige {

Transform Transform::fittedTo(const Matrix &values, Feedback &feedback) const {
  if (minimum > maximum) throw InputError("MINIMUM is above MAXIMUM. Swap them, or unset one.");
  Transform fitted = *this;
  if (kind == Kind::None) return fitted;
  if (const Index negative = (values.array() < 0).count(); negative > 0)
    throw InputError(concat("TRANSFORM=", kind == Kind::Log ? "log" : "sqrt",
                            " cannot take negative values, and ", negative, " are, down to ",
                            (values.array() < 0).select(values, 0).minCoeff(),
                            ". Set TRANSFORM to none, or list those values in NODATA."));
  if (const Index zeros = (values.array() == 0).count(); zeros > 0 && kind == Kind::Log) {
    const double smallest = (values.array() > 0).select(values, kInfinity).minCoeff();
    fitted.shift = std::isfinite(smallest) ? smallest / 2 : 1;
    feedback.warn(concat(zeros, " values are zero, so the logarithm is taken of the value plus ",
                         fitted.shift,
                         ", half the smallest positive one. TRANSFORM=sqrt suits many zeros better."));
  }
  return fitted;
}

Matrix Transform::forward(const Matrix &values) const {
  if (kind == Kind::Log) return values.unaryExpr([this](double v) { return std::log(v + shift); });
  return kind == Kind::Sqrt ? values.cwiseSqrt() : values;
}

Index Transform::backward(MatrixRef values) const {
  if (kind == Kind::None && minimum == -kInfinity && maximum == kInfinity) return 0;
  Index bounded = 0;
  for (Index j = 0; j < values.cols(); ++j) {
    for (double &value : values.col(j)) {
      if (kind == Kind::Log) value = std::exp(value) - shift;
      if (kind != Kind::None && value < 0) value = 0;
      if (kind == Kind::Sqrt) value *= value;
      bounded += value < minimum || value > maximum ? 1 : 0;
      value = std::clamp(value, minimum, maximum);
    }
  }
  return bounded;
}

Matrix Transform::deviation(const Matrix &means, const Matrix &deviations) const {
  requireCount(deviations.rows(), means.rows(), "The deviations need a row per mean");
  requireCount(deviations.cols(), means.cols(), "The deviations need a column per mean");
  if (kind == Kind::None) return deviations;
  return means.binaryExpr(deviations, [this](double mean, double sd) {
    if (kind == Kind::Sqrt) return sd * std::sqrt(4 * mean * mean + 2 * sd * sd);
    return std::exp(mean + sd * sd / 2) * std::sqrt(std::expm1(sd * sd));
  });
}

}  // namespace curvekrige

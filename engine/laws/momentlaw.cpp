#include "curvekrige/laws/momentlaw.h"

#include "curvekrige/laws/censored.h"
#include "curvekrige/laws/errorshape.h"

namespace curvekrige {
namespace {

/// A mean of rain fades to zero where it is unlikely. This many deviations to a mean leave it about a chance
/// in twenty.
constexpr double kMostVariation = 8;

struct Root {
  double centre, scale;  ///< k and c
};

Root rootOf(double mean, double deviation) {
  constexpr double kFirst = -2, kStep = 0.01;
  // The coefficient of variation by k, which falls.
  static const std::vector<double> table = [] {
    std::vector<double> variations;
    for (int k = 0; k <= 1000; ++k) {
      const std::array moments = momentsAbove(0, kFirst + k * kStep, 1);
      variations.push_back(std::sqrt(moments[4] / (moments[2] * moments[2]) - 1));
    }
    return variations;
  }();
  mean = std::max(mean, deviation / kMostVariation);
  const double variation = deviation / mean, squared = variation * variation;
  if (variation <= table.back()) {  // nothing is censored, and the variation is sqrt(4 k² + 2) / (k² + 1)
    const double second = (2 + std::sqrt(4 - 2 * squared)) / squared;
    return {std::sqrt(second - 1), mean / second};
  }
  const auto next = std::lower_bound(table.begin() + 1, table.end(), variation, std::greater());
  const double centre = kFirst + kStep * (static_cast<double>(next - table.begin()) -
                                          (variation - *next) / (*(next - 1) - *next));
  return {centre, mean / momentsAbove<2>(0, centre, 1)[2]};
}

}  // namespace

MomentLaw::MomentLaw(const Model &model, Matrix means, Matrix deviations, Vector widening, Matrix unfaded)
    : mKind(!model.rain.isEmpty() || model.transform.kind == Transform::Kind::Sqrt ? Kind::Root
            : model.transform.kind == Transform::Kind::Log                         ? Kind::Lognormal
                                                                                   : Kind::Normal),
      mShift(model.transform.shift),
      mMeans(std::move(means)),
      mFaded(std::move(unfaded)),
      mDeviations(std::move(deviations)),
      mShape{.widening = std::move(widening)} {
  if (mFaded.size() > 0) mMeans.swap(mFaded);
}

Matrix MomentLaw::sd() const {
  if (mDeviations.size() != mMeans.size())
    throw InputError("This prediction was made without its variance. Ask for that too.");
  return mDeviations;
}

std::pair<double, double> MomentLaw::latentAt(double mean, double deviation) const {
  if (mKind == Kind::Normal || std::isnan(mean + deviation)) return {mean + 0 * deviation, deviation};
  if (mKind == Kind::Root) {
    if (deviation == 0) return {std::sqrt(mean), 0};
    const Root root = rootOf(mean, deviation);
    return {std::sqrt(root.scale) * root.centre, std::sqrt(root.scale)};
  }
  const double level = std::max(mean + mShift, deviation / 1e3),
               spread = std::sqrt(std::log1p(std::pow(deviation / level, 2)));
  return {std::log(level) - spread * spread / 2, spread};
}

double MomentLaw::valueAt(double score, double mean, double deviation) const {
  if (mKind == Kind::Normal || !(deviation > 0) || std::isnan(mean)) return mean + deviation * score;
  const auto [centre, spread] = latentAt(mean, deviation);
  const double latent = centre + spread * score;
  return mKind == Kind::Root ? std::pow(std::max(latent, 0.0), 2) : std::max(0.0, std::exp(latent) - mShift);
}

double MomentLaw::scoreOf(double value, double mean, double deviation) const {
  if (std::isnan(mean + deviation) || std::isnan(value)) return kNoData;
  if (deviation == 0) return value >= mean - 1e-9 * std::abs(mean) ? kInfinity : -kInfinity;
  if (mKind == Kind::Normal) return (value - mean) / deviation;
  if (value < 0) return -kInfinity;
  const auto [centre, spread] = latentAt(mean, deviation);
  return ((mKind == Kind::Root ? std::sqrt(value) : std::log(value + mShift)) - centre) / spread;
}

LatentCurves MomentLaw::latent(Index first, Index count) const {
  using enum Transform::Kind;
  const Matrix deviations = sd();
  LatentCurves curves = LatentCurves::of(mMeans.middleRows(first, count));
  curves.link = linkOf({mKind == Kind::Root ? Sqrt : mKind == Kind::Lognormal ? Log : None, mShift});
  for (Index t = 0; t < mMeans.cols(); ++t) {
    for (Index i = 0; i < count; ++i) {
      const auto [centre, spread] = latentAt(mMeans(first + i, t), deviations(first + i, t));
      curves.centres(i, t) = static_cast<float>(centre);
      curves.deviations(i, t) = static_cast<float>(spread);
    }
  }
  return curves;
}

Matrix MomentLaw::quantile(double probability) const {
  const double score = ErrorShape(mShape).quantile(probability);
  return mMeans.binaryExpr(sd(),
                           [&](double mean, double deviation) { return valueAt(score, mean, deviation); });
}

Matrix MomentLaw::probabilityAbove(double threshold) const {
  const ErrorShape shape(mShape);
  return mMeans.binaryExpr(sd(), [&](double mean, double deviation) {
    return 1 - shape.cumulative(scoreOf(threshold, mean, deviation));
  });
}

// A dry value has the score nearest to zero that gives it.
Matrix MomentLaw::standardised(const Matrix &observed) const {
  Matrix errors = sd();
  for (Index k = 0; k < errors.size(); ++k) {
    const double score = errors(k) == 0 ? 0 * observed(k) : scoreOf(observed(k), mMeans(k), errors(k));
    errors(k) = mKind == Kind::Root && observed(k) == 0 && score > 0 ? 0 : -score;
  }
  return errors;
}

Matrix MomentLaw::confidenceHolding(const Matrix &observed) const {
  const ErrorShape shape(mShape);
  return standardised(observed).unaryExpr(
      [&](double error) { return std::abs(2 * shape.cumulative(error) - 1); });
}

Matrix MomentLaw::atScores(const ConstMatrixRef &scores) const {
  Matrix values = sd();
  for (Index t = 0; t < values.cols(); ++t)
    for (Index i = 0; i < values.rows(); ++i)
      values(i, t) = valueAt(scores(i, t), mMeans(i, t), values(i, t));
  return values;
}

}  // namespace curvekrige

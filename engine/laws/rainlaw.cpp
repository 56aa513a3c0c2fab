#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/tails.h"
#include "curvekrige/laws/censored.h"
#include "curvekrige/laws/law.h"

namespace curvekrige {
namespace {

// The mean fades out between these probabilities of rain, over which a few per cent of the water falls. Round
// choices.
constexpr double kDryBelow = 0.15, kWholeAbove = 0.4;
constexpr double kSurelyDry = 1.04;  // a score of the cutoff beyond which the probability is below the first

}  // namespace

template <typename At>
Matrix RainLaw::forEach(const At &at) const {
  Matrix result(mAt.centres.rows(), mAt.centres.cols());
  for (Index k = 0; k < result.size(); ++k)
    result(k) = std::isnan(mAt.centres(k)) ? kNoData : at(k, mAt.centres(k), mAt.deviations(k));
  return result;
}

double RainLaw::scoreOf(double amount, double centre, double deviation) const {
  return (std::max(mRain.cutoff, std::sqrt(amount / mRain.unit)) - centre) / deviation;
}

Matrix RainLaw::meanOf(bool fades) const {
  const bool isOfMap = fades && !mAt.isPlain.empty();
  const Tails tails = isOfMap ? Tails()
                              : tailsAbove(mRain.cutoff, mAt.centres, mAt.deviations, 2,
                                           fades ? kSurelyDry : kNegligibleTail);
  const auto meanAt = [&](Index k) {
    const double centre = mAt.centres(k), deviation = mAt.deviations(k), kriged = mAt.kriged(k);
    if (std::isnan(centre)) return kNoData;
    if (deviation == 0) return kriged;
    const std::array moments = isOfMap || std::isnan(kriged)
                                   ? momentsAbove<2>(mRain.cutoff, centre, deviation)
                                   : std::array{tails.chance(k), 0.0, tails.second(k)};
    const double own = mRain.unit * moments[2];
    if (std::isnan(kriged)) return own;
    const double kept = std::clamp((moments[0] - kDryBelow) / (kWholeAbove - kDryBelow), 0.0, 1.0),
                 mean = mRain.totalFactor * kept * (own + std::max(kriged, 0.0)) / 2;
    return fades ? mean : mean + (1 - kept) * own;
  };
  Matrix result(mAt.centres.rows(), mAt.centres.cols());
  for (Index t = 0, places = result.rows(); t < result.cols(); ++t) {
    if (isOfMap && mAt.isPlain[t]) {
      fadedMeans({mRain.cutoff, mRain.unit, mRain.totalFactor, kDryBelow, kWholeAbove, kSurelyDry},
                 mAt.centres.col(t), mAt.deviations.col(t), mAt.kriged.col(t), result.col(t));
    } else {
      for (Index k = t * places; k < (t + 1) * places; ++k) result(k) = meanAt(k);
    }
  }
  return result;
}

Matrix RainLaw::sd() const {
  const Tails tails = tailsAbove(mRain.cutoff, mAt.centres, mAt.deviations, 4, kNegligibleTail);
  return forEach([&](Index k, double /*centre*/, double deviation) {
    if (deviation == 0) return 0.0;
    return mRain.unit * std::sqrt(std::max(0.0, tails.fourth(k) - tails.second(k) * tails.second(k)));
  });
}

Matrix RainLaw::atScores(const ConstMatrixRef &scores) const {
  const Index rows = scores.rows();
  return forEach([&](Index k, double centre, double deviation) {
    if (deviation == 0) return mAt.kriged(k);
    const double root = centre + deviation * scores(k % rows, k / rows);
    return root > mRain.cutoff ? mRain.unit * root * root : 0;
  });
}

LatentCurves RainLaw::latent(Index first, Index count) const {
  const double unit = std::sqrt(mRain.unit);
  LatentCurves curves{
      (unit * mAt.centres.middleRows(first, count)).cast<float>(),
      (unit * mAt.deviations.middleRows(first, count)).cast<float>(),
      {.kind = Link::Kind::Square, .cutoff = static_cast<float>(unit * mRain.cutoff), .minimum = 0}};
  for (Index t = 0; t < curves.centres.cols(); ++t)
    for (Index i = 0; i < count; ++i)
      if (curves.deviations(i, t) == 0)
        curves.centres(i, t) =
            0 * curves.centres(i, t) + static_cast<float>(std::sqrt(mAt.kriged(first + i, t)));
  return curves;
}

Matrix RainLaw::quantile(double probability) const {
  return squaresAtScore(normalQuantile(probability), mRain.cutoff, mRain.unit, mAt.centres, mAt.deviations,
                        mAt.kriged);
}

Matrix RainLaw::probabilityAbove(double threshold) const {
  const double root = std::max(mRain.cutoff, std::sqrt(std::max(threshold, 0.0) / mRain.unit));
  const Matrix chances = tailsAbove(root, mAt.centres, mAt.deviations, 0, kInfinity).chance;
  return forEach([&](Index k, double /*centre*/, double deviation) {
    if (threshold < 0 || deviation == 0) return threshold < 0 || mAt.kriged(k) > threshold ? 1.0 : 0.0;
    return chances(k);
  });
}

// A dry value is inside as soon as the lower end is zero.
Matrix RainLaw::confidenceHolding(const Matrix &observed) const {
  return forEach([&](Index k, double centre, double deviation) {
    if (std::isnan(observed(k))) return kNoData;
    if (deviation == 0) return observed(k) == mAt.kriged(k) ? 0.0 : 1.0;
    const double level = 2 * normalAbove(scoreOf(std::max(observed(k), 0.0), centre, deviation)) - 1;
    return observed(k) > 0 ? std::abs(level) : std::max(level, 0.0);
  });
}

// For a dry value, the root mean square of the scores that would give it.
Matrix RainLaw::standardised(const Matrix &observed) const {
  return forEach([&](Index k, double centre, double deviation) {
    if (std::isnan(observed(k)) || deviation == 0) return 0 * observed(k);
    const double score = scoreOf(std::max(observed(k), 0.0), centre, deviation);
    return observed(k) > 0 || score < -20 ? -score
                                          : std::sqrt(1 - score * normalDensity(score) / normalAbove(-score));
  });
}

}  // namespace curvekrige

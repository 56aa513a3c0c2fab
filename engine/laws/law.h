// The kinds of distribution behind prediction/distribution.h. Their matrices are places by slices, and all
// answers are in the data's units, before MINIMUM and MAXIMUM.
#pragma once

#include "curvekrige/core/error.h"
#include "curvekrige/laws/latentcurves.h"
#include "curvekrige/model/model.h"

namespace curvekrige {

class Law {
public:
  virtual ~Law() = default;

  virtual Matrix mean() const = 0;
  /// The mean before it is faded for the eye, about which the intervals of an area lie. Empty if that is
  /// mean().
  virtual Matrix unfadedMean() const { return {}; }
  virtual Matrix median() const { return quantile(0.5); }
  virtual Matrix sd() const = 0;
  virtual Matrix quantile(double probability) const = 0;
  virtual Matrix probabilityAbove(double threshold) const = 0;
  virtual Matrix confidenceHolding(const Matrix &observed) const = 0;
  virtual Matrix standardised(const Matrix &observed) const = 0;
  /// The values that have these standard normal scores.
  virtual Matrix atScores(const ConstMatrixRef &scores) const = 0;
  /// The mean, if the law holds it as it is; otherwise null.
  virtual const Matrix *heldMean() const { return nullptr; }
  /// Of `count` places from `first` on. Throws InputError for a law that has no such form.
  virtual LatentCurves latent(Index /*first*/, Index /*count*/) const {
    throw InputError("This kind of prediction has no indices.");
  }
};

/// That of a transform, without its bounds.
Link linkOf(const Transform &transform);

/// On the transformed scale, centre + deviation × an error of the model's calibrated shape.
///
/// The mean is exp(m + k s²/2) under the logarithm and m² + k s² under the square root, for the centre m and
/// the deviation s. k is 1 for normal errors, and is calibrated so that held-out totals are kept.
///
/// A few stations cannot tell a lognormal tail, which would soon give values a thousand times their own. So
/// where the calibration has a highest value h, the variable is held at c = max(h, m) + log 3. With F the
/// normal distribution function and a = (c - m) / s, its j-th moment is then
///
///   exp(j m + j² s²/2) F(a - j s) + exp(j c) F(-a).
class NormalLaw final : public Law {
public:
  /// `model` must outlive this. Without `deviations`, only a centre may be asked for.
  NormalLaw(const Model &model, Matrix centres, Matrix deviations);

  Matrix mean() const override;
  Matrix median() const override;
  Matrix sd() const override;
  Matrix quantile(double probability) const override;
  Matrix probabilityAbove(double threshold) const override;
  Matrix confidenceHolding(const Matrix &observed) const override;
  Matrix standardised(const Matrix &observed) const override;
  /// A symmetric shape is scaled to keep the kriging variance. Under a given variogram it counts as normal.
  Matrix atScores(const ConstMatrixRef &scores) const override;
  const Matrix *heldMean() const override {
    return mModel.transform.kind == Transform::Kind::None ? &mCentres : nullptr;
  }
  LatentCurves latent(Index first, Index count) const override;

private:
  const Matrix &deviations() const;
  Matrix backward(Matrix latent) const;
  bool hasCeiling() const { return mModel.calibration.highest < kInfinity; }
  double ceilingAt(double centre) const;
  /// That moment, of the value plus the shift.
  Matrix heldMoment(int order, double varianceFactor) const;

  const Model &mModel;
  Matrix mCentres, mDeviations;
};

/// See kriging/rain.h.
class RainLaw final : public Law {
public:
  struct Parameters {
    Matrix centres, deviations;  ///< m and s. A deviation of 0 is a known amount
    Matrix kriged;               ///< The kriged amount, or the known one; kNoData where it says nothing
    /// For a map, by slice: whether it has no known amounts and lacks no kriged ones. Its mean is then taken
    /// in single precision.
    std::vector<bool> isPlain;
  };

  RainLaw(const Model &model, Parameters parameters) : mRain(model.rain), mAt(std::move(parameters)) {}

  Matrix mean() const override { return meanOf(true); }
  Matrix unfadedMean() const override { return meanOf(false); }
  Matrix sd() const override;
  Matrix quantile(double probability) const override;
  Matrix probabilityAbove(double threshold) const override;
  Matrix confidenceHolding(const Matrix &observed) const override;
  Matrix standardised(const Matrix &observed) const override;
  Matrix atScores(const ConstMatrixRef &scores) const override;
  LatentCurves latent(Index first, Index count) const override;

private:
  /// Calls `at(k, m, s)` for each value that is predicted.
  template <typename At>
  Matrix forEach(const At &at) const;
  Matrix meanOf(bool fades) const;
  /// That of Y at an amount.
  double scoreOf(double amount, double centre, double deviation) const;

  const RainModel &mRain;
  Parameters mAt;
};

/// Angles in degrees. The kriged unit vector has the length l, and the standard error p across itself. Its
/// angle then has the deviation 1 / sqrt((l / p)² + 3 / pi²) in radians: p / l while that is small, and at
/// most that of an angle drawn at random. A factor and the shape are calibrated on held-out angles.
class DirectionLaw final : public Law {
public:
  /// The two components of the unit vector, and their standard errors, which may be empty.
  DirectionLaw(const Model &model, const Matrix &across, const Matrix &along, const Matrix &sdAcross,
               const Matrix &sdAlong);

  Matrix mean() const override { return turned(Matrix::Zero(mAngles.rows(), mAngles.cols())); }
  Matrix median() const override { return mean(); }
  Matrix sd() const override;
  Matrix quantile(double probability) const override;
  Matrix probabilityAbove(double threshold) const override;
  Matrix confidenceHolding(const Matrix &observed) const override;
  Matrix standardised(const Matrix &observed) const override;
  Matrix atScores(const ConstMatrixRef &scores) const override { return turned(scores.cwiseProduct(sd())); }

private:
  /// By at most half a turn, and within the range of the data's convention.
  Matrix turned(const Matrix &offsets) const;

  const DirectionModel &mDirection;
  Matrix mAngles, mDeviations;
};

/// a - b in degrees, the short way round.
Matrix angleBetween(const Matrix &a, const Matrix &b);

}  // namespace curvekrige

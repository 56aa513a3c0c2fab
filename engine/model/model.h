// A fitted model: plain data, from which a Predictor is made and which a saved model stores.
//
// On the transformed scale, the curve at a place x is
//
//   z(x, t) = surface(x, t) + varying(x, t)
//             + sum over blocks b of weight_b(t) B_b(t) (offset_b + L_b' D_b' w_b(x)),
//
// where B(t) is the row of basis functions, L the loadings, D the data, and w(x) the weights of kriging.h.
// With s_b(x) a block's kriging variances, the variance of a new observation is
//
//   local(x, t) scale(t) (sum over b of s_b(x)' profile_b(t) + the drift's variance + unexplained(t))
//     + what filled gaps add (observationerrors.h),
//
// where local(x, t) is the factor of localvariance.h.
//
// The blocks of `scores` are the Karhunen-Loève expansion of the R package SpatFD; those of `trace` are
// Giraldo, Delicado and Mateu's predictor.
//
// Supported: part of curvekrige.h.
#pragma once

#include "curvekrige/core/monotony.h"
#include "curvekrige/curves/basis.h"
#include "curvekrige/curves/transform.h"
#include "curvekrige/drift/gam.h"
#include "curvekrige/drift/varying.h"
#include "curvekrige/kriging/kriging.h"
#include "curvekrige/kriging/localvariance.h"
#include "curvekrige/kriging/observationerrors.h"
#include "curvekrige/kriging/rain.h"
#include "curvekrige/space/space.h"

namespace curvekrige {

/// One kriging system's part of the curve: weight(t) × (offset + kriged data × loadings), in the basis.
/// Every method is a sum of these: one for trace, one per component for scores, one per knot for pointwise.
struct Block {
  Process process;
  std::shared_ptr<const Basis> basis;
  std::shared_ptr<const Matrix> data;  ///< A row per station of each variable
  Matrix loadings;                     ///< Kriged columns by coefficients; empty if the data are coefficients
  Vector offset;                       ///< Coefficients; may be empty
  Vector weight;                       ///< At the model's times

  /// Predicted variables by times: the curve's variance for a unit of kriging variance. Empty if the block
  /// adds no variance.
  Matrix profile;
  double traceWeight = 1;  ///< The share of its kriging variance that enters the trace variance
};

/// From the blocks' variances to intervals for a new observation, as cross-validation found them.
struct Calibration {
  Vector unexplained;  ///< By time: the variance that smoothing and truncation leave out
  Vector scale;        ///< By time: multiplies the whole variance
  /// The half-width of an interval over a normal one's, at confidences (k + 1/2) / size.
  Vector widening;
  /// The part of `scale` that allows for the model's having been chosen on the stations: by this factor their
  /// squared held-out errors are too small. So their variances lack it, and reported errors gain its root.
  double allowance = 1;
  /// Where skewed intervals do better: the quantiles of observed less predicted in standard errors, at the
  /// probabilities (k + 1/2) / size. Else empty.
  Vector skewed;
  double meanFactor = 1;  ///< Under a transform: multiplies the variance that a mean takes on
  /// Under the logarithm, the highest observed value on that scale, near which the upper tails end
  /// (laws/law.h). Infinite if they do not.
  double highest = kInfinity;
  /// A further part of `scale`, which allows for its having been estimated from so few folds. Held-out
  /// stations lack it too.
  double margin = 1;

  /// The half-width in standard errors, of a symmetric interval.
  double multiplier(double confidence) const;
};

/// Saved models store these numbers.
enum class Estimate { Median = 0, Mean = 1 };

struct Model;

/// Angles in degrees are kriged as unit vectors. The model that holds this is of sin(angle - heading).
struct DirectionModel {
  std::shared_ptr<const Model> along;  ///< Of cos(angle - heading)
  double heading = 0;                  ///< The mean direction, so that turning all angles turns the map alike
  double lowest = 0;                   ///< Angles run from this, 0 or -180, as the data do
  double scale = 1;                    ///< Of their standard errors
  Calibration calibration;             ///< Its widening alone

  bool isEmpty() const { return !along; }
};

struct Model {
  Space space;
  Vector times;       ///< The observed ones. Whatever is stored by time is straight between them
  double period = 0;  ///< Above 0 if the curves repeat, and so go on beyond the times
  Transform transform;
  std::shared_ptr<const Network> network;
  Covariates covariates;    ///< At the stations
  std::vector<Term> drift;  ///< Of universal kriging
  Gam surface;              ///< Taken off the data before kriging, like `varying`
  VaryingDrift varying;
  std::vector<Block> blocks;
  Calibration calibration;
  /// Of the predicted variable's data. The first block's weights carry those of gaps.
  ObservationErrors errors;
  /// The nugget is the stations' own noise, which a map of the surface leaves out. See Wanted.
  bool filtersNugget = false;
  LocalVariance localVariance;
  Estimate estimate = Estimate::Median;
  RainModel rain;
  DirectionModel direction;
  bool isNormalStated = false;  ///< Its fit was told that the values are normal, which holds for new ones too
  Monotony monotony = Monotony::None;  ///< Of its predictions, as of all the observed curves
  /// The transform's minimum and maximum were read off the values, not given, so new ones may move them.
  bool hasFoundMinimum = false, hasFoundMaximum = false;
  Index derivedCovariates = 0;  ///< How many of the fixed covariates, the last, are derived from the others
  /// Each station's leverage h on straight slopes in `surface`, where cross-validation fits them again
  /// without it. Their variance there is then over 1 - h. Else empty. It is not saved, as a saved model is
  /// not refitted.
  Vector surfaceLeverages;
  /// For each varying covariate that is itself kriged, the model that kriges it: in this one's space, and
  /// with no covariates of its own. It tells how that covariate's errors hang together, for areas, periods
  /// and realisations. The list may be empty, and any entry null.
  std::vector<std::shared_ptr<const Model>> varyingModels;

  bool covers(double time) const;
  /// Whether its estimate needs the variance.
  bool needsVariance() const;
  /// Whether a prediction depends on this covariate, of those that are constant in time.
  bool reads(Index covariate) const;
  /// The same, unless it is derived, or the variograms alone read it, as a shrunk slope.
  bool leansOn(Index covariate) const;
  /// Throws InputError unless the parts fit together, as after reading a file.
  void validate() const;
};

}  // namespace curvekrige

// Realisations of a field of curves, free or tied to the stations.
//
// On the transformed scale, a realisation tied to the stations is
//
//   Z(x, t) = Z*(x, t) + a(x, t) × sum over blocks and k of (Y_k(x) - Y_k*(x)) L_k(t),
//
// where Z* is the model's prediction, the Y_k are independent free fields with the block's variogram, Y_k* is
// Y_k kriged from its own values at the stations, and L_k is a row of errorLoadings(). This is conditioning
// by kriging (Chilès and Delfiner 2012, Geostatistics: Modeling Spatial Uncertainty, chapter 7). The factor a
// gives the errors the model's own variance there. For cokriging, the Y_k are kriged from the predicted
// variable alone.
//
// A covariate that is itself kriged adds an error that is drawn in the same way from its own model
// (prediction/covariateerrors.h).
//
// Where the model's distribution is not normal, as for rain, those errors are scaled to unit variance and
// serve as its normal scores. That is a Gaussian copula, so each place and slice has just the distribution
// that the map has.
//
// Supported: part of curvekrige.h.
#pragma once

#include <optional>

#include "curvekrige/prediction/predictor.h"
#include "curvekrige/simulation/fields.h"

namespace curvekrige {

struct SimulationOptions {
  Index realisations = 100;
  std::uint64_t seed = 1;
  /// The errors also take on what smoothing and truncation leave out, as a map's standard errors do.
  bool withUnexplained = false;
};

/// curve = backward(mean + the sum of score k × function k), each score being a field with its own variogram.
struct FreeField {
  Space space;
  std::vector<Variogram> variograms;  ///< One per function; the last serves for all that follow it
  Matrix functions;                   ///< A row each, by slices
  Vector mean;                        ///< By slices
  Transform transform;
};

/// Immutable and thread-safe. A value does not depend on the other places asked for, the threads, or the
/// number of realisations after it.
class Simulator {
public:
  /// Throws InputError for a variogram without a sill.
  Simulator(const FreeField &field, const SimulationOptions &options, Feedback &feedback);
  /// The model's prediction plus a simulated kriging error: a free field less its own kriged values. The
  /// errors' variance is the model's calibrated one at that place, and their correlation along the curve is
  /// that of the held-out errors. The free field is measured with the stations' errors, and a further
  /// one stands for those of filled gaps. Throws InputError for a model of directions.
  Simulator(const std::shared_ptr<const Model> &model, const Vector &slices, const SimulationOptions &options,
            Feedback &feedback);

  Index realisations() const { return mOptions.realisations; }
  Index slices() const { return mSlices; }
  /// How many places to ask for at once, for speed in modest memory.
  Index batchSize() const;

  /// At map coordinates, on the calling thread: a row per place, and the slices of one realisation after
  /// those of another. kNoData where the model predicts nothing.
  Matrix simulate(const ConstMatrixRef &xy, const Covariates &covariates = {},
                  const Feedback &feedback = Feedback()) const;

private:
  /// Independent scores with one variogram.
  struct Source {
    RandomFields fields;  // the scores of one realisation after those of another
    Matrix loadings;      // scores by slices
    std::shared_ptr<const Kriging> kriging;
    Kriging::Data atStations;
    bool isOfGaps = false;  // of unit variance, to be scaled to what filled gaps add
  };

  Source &addSource(const Variogram &variogram, Matrix loadings, double reach, Index sources,
                    Feedback &feedback);
  void addKrigingSource(const Process &process, std::shared_ptr<const Kriging> kriging, Matrix loadings,
                        Feedback &feedback);
  void addRainSource(Feedback &feedback);
  Matrix factorsOf(const Latent &latent, const Matrix &variances) const;
  /// Laid out as simulate()'s, in units of the standard errors of `latent`.
  Matrix errorScores(const Targets &targets, const Covariates &covariates, const Latent &latent,
                     const Feedback &feedback) const;
  /// The same, with the errors of the kriged covariates.
  Matrix scoresWithCovariates(const ConstMatrixRef &xy, const Targets &targets, Covariates covariates,
                              const Latent &latent, const Feedback &feedback) const;
  void addCovariates(Feedback &feedback);
  Matrix conditional(const ConstMatrixRef &xy, const Covariates &covariates, const Feedback &feedback) const;
  void addMeasurementErrors(const Vector &variances, Matrix &atStations, Feedback &feedback) const;
  void addGapSource(Feedback &feedback);
  Points snapped(Points points) const;

  SimulationOptions mOptions;
  Index mSlices;
  Space mSpace;
  Transform mTransform;
  Eigen::RowVectorXd mMean;
  std::optional<Predictor> mPredictor;
  std::shared_ptr<const NeighbourIndex> mStations;
  std::vector<Source> mSources;
  std::vector<std::pair<size_t, std::shared_ptr<const Simulator>>> mCovariates;  // those that are kriged
};

}  // namespace curvekrige

// An index at places and over areas, with errors that held-out stations have checked.
//
// An index of the mean curve is biased, as that curve is smoother than any real one. So it is taken of
// realisations: each slice has the distribution that a map has, and the errors hang together as those of
// held-out stations do (persistence.h).
//
// An area's errors hang together as the mean errors of groups of stations do, and are widened by
// sqrt(g / (g - 2)) for g groups. The index of its mean curve is that of a place with the distribution of
// support/areamean.h. The mean of its places' indices takes one draw at all its nodes, and keeps the share
// sqrt(r² + b²) of that error. There r is the ratio of areamean.h, and b is the held-out bias in standard
// errors, which does not average away. A mean or a sum has no such bias.
#pragma once

#include "curvekrige/indices/check.h"
#include "curvekrige/support/areamean.h"

namespace curvekrige {

enum class AreaIndex { MeanOfPlaces, OfMeanCurve };

/// Immutable and thread-safe, once any areas are calibrated.
class IndexEstimator {
public:
  struct Options {
    double confidence = 0.9;  ///< Of the intervals that are checked
    std::uint64_t seed = 1;
    bool hasBottom = false;  ///< A period then takes the slices above it. Otherwise it needs them all
  };

  /// `model` and `plan` must outlive this. `stations` are at the plan's slices with their latent curves, or
  /// empty. Throws InputError for a model of directions.
  IndexEstimator(const Model &model, const IndexPlan &plan, const HeldOutErrors &stations,
                 const Options &options, Feedback &feedback);
  IndexEstimator(const IndexEstimator &) = delete;
  IndexEstimator &operator=(const IndexEstimator &) = delete;

  /// Before ofArea(). Without `groups`, the stations' errors stand for theirs.
  void calibrateAreas(const HeldOutErrors &groups, Feedback &feedback);

  const IndexCheck &check() const { return mCheck; }
  const Persistence &persistence() const { return mPlaces.persistence(); }

  /// Of the first `count` places of a distribution at the plan's slices, which has its errors.
  IndexEstimate ofPlaces(const Distribution &slices, Index count, const IndexRequest &request) const;
  IndexEstimate ofArea(const AreaMean &area, AreaIndex kind, const IndexRequest &request) const;

private:
  /// Calls `visit(first, count, draws)` for each strip.
  template <typename Visit>
  void forEachStrip(const IndexSampler &sampler, const Distribution &slices, Index places,
                    const Visit &visit) const;
  /// The weighted mean over an area's nodes, in the first row.
  IndexDraws meanOverNodes(const IndexSampler &sampler, const AreaMean &area) const;

  const IndexPlan &mPlan;
  Options mOptions;
  IndexCalculator mCalculator;
  IndexRange mRange;
  IndexSampler mPlaces;
  IndexCheck mCheck;
  std::optional<IndexSampler> mAreas;
  double mAreaFactor = 1;
};

}  // namespace curvekrige

// Nearest-neighbour classification of recordings, each a curve at every one of several sites.
//
// Let X (sites × coordinates) be a recording, M the training recordings' mean, and A (coordinates ×
// components) the leading principal axes of all their rows less M. The scores are S = (X - M) A, and column k
// of S becomes
//
//   f_k = U_k' S_k,   U_k U_k' = C_k^-1,
//
// where C_k (sites × sites) is that score's covariance within a class for Mahalanobis, and else the identity.
// The f_k, stacked, are the features; for Cosine they are scaled to length 1. The nearest training recordings
// vote (Cover and Hart 1967, IEEE Trans. Inf. Theory 13). This follows the classification in the R package
// SpatFD, except that all classes share the axes.
//
// The 95% of variance is the customary share. C_k gains 1e-4 of the score's mean square on its diagonal, a
// round choice that keeps it invertible.
#pragma once

#include <optional>

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

enum class Metric { Euclidean, Manhattan, Cosine, Mahalanobis };

struct Recordings {
  Index sites = 1;
  Points places;  ///< Of the sites; empty if they are not known
  /// In an orthonormal basis. Row r * sites + s is the curve of recording r at site s.
  Matrix coordinates;
  Indices labels;  ///< From 0, or -1 for a recording without one

  /// Throws InputError unless the shapes agree.
  void validate() const;
  Recordings select(const Indices &chosen) const;
};

struct ClassifierOptions {
  Metric metric = Metric::Euclidean;
  std::optional<Index> neighbours;  ///< Unset: the number that does best, leaving one recording out
  std::optional<Index> components;  ///< Unset: those that explain 95%
};

struct Vote {
  Index label = -1;
  double share = 0;  ///< Of the neighbours that have it
};

/// Takes each curve, less its site's mean, to scores on principal components that all sites share. The
/// Mahalanobis distance whitens each score by its covariance among the sites within a class: from a fitted
/// variogram where the places allow one, and else from the recordings.
class Classifier {
public:
  /// Learns from these recordings alone, which all have labels. Throws InputError if they do not differ.
  Classifier(const Recordings &training, const ClassifierOptions &options, Feedback &feedback);

  /// A tie goes to the class with the nearest recording.
  std::vector<Vote> classify(const Recordings &recordings, Feedback &feedback) const;
  /// A column per recording, among which the metric is plain Euclidean or Manhattan distance.
  Matrix features(const Recordings &recordings) const;

  Index neighbours() const { return mNeighbours; }
  Index components() const { return mAxes.cols(); }
  /// The leave-one-out accuracy on the training recordings with 1, 2, ... neighbours.
  const Vector &accuracies() const { return mAccuracies; }

private:
  Matrix scores(const Recordings &recordings) const;
  /// The vote after each of the `count` nearest, passing over training recording `skip`.
  std::vector<Vote> votes(const Vector &feature, Index count, Index skip) const;

  Metric mMetric;
  Indices mLabels;
  Matrix mMeans, mAxes, mFeatures;
  std::vector<Matrix> mWhiteners;  // by component
  Index mNeighbours = 1;
  Vector mAccuracies;
};

}  // namespace curvekrige

// Tests a classifier on recordings that it has not seen, and labels new ones. See docs/classification.md.
//
// With a share p of n test recordings right, z the normal quantile at 0.975 and c = z² / n, the interval is
//
//   (p + c/2 ± sqrt(c p (1 - p) + c²/4)) / (1 + c)
//
// (Wilson 1927, JASA 22). It stays within 0 to 1, which matters as test sets are often tiny.
//
// Supported: part of curvekrige.h.
#pragma once

#include <cstdint>

#include "curvekrige/classification/classifier.h"

namespace curvekrige {

struct ClassificationOptions {
  ClassifierOptions classifier;
  double testShare = 0.2;  ///< The customary fifth
  std::uint64_t seed = 1;
};

struct Classification {
  Indices training, test, unlabelled;
  /// By recording. Those in `test` are classified from `training`, and the unlabelled from both.
  std::vector<Vote> votes;
  Matrix confusion;  ///< Test recordings, by true class (a row) and given class
  /// On the test recordings, with Wilson's 95% interval. Chance is the share of their largest class.
  double accuracy = kNoData, lower = kNoData, upper = kNoData, chance = kNoData;
  Index neighbours = 0, components = 0;  ///< Of the classifier that was tested
  Vector accuracies;                     ///< See Classifier::accuracies()
};

/// Draws `share` of each class, in increasing order. A class keeps at least one recording for training, and
/// gives at least one if it has two and `share` is above 0.
Indices stratifiedSample(const Indices &labels, double share, std::uint64_t seed);

/// Throws InputError unless there are two classes or more.
Classification classifyRecordings(const Recordings &recordings, const ClassificationOptions &options,
                                  Feedback &feedback);

}  // namespace curvekrige

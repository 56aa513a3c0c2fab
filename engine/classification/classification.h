// Tests a classifier on recordings that it has not seen, and labels new ones. See docs/classification.md.
#pragma once

#include <cstdint>

#include "curvekrige/classification/classifier.h"

namespace curvekrige {

struct ClassificationOptions {
  ClassifierOptions classifier;
  double testShare = 0.2;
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

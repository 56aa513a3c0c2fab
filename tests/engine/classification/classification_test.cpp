#include "curvekrige/classification/classification.h"

#include <gmock/gmock.h>

#include "tests/engine/cluster/landscapes.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

/// Three classes at nine sites. Class k lies `apart` from the rest at site k. `shared` is the deviation of a
/// field that neighbouring sites have in common, beside each site's own of 1.
Recordings simulated(Index count, double apart, double shared = 0) {
  std::mt19937_64 generator(1);
  Recordings set{9, Points::Zero(9, 3), normalMatrix(9 * count, 3, generator)};
  set.places.leftCols(2) = normalMatrix(9, 2, generator);
  for (Index r = 0; r < count; ++r) {
    set.labels.push_back(r % 3);
    set.coordinates.middleRows(9 * r, 9) +=
        shared * correlated(set.places, 500, normalMatrix(9, 3, generator));
    set.coordinates.row(9 * r + r % 3).array() += apart;
  }
  return set;
}

Classification classify(const Recordings &set, const ClassificationOptions &options) {
  Feedback silent;
  return classifyRecordings(set, options, silent);
}

TEST(Classification, RecoversDistinctClassesByEveryMetric) {
  Recordings set = simulated(63, 5);
  std::fill(set.labels.begin() + 60, set.labels.end(), -1);
  for (const Metric metric : {Metric::Euclidean, Metric::Manhattan, Metric::Cosine, Metric::Mahalanobis}) {
    const Classification found = classify(set, {{metric}});
    EXPECT_EQ(found.confusion, 4 * Matrix::Identity(3, 3));
    EXPECT_DOUBLE_EQ(found.chance, 1.0 / 3);
    EXPECT_NEAR(found.lower, 0.7575, 1e-4);
    for (Index r = 60; r < 63; ++r) EXPECT_EQ(found.votes[r].label, r % 3);
  }
}

TEST(Classification, ScoresChanceWhereLabelsMeanNothing) {
  EXPECT_NEAR(classify(simulated(600, 0), {.testShare = 0.5}).accuracy, 1.0 / 3, 0.08);
}

TEST(Classification, MahalanobisSeesThroughWhatSitesShare) {
  Recordings set = simulated(90, 4, 25);
  EXPECT_LT(classify(set, {.testShare = 0.5}).accuracy, 0.7);
  EXPECT_GT(classify(set, {{Metric::Mahalanobis}, 0.5}).accuracy, 0.9);
  set.places.resize(0, 3);
  EXPECT_GT(classify(set, {{Metric::Mahalanobis}, 0.5}).accuracy, 0.9);
}

TEST(Classification, WithAllComponentsIsNearestNeighbourOnTheCurves) {
  const Recordings set = simulated(40, 0.5);
  const Classification found = classify(set, {{.neighbours = 1, .components = 3}, 0.4});
  for (const Index r : found.test) {
    const Index nearest = std::ranges::min(found.training, {}, [&](Index other) {
      return (set.coordinates.middleRows(9 * r, 9) - set.coordinates.middleRows(9 * other, 9)).norm();
    });
    EXPECT_EQ(found.votes[r].label, set.labels[nearest]);
  }
}

TEST(Classification, SplitsEachClassBySeedAndKeepsALoneRecording) {
  const Indices labels{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2, -1};
  const Indices sample = stratifiedSample(labels, 0.3, 1);
  EXPECT_THAT(sample, testing::ElementsAre(testing::Lt(10), testing::Lt(10), testing::Lt(10),
                                           testing::AnyOf(10, 11)));
  EXPECT_EQ(stratifiedSample(labels, 0.3, 1), sample);
  EXPECT_NE(stratifiedSample(labels, 0.3, 2), sample);
  EXPECT_TRUE(stratifiedSample(labels, 0, 1).empty());
}

TEST(Classification, RefusesMoreNeighboursThanRecordings) {
  expectRefusal("K must be", [] { classify(simulated(6, 5), {{.neighbours = 4}}); });
}

TEST(Classification, RefusesEqualRecordings) {
  Recordings set = simulated(6, 5);
  set.coordinates.setOnes();
  expectRefusal("are equal", [&] { classify(set, {}); });
}

TEST(Classification, RefusesOneClass) {
  expectRefusal("two classes", [] { classify(simulated(1, 5), {}); });
}

TEST(Classification, RefusesMoreLabelsThanRecordings) {
  Feedback silent;
  Recordings set = simulated(12, 1);
  set.labels.push_back(0);
  expectRefusal("a row per recording and site", [&] { classifyRecordings(set, {}, silent); });
}

}  // namespace
}  // namespace curvekrige

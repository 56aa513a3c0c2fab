#include "curvekrige/classification/classifier.h"

#include "tests/engine/support/fields.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

using namespace support;

Recordings fourAtTwoSites() { return {2, {}, normal(8, 3, 1), {0, 1, 0, 1}}; }

TEST(Classifier, RefusesRecordingsWhoseShapesDisagree) {
  Feedback silent;
  const Matrix curves = normal(8, 3, 1);
  expectRefusal("needs sites", [&] { Classifier({0, {}, curves, {0, 1}}, {}, silent); });
  expectRefusal("a row per recording and site", [&] { Classifier({3, {}, curves, {0, 1}}, {}, silent); });
  expectRefusal("a row per site", [&] { Classifier({4, Points::Zero(3, 3), curves, {0, 1}}, {}, silent); });
}

TEST(Classifier, RefusesToLearnWithoutLabels) {
  Feedback silent;
  Recordings training = fourAtTwoSites();
  training.labels[2] = -1;
  expectRefusal("each with a label", [&] { Classifier(training, {}, silent); });
}

TEST(Classifier, RefusesRecordingsUnlikeThoseItLearnt) {
  Feedback silent;
  const Classifier classifier(fourAtTwoSites(), {}, silent);
  expectRefusal("recordings' sites", [&] { classifier.classify({3, {}, normal(3, 3, 2), {-1}}, silent); });
  expectRefusal("as many coordinates", [&] { classifier.classify({2, {}, normal(2, 4, 2), {-1}}, silent); });
}

}  // namespace
}  // namespace curvekrige

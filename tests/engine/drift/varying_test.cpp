#include "curvekrige/drift/varying.h"

#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(VaryingDrift, RefusesTooFewCovariates) {
  expectRefusal("a matrix per varying covariate", [&] { VaryingDrift{.terms = {Term()}}.features({}); });
}

TEST(VaryingDrift, RefusesFeaturesUnlikeTheCoefficients) {
  const Matrix feature = Matrix::Ones(4, 3);
  expectRefusal("needs features", [&] { combineFeatures({}, feature); });
  expectRefusal("a row per feature", [&] { combineFeatures({feature}, Matrix::Ones(2, 3)); });
  expectRefusal("a column per time", [&] { combineFeatures({feature}, Matrix::Ones(1, 2)); });
  expectRefusal("a row per place", [&] {
    combineFeatures({feature, feature.topRows(3)}, Matrix::Ones(2, 3));
  });
}

TEST(SliceMoments, RefuseDataOfTheWrongShape) {
  const Matrix right = Matrix::Ones(4, 3), fewer = right.topRows(3);
  const auto moments = [](const Matrix &drift, const Matrix &feature, const Matrix &slices) {
    return SliceMoments(Points::Identity(4, 3), drift, {feature}, slices, {0, 1, 2, 3}, {.nugget = 1},
                        Feedback());
  };
  expectRefusal("drift needs a row", [&] { moments(fewer, right, right); });
  expectRefusal("feature needs a row", [&] { moments(right, fewer, right); });
  expectRefusal("a column per time", [&] { moments(right, right.leftCols(2), right); });
  expectRefusal("slices need a row", [&] { moments(right, right, fewer); });
}

}  // namespace
}  // namespace curvekrige

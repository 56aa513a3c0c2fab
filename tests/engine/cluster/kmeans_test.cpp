#include "curvekrige/cluster/kmeans.h"

#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

TEST(KMeans, RefusesAnImpossibleCount) {
  expectRefusal("needs clusters", [&] { kMeans(Matrix::Identity(2, 2), 0, 1, Feedback()); });
  expectRefusal("a row for each cluster", [&] { kMeans(Matrix::Identity(2, 2), 3, 1, Feedback()); });
}

}  // namespace
}  // namespace curvekrige

#include "curvekrige/core/parallel.h"

#include <gmock/gmock.h>

#include <atomic>

#include "tests/engine/support/refusal.h"

namespace curvekrige {

TEST(Parallel, ChunksCoverEveryIndexOnce) {
  Feedback feedback;
  const ThreadLimit limit(5);
  std::vector<int> visits(1003);
  parallelChunks(1003, 10, feedback, [&](Index first, Index length) {
    for (Index i = first; i < first + length; ++i) ++visits[i];
  });
  EXPECT_THAT(visits, testing::Each(1));
}

TEST(Parallel, ResultsAreTakenInOrder) {
  Feedback feedback;
  const ThreadLimit limit(3);
  Index next = 0;
  parallelInOrder(
      103, 10, feedback, [](Index first, Index length) { return std::pair(first, length); },
      [&](Index first, const auto &run) {
        EXPECT_EQ(first, next);
        EXPECT_EQ(run.first, next);
        next += run.second;
      });
  EXPECT_EQ(next, 103);
}

TEST(Parallel, RethrowsAWorkersException) {
  Feedback feedback;
  const ThreadLimit limit(3);
  const auto failing = [](Index i) {
    if (i == 40) throw InputError("forty");
  };
  EXPECT_THROW(parallelFor(100, feedback, failing), InputError);
}

TEST(Parallel, StopsWhenCancelled) {
  struct Impatient : Feedback {
    std::atomic<int> calls = 0;
    bool isCancelled() const override { return calls > 10; }
  } feedback;
  EXPECT_THROW(parallelFor(100000, feedback, [&](Index) { ++feedback.calls; }), Cancelled);
  EXPECT_LT(feedback.calls, 1000);
}

TEST(Parallel, RefusesEmptyChunks) {
  Feedback silent;
  expectRefusal("needs indices", [&] { parallelChunks(4, 0, silent, [](Index, Index) {}); });
}

}  // namespace curvekrige

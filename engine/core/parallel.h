// Loops over all cores.
#pragma once

#include <functional>

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// Limits the loops that this thread starts while the object lives. Zero means every available core.
class ThreadLimit {
public:
  explicit ThreadLimit(int threads);
  ~ThreadLimit();
  ThreadLimit(const ThreadLimit &) = delete;
  ThreadLimit &operator=(const ThreadLimit &) = delete;

private:
  int mPrevious;
};

/// The number of threads that a loop started here would use.
int threadCount();

/// Calls `body(i)` for i from 0 to `count` - 1, handing out indices in order. Reports progress, checks for
/// cancellation before each call, and rethrows the first exception. A loop inside a body runs serially.
void parallelFor(Index count, Feedback &feedback, const std::function<void(Index)> &body);

/// The same over runs of `size` indices: `body(first, length)`.
void parallelChunks(Index count, Index size, Feedback &feedback,
                    const std::function<void(Index, Index)> &body);

/// Calls `compute(first, length)` for such runs on all cores, and `take(first, result)` for each in order on
/// this thread. Only one result a core is held at a time.
template <typename Compute, typename Take>
void parallelInOrder(Index count, Index size, Feedback &feedback, const Compute &compute, const Take &take) {
  Quiet quiet(feedback);
  for (Index first = 0; first < count;) {
    const Index round = std::min(count - first, size * threadCount());
    std::vector<decltype(compute(first, size))> results((round + size - 1) / size);
    parallelChunks(round, size, quiet, [&](Index offset, Index length) {
      results[offset / size] = compute(first + offset, length);
    });
    for (Index k = 0; k < std::ssize(results); ++k) take(first + k * size, results[k]);
    first += round;
    feedback.progress(static_cast<double>(first) / static_cast<double>(count));
  }
}

}  // namespace curvekrige

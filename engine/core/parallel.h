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

}  // namespace curvekrige

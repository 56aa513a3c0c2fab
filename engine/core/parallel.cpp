#include "curvekrige/core/parallel.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>

#include "curvekrige/core/compat.h"
#include "curvekrige/core/require.h"

namespace curvekrige {
namespace {

thread_local int tThreadLimit = 0;

}  // namespace

ThreadLimit::ThreadLimit(int threads) : mPrevious(tThreadLimit) { tThreadLimit = threads; }

ThreadLimit::~ThreadLimit() { tThreadLimit = mPrevious; }

int threadCount() { return tThreadLimit > 0 ? tThreadLimit : compat::availableCores(); }

void parallelFor(Index count, Feedback &feedback, const std::function<void(Index)> &body) {
  const Index threads = std::min<Index>(threadCount(), count);
  const int innerLimit = threads > 1 ? 1 : tThreadLimit;
  std::atomic<Index> next = 0;
  std::mutex mutex;
  Index done = 0;
  std::exception_ptr failure;

  const auto work = [&] {
    const ThreadLimit inner(innerLimit);
    try {
      for (Index i = next++; i < count; i = next++) {
        feedback.throwIfCancelled();
        body(i);
        const std::lock_guard lock(mutex);
        feedback.progress(static_cast<double>(++done) / static_cast<double>(count));
      }
    } catch (...) {
      next = count;
      const std::lock_guard lock(mutex);
      if (!failure) failure = std::current_exception();
    }
  };

  std::vector<std::thread> workers;
  for (Index i = 1; i < threads; ++i) {
    try {
      workers.emplace_back(work);
    } catch (const std::exception &) {
      break;  // the threads that did start share the work
    }
  }
  work();
  for (std::thread &worker : workers) worker.join();
  if (failure) std::rethrow_exception(failure);
}

void parallelChunks(Index count, Index size, Feedback &feedback,
                    const std::function<void(Index, Index)> &body) {
  requireAtLeast(size, 1, "A chunk needs indices");
  parallelFor((count + size - 1) / size, feedback,
              [&](Index chunk) { body(chunk * size, std::min(size, count - chunk * size)); });
}

}  // namespace curvekrige

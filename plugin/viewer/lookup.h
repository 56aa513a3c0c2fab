// Reads curves away from the interface's thread, since a large model takes seconds to load.
#pragma once

#include <QThreadPool>
#include <atomic>

#include "plugin/viewer/sources.h"

namespace curvekrige {

class Lookup : public QObject {
public:
  /// Gets the view, or one with no values and the reason among its notes.
  using Receiver = std::function<void(CurveView)>;

  Lookup() { mPool.setMaxThreadCount(1); }
  ~Lookup() override {
    cancel();
    mPool.waitForDone();
  }

  /// Cancels the request before it. `receiver` is called on this object's thread.
  void start(std::shared_ptr<CurveSource> source, Click click, Receiver receiver);
  void cancel() { ++mLatest; }

private:
  std::atomic<int> mLatest = 0;
  QThreadPool mPool;
};

/// Runs `step`, and returns the message of what it throws; empty if it succeeds.
QString failureOf(const std::function<void()> &step);

}  // namespace curvekrige

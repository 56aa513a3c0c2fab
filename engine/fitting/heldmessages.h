// Keeps messages back until it is known whether what they describe is used.
#pragma once

#include <mutex>
#include <utility>
#include <vector>

#include "curvekrige/core/feedback.h"

namespace curvekrige {

/// Progress and cancellation pass at once. Unless it is told to forget them, the messages pass when it is
/// released or destroyed, so an error does not lose them.
class HeldMessages : public Phase {
public:
  explicit HeldMessages(Feedback &parent) : Phase(parent, 0, 1) {}
  ~HeldMessages() override { release(); }
  HeldMessages(const HeldMessages &) = delete;
  HeldMessages &operator=(const HeldMessages &) = delete;

  void info(const std::string &message) override { add(false, message); }
  void warn(const std::string &message) override { add(true, message); }

  /// Passes on those that it holds, and all that follow.
  void release() {
    mIsReleased = true;
    for (const auto &[isWarning, message] : std::exchange(mMessages, {})) add(isWarning, message);
  }
  void forget() { mMessages.clear(); }

private:
  void add(bool isWarning, const std::string &message) {
    if (mIsReleased) {
      isWarning ? Phase::warn(message) : Phase::info(message);
      return;
    }
    const std::scoped_lock lock(mMutex);
    mMessages.emplace_back(isWarning, message);
  }

  std::mutex mMutex;
  std::vector<std::pair<bool, std::string>> mMessages;
  bool mIsReleased = false;
};

}  // namespace curvekrige

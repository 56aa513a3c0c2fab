// A value that is made when it is first needed.
#pragma once

#include <mutex>
#include <optional>

namespace curvekrige {

/// Thread-safe. If making the value throws, the next caller tries again.
template <typename Value>
class Lazy {
public:
  /// Other threads wait while the first caller's `make()` runs.
  template <typename Make>
  const Value &get(const Make &make) const {
    const std::lock_guard lock(mMutex);
    return mValue ? *mValue : mValue.emplace(make());
  }

private:
  mutable std::mutex mMutex;
  mutable std::optional<Value> mValue;
};

}  // namespace curvekrige

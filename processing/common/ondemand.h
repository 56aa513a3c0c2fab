// Things that few runs need, and that are costly to make.
#pragma once

#include <map>
#include <mutex>

namespace curvekrige {

/// Makes each key's value when it is first asked for, and keeps it. Thread-safe.
template <typename Key, typename Value>
class OnDemand {
public:
  template <typename Make>
  const Value &at(const Key &key, const Make &make) const {
    const std::lock_guard lock(mMutex);
    const auto found = mValues.find(key);
    return found != mValues.end() ? found->second : mValues.emplace(key, make()).first->second;
  }

private:
  mutable std::mutex mMutex;
  mutable std::map<Key, Value> mValues;
};

}  // namespace curvekrige

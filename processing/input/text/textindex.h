// Numbers distinct texts in the order first seen.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace curvekrige::input {

class TextIndex {
public:
  int add(std::string_view text) {
    // Sorted tables repeat the last text, or go on to the next.
    for (const int near : {mLast, mLast + 1}) {
      if (near < size() && mTexts[near] == text) return mLast = near;
    }
    if (const auto found = mNumbers.find(text); found != mNumbers.end()) return mLast = found->second;
    mLast = size();
    mNumbers.emplace(mTexts.emplace_back(text), mLast);
    return mLast;
  }

  int size() const { return static_cast<int>(mTexts.size()); }
  std::vector<std::string> texts() const { return {mTexts.begin(), mTexts.end()}; }

private:
  std::deque<std::string> mTexts;
  std::unordered_map<std::string_view, int> mNumbers;
  int mLast = 0;
};

}  // namespace curvekrige::input

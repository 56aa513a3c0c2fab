#pragma once

#include <gmock/gmock.h>

#include <functional>

#include "curvekrige/core/error.h"

namespace curvekrige {

/// Fails the test unless `step` throws an InputError whose message holds the words.
inline void expectRefusal(const std::string &words, const std::function<void()> &step) {
  EXPECT_THAT(step, testing::ThrowsMessage<InputError>(testing::HasSubstr(words)));
}

}  // namespace curvekrige

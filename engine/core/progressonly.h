// Feedback for a step whose messages would repeat others, or mislead.
#pragma once

#include "curvekrige/core/feedback.h"

namespace curvekrige {

/// A Phase that passes on progress and cancellation alone.
class ProgressOnly : public Phase {
public:
  using Phase::Phase;
  void info(const std::string & /*message*/) override {}
  void warn(const std::string & /*message*/) override {}
};

}  // namespace curvekrige

#pragma once

#include "curvekrige/kernels/targets.h"
// The choice of targets comes first.
#include <gmock/gmock.h>
#include <hwy/targets.h>

namespace curvekrige {

/// Runs on every instruction set that this processor has.
class OnEveryTarget : public testing::TestWithParam<int64_t> {
public:
  static auto targets() { return testing::ValuesIn(hwy::SupportedAndGeneratedTargets()); }

protected:
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

}  // namespace curvekrige

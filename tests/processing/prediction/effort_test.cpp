#include "processing/prediction/model/effort.h"

#include <gtest/gtest.h>

namespace curvekrige {

TEST(Effort, SharesOutTheRestOfTheProgressBar) {
  struct Last : Feedback {
    void progress(double share) override { shown = share; }
    double shown = -1;
  } bar;
  std::vector<Phase> phases = phasesFor(bar, 0.2, {1, 0, 3});
  for (const auto &[phase, share, expected] :
       {std::tuple{0, 0.0, 0.2}, {0, 1, 0.4}, {1, 0.5, 0.4}, {2, 0.5, 0.7}}) {
    phases.at(phase).progress(share);
    EXPECT_NEAR(bar.shown, expected, 1e-6);
  }
  phasesFor(bar, 0.2, {0, 0}).at(1).progress(1);
  EXPECT_EQ(bar.shown, 0.2);
}

}  // namespace curvekrige

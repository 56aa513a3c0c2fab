#include "curvekrige/kernels/elementary.h"

#include <gtest/gtest.h>

namespace curvekrige {

TEST(Elementary, EqualsTheStandardFunctionsAtAnyLength) {
  for (const Index count : {1, 16, 37}) {
    const Eigen::ArrayXf given = Eigen::ArrayXf::LinSpaced(count + 1, -2, 9);
    Eigen::ArrayXf logarithms = given, exponentials = given, roots = given;
    takeLogarithms(logarithms.data(), count, 3);
    takeExponentials(exponentials.data(), count);
    takeSquareRoots(roots.data(), count);
    for (Index k = 0; k < count; ++k) {
      EXPECT_NEAR(logarithms[k], std::log(given[k] + 3), 1e-6);
      EXPECT_NEAR(exponentials[k] / std::exp(given[k]), 1, 1e-6);
      EXPECT_NEAR(roots[k], std::sqrt(std::max(0.0F, given[k])), 1e-6);
    }
    EXPECT_EQ(logarithms[count] + exponentials[count] + roots[count], 27);
  }
}

TEST(Elementary, ChangesPrecisionAtAnyLength) {
  for (const Index count : {1, 16, 37}) {
    const Eigen::ArrayXf given = Eigen::ArrayXf::LinSpaced(count + 1, -2, 9);
    Eigen::ArrayXd wide = Eigen::ArrayXd::Zero(count + 1);
    widen(given.data(), count, 4, 0.1, wide.data());
    EXPECT_TRUE((wide.head(count) == 4 * given.head(count).cast<double>() + 0.1).all());
    EXPECT_EQ(wide[count], 0);
    Eigen::ArrayXf back = given;
    narrow(wide.data(), count, back.data());
    EXPECT_TRUE((back.head(count) == wide.head(count).cast<float>()).all());
    EXPECT_EQ(back[count], 9);
  }
}

}  // namespace curvekrige

#include "curvekrige/simulation/rainfields.h"

#include "tests/engine/support/fields.h"

namespace curvekrige {

TEST(RainFields, AreSmoothBetweenGaugesAndKeepTheVariogramBeyondThem) {
  for (const char *text : {"0.3 Nug + 1 Exp(40)", "1 Sph(100)", "0.1 Nug + 0.5 Exp(8) + 1 Gau(60)"}) {
    const Variogram fitted = support::variogramOf(text), smooth = withShowers(fitted, 10, 200);
    EXPECT_EQ(smooth.nugget, 0);
    EXPECT_LT(smooth.semivarianceAt(0.2), 0.2 * fitted.semivarianceAt(0.2)) << text;
    for (const double lag : {10, 20, 50, 150})
      EXPECT_NEAR(smooth.semivarianceAt(lag) / fitted.semivarianceAt(lag), 1, 0.15) << text << ' ' << lag;
  }
}

}  // namespace curvekrige

#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/fitting.h"

namespace curvekrige {

using namespace support;
using testing::HasSubstr;

TEST_F(Fitting, AGaussianModelOnCloseStationsIsRegularisedOpenly) {
  mData.primary.xy.row(1) = mData.primary.xy.row(0).array() + 1e-3;
  for (const FitOptions &options : {FitOptions{.given = parseVariograms("20 Gau(30)")},
                                    {.variogram = {.family = Family::Gaussian, .nugget = 0}}}) {
    const Matrix values = predict(options).values;
    EXPECT_GT(values.minCoeff(), mValues.minCoeff() - 3);
    EXPECT_LT(values.maxCoeff(), mValues.maxCoeff() + 3);
    if (!options.given.empty()) {
      EXPECT_THAT(mLog.warnings, HasSubstr("regularised"));
    }
  }
}

}  // namespace curvekrige

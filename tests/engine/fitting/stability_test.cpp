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

TEST_F(Fitting, TwinsAreNamedAlsoWhereHeldOutStationsDoNotShowTheHarm) {
  for (const double difference : {2.0, 0.0}) {
    mData = simulate(6, 4, "1 Exp(30)", 1);
    mData.primary.xy << 0, 0, 100, 0, 0, 100, 100, 100, 50, 120, 100, 0.1;
    mValues = Vector{{3, 9, 27, 15, 20, 9 + difference}}.replicate(1, 4);
    const Matrix values = predict({.method = Method::Trace, .given = parseVariograms("1 Gau(60)")}).values;
    EXPECT_GT(values.minCoeff(), -2);
    EXPECT_LT(values.maxCoeff(), 32);
    EXPECT_THAT(mLog.warnings, HasSubstr("nugget"));
  }
}

}  // namespace curvekrige

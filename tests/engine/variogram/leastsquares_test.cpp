#include "curvekrige/variogram/leastsquares.h"

#include "tests/engine/support/fields.h"

namespace curvekrige {
namespace {

using namespace support;

TEST(LeastSquares, RecoversEveryFamilyFromItsOwnValues) {
  for (const char *text : {"1 Nug + 4 Exp(20)", "1 Nug + 4 Sph(60)", "1 Nug + 4 Gau(30)",
                           "1 Nug + 4 Mat(10, kappa=2)", "1 Nug + 4 Wav(30)", "1 Nug + 4 Exc(30, kappa=1.4)",
                           "1 Nug + 4 Cub(70)", "1 Nug + 4 Gne(25)", "1 Nug + 0.1 Pow(0.9)"}) {
    const Variogram truth = variogramOf(text);
    EmpiricalVariogram empirical{.maxDistance = 100};
    for (Index bin = 1; bin <= 20; ++bin) {
      const double h = 5 * static_cast<double>(bin) - 2;
      empirical.lags.push_back({bin, 50, h, naiveSemivariance(truth, h, 0)});
    }
    for (const LagWeights weights : {LagWeights::Equal, LagWeights::PairsOverDistance})
      EXPECT_LT(squaredError(empirical, fitLeastSquares(empirical, {truth.structures[0].family}, {}, weights),
                             LagWeights::Equal),
                1e-3)
          << text;
  }
}

}  // namespace
}  // namespace curvekrige

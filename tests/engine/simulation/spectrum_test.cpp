#include "curvekrige/simulation/spectrum.h"

#include <gmock/gmock.h>

#include <numbers>

#include "curvekrige/simulation/fields.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/simulation/lags.h"

namespace curvekrige {
namespace {

const std::array kModels{"2 Exp(3)",
                         "1 Sph(2)",
                         "1 Gau(0.5)",
                         "1 Mat(1, kappa=0.2)",
                         "1 Mat(0.3, kappa=7)",
                         "1 Wav(1)",
                         "1 Exc(1, kappa=0.15)",
                         "1 Exc(1, kappa=1.62)",
                         "1 Exc(1, kappa=2)",
                         "1 Cub(2)",
                         "1 Gne(1)",
                         "1 Pow(0.4)",
                         "3 Pow(1.9)",
                         "1 Exp(5000)",
                         "1 Exp(0.1) + 3 Sph(4, angle=160, ratio=0.3)"};

TEST(Spectrum, EachDrawIsNearTheVariogramAndTheirMeanIsOnIt) {
  const Points lags = someLags();
  for (const char *model : kModels) {
    SCOPED_TRACE(model);
    const Variogram variogram = parseVariograms(model)[0];
    const Spectrum spectrum(variogram, 10);
    Vector mean = Vector::Zero(lags.rows());
    for (int seed = 0; seed < 100; ++seed) {
      const Waves waves = spectrum.draw(RandomFields::kWaves, seed);
      const Matrix phases = 2 * std::numbers::pi * lags * waves.frequencies.transpose();
      const Vector ratios = ((1 - phases.array().cos()).matrix() * waves.amplitudes.cwiseAbs2())
                                .cwiseQuotient(variogram.semivariance(lags));
      EXPECT_LT((ratios.array() - 1).abs().maxCoeff(), 0.1);
      mean += ratios / 100;
    }
    EXPECT_LT((mean.array() - 1).abs().maxCoeff(), 0.012);
  }
}

}  // namespace
}  // namespace curvekrige

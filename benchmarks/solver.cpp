// One target from its neighbours, by each form of the kriging solver.
#include <benchmark/benchmark.h>

#include "curvekrige/solver/neighbourhood.h"
#include "curvekrige/variogram/variogram.h"

namespace curvekrige {
namespace {

template <bool WithInverse>
void oneTarget(benchmark::State &state) {
  const Index count = state.range(0);
  const Points stations = Points::Random(count, 3), target = Points::Zero(1, 3);
  const Covariance covariance({0.1, {{}}}, 1);
  const Matrix among = covariance.between(stations, stations),
               toTarget = covariance.between(target, stations);
  NeighbourhoodSystem local;
  KrigingSystem::Factors factors;
  for ([[maybe_unused]] const auto step : state) {
    if (WithInverse) {
      const KrigingSystem system(among, Matrix::Ones(count, 1), {}, Feedback());
      system.factorise(toTarget, Matrix::Ones(1, 1), factors);
      benchmark::DoNotOptimize(system.weights(factors.explained, factors.unbiasing));
    } else {
      local.factorise(count, 1, 1, [&](NeighbourhoodSystem::Blocks &blocks) {
        blocks.covariances = among;
        blocks.targetCovariances = toTarget;
        blocks.drift.setOnes();
        blocks.targetDrift.setOnes();
      });
      benchmark::DoNotOptimize(local.solve(0, covariance.variance()));
    }
  }
}

BENCHMARK(oneTarget<false>)->Name("panel")->Arg(12)->Arg(32);
BENCHMARK(oneTarget<true>)->Name("inverse")->Arg(12)->Arg(32);

}  // namespace
}  // namespace curvekrige

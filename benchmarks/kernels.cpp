// The rate of the engine's matrix product on all cores, beside that of Eigen built for any x86-64.
#include <benchmark/benchmark.h>

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/product.h"

namespace curvekrige {
namespace {

template <bool WithEigen>
void products(benchmark::State &state) {
  const Matrix left = Matrix::Random(96, 400), right = Matrix::Random(400, 400);
  Matrix result(96, 400);
  for ([[maybe_unused]] const auto step : state) {
    if (WithEigen)
      result.noalias() = left * right;
    else
      multiply(left, right, result);
    benchmark::DoNotOptimize(result.data());
  }
  state.counters["flops"] = {2.0 * 96 * 400 * 400, benchmark::Counter::kIsIterationInvariantRate};
}

BENCHMARK(products<false>)->Name("engine")->Threads(threadCount())->UseRealTime();
BENCHMARK(products<true>)->Name("eigen")->Threads(threadCount())->UseRealTime();

}  // namespace
}  // namespace curvekrige

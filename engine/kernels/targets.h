// The instruction sets that the kernels are compiled for. Include before any Highway header.
#pragma once

// The kernels keep vectors in arrays, which rules out the sets whose width is unknown when compiling.
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

// Single parameters that many algorithms share.
#pragma once

#include <cstdint>

#include "curvekrige/core/types.h"
#include "processing/parameters/declaration.h"
#include "processing/run.h"

namespace curvekrige {

/// SLICES, which readSlices() reads.
Parameter declareSlices(Declaration &declaration);
/// THREADS, which every algorithm that declares it obeys.
void declareThreads(Declaration &declaration);

void declareSeed(Declaration &declaration, const QString &help);
std::uint64_t readSeed(const Run &run);

void declareConfidence(Declaration &declaration);
double readConfidence(const Run &run);

/// A text parameter that lists numbers; none if it is unset.
Vector readNumbers(const Run &run, const QString &parameter);

}  // namespace curvekrige

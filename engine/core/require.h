// Checks of the arguments' shapes at the engine's entry points. Each throws InputError, quoting the `rule`.
#pragma once

#include "curvekrige/core/error.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

inline void requireCount(Index given, Index expected, const char *rule) {
  if (given != expected) throw InputError(concat(rule, ": expected ", expected, ", got ", given, "."));
}

inline void requireAtLeast(Index given, Index least, const char *rule) {
  if (given < least) throw InputError(concat(rule, ": expected at least ", least, ", got ", given, "."));
}

/// For an argument that may be left empty.
inline void requireCountOrNone(Index given, Index expected, const char *rule) {
  if (given != 0) requireCount(given, expected, rule);
}

/// A drift without columns may have any number of rows.
inline void requireDriftRows(const Matrix &drift, Index places) {
  if (drift.cols() > 0) requireCount(drift.rows(), places, "The drift needs a row per place");
}

inline void requireProbability(double probability) {
  if (!(probability >= 0 && probability <= 1))
    throw InputError(concat("A quantile's probability must be from 0 to 1, and is ", probability, "."));
}

}  // namespace curvekrige

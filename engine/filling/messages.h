// What gap filling says.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// The first `most` items, and how many more there are.
std::string listOf(const std::vector<std::string> &items, size_t most, const char *separator = ", ");
/// Its label, or without `labels` its number.
std::string timeLabel(const Vector &times, const std::vector<std::string> &labels, Index time);

/// Throws InputError for a row that is all gaps.
void requireValuesAtEachStation(const Matrix &values);

/// How many values a record of stations by times has. A station without any is not being filled.
struct ValueCounts {
  explicit ValueCounts(const Matrix &values);

  Vector byStation, byTime;
};
/// Counts the gaps in `values`, names the model's `form` unless that is empty, and warns of the times that no
/// station saw and of the `unsupported` ones.
void logFilling(const ValueCounts &counts, const Vector &times, const std::vector<std::string> &labels,
                const Indices &unsupported, const std::string &form, Feedback &feedback);

}  // namespace curvekrige

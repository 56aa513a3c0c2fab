// Which bands of a series stand for a slice of the curves.
#pragma once

#include "curvekrige/core/feedback.h"
#include "processing/input/raster/bandtimes.h"
#include "processing/input/time/duration.h"

namespace curvekrige {

struct BandShare {
  Index band = 0;
  double weight = 1;
  /// A running total counts as `factor` times its rise from the band `less`, or from zero if that is -1.
  Index less = -1;
  double factor = 1;
};
/// For each slice, the bands whose weighted mean it takes.
using BandWeights = std::vector<std::vector<BandShare>>;

/// The bands' places on the curves' axis. A saved model keeps it.
struct TimeMatch {
  Vector starts;       ///< kNoData for a band that serves no slice
  Vector ends;         ///< Empty where the bands are moments
  Duration duration;   ///< Of a slice. Negative days reach back from its time
  bool runOn = false;  ///< Whether the bands are totals since midnight, whose rises an hour are taken

  /// A slice takes the periods that it overlaps, each by its share, or the mean of the moments within it. A
  /// moment takes the period that holds it. Failing that, it lies on the line between the nearest bands,
  /// which is level beyond the first and the last.
  BandWeights weights(const Vector &slices) const;
};

/// By the bands' own times, or else one band for each time. Logs which, and refuses a series that misses the
/// curves' times.
TimeMatch matchTimes(const QString &name, Index bands, const std::optional<input::BandTimes> &own,
                     const Slices &observed, Feedback &feedback);

}  // namespace curvekrige

// A station's verdict in words.
#pragma once

#include "curvekrige/screening/screening.h"
#include "processing/input/data/sites.h"

namespace curvekrige {

struct Finding {
  double score = 0;
  /// One fixed word, for filters: stuck, unit, scale, step, shifted, offset, spike, pattern, level or shape.
  /// Empty without a flag.
  QString kind;
  QString reason;         ///< A sentence for each test that the station fails
  bool isFaulty = false;  ///< Rather than unusual, or broken in a way that can be corrected

  bool isFlagged() const { return score > 1; }
};

/// By station: the screening's verdict together with the layer's broken records.
std::vector<Finding> findingsOf(const Screening &screening, const CurveLayer &layer);

}  // namespace curvekrige

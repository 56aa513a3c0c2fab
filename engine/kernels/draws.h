// Realisations of the curves at a few places, and what is counted along them, in single precision.
//
// A vector's lanes are places, and no lane meets another. So a place gets the same bits whichever others are
// computed with it.
#pragma once

#include "curvekrige/core/types.h"
#include "curvekrige/kernels/link.h"

namespace curvekrige {

inline constexpr Index kStripPlaces = 8, kDrawsAtOnce = 4;
/// A row per place, and a column per slice or per draw.
using Strip = Eigen::Array<float, kStripPlaces, Eigen::Dynamic>;
using StripColumn = Eigen::Array<float, kStripPlaces, 1>;

/// kDrawsAtOnce realisations: link(centre + deviation × error). The pointers are to the first slice.
struct DrawnCurves {
  const float *centres = nullptr, *deviations = nullptr;  ///< A column of a strip for each slice
  const float *errors = nullptr;                          ///< kDrawsAtOnce for each slice
  Link link;
  const float *values = nullptr;  ///< In place of all those: kDrawsAtOnce columns for each slice
};

/// Writes `count` slices as DrawnCurves::values has them.
void realiseCurves(const DrawnCurves &curves, Index count, float *values);
/// Each slice becomes `factor` times the sum of the `window` slices that end with it, or of as many as there
/// are. Nothing is subtracted, so a run of zeros gives exactly zero. `room` is as large as `values`.
void takeRunningSums(float *values, Index count, Index window, float factor, float *room);

/// Of the excess x = sign × (value - limit), over the slices whose weight w is above 0.
struct Reduction {
  enum class Kind {
    Sum,      ///< Of w x
    Highest,  ///< x
    Count,    ///< The sum of w where x > 0
    Excess,   ///< The sum of w x where x > 0
    Spell,    ///< The greatest sum of w over a run in which x > 0
    Latest    ///< The greatest position at which x > 0; minus infinity if there is none
  };

  Kind kind = Kind::Sum;
  Index count = 0;
  const float *weights = nullptr;  ///< A column of a strip for each slice
  float sign = 1;
  StripColumn limits = StripColumn::Zero();
  const float *positions = nullptr;  ///< For Latest, by slice
  const char *follows = nullptr;     ///< For Spell, by slice: 0 ends the run before it
};

/// Writes kDrawsAtOnce columns.
void reduceCurves(const DrawnCurves &curves, const Reduction &reduction, float *results);

/// Sets the gaps among `values` to 0, and returns 0 for those and 1 for the others.
Strip takeOutGaps(Strip &values);
/// Sorts each row, whose length is a power of two. Gaps go last, and become infinite.
void sortRows(Strip &values);

}  // namespace curvekrige

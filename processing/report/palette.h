// The colours of plots and layer styles, as "#rrggbb".
#pragma once

#include <QString>

namespace curvekrige {

enum class Ramp { Values, Uncertainty, Probability, Diverging, Rain, Direction, DivergingToBlue };

/// `share` runs from 0 to 1.
QString rampColour(Ramp ramp, double share);
/// Distinct colours from index 0 on. A negative index is grey.
QString categoryColour(int index);

}  // namespace curvekrige

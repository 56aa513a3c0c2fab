// The classes into which a legend divides values.
#pragma once

#include <QColor>
#include <vector>

#include "processing/output/styles/qml.h"

namespace curvekrige {

/// Of the values above those of the class before it.
struct ColourClass {
  double upTo = 0;
  QString label;
  QColor colour;
};

/// A clear class for zero, then classes that grow as 1, 2, 5. The last is open, and starts at the largest
/// round amount below `highest`.
std::vector<ColourClass> rainClasses(double highest, const QString &unit);

/// Twelve classes along the kind's ramp. They are equal, but that small amounts of rain get more of them.
std::vector<ColourClass> rampClasses(const Style &style, const ValueRange &scale, const QString &unit);

}  // namespace curvekrige

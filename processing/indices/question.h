// Which index is wanted, of which periods, and compared how.
#pragma once

#include <QString>

#include "curvekrige/indices/plan.h"

namespace curvekrige {

struct IndexQuestion {
  IndexDefinition definition;
  QString periods = "year";
  Comparison comparison = Comparison::None;
  QString baseline;  ///< Empty for the whole record
};

}  // namespace curvekrige

// Which candidates the options leave open.
#pragma once

#include "curvekrige/fitting/problem.h"

namespace curvekrige {

struct Plan {
  Method method = Method::Trace;
  VariogramOptions variogram;
  bool cokriging = false;
  double handicap = 0;  ///< See Contender. A fit leaves it at 0
};

/// The plainest method that is allowed, with each family that is. The plainest family comes first.
std::vector<Plan> firstPlans(const Problem &problem);
/// The freer methods, with the family of the best of those.
std::vector<Plan> laterPlans(const Problem &problem, const Plan &winner);

}  // namespace curvekrige

// How much work a fit may spend. Large data are usually fitted by short cuts, such as samples of their times.
//
// Supported: part of curvekrige.h.
#pragma once

namespace curvekrige {

/// Every size switch and sample size of a fit. Its members are private, and may change in any release.
struct Budget;

/// Its short cuts keep the cost of a large network or a long record within bounds.
const Budget &usualBudget();
/// It takes no short cut, which shows what they cost in accuracy. Its time grows with the cube of the
/// stations, and it takes at most 10,000 of them unless neighbourhoods are asked for.
const Budget &exactBudget();

}  // namespace curvekrige

// The terms of a trend that the stations can tell.
//
// A term is regressed on the earlier ones at the stations. What is left of it is all that tells its
// coefficient. If that rest is far larger over the square around the network than at the stations, as across
// a line of stations, the term would turn noise into wild values there.
#pragma once

#include "curvekrige/drift/terms.h"

namespace curvekrige {

struct TrendTerms {
  std::vector<Term> kept, untold;
};

/// Those of polynomialTerms() are the kept ones.
TrendTerms trendTerms(Trend trend, const Points &stations);

}  // namespace curvekrige

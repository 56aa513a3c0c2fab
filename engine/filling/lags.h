// Two richer forms of the model in spacetime.h, which are learnt from a filling's residuals.
//
// Both are steps of the EM algorithm. A sum of products of the complete record is that of the filled one plus
// that of its errors, for which one random draw stands.
#pragma once

#include "curvekrige/filling/filling.h"

namespace curvekrige {

/// Whether the stations have enough values to learn lags from.
bool canLearnLags(const Matrix &observed);

/// Each residual r gets the weight w = (n + 1) / (n s + r²) of Student's t, where n is 15 and s is the root
/// of the residuals' mean square at its time. With `heavyTails` the model keeps those weights.
///
/// With `lags`, each residual of kriging is regressed, with those weights, on the differences between the
/// stations around it, at that time and the two before, and on the network's mean. So the model learns which
/// stations go together, and which lead. The ridge penalty, which draws it towards kriging, is chosen on
/// alternate stretches of the record. The result is solved roughly.
void enrich(Filling &filling, bool lags, bool heavyTails, const Feedback &feedback);

}  // namespace curvekrige

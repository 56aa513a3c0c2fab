// Fills the gaps in a table of many covariates.
//
// With R the correlations of the columns, each gap counted as its column's mean, a row's missing entries m
// are predicted from its known ones k, in deviations, by R_mk (R_kk + lambda I)^-1 x_k. The ridge lambda is
// the columns over the rows, which is about the noise in R.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// `covariates` has a row per station, and kNoData at gaps. A row that lacks more than a fifth of its entries
/// keeps its gaps, and so does such a column.
Matrix withMissingFilled(Matrix covariates);

}  // namespace curvekrige

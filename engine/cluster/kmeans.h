// Lloyd's k-means, from k-means++ starts.
//
// It lowers the sum over rows of |x_i - m_k(i)|², where m_k is the mean of cluster k, by assigning rows and
// averaging in turn (Lloyd 1982, IEEE Trans. Inf. Theory 28). Each starting centre is a row, drawn in
// proportion to its squared distance from the nearest earlier one (Arthur and Vassilvitskii 2007, SODA). It
// stops at a relative gain of 1e-6 or after 100 steps, both round choices.
#pragma once

#include "curvekrige/cluster/methods.h"

namespace curvekrige {

/// Of the rows of `features`, from one start. The criterion is the sum of squares. No cluster is empty.
Partition kMeans(const Matrix &features, Index count, std::uint64_t seed, const Feedback &feedback);

/// From each row (a row) to each cluster's mean (a column).
Matrix squaredDistancesToMeans(const Matrix &features, const Indices &labels, Index count);

}  // namespace curvekrige

// Lloyd's k-means, from k-means++ starts.
#pragma once

#include "curvekrige/cluster/methods.h"

namespace curvekrige {

/// Of the rows of `features`, from one start. The criterion is the sum of squares. No cluster is empty.
Partition kMeans(const Matrix &features, Index count, std::uint64_t seed, const Feedback &feedback);

/// From each row (a row) to each cluster's mean (a column).
Matrix squaredDistancesToMeans(const Matrix &features, const Indices &labels, Index count);

}  // namespace curvekrige

// Places the nodes of one body of water in three dimensions, so that straight lines there are about as long
// as the shortest paths through the water. That is multidimensional scaling.
//
// With d_ij the path's length between two of a few hundred landmarks, their places y minimise the stress
//
//   sum over pairs of (|y_i - y_j| - d_ij)² / d_ij²,
//
// which counts relative errors, and so keeps the short distances that kriging depends on. The search starts
// from classical scaling. Each step replaces y_i - y_j by the vector of length d_ij in its direction, and
// solves for the places by least squares, which never raises the stress.
//
// The other nodes follow by the same steps, with the landmarks fixed. Each has a term for every landmark, of
// the weight 1 / (d² + s²), where s is that landmark's distance from the next. Terms for the sides and
// diagonals of the cells keep the result smooth. Water in which all paths are straight is left as it lies.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/space/waterpaths.h"

namespace curvekrige {

/// `nodes` are their places on the map. The result is turned and shifted to lie as near to those as it can.
Points unfold(const Points &nodes, const WaterPaths &paths, Feedback &feedback);

}  // namespace curvekrige

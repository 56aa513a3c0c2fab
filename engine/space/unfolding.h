// Places the nodes of one body of water in three dimensions, so that straight lines there are about as long
// as the shortest paths through the water. That is multidimensional scaling.
//
// With d_ij the path's length between two of a few hundred landmarks, their places y minimise Sammon's stress
//
//   sum over pairs of (|y_i - y_j| - d_ij)² / d_ij.
//
// It minds the short distances that kriging depends on, and the longer ones enough to keep rivers apart. Each
// step replaces y_i - y_j by the vector of length d_ij in its direction, and solves for the places by least
// squares, which never raises the stress. The search starts from classical scaling in six dimensions, where
// branches can pass each other, and drops the thinnest dimension in turn. Up to half the landmarks are
// stations.
//
// The other nodes follow by the same steps, with the landmarks fixed. Each has a term for every landmark
// within reach, of the weight 1 / (d² + s²) less its value at that reach, where s is the landmark's distance
// from the next. Most landmarks reach half of the nodes, and longer paths run by way of other landmarks.
// Terms for the sides and diagonals of the cells keep the result smooth. Water in which all paths are
// straight is left as it lies.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/space/waterpaths.h"

namespace curvekrige {

/// `nodes` are their places on the map. The result is turned and shifted to lie as near to those as it can.
/// `stations` are the different nodes that stand for those.
Points unfold(const Points &nodes, const WaterPaths &paths, const Indices &stations, Feedback &feedback);

}  // namespace curvekrige

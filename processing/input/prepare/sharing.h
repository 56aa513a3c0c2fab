// Shares a value that covers several slices out over them, in the pattern that the neighbours saw.
//
// A total or a mean v fixes the sum of w_t x_t over its slices, where w_t is the share of slice t that a
// total covers, or the slice's share of a mean's span. Slices that the station has values for keep them, and
// the rest of v is R. Let g_t be the mean of the five nearest stations that saw slice t, weighted by the
// inverse square of their distances, and let G be the sum of w_t g_t over the open slices. Then
//
//   x_t = g_t R / G                      for values that are never negative,
//   x_t = g_t + (R - G) / (sum of w_t)   for others.
//
// The shares are even where no neighbour tells a pattern. A mean's pattern is damped until it stays within
// the range of the record.
//
// The variance of x_t is c (m (x_t + m) / 2)^p in the first case, where m is the mean of the x_t, and c in
// the second. c and p come from trials, which pool the slices of a nearby station that has them all, and
// share that out again.
#pragma once

#include "processing/input/prepare/lattice.h"

namespace curvekrige::input {

/// Adds the shares of `values` to a table that holds the shorter ones, and returns them by station.
std::vector<SharedValues> shareOut(const std::vector<SpanValue> &values, const Lattice &lattice,
                                   const Sites &sites, bool areTotals, SliceTable &table, Feedback &feedback);

}  // namespace curvekrige::input

// What becomes of stations that share few times, as wells that are visited in turn do.
#pragma once

namespace curvekrige::input {

enum class OwnTimes {
  Regrid,  ///< Each is interpolated onto even slices
  Model,   ///< Each has gaps at the others' times. Where those are very many, close ones share a slice
  Keep,    ///< The same, but they share slices only where the table would be too large
};

}  // namespace curvekrige::input

// The roles of the variables in a NetCDF file of stations or profiles (CF chapter 9 and appendix H).
#pragma once

#include <optional>

#include "processing/input/formats/cfarray.h"
#include "processing/input/table/settings.h"

namespace curvekrige::input {

/// The pointers are into the arrays that were given.
struct CfStations {
  const CfArray *x = nullptr, *y = nullptr, *id = nullptr, *time = nullptr, *vertical = nullptr;
  const CfArray *step = nullptr;  ///< The coordinate along the curve, where it is neither of those two
  const CfArray *timeBounds = nullptr;
  const CfArray *values = nullptr;
  struct Flags {
    const CfArray *array, *owner;  ///< The owner is `values`, `vertical`, `time` or, for the place, `x`
    QString ending;                ///< Follows the owner's name, and tells the scheme
  };
  std::vector<Flags> flags;
  const CfArray *adjusted = nullptr;   ///< Argo's corrected copy of `values`
  std::vector<const CfArray *> links;  ///< The counts and indices of ragged arrays
  std::vector<const CfArray *> others;
  bool isGeographic = true;
};

/// Nothing if the arrays hold no curves at places. Refuses a grid, and several variables without VARIABLE.
std::optional<CfStations> findCfStations(const std::vector<CfArray> &arrays, const ReadSettings &settings);

}  // namespace curvekrige::input

// NetCDF files of stations and profiles, in any of CF's layouts.
#pragma once

#include "processing/input/formats/part.h"

namespace curvekrige::input {

/// Gives `take` a part for each station, with a row for each value of the chosen variable. Returns false if
/// the file holds no curves at places, and is thus at most a plain layer of points. `path` may be one of
/// GDAL's virtual ones.
bool readNetCdf(const QString &path, const ReadSettings &settings, const std::function<void(Part)> &take,
                Feedback &feedback);

}  // namespace curvekrige::input

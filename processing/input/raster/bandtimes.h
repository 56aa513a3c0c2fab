// The times that a raster's bands stand for.
#pragma once

#include <optional>

#include "processing/input/data/sites.h"

class GDALDataset;

namespace curvekrige::input {

/// The times are in the bands' order, and kNoData for a date that the civil calendar lacks.
struct BandTimes {
  Slices slices;
  Matrix bounds;             ///< The start and end of each band, where the file gives them
  bool areMoments = false;   ///< Whether the file says so
  bool endAtStamps = false;  ///< Whether each is a sum, mean or extreme of the time before its stamp
  bool neverFall = false;    ///< Whether they look like totals since the first band
  bool runOn = false;        ///< Whether they are totals since midnight
};

/// From each band's TIME, else a NetCDF axis, else GRIB's valid times, else the bands' names. `bands` are
/// GDAL's numbers. Refuses a NetCDF variable that has levels as well as times.
std::optional<BandTimes> bandTimes(GDALDataset &file, const std::vector<int> &bands);

/// A time for each name: dates such as 20240111, 2024-01, A2024011 or 20240111-S003000 anywhere in them, else
/// whatever tells fields apart. Nothing unless each is different.
std::optional<Slices> fileTimes(const QStringList &names);

/// The usual days between the dated bands; kNoData for fewer than two.
double usualBandStep(const BandTimes &times);

/// Gives dated bands with no bounds the calendar years, months or days that their spacing and stamps show,
/// and bands of less than a day that end at their stamps the step before. Other bands stay moments.
void inferBounds(BandTimes &times);

}  // namespace curvekrige::input

// Dates and places that are far from all the others, as a slip of the pen or a reset clock leaves them.
#pragma once

#include "processing/input/layout/observations.h"

namespace curvekrige::input {

/// Names the values whose dates or years lie further from the rest of the record than that is long, and by
/// most of a year. They must be a hundredth of the values, be those of a tenth of the stations, or lie at one
/// time. They are dropped unless `keeps`.
void dropStrayTimes(Readings &observations, const QStringList &ids, bool keeps, Feedback &feedback);

/// Takes the place from stations that are at zero (remote.h). Warns of those, of other remote stations, and
/// of degrees whose decimals look like minutes.
void checkPlaces(Sites &sites, Feedback &feedback);

}  // namespace curvekrige::input

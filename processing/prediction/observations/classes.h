// Covariates of classes, such as land cover or the kind of a site. Each class but the commonest gets an
// indicator, which is a source of its own.
#pragma once

#include "processing/prediction/observations/drift.h"

namespace curvekrige {

/// Whether a raster of DRIFT_RASTERS says that it holds classes. One that only looks so gets a warning.
bool declaresClasses(const DriftSource &source, const Sites &sites, Feedback &feedback);
/// Whether most of what the field holds is no number.
bool holdsClasses(const Sites &sites, const QString &field);

/// `source` is a raster or a text field. Where the slopes are not shrunk, only a few classes can have one.
std::vector<DriftSource> indicatorsOf(DriftSource source, const Sites &sites, bool areShrunk,
                                      Feedback &feedback);

}  // namespace curvekrige

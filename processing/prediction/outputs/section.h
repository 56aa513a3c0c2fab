// SECTION and OUTPUT_SECTION: distance along a line, by time or depth.
#pragma once

#include "processing/input/table/snapshot.h"
#include "processing/output/rasters/rasters.h"
#include "processing/prediction/model/answers.h"
#include "processing/report/page.h"

namespace curvekrige {

struct SectionOptions {
  std::optional<input::FeatureSnapshot> line;
  TransformContext transformContext;
  Destination raster;
};

/// Columns are even steps along the line, in the model's distances. Rows are even steps in time, upward, or
/// in depth, downward; between slices they are straight.
class Section {
public:
  /// Reads the line.
  Section(const SectionOptions &options, const CurveLayer &observed, Slices slices, const Style &style);

  void write(const Answers &answers, Feedback &feedback);
  /// After write().
  void addTo(Page &page, const LayerModel &fitted) const;

private:
  Matrix mLine;  ///< A row per vertex, in the stations' CRS
  Slices mSlices;
  Style mStyle;
  Variable mVariable;
  Destination mRaster;
  Matrix mXy;
  Vector mDistances, mRows;
  Matrix mValues, mDeviations;  ///< Columns by rows
};

}  // namespace curvekrige

// AREAS and OUTPUT_AREAS: each polygon's mean curve.
#pragma once

#include "processing/input/table/snapshot.h"
#include "processing/output/tables/curvetable.h"
#include "processing/prediction/model/answers.h"
#include "processing/prediction/outputs/columns.h"
#include "processing/report/page.h"

namespace curvekrige {

struct AreaOptions {
  std::optional<input::FeatureSnapshot> polygons;
  std::optional<RasterSampler> weights;
  TransformContext transformContext;
  Destination table;
};

class AreaOutput {
public:
  /// Reads the polygons, and refuses a format that will not do. `options` must outlive it.
  AreaOutput(const AreaOptions &options, const CurveLayer &observed, CurveTableSpec spec, Feedback &feedback);

  /// Has the drift read ahead.
  void write(Answers &answers, const PredictedColumns &columns, Feedback &feedback);
  /// After write(): closes the table, and colours it like a map of that range.
  void finish(const ValueRange &map);
  /// After write(): the first few curves.
  void addTo(Page &page, const QString &label, double confidence) const;

private:
  void read(Feedback &feedback);

  const AreaOptions &mOptions;
  Crs mStationCrs;
  Sites mAreas;                   ///< In the polygons' own CRS
  std::vector<Geometry> mShapes;  ///< Likewise
  std::vector<Geometry> mMoved;   ///< Valid, and in the stations' CRS
  std::optional<CurveTableWriter> mWriter;
  Slices mSlices;
  std::vector<std::vector<Matrix>> mFirstRows;
};

}  // namespace curvekrige

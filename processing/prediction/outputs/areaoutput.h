// OUTPUT_AREAS: a curve for each polygon, with its interval.
#pragma once

#include "processing/prediction/outputs/areas.h"
#include "processing/report/page.h"

namespace curvekrige {

class AreaOutput {
public:
  /// Reads the polygons, and refuses a format that will not do. `options` must outlive it.
  AreaOutput(const AreaOptions &options, const Crs &stationCrs, const Variable &variable,
             const CurveTableSpec &spec, Feedback &feedback);

  struct Row {
    std::vector<Matrix> series;  ///< As PredictedColumns has them
    Matrix siteColumns;
    double share = 0;  ///< Of the area, that has values
  };
  /// Calls `compute` on all cores.
  void write(const AreaSetting &setting, Feedback &feedback,
             const std::function<Row(const AreaNodesOf &)> &compute);
  /// After write(): closes the table, and colours it like a map of that range.
  void finish(const ValueRange &map);
  /// After write(): the first few curves.
  void addTo(Page &page, const QString &label) const;

private:
  Areas mAreas;
  CurveTableWriter mWriter;
  Slices mSlices;
  double mConfidence;
  std::vector<std::vector<Matrix>> mFirstRows;
};

}  // namespace curvekrige

// AREAS: the polygons, and the nodes that stand for each.
#pragma once

#include "curvekrige/support/areamean.h"
#include "processing/input/table/snapshot.h"
#include "processing/output/tables/curvetable.h"
#include "processing/prediction/observations/bottom.h"

namespace curvekrige {

struct AreaOptions {
  std::optional<input::FeatureSnapshot> polygons;
  std::optional<RasterSampler> weights;
  TransformContext transformContext;
  Destination table;
};

/// What areas are taken of. Both pointers are null for fields without stations.
struct AreaSetting {
  const Model *model = nullptr;
  DriftSampler *drift = nullptr;  ///< It is made to read ahead
  std::optional<Bottom> bottom;
  double fewestNodes = 36;
  const Waters *waters = nullptr;  ///< Where there is no model to have them
};

/// Gives an area's nodes, with the covariates of that sampler, which may be null.
using AreaNodesOf = std::function<AreaNodes(const DriftSampler *)>;

class Areas {
public:
  /// Reads the polygons. `options` must outlive it.
  Areas(const AreaOptions &options, Crs stationCrs, Feedback &feedback);

  const Sites &sites() const { return mAreas; }
  /// Two opposite corners of each area's box, in the stations' CRS.
  Matrix corners() const;
  /// `spec` with the polygons. Warns if the table would be very large.
  CurveTableSpec tableOf(CurveTableSpec spec, const Destination &table, Index curvesEach,
                         Feedback &feedback) const;

  struct Result {
    double share = 0;                  ///< Of the area, that has values
    std::function<void(Index)> write;  ///< Is called with the area's number, in order, on the calling thread
  };
  /// Calls `compute` on all cores, and then names the areas that have values in part or not at all.
  void forEach(const AreaSetting &setting, Feedback &feedback,
               const std::function<Result(const AreaNodesOf &)> &compute) const;

private:
  void read(Feedback &feedback);
  void warnOfFarOnes(const Model &model, const Matrix &corners, Feedback &feedback) const;

  const AreaOptions &mOptions;
  Crs mStationCrs;
  Sites mAreas;                   ///< In the polygons' own CRS
  std::vector<Geometry> mShapes;  ///< Likewise
  std::vector<Geometry> mMoved;   ///< Valid, and in the stations' CRS
};

}  // namespace curvekrige

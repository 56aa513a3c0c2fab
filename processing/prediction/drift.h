// Where covariates come from, and their values at any place.
#pragma once

#include <qgscoordinatetransformcontext.h>

#include "curvekrige/kriging/predictor.h"
#include "processing/input/data/sites.h"
#include "processing/input/raster/rastersampler.h"
#include "processing/output/grid/options.h"

namespace curvekrige {

struct DriftSource {
  /// Saved models store these numbers.
  enum class Kind {
    Field = 0,  ///< Known only at points that have the field
    Raster = 1,
    RasterSeries = 2,  ///< A band per time
    Curves = 3,        ///< Another measured variable, kriged in turn
  };

  Kind kind = Kind::Field;
  QString name;
  QString source, provider;            ///< Of a raster
  Vector times;                        ///< Of a series' bands
  std::shared_ptr<const Model> model;  ///< Of curves
  std::optional<RasterSampler> raster;
  bool isUsed = true;  ///< One that the model dropped is not read, and counts as zero

  bool isRaster() const { return kind == Kind::Raster || kind == Kind::RasterSeries; }
  bool variesInTime() const { return kind == Kind::RasterSeries || kind == Kind::Curves; }
  /// Takes the layer as this raster.
  void open(const QgsRasterLayer &layer, const QgsCoordinateTransformContext &context);
};

/// Gives the covariates in the sources' order, the fixed and the varying ones apart. Thread-safe.
class DriftSampler {
public:
  /// Places will be in `crs`. The rasters must be open.
  DriftSampler(std::vector<DriftSource> sources, const QgsCoordinateReferenceSystem &crs, Vector slices,
               const Feedback &feedback);

  /// The sites' values of the Field sources, a column each. Refuses sites that lack one.
  Matrix fieldsOf(const Sites &sites) const;
  /// Without `fields`, those covariates are kNoData. `withErrors` adds the standard errors of kriged curves.
  Covariates at(const Matrix &xy, const Matrix &fields, bool withErrors, const Feedback &feedback) const;

private:
  std::vector<DriftSource> mSources;
  QgsCoordinateReferenceSystem mCrs;
  Vector mSlices;
  std::vector<std::optional<Predictor>> mPredictors;
};

/// The options, set to follow the sources' rasters.
GridOptions followingDrift(GridOptions options, const std::vector<DriftSource> &sources);

/// Refuses a map if a covariate is known only at points.
void requireMappable(const std::vector<DriftSource> &sources);

}  // namespace curvekrige

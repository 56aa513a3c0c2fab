// Where covariates come from, and their values at any place.
#pragma once

#include "curvekrige/prediction/predictor.h"
#include "processing/input/data/crs.h"
#include "processing/input/data/sites.h"
#include "processing/input/terrain/terrain.h"
#include "processing/output/grid/grid.h"

namespace curvekrige {

/// Turns classes into 1 where a place has one class, and 0 where it has another that is known.
struct ClassIndicator {
  double value = kNoData;
  Vector known;       ///< The classes that have an effect of their own
  double share = 0;   ///< Of their stations, in this class. It stands for all other classes
  QStringList texts;  ///< Of a text field: those of the known classes, whose values are their places here
  QString
      baseline;  ///< The name of the class from which effects are reckoned. A saved model does not keep it

  double operator()(double cell) const {
    return std::isnan(cell) || (known.array() == cell).any() ? (std::isnan(cell) ? kNoData : cell == value)
                                                             : share;
  }
};

struct DriftSource {
  /// Saved models store these numbers.
  enum class Kind {
    Field = 0,  ///< Known only at points that have the field
    Raster = 1,
    RasterSeries = 2,  ///< A band per time
    Curves = 3,        ///< Another measured variable, kriged in turn
    Landform = 4,      ///< Stored as a Field that has a landform
  };

  Kind kind = Kind::Field;
  QString name;
  RasterReference reference;
  int position = 0;  ///< Among the rasters given. The indicators of one raster share it
  TimeMatch match;   ///< Of a series
  Sampling sampling = Sampling::Bilinear;
  std::optional<ClassIndicator> indicator;
  std::shared_ptr<const Model> model;  ///< Of curves
  std::optional<RasterSampler> raster;
  bool isUsed = true;  ///< One that the model dropped is not read, and counts as zero
  /// Where a point has a value in this field, that is its own value of the covariate. May be empty for a
  /// raster.
  QString field;
  /// Of a covariate whose slope is shrunk: a place's value is held within these.
  double low = -kInfinity, high = kInfinity;
  Landform landform;
  /// Of the raster of elevation, from which the landforms are derived. The terrain is null until it is open.
  std::optional<Terrain::Layout> terrainLayout;
  std::shared_ptr<const Terrain> terrain;

  /// That of the raster or the field, which the indicators of its classes share.
  QString ownName() const { return raster ? reference.name : field; }
  bool isLandform() const { return kind == Kind::Landform; }
  bool isRaster() const { return kind == Kind::Raster || kind == Kind::RasterSeries; }
  bool variesInTime() const { return kind == Kind::RasterSeries || kind == Kind::Curves; }
  /// A raster, or a series if it has several bands.
  static DriftSource open(const RasterReference &reference, const TransformContext &context);
};

/// Gives the covariates in the sources' order, the fixed and the varying ones apart. Thread-safe.
class DriftSampler {
public:
  /// Places will be in `crs`. The rasters must be open.
  DriftSampler(std::vector<DriftSource> sources, const Crs &crs, Vector slices, const Feedback &feedback);

  /// Reads series ahead for about `count` places, of which `xy` shows the extent. Not thread-safe.
  void expect(const Matrix &xy, double count, Feedback &feedback);
  /// The same for the cells that a grid will write.
  void expect(const Grid &grid, Feedback &feedback);

  /// The sites' own values, a column for each source that has a field, with kNoData where they have none.
  /// Refuses sites that lack the field of a source without a raster.
  Matrix fieldsOf(const Sites &sites) const;
  /// Without `fields`, the covariates that have no raster are kNoData. `withErrors` adds the standard errors
  /// of kriged curves.
  Covariates at(const Matrix &xy, const Matrix &fields, bool withErrors, const Feedback &feedback) const;
  /// Only those that are constant in time.
  Matrix fixedAt(const Matrix &xy, const Feedback &feedback) const {
    return sample(xy, {}, false, false, feedback).fixed;
  }

private:
  Covariates sample(const Matrix &xy, const Matrix &fields, bool withVarying, bool withErrors,
                    const Feedback &feedback) const;

  std::vector<DriftSource> mSources;
  Crs mCrs;
  Vector mSlices;
  std::vector<std::optional<Predictor>> mPredictors;
};

/// What a text field holds at each site, trimmed and in one case, so that spellings of a class agree.
/// A gap, such as NA, is empty.
QStringList classTexts(const Sites &sites, const QString &field);

/// As Model::varyingModels has them.
std::vector<std::shared_ptr<const Model>> varyingModelsOf(const std::vector<DriftSource> &sources);

/// The options, set to follow the sources' rasters.
GridOptions followingDrift(GridOptions options, const std::vector<DriftSource> &sources);

/// Refuses a map if a covariate is known only at points.
void requireMappable(const std::vector<DriftSource> &sources);

}  // namespace curvekrige

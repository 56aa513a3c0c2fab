// Landforms: covariates that are derived from a raster of elevation.
//
// With z a place's own height, and S_s the terrain smoothed by a Gaussian of deviation s,
//
//   position   z - S_s                              above zero on a ridge, and below it in a valley
//   valley     log2(30 + max(0, z - floor_s))       floor_s is the lowest ground within s, smoothed at s / 4
//   exposure   the rise of S_s to the east, and to the north, per 100 m
//   sea        exp(-distance to the sea / s)
//
// The scales lie on a ladder of 10^(0.4 k) metres: 1.6, 4, 10 and 25 km and so on, with the valleys' between
// those. They run from the first beyond the stations' spacing down to what the cells can show.
//
// The terrain is read once, in blocks of cells, over a window that depends on the stations alone. So a place
// has the same landforms in every map and tile, and the memory does not grow with the raster.
#pragma once

#include <mutex>

#include "processing/input/terrain/relief.h"

namespace curvekrige {

struct Landform {
  /// Saved models store these numbers.
  enum class Kind { Position = 0, Valley = 1, EastwardRise = 2, NorthwardRise = 3, Sea = 4 };

  Kind kind = Kind::Position;
  double scale = 0;  ///< In metres
  /// Of the stations. A place's value is kept within their range, and is their mean where it is not known.
  double low = -kInfinity, high = kInfinity, mean = kNoData;

  /// That of its kind, with the two rises as one. The slopes of a family share a variance.
  Index family() const { return static_cast<Index>(kind == Kind::NorthwardRise ? Kind::EastwardRise : kind); }
  QString familyName() const;
  /// What sets it apart in its family.
  QString scaleName() const;
  QString name() const { return familyName() + " (" + scaleName() + ')'; }
};

/// Thread-safe.
class Terrain {
public:
  /// What a saved model keeps of it.
  struct Layout {
    Matrix corners;      ///< The outermost stations, in their CRS
    double longest = 0;  ///< Of the scales
  };

  /// Empty if the stations lie on too few cells to show any landform.
  static std::optional<Layout> layoutFor(const RasterSampler &raster, const Matrix &xy, const Crs &crs);

  /// The corners are in `crs`. Reads no cells yet.
  Terrain(RasterSampler raster, Layout layout, const Crs &crs);

  /// Those that must be read.
  double cellCount() const { return 1.0 * mWindow.width() * mWindow.height(); }
  /// All that the raster can show.
  std::vector<Landform> landforms(const Feedback &feedback) const;
  bool takesNoDataForSea(const Feedback &feedback) const;
  /// A row per place, whose own `heights` may differ from the raster's, and a column per landform.
  Matrix at(const std::vector<Landform> &landforms, const Matrix &xy, const Crs &crs, const Vector &heights,
            const Feedback &feedback) const;

private:
  // Both need the mutex held.
  const input::Relief &relief(const Feedback &feedback) const;
  const input::GroundGrid &surfaceOf(const Landform &landform, const Feedback &feedback) const;
  /// 1 around the stations, and falling to 0 at those sides of the window that are not the raster's.
  double fade(double column, double row) const;

  RasterSampler mRaster;
  Layout mLayout;
  QRect mWindow;
  QSize mFading;              // in cells
  input::GroundGrid mBlocks;  // without values
  mutable std::mutex mMutex;
  mutable std::optional<input::Relief> mRelief;
  mutable std::map<std::pair<Landform::Kind, double>, input::GroundGrid> mSurfaces;
};

}  // namespace curvekrige

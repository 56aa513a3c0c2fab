// Reads a raster's values at points.
#pragma once

#include <QMap>
#include <memory>
#include <span>

#include "processing/input/data/crs.h"
#include "processing/input/raster/reference.h"
#include "processing/input/raster/stencil.h"
#include "processing/input/raster/timematch.h"

namespace curvekrige {

namespace input {
class Cube;
class RasterSeries;
}  // namespace input

/// Keeps its own handle on the data, which copies share. Its memory does not grow with the raster.
class RasterSampler {
public:
  /// Gives a slice for each band, bilinearly.
  explicit RasterSampler(const RasterReference &reference, const TransformContext &context = {});

  const RasterReference &reference() const;
  const RasterGeometry &geometry() const;
  Index bandCount() const;
  const std::optional<input::BandTimes> &times() const;
  /// Of a raster of classes, where the file has them.
  const QMap<double, QString> &classNames() const;
  bool hasPalette() const;

  /// A copy that gives these slices, sampled so.
  RasterSampler with(BandWeights weights, Sampling sampling) const;
  /// Reads a series ahead around `xy`, where about `count` points will be asked for, a few at a time. The
  /// values stay the same. Not thread-safe.
  void expect(const Matrix &xy, const Crs &crs, double count, Feedback &feedback);

  /// The columns and rows that the points span.
  QSize cellsSpanned(const Matrix &xy, const Crs &crs) const;
  /// A row per point and a column per slice, with kNoData outside the raster and in a cell that has none.
  /// Points with no valid `crs` are taken to be in the raster's. Thread-safe.
  Matrix sample(const Matrix &xy, const Crs &crs, const Feedback &feedback = Feedback()) const;

  /// Each point's column and row, from 0 at the centre of the first cell; kNoData outside the raster. The
  /// columns of a raster that goes round the globe are counted on from the first point's.
  Matrix cellPositions(const Matrix &xy, const Crs &crs) const;
  bool isGlobal() const;
  /// The first band in each of the windows in turn, line by line. Thread-safe.
  Vector cells(std::span<const QRect> windows, const Feedback &feedback) const;
  /// Of the blocks that its first file stores.
  QSize blockSize() const;
  /// Every band in a window inside the raster: a row per cell, line by line. Thread-safe.
  void readBands(const QRect &window, const Eigen::Ref<Eigen::MatrixXf> &values,
                 const Feedback &feedback) const;
  /// Frees the memory that reading has taken.
  void release() const;

private:
  std::vector<input::Probe> locate(const Matrix &xy, const Crs &crs) const;
  input::Stencil stencil() const;

  std::shared_ptr<input::RasterSeries> mSeries;
  TransformContext mContext;
  std::shared_ptr<const BandWeights> mWeights;
  Sampling mSampling = Sampling::Bilinear;
  std::shared_ptr<const input::Cube> mCube;
};

}  // namespace curvekrige

#include "processing/input/terrain/terrain.h"

#include <QtMath>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"
#include "processing/common/text.h"

namespace curvekrige {
namespace {

using input::GroundGrid;

constexpr double kRung = 0.4;  // of the ladder of scales, in powers of ten
constexpr double kMetresADegree = 111195;
// Round choices.
constexpr int kMostRungs = 6, kMostExposureRungs = 4, kSeaRungs = 3, kFewestCellsAcross = 12;
constexpr double kMostBlocks = 1.5e6;
constexpr double kValleyDepth = 30;  // the height above the floor that counts as its first doubling
constexpr double kMarginScales = 4;  // of the window around the stations, in longest scales

double rungsBelow(double scale, double rungs) { return scale * std::pow(10, -kRung * rungs); }

/// The width and height of the raster's cells in a row, in metres.
Eigen::Array2d cellSizeIn(const RasterGeometry &grid, const Crs &stations, double row) {
  const auto &[west, a, b, north, c, d] = grid.transform;
  const Crs &crs = grid.crs.isValid() ? grid.crs : stations;
  if (!crs.isGeographic())
    return (crs.isValid() ? crs.metresPerUnit() : 1) * Eigen::Array2d(std::hypot(a, c), std::hypot(b, d));
  const double narrowing = std::max(0.01, std::cos(qDegreesToRadians(north + (row + 0.5) * d)));
  return kMetresADegree * Eigen::Array2d(std::hypot(narrowing * a, c), std::hypot(narrowing * b, d));
}

Indices rowsWithin(const Matrix &positions) {
  Indices rows = allIndices(positions.rows());
  std::erase_if(rows, [&](Index i) { return std::isnan(positions(i, 0)); });
  return rows;
}

double valueOf(const Landform &landform, const GroundGrid::Reading &ground, double height,
               const RasterGeometry &grid) {
  using enum Landform::Kind;
  if (landform.kind == Position) return height - ground.value;
  if (landform.kind == Valley) return std::log2(kValleyDepth + std::max(height - ground.value, 0.0));
  if (landform.kind == Sea) return std::exp(-ground.value / landform.scale);
  const auto &[west, a, b, north, c, d] = grid.transform;
  const bool isEast = landform.kind == EastwardRise;
  return 100 * (ground.across * (isEast ? a : c) / std::hypot(a, c) +
                ground.down * (isEast ? b : d) / std::hypot(b, d));
}

}  // namespace

QString Landform::familyName() const {
  return kind == Kind::Position ? tr("position in the terrain")
         : kind == Kind::Valley ? tr("height above the valley floor")
         : kind == Kind::Sea    ? tr("nearness to the sea")
                                : tr("exposure");
}

QString Landform::scaleName() const {
  const auto rounded = [](double value) {
    return QString::number(QString::number(value, 'g', 2).toDouble());
  };
  const QString length = scale < 995 ? rounded(scale) + " m" : rounded(scale / 1000) + " km";
  return kind == Kind::EastwardRise    ? tr("rise to the east, %1").arg(length)
         : kind == Kind::NorthwardRise ? tr("rise to the north, %1").arg(length)
                                       : length;
}

std::optional<Terrain::Layout> Terrain::layoutFor(const RasterSampler &raster, const Matrix &xy,
                                                  const Crs &crs) {
  const Matrix all = raster.cellPositions(xy, crs);
  const Indices within = rowsWithin(all);
  if (within.size() < 2) return {};
  const Matrix positions = selectRows(all, within);
  const Eigen::Array2d cell = cellSizeIn(raster.geometry(), crs, positions.col(1).mean()),
                       spanned = positions.colwise().maxCoeff() - positions.colwise().minCoeff();
  if (spanned.maxCoeff() < kFewestCellsAcross) return {};
  Points places = Points::Zero(positions.rows(), 3);
  places.leftCols(2) = positions * cell.matrix().asDiagonal();
  // Clustered stations have near neighbours, and wide gaps all the same.
  const double spacing = std::max(
      {typicalSpacing(places), std::sqrt((spanned * cell).prod() / static_cast<double>(places.rows())) / 2,
       2 * cell.maxCoeff()});
  Indices outermost;
  for (const auto &along : positions.colwise()) {
    const auto [first, last] =
        std::ranges::minmax(allIndices(along.size()), {}, [&](Index i) { return along[i]; });
    outermost.insert(outermost.end(), {within[first], within[last]});
  }
  return Layout{selectRows(xy, outermost), std::pow(10, kRung * std::ceil(std::log10(spacing) / kRung))};
}

Terrain::Terrain(RasterSampler raster, Layout layout, const Crs &crs)
    : mRaster(std::move(raster)), mLayout(std::move(layout)) {
  const RasterGeometry &grid = mRaster.geometry();
  const Matrix all = mRaster.cellPositions(mLayout.corners, crs), corners = selectRows(all, rowsWithin(all));
  if (corners.rows() < all.rows()) {
    refuse(tr("The landforms need a raster of elevation that covers the model's stations, and '%1' does not. "
              "Give one that does, or fit the model with LANDFORMS=off.")
               .arg(mRaster.reference().name));
  }
  const Eigen::Array2d low = corners.colwise().minCoeff(), high = corners.colwise().maxCoeff(),
                       cell = cellSizeIn(grid, crs, (low[1] + high[1]) / 2),
                       size(grid.size.width(), grid.size.height());
  const Eigen::Array2d margin =
      (std::max(kMarginScales * mLayout.longest, ((high - low) * cell).maxCoeff() / 2) / cell)
          .min(size)
          .ceil();
  const Eigen::Array2i first = (low - margin).floor().cast<int>(), last = (high + margin).ceil().cast<int>();
  mFading = QSize(1 + static_cast<int>(margin[0] / 2), 1 + static_cast<int>(margin[1] / 2));
  mWindow = QRect(QPoint(first[0], first[1]), QPoint(last[0], last[1]));
  mWindow &=
      QRect({mRaster.isGlobal() ? std::max(first[0], mWindow.center().x() - grid.size.width() / 2) : 0, 0},
            grid.size);

  const double side = std::max(std::sqrt(cellCount() * cell.prod() / kMostBlocks),
                               rungsBelow(mLayout.longest, kMostRungs - 1) / 3);
  const Eigen::Array2i block = (side / cell).round().max(1).cast<int>();
  mBlocks.block = {block[0], block[1]};
  mBlocks.height = block[1] * cell[1];
  mBlocks.widths.resize((mWindow.height() + block[1] - 1) / block[1]);
  for (int row = 0; row < mBlocks.widths.size(); ++row)
    mBlocks.widths[row] = block[0] * cellSizeIn(grid, crs, mWindow.top() + (row + 0.5) * block[1] - 0.5)[0];
}

const input::Relief &Terrain::relief(const Feedback &feedback) const {
  if (!mRelief) mRelief = input::readRelief(mRaster, mWindow, mBlocks, mLayout.longest / 2, feedback);
  return *mRelief;
}

std::vector<Landform> Terrain::landforms(const Feedback &feedback) const {
  using enum Landform::Kind;
  const double block = std::sqrt(mBlocks.height * mBlocks.widths[mBlocks.widths.size() / 2]);
  const std::lock_guard lock(mMutex);
  const bool hasSea = relief(feedback).seaDistances.values.size() > 0;
  std::vector<Landform> all;
  for (int rung = kMostRungs - 1; rung >= 0; --rung) {
    const double scale = rungsBelow(mLayout.longest, rung), radius = rungsBelow(scale, 0.5);
    if (radius >= block / 2) all.push_back({Valley, radius});
    if (scale >= block / 3) all.push_back({Position, scale});
    if (scale < 0.8 * block) continue;
    if (rung < kMostExposureRungs) all.insert(all.end(), {{EastwardRise, scale}, {NorthwardRise, scale}});
    if (hasSea && rung < kSeaRungs) all.push_back({Sea, scale});
  }
  std::ranges::stable_sort(all, {}, &Landform::family);
  return all;
}

bool Terrain::takesNoDataForSea(const Feedback &feedback) const {
  const std::lock_guard lock(mMutex);
  return relief(feedback).isSeaNoData;
}

const GroundGrid &Terrain::surfaceOf(const Landform &landform, const Feedback &feedback) const {
  using enum Landform::Kind;
  const input::Relief &ground = relief(feedback);
  const double scale = landform.scale;
  if (landform.kind == Sea) {
    if (ground.seaDistances.values.size() > 0) return ground.seaDistances;
    refuse(tr("The model needs the distance to the sea, and '%1' shows none. Give a raster like the first.")
               .arg(mRaster.reference().name));
  }
  const std::pair key(landform.kind == Valley ? Valley : Position, scale);
  if (const auto found = mSurfaces.find(key); found != mSurfaces.end()) return found->second;
  GroundGrid surface =
      landform.kind == Valley
          ? ground.lowest.coarsened(scale / 6, GroundGrid::Pooling::Lowest)
                .lowestWithin(scale, feedback)
                .smoothed(scale / 4, feedback)
          : ground.means.coarsened(scale / 3, GroundGrid::Pooling::Mean).smoothed(scale, feedback);
  return mSurfaces[key] = std::move(surface);
}

double Terrain::fade(double column, double row) const {
  const QSize size = mRaster.geometry().size;
  double share = 1;
  const auto toward = [&](bool isCut, double cells, int fading) {
    if (isCut) share *= std::clamp(cells / fading, 0.0, 1.0);
  };
  const bool isNarrower = mWindow.width() < size.width(), wraps = mRaster.isGlobal();
  toward(isNarrower && (wraps || mWindow.left() > 0), column, mFading.width());
  toward(isNarrower && (wraps || mWindow.right() + 1 < size.width()), mWindow.width() - 1 - column,
         mFading.width());
  toward(mWindow.top() > 0, row, mFading.height());
  toward(mWindow.bottom() + 1 < size.height(), mWindow.height() - 1 - row, mFading.height());
  return share * share * (3 - 2 * share);
}

Matrix Terrain::at(const std::vector<Landform> &landforms, const Matrix &xy, const Crs &crs,
                   const Vector &heights, const Feedback &feedback) const {
  std::vector<const GroundGrid *> surfaces;
  {
    const std::lock_guard lock(mMutex);
    for (const Landform &landform : landforms) surfaces.push_back(&surfaceOf(landform, feedback));
  }
  const RasterGeometry &grid = mRaster.geometry();
  const Matrix positions = mRaster.cellPositions(xy, crs);
  Matrix values(xy.rows(), landforms.size());
  for (Index i = 0; i < xy.rows(); ++i) {
    double column = positions(i, 0) - mWindow.left();
    if (mRaster.isGlobal()) column -= grid.size.width() * std::floor((column + 0.5) / grid.size.width());
    const double row = positions(i, 1) - mWindow.top(),
                 share = std::isnan(column) || std::isnan(heights[i]) ? 0 : fade(column, row);
    GroundGrid::Reading ground;
    for (Index k = 0; k < values.cols(); ++k) {
      const Landform &landform = landforms[k];
      if (share > 0 && (k == 0 || surfaces[k] != surfaces[k - 1])) ground = surfaces[k]->at(column, row);
      const double value =
          share > 0 && !std::isnan(ground.value)
              ? std::clamp(valueOf(landform, ground, heights[i], grid), landform.low, landform.high)
              : landform.mean;
      values(i, k) = share == 1 ? value : std::lerp(landform.mean, value, share);
    }
  }
  return values;
}

}  // namespace curvekrige

#include "processing/prediction/outputs/areaweights.h"

#include <qgsexception.h>

#include <QtMath>
#include <queue>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/waters.h"
#include "processing/input/data/reproject.h"
#include "processing/output/grid/unwrap.h"

namespace curvekrige {
namespace {

// Round choices. Cells are cut into pieces until a group has about so many, and a part so many rows.
constexpr double kPiecesAGroup = 32, kFewestRows = 16, kMostRows = 4096;
constexpr size_t kPiecesKept = 1 << 15;
constexpr int kCellsAtOnce = 1 << 20;

/// Weighted points in bounded memory. Once they are many, those in which the running total passes a multiple
/// of a step stand for that step. That is systematic sampling, which keeps every town's weight to one step.
class Pieces {
public:
  struct Piece {
    QPointF place;
    double weight;
  };

  void add(Piece piece) {
    keep(piece);
    if (mPieces.size() < 2 * kPiecesKept) return;
    mStep = 0;
    for (const Piece &one : mPieces) mStep += one.weight / kPiecesKept;
    for (const Piece &one : std::exchange(mPieces, {})) keep(one);
  }
  const std::vector<Piece> &all() const { return mPieces; }

private:
  void keep(Piece piece) {
    if (piece.weight < mStep) {
      mCarried += piece.weight;
      if (mCarried < mStep / 2) return;
      mCarried -= piece.weight = mStep;
    }
    mPieces.push_back(piece);
  }

  std::vector<Piece> mPieces;
  double mStep = 0, mCarried = 0;
};

/// For each of the `rows` lines at `top` + (k + 1/2) `step`, where it enters and leaves the rings.
std::vector<std::vector<double>> crossingsOf(const std::vector<Matrix> &rings, double top, double step,
                                             Index rows) {
  std::vector<std::vector<double>> crossings(rows);
  const auto firstFrom = [&](double y) {
    return static_cast<Index>(std::clamp(std::ceil((y - top) / step - 0.5), 0.0, static_cast<double>(rows)));
  };
  for (const Matrix &ring : rings) {
    for (Index k = 1; k < ring.rows(); ++k) {
      const Index one = firstFrom(ring(k - 1, 1)), other = firstFrom(ring(k, 1));
      for (Index row = std::min(one, other); row < std::max(one, other); ++row) {
        const double y = top + (static_cast<double>(row) + 0.5) * step;
        crossings[row].push_back(
            std::lerp(ring(k - 1, 0), ring(k, 0), (y - ring(k - 1, 1)) / (ring(k, 1) - ring(k - 1, 1))));
      }
    }
  }
  for (std::vector<double> &row : crossings) std::ranges::sort(row);
  return crossings;
}

/// Calls `take(column, row, weight)` for the pieces of one part, which is in columns and rows. `side` is the
/// largest that a piece should have.
template <typename Take>
void cutIntoPieces(const std::vector<Matrix> &rings, double side, const RasterSampler &raster,
                   const Feedback &feedback, const Take &take) {
  const QSize size = raster.geometry().size;
  const Eigen::Array2d low = rings[0].colwise().minCoeff().cwiseMax(0),
                       high = rings[0].colwise().maxCoeff().cwiseMin(
                           Eigen::RowVector2d(size.width(), size.height()));
  if (!(low < high).all()) return;
  const auto wholeShare = [](double length) { return 1 / std::ceil(1 / length); };
  const double width = wholeShare(std::max(side, (high - low)[0] / kMostRows)),
               height = wholeShare(
                   std::max(std::min(side, (high - low)[1] / kFewestRows), (high - low)[1] / kMostRows)),
               top = height * std::floor(low[1] / height);
  const std::vector<std::vector<double>> crossings =
      crossingsOf(rings, top, height, std::lround(std::ceil((high[1] - top) / height)));
  const int left = static_cast<int>(low[0]), columns = static_cast<int>(std::ceil(high[0])) - left;
  QRect window;
  Vector cells;
  for (size_t line = 0; line < crossings.size(); ++line) {
    const double y = top + (static_cast<double>(line) + 0.5) * height;
    const int row = static_cast<int>(y);
    if (crossings[line].empty() || row >= size.height()) continue;
    if (window.isNull() || row > window.bottom()) {
      const int rows =
          std::max(1, std::min(kCellsAtOnce / columns, static_cast<int>(std::ceil(high[1])) - row));
      window = {left, row, columns, rows};
      cells = raster.cells({&window, 1}, feedback);
      if (columns * rows > kCellsAtOnce / 2) raster.release();
    }
    const auto values = cells.segment(Index{row - window.top()} * columns, columns);
    for (size_t k = 1; k < crossings[line].size(); k += 2) {
      const double from = std::max(crossings[line][k - 1], low[0]),
                   to = std::min(crossings[line][k], high[0]);
      for (Index piece = std::llround(std::floor(from / width)); static_cast<double>(piece) * width < to;
           ++piece) {
        const double start = std::max(from, static_cast<double>(piece) * width),
                     end = std::min(to, static_cast<double>(piece + 1) * width), x = (start + end) / 2;
        const double weight =
            values[std::clamp(static_cast<int>(x) - left, 0, columns - 1)] * (end - start) * height;
        if (end > start && weight > 0 && std::isfinite(weight)) take(x, y, weight);
      }
    }
  }
}

/// In the raster's CRS.
Pieces piecesWithin(const QgsGeometry &polygons, const RasterSampler &raster, bool isGeographic, Index groups,
                    const Feedback &feedback) {
  const auto &[west, a, b, north, c, d] = raster.geometry().transform;
  const double determinant = a * d - b * c, side = std::sqrt(polygons.area() / std::abs(determinant) /
                                                             kPiecesAGroup / static_cast<double>(groups));
  const Eigen::Matrix2d toMap{{a, b}, {c, d}}, toCells = Eigen::Matrix2d{{d, -b}, {-c, a}} / determinant;
  const std::vector<std::vector<Matrix>> parts = ringsByPart(polygons);
  Pieces pieces;
  for (const double turn : isGeographic ? std::vector{0.0, 360.0, -360.0} : std::vector{0.0}) {
    const Eigen::Vector2d origin(west - turn, north);
    for (std::vector<Matrix> rings : parts) {
      for (Matrix &ring : rings)
        ring = (ring.rowwise() - origin.transpose()).lazyProduct(toCells.transpose()).eval();
      if (rings.empty() || rings[0].rows() == 0 || !rings[0].allFinite()) continue;
      cutIntoPieces(rings, side, raster, feedback, [&](double column, double row, double weight) {
        const Eigen::Vector2d place = origin + toMap * Eigen::Vector2d(column, row);
        pieces.add(
            {{place.x(), place.y()}, weight * (isGeographic ? std::cos(qDegreesToRadians(place.y())) : 1)});
      });
    }
  }
  return pieces;
}

/// Halves the group whose weight is spread furthest, across its longer side, until there are `count`.
void gatherInGroups(SamplePoints &points, Index count) {
  struct Group {
    Indices members;
    double spread = 0, middle = 0;
    Index axis = 0;

    bool operator<(const Group &other) const { return spread < other.spread; }
  };
  const auto groupOf = [&](Indices members) {
    const Vector weights = selectRows(points.areas, members);
    const Matrix places = selectRows(points.xy, members);
    const Eigen::RowVector2d centre = weights.transpose().lazyProduct(places) / weights.sum(),
                             spreads =
                                 weights.transpose().lazyProduct((places.rowwise() - centre).cwiseAbs2());
    const Index axis = spreads[1] > spreads[0] ? 1 : 0;
    return Group{std::move(members), spreads.sum(), centre[axis], axis};
  };
  std::priority_queue<Group> groups;
  groups.push(groupOf(allIndices(points.xy.rows())));
  while (std::ssize(groups) < count) {
    const Group &widest = groups.top();
    Indices before, after;
    for (const Index i : widest.members)
      (points.xy(i, widest.axis) < widest.middle ? before : after).push_back(i);
    if (before.empty() || after.empty()) break;
    groups.pop();
    groups.push(groupOf(std::move(before)));
    groups.push(groupOf(std::move(after)));
  }
  points.squares.resize(points.xy.rows());
  for (; !groups.empty(); groups.pop(), ++points.squareCount)
    for (const Index i : groups.top().members) points.squares[i] = points.squareCount;
}

}  // namespace

SamplePoints sampleWeights(const Geometry &polygons, const AreaWeights &weights, Index groups,
                           const Feedback &feedback) {
  const Crs &own = weights.raster.geometry().crs;
  QgsGeometry shape = polygons.toQgis();
  const QgsPointXY centre = shape.boundingBox().center();
  try {
    if (own.isValid() && weights.crs.isValid() && own != weights.crs)
      shape =
          moved(shape, QgsCoordinateTransform(weights.crs.toQgis(), own.toQgis(), weights.context.toQgis()));
  } catch (const QgsCsException &) {
    shape = {};  // it lies beyond the raster's CRS, and so has no weight
  }
  const Pieces pieces = piecesWithin(shape, weights.raster,
                                     (own.isValid() ? own : weights.crs).isGeographic(), groups, feedback);
  Matrix xy(pieces.all().size(), 2);
  Vector areas(xy.rows());
  for (Index i = 0; const auto &[place, weight] : pieces.all()) {
    xy.row(i) << place.x(), place.y();
    areas[i++] = weight;
  }
  if (xy.rows() > 0) xy = reproject(xy, own, weights.crs, weights.context);
  if (weights.crs.isGeographic()) xy.col(0).array() -= 360 * ((xy.col(0).array() - centre.x()) / 360).round();
  Indices kept = allIndices(xy.rows());
  std::erase_if(kept, [&](Index i) {
    return !xy.row(i).allFinite() || !(areas[i] > 0) ||
           (weights.waters && weights.waters->pieceAt(xy.row(i)) < 0);
  });
  if (kept.empty()) return {Matrix{{centre.x(), centre.y()}}, Vector::Zero(1), {0}, 1};
  SamplePoints points{selectRows(xy, kept), selectRows(areas, kept)};
  gatherInGroups(points, groups);
  return points;
}

}  // namespace curvekrige

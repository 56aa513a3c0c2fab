#include "curvekrige/space/waters.h"

#include <numeric>
#include <utility>

namespace curvekrige {
namespace {

constexpr Index kMostMeshCells = 50'000'000;

bool fitTogether(const Waters::Parts &parts) {
  const WaterMesh &mesh = parts.mesh;
  const auto rises = [](const Vector &lines) {
    return lines.size() > 1 && lines.allFinite() &&
           std::ranges::adjacent_find(lines, std::greater_equal()) == lines.end();
  };
  if (!rises(mesh.xs) || !rises(mesh.ys) || mesh.rows() * mesh.columns() > kMostMeshCells) return false;
  Index cell = 0;
  for (const WaterMesh::Piece &piece : mesh.pieces) {
    const auto [least, most] = std::ranges::minmax(piece.nodes);
    if (std::exchange(cell, piece.cell) > piece.cell || least < 0 || most >= parts.nodes.rows()) return false;
  }
  if (cell >= mesh.rows() * mesh.columns()) return false;
  cell = 0;
  for (const WaterMesh::Vertex &vertex : mesh.shore) {
    if (vertex.piece >= std::ssize(mesh.pieces)) return false;
    if (vertex.piece >= 0 &&
        std::exchange(cell, mesh.pieces[vertex.piece].cell) > mesh.pieces[vertex.piece].cell)
      return false;
  }
  return !mesh.pieces.empty() && !mesh.shore.empty() && mesh.shore.back().piece < 0 &&
         !parts.nodes.array().isInf().any() && parts.cells.allFinite() && (parts.unit > 0).all() &&
         parts.reach >= 0;
}

}  // namespace

Waters::Waters(Parts parts) : mParts(std::move(parts)) {
  if (!fitTogether(mParts)) throw InputError("The mesh of the water is inconsistent.");
  const WaterMesh &mesh = mParts.mesh;
  mFirstPieces.resize(mesh.rows() * mesh.columns() + 1);
  mFirstVertices.resize(mFirstPieces.size());
  for (const WaterMesh::Piece &piece : mesh.pieces) ++mFirstPieces[piece.cell + 1];
  for (Index cell = 0; const WaterMesh::Vertex &vertex : mesh.shore) {
    if (vertex.piece >= 0) cell = mesh.pieces[vertex.piece].cell;
    ++mFirstVertices[cell + 1];
  }
  for (std::vector<int> *firsts : {&mFirstPieces, &mFirstVertices})
    std::partial_sum(firsts->begin(), firsts->end(), firsts->begin());
  mBodies = mesh.bodies();
  mAreas = Vector::Zero(std::ranges::max(mBodies) + 1);
  for (size_t k = 0; k < mesh.shore.size(); ++k) {
    if (mesh.shore[k].piece < 0) continue;
    const Eigen::Array2d &from = mesh.shore[k].place, &to = mesh.shore[k + 1].place;
    mAreas[mBodies[mesh.shore[k].piece]] +=
        ((from[0] + to[0]) / 2 - mesh.xs[0]) * (to[1] - from[1]) * mParts.unit.prod();
  }
}

Eigen::Array2d Waters::unwrapped(const Eigen::RowVector2d &xy) const {
  const Vector &xs = mParts.mesh.xs;
  const double turns =
      mParts.turn > 0 ? std::round((xy[0] - (xs[0] + xs[xs.size() - 1]) / 2) / mParts.turn) : 0;
  return {xy[0] - turns * mParts.turn, xy[1]};
}

// No other shore lies between a place and the nearest in its cell, so that one tells the side and the piece.
Index Waters::pieceWithin(const Eigen::Array2d &place, double tolerance) const {
  if (!place.allFinite()) return -1;
  const WaterMesh &mesh = mParts.mesh;
  if (place[0] < mesh.xs[0] || place[0] > mesh.xs[mesh.columns()] || place[1] < mesh.ys[0] ||
      place[1] > mesh.ys[mesh.rows()])
    return -1;
  const Index cell = mesh.rowOf(place[1]) * mesh.columns() + mesh.columnOf(place[0]);
  if (mFirstPieces[cell] == mFirstPieces[cell + 1]) return -1;
  if (mFirstVertices[cell] == mFirstVertices[cell + 1]) return mFirstPieces[cell];
  NearestShore nearest(place, mParts.unit);
  for (int k = mFirstVertices[cell]; k < mFirstVertices[cell + 1]; ++k)
    if (mesh.shore[k].piece >= 0)
      nearest.offer(mesh.shore[k].place, mesh.shore[k + 1].place, mesh.shore[k].piece);
  return nearest.side > 0 || nearest.squaredDistance <= tolerance * tolerance ? nearest.piece : -1;
}

Index Waters::pieceAt(const Eigen::RowVector2d &xy) const {
  return pieceWithin(unwrapped(xy), mParts.tolerance);
}

Points Waters::embed(const ConstMatrixRef &xy) const {
  const WaterMesh &mesh = mParts.mesh;
  Points images = Points::Constant(xy.rows(), 3, kNoData);
  for (Index i = 0; i < xy.rows(); ++i) {
    const Eigen::Array2d place = unwrapped({xy(i, 0), xy(i, 1)});
    const Index piece = pieceWithin(place, mParts.tolerance);
    if (piece < 0) continue;
    const auto &[cell, nodes] = mesh.pieces[piece];
    const Index column = cell % mesh.columns(), row = cell / mesh.columns();
    const double east = (place[0] - mesh.xs[column]) / (mesh.xs[column + 1] - mesh.xs[column]),
                 north = (place[1] - mesh.ys[row]) / (mesh.ys[row + 1] - mesh.ys[row]);
    images.row(i) =
        (1 - north) * ((1 - east) * mParts.nodes.row(nodes[0]) + east * mParts.nodes.row(nodes[1])) +
        north * ((1 - east) * mParts.nodes.row(nodes[3]) + east * mParts.nodes.row(nodes[2]));
  }
  return images;
}

std::optional<Waters::Landing> Waters::nearest(const Eigen::RowVector2d &xy, double reach) const {
  constexpr double kOnTheShore = 1e-3;  // of the tolerance: rounding, and not the width of a fault
  const Eigen::Array2d place = unwrapped(xy), margin = reach / mParts.unit;
  if (!place.allFinite()) return std::nullopt;
  if (pieceWithin(place, kOnTheShore * mParts.tolerance) >= 0) return Landing{xy};
  const WaterMesh &mesh = mParts.mesh;
  NearestShore shore(place, mParts.unit);
  for (Index row = mesh.rowOf(place[1] - margin[1]), lastRow = mesh.rowOf(place[1] + margin[1]),
             firstColumn = mesh.columnOf(place[0] - margin[0]),
             lastColumn = mesh.columnOf(place[0] + margin[0]);
       row <= lastRow; ++row) {
    const Index start = row * mesh.columns();
    for (int k = mFirstVertices[start + firstColumn]; k < mFirstVertices[start + lastColumn + 1]; ++k) {
      const Index piece = mesh.shore[k].piece;
      if (piece < 0) continue;
      NearestShore tried = shore;
      tried.offer(mesh.shore[k].place, mesh.shore[k + 1].place, piece);
      if (tried.squaredDistance <= mAreas[mBodies[piece]]) shore = tried;
    }
  }
  const double distance = std::sqrt(shore.squaredDistance);
  if (!(distance <= reach)) return std::nullopt;
  // It stops short by a part of the tolerance, which keeps those apart that have one nearest corner.
  const double share = 1 - std::min(0.1, mParts.tolerance / (10 * reach));
  return Landing{xy + share * (shore.place - place).matrix().transpose(), distance};
}

}  // namespace curvekrige

// A lattice that is cut along the shores of some water, so that nothing in it joins the two sides of land.
//
// The shores cut each cell into the pieces of water that are connected inside it. A piece has a node at each
// corner of its cell, even where that corner is dry. Two pieces share the nodes of a side only if water
// crosses that side between them. So a channel stays open, and a fault stays shut, however much narrower than
// a cell they are. What is bilinear in each piece is continuous in the water.
#pragma once

#include <array>

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// The outer ring and then the holes, each with a row per vertex, in either direction.
using Polygon = std::vector<Matrix>;

struct WaterMesh {
  struct Piece {
    Index cell = 0;                ///< row × columns + column, from the south-west
    std::array<Index, 4> nodes{};  ///< South-west, south-east, north-east, north-west
  };
  /// A vertex of a line that has the water on its left, and stays in one cell.
  struct Vertex {
    Eigen::Array2d place;
    Index piece = -1;  ///< That lies beside the segment to the next vertex; -1 at the end of a line
  };

  Vector xs, ys;              ///< The lines of the lattice, increasing
  std::vector<Piece> pieces;  ///< In the order of their cells
  std::vector<Vertex> shore;  ///< Likewise

  Index columns() const { return xs.size() - 1; }
  Index rows() const { return ys.size() - 1; }
  /// Beyond the lattice, the nearest.
  Index columnOf(double x) const;
  Index rowOf(double y) const;
  /// The map coordinates of each node.
  Matrix nodePlaces() const;
  /// For each piece, the body of connected water that it is part of, from 0 in the order of their first
  /// pieces.
  Indices bodies() const;
};

/// The polygons must be valid, must not overlap, and must lie strictly inside the lattice.
WaterMesh cutLattice(Vector xs, Vector ys, const std::vector<Polygon> &water, const Feedback &feedback);

/// The segment of shore that is nearest to a place, among those offered.
struct NearestShore {
  /// `unit` is the length on the ground of a unit of each coordinate.
  NearestShore(Eigen::Array2d from, Eigen::Array2d unit) : from(std::move(from)), unit(std::move(unit)) {}
  void offer(const Eigen::Array2d &start, const Eigen::Array2d &end, Index itsPiece);

  Eigen::Array2d from, unit;
  Eigen::Array2d place = Eigen::Array2d::Zero();
  Index piece = -1;
  double squaredDistance = kInfinity;
  double side = 0;  ///< The distance from the segment's line: positive towards the water
};

}  // namespace curvekrige

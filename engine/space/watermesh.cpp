#include "curvekrige/space/watermesh.h"

#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include <numeric>
#include <span>

namespace curvekrige {
namespace {

using DisjointSets = boost::disjoint_sets_with_storage<>;

// Sides count anticlockwise from the south. Side k runs from corner k to corner k + 1.
constexpr int kSouth = 0, kEast = 1, kNorth = 2, kWest = 3;
constexpr std::array<std::array<Index, 2>, 4> kCornerSteps{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};

Index intervalOf(const Vector &lines, double position) {
  return std::upper_bound(lines.begin() + 1, lines.end() - 1, position) - lines.begin() - 1;
}

// Positive for a ring that runs anticlockwise.
double twiceTheArea(const Matrix &ring) {
  double sum = 0;
  for (Index k = 2; k < ring.rows(); ++k) {
    const Eigen::RowVector2d a = ring.row(k - 1) - ring.row(0), b = ring.row(k) - ring.row(0);
    sum += a[0] * b[1] - a[1] * b[0];
  }
  return sum;
}

// The rings, cut where they cross the lattice's lines.
struct CutShores {
  enum class Kind { Crossing, Pond, Island };  // the last two lie wholly in their cell
  struct Stretch {
    Index cell = 0;
    std::vector<Eigen::Array2d> vertices;
    Kind kind = Kind::Crossing;
    Index piece = -1;
  };
  struct End {
    Index cell = 0;
    int side = 0;
    double position = 0;  // grows anticlockwise
    Index stretch = 0;
    bool isExit = false;
  };

  explicit CutShores(const WaterMesh &mesh) : mesh(mesh), swaps((mesh.rows() + 1) * mesh.columns()) {}

  void add(const Matrix &ring, bool isHole) {
    Index column = mesh.columnOf(ring(0, 0)), row = mesh.rowOf(ring(0, 1));
    const Index first = std::ssize(stretches);
    stretches.push_back({row * mesh.columns() + column, {ring.row(0)}});
    for (Index k = 0; k < ring.rows(); ++k) {
      const Eigen::Array2d a = ring.row(k), b = ring.row((k + 1) % ring.rows());
      for (const Index lastColumn = mesh.columnOf(b[0]), lastRow = mesh.rowOf(b[1]);
           column != lastColumn || row != lastRow;) {
        const double x = mesh.xs[column + (lastColumn > column)], y = mesh.ys[row + (lastRow > row)];
        const double toX = column == lastColumn ? kInfinity : (x - a[0]) / (b[0] - a[0]),
                     toY = row == lastRow ? kInfinity : (y - a[1]) / (b[1] - a[1]);
        if (toX <= toY) {
          cross({x, std::clamp(std::lerp(a[1], b[1], toX), mesh.ys[row], mesh.ys[row + 1])},
                lastColumn > column ? kEast : kWest);
          column += lastColumn > column ? 1 : -1;
        } else {
          cross({std::clamp(std::lerp(a[0], b[0], toY), mesh.xs[column], mesh.xs[column + 1]), y},
                lastRow > row ? kNorth : kSouth);
          swaps[(row + (lastRow > row)) * mesh.columns() + column].flip();
          row += lastRow > row ? 1 : -1;
        }
      }
      if ((b != stretches.back().vertices.back()).any()) stretches.back().vertices.push_back(b);
    }
    if (std::ssize(stretches) == first + 1) stretches.back().kind = isHole ? Kind::Island : Kind::Pond;
    closures.emplace_back(first, std::ssize(stretches) - 1);
  }

  void cross(const Eigen::Array2d &place, int side) {
    const std::array<Index, 4> steps{-mesh.columns(), 1, mesh.columns(), -1};
    const Index from = std::ssize(stretches) - 1, cell = stretches.back().cell;
    const double position = (side < kNorth ? 1 : -1) * place[side % 2];
    stretches.back().vertices.push_back(place);
    stretches.push_back({cell + steps[side], {place}});
    ends.push_back({cell, side, position, from, true});
    ends.push_back({cell + steps[side], (side + 2) % 4, -position, from + 1, false});
  }

  const WaterMesh &mesh;
  std::vector<Stretch> stretches;
  std::vector<End> ends;
  std::vector<std::pair<Index, Index>> closures;  // each ring's first and last stretch, which are one
  std::vector<bool> swaps;  // by the south side of each cell: whether one of its ends is wet and one dry
};

// Finds the pieces cell by cell, and which of their corners are one node.
class PieceFinder {
public:
  PieceFinder(WaterMesh &mesh, CutShores &shores)
      : mMesh(mesh), mShores(shores), mBanks(shores.stretches.size()) {
    for (const auto &[first, last] : shores.closures) mBanks.union_set(first, last);
  }

  // From where a shore leaves the cell, water runs anticlockwise along the sides to where the next enters.
  void addCell(Index cell, bool startsWet, std::span<const CutShores::End> ends, std::span<const Index> own) {
    std::array<Index, 4> owners{-1, -1, -1, -1};
    for (size_t k = 0; k < ends.size(); ++k) {
      if (!ends[k].isExit) continue;
      const CutShores::End &exit = ends[k], &entry = ends[(k + 1) % ends.size()];
      mBanks.union_set(exit.stretch, entry.stretch);
      for (int side = exit.side; side < entry.side + (k + 1 == ends.size() ? 4 : 0); ++side)
        owners[(side + 1) % 4] = exit.stretch;
    }
    const Index whole = ends.empty() && startsWet ? newPiece(cell) : -1;
    for (const Index k : own) {
      if (mShores.stretches[k].kind == CutShores::Kind::Island) continue;
      Index &piece = mShores.stretches[mBanks.find_set(k)].piece;
      if (piece < 0) piece = newPiece(cell);
      mShores.stretches[k].piece = piece;
    }
    for (int corner = 0; corner < 4; ++corner) {
      const Index piece = owners[corner] < 0 ? whole : mShores.stretches[owners[corner]].piece;
      const auto [across, up] = kCornerSteps[corner];
      if (piece >= 0)
        mWetCorners.emplace_back(cell + cell / mMesh.columns() + up * mMesh.xs.size() + across,
                                 4 * piece + corner);
    }
    for (const Index k : own) addShore(mShores.stretches[k], own, whole);
  }

  void numberNodes() {
    DisjointSets corners(4 * mMesh.pieces.size());
    std::ranges::sort(mWetCorners);
    for (size_t k = 1; k < mWetCorners.size(); ++k)
      if (mWetCorners[k].first == mWetCorners[k - 1].first)
        corners.union_set(mWetCorners[k].second, mWetCorners[k - 1].second);
    for (const CutShores::End &end : mShores.ends) {
      if (!end.isExit) continue;
      const Index here = 4 * mShores.stretches[end.stretch].piece,
                  there = 4 * mShores.stretches[end.stretch + 1].piece;
      corners.union_set(here + end.side, there + (end.side + 3) % 4);
      corners.union_set(here + (end.side + 1) % 4, there + (end.side + 2) % 4);
    }
    Indices numbers(4 * mMesh.pieces.size(), -1);
    for (Index corner = 0, count = 0; corner < std::ssize(numbers); ++corner) {
      Index &number = numbers[corners.find_set(corner)];
      if (number < 0) number = count++;
      mMesh.pieces[corner / 4].nodes[corner % 4] = number;
    }
  }

private:
  Index newPiece(Index cell) {
    mMesh.pieces.push_back({cell});
    return std::ssize(mMesh.pieces) - 1;
  }

  // An island lies in the piece whose shore is nearest, unless it is on the dry side of that.
  void addShore(const CutShores::Stretch &stretch, std::span<const Index> own, Index whole) {
    Index piece = stretch.piece;
    if (stretch.kind == CutShores::Kind::Island) {
      NearestShore nearest(stretch.vertices[0], {1, 1});
      for (const Index k : own) {
        const CutShores::Stretch &other = mShores.stretches[k];
        for (size_t v = 1; v < other.vertices.size() && other.piece >= 0; ++v)
          nearest.offer(other.vertices[v - 1], other.vertices[v], other.piece);
      }
      piece = nearest.side > 0 || whole < 0 ? nearest.piece : whole;
    }
    if (piece < 0 || stretch.vertices.size() < 2) return;
    for (const Eigen::Array2d &vertex : stretch.vertices) mMesh.shore.push_back({vertex, piece});
    mMesh.shore.back().piece = -1;
  }

  WaterMesh &mMesh;
  CutShores &mShores;
  DisjointSets mBanks;                               // the stretches that bound one piece
  std::vector<std::pair<Index, Index>> mWetCorners;  // a point of the lattice, and 4 × piece + corner
};

}  // namespace

Index WaterMesh::columnOf(double x) const { return intervalOf(xs, x); }
Index WaterMesh::rowOf(double y) const { return intervalOf(ys, y); }

Matrix WaterMesh::nodePlaces() const {
  Index count = 0;
  for (const Piece &piece : pieces) count = std::max(count, std::ranges::max(piece.nodes) + 1);
  Matrix places(count, 2);
  for (const Piece &piece : pieces)
    for (size_t corner = 0; corner < 4; ++corner)
      places.row(piece.nodes[corner]) << xs[piece.cell % columns() + kCornerSteps[corner][0]],
          ys[piece.cell / columns() + kCornerSteps[corner][1]];
  return places;
}

Indices WaterMesh::bodies() const {
  DisjointSets joined(nodePlaces().rows());
  for (const Piece &piece : pieces)
    for (const Index node : piece.nodes) joined.union_set(node, piece.nodes[0]);
  std::map<Index, Index> numbers;
  Indices labels;
  labels.reserve(pieces.size());
  for (const Piece &piece : pieces)
    labels.push_back(numbers.try_emplace(joined.find_set(piece.nodes[0]), std::ssize(numbers)).first->second);
  return labels;
}

WaterMesh cutLattice(Vector xs, Vector ys, const std::vector<Polygon> &water, const Feedback &feedback) {
  WaterMesh mesh{std::move(xs), std::move(ys)};
  CutShores shores(mesh);
  for (const Polygon &polygon : water) {
    for (size_t k = 0; k < polygon.size(); ++k) {
      feedback.throwIfCancelled();
      if (const double area = twiceTheArea(polygon[k]); area != 0)
        shores.add((area > 0) == (k == 0) ? polygon[k] : polygon[k].colwise().reverse().eval(), k > 0);
    }
  }
  std::ranges::stable_sort(
      shores.ends, {}, [](const CutShores::End &end) { return std::tie(end.cell, end.side, end.position); });
  Indices order(shores.stretches.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index k) { return shores.stretches[k].cell; });

  PieceFinder finder(mesh, shores);
  auto end = shores.ends.begin();
  auto stretch = order.begin();
  bool isWet = false;  // at the cell's south-west corner
  for (Index cell = 0; cell < mesh.rows() * mesh.columns(); isWet = isWet != shores.swaps[cell], ++cell) {
    if (cell % mesh.columns() == 0) feedback.throwIfCancelled();
    const auto firstEnd = end;
    const auto firstStretch = stretch;
    while (end != shores.ends.end() && end->cell == cell) ++end;
    while (stretch != order.end() && shores.stretches[*stretch].cell == cell) ++stretch;
    if (isWet || stretch != firstStretch)
      finder.addCell(cell, isWet, {firstEnd, end}, {firstStretch, stretch});
  }
  finder.numberNodes();
  return mesh;
}

// Where a vertex is nearest, the segment that faces the place more squarely tells its side.
void NearestShore::offer(const Eigen::Array2d &start, const Eigen::Array2d &end, Index itsPiece) {
  const Eigen::Array2d along = (end - start) * unit, offset = (from - start) * unit;
  const double length = along.square().sum();
  if (length == 0) return;
  const double share = (along * offset).sum() / length;
  const Eigen::Array2d foot = share <= 0 ? start : share >= 1 ? end : (start + share * (end - start)).eval();
  const double squared = ((from - foot) * unit).square().sum();
  if (squared > squaredDistance) return;
  const double across = (along[0] * offset[1] - along[1] * offset[0]) / std::sqrt(length);
  if (squared == squaredDistance && std::abs(across) <= std::abs(side)) return;
  place = foot;
  piece = itsPiece;
  squaredDistance = squared;
  side = across;
}

}  // namespace curvekrige

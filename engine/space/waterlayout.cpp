#include "curvekrige/space/waterlayout.h"

#include <Eigen/Geometry>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/celldistances.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/unfolding.h"

namespace curvekrige {
namespace {

// Round choices: cells much finer than the stations' spacing, in a mesh that is unfolded in seconds.
constexpr double kPiecesAStation = 400, kFewestPieces = 8000, kMostPieces = 40000;
constexpr double kFewestCellsAcross = 30, kMostCellsAcross = 1500;
constexpr Index kMostBodiesLifted = 1000, kStationsChecked = 40, kNeighboursChecked = 10;

// Outwards from the focus's centre. The odd start keeps the lines off round coordinates.
Vector latticeLines(double low, double high, double focusLow, double focusHigh, double step,
                    double diagonal) {
  constexpr double kOddShare = 0.381966, kGrowth = 0.1, kMostGrowth = 0.4;
  const double first = std::clamp((focusLow + focusHigh) / 2 + kOddShare * step, low, high);
  const auto stepAt = [&](double line) {
    const double beyond = std::max({0.0, focusLow - line, line - focusHigh});
    return step + beyond * std::min(kGrowth * (1 + beyond / diagonal), kMostGrowth);
  };
  std::vector<double> lines{low - step / 1000, high + step / 1000};
  if (first > low && first + stepAt(first) / 3 < high) lines.push_back(first);
  for (const double sign : {1, -1}) {
    double line = first + sign * stepAt(first);
    while (sign > 0 ? line + stepAt(line) / 3 < high : line - stepAt(line) / 3 > low) {
      lines.push_back(line);
      line += sign * stepAt(line);
    }
  }
  std::ranges::sort(lines);
  return Vector::Map(lines.data(), std::ssize(lines));
}

// The share of the box that is water is not known beforehand, so the step is corrected twice.
WaterMesh meshOf(const std::vector<Polygon> &water, const Focus &focus, const Eigen::Array2d &unit,
                 Index stations, const Feedback &feedback) {
  Eigen::AlignedBox2d box;
  for (const Polygon &polygon : water)
    for (const auto &vertex : polygon.at(0).rowwise()) box.extend(vertex.transpose());
  if (box.isEmpty() || !(box.volume() > 0) || !(focus.diagonal() > 0))
    throw InputError("The water has no area.");
  const double wanted =
                   std::clamp(kPiecesAStation * static_cast<double>(stations), kFewestPieces, kMostPieces),
               diagonal = ((focus.high - focus.low) * unit).matrix().norm();
  double step = diagonal / std::sqrt(wanted);
  for (int round = 0;; ++round) {
    const auto lines = [&](Index axis) {
      return latticeLines(box.min()[axis], box.max()[axis], focus.low[axis], focus.high[axis],
                          step / unit[axis], diagonal / unit[axis]);
    };
    WaterMesh mesh = cutLattice(lines(0), lines(1), water, feedback);
    if (mesh.pieces.empty()) throw InputError("The water has no area.");
    if (round == 2) return mesh;
    step = std::clamp(step * std::sqrt(static_cast<double>(mesh.pieces.size()) / wanted),
                      diagonal / kMostCellsAcross, diagonal / kFewestCellsAcross);
  }
}

struct Body {
  Indices nodes;                        // of the mesh
  std::vector<WaterPaths::Cell> cells;  // by position among those
  Indices stations;
  double area = 0;  // roughly, within the focus
};

// `positions` gets each node's among those of its body.
std::vector<Body> gatherBodies(const Waters &waters, const std::vector<bool> &isInFocus, Indices &positions) {
  const WaterMesh &mesh = waters.parts().mesh;
  std::vector<Body> bodies(waters.areas().size());
  for (Index k = 0; k < std::ssize(mesh.pieces); ++k) {
    Body &body = bodies[waters.bodyOf(k)];
    const Index column = mesh.pieces[k].cell % mesh.columns(), row = mesh.pieces[k].cell / mesh.columns();
    if (isInFocus[mesh.pieces[k].nodes[0]])
      body.area = std::min(waters.areas()[waters.bodyOf(k)],
                           body.area + (mesh.xs[column + 1] - mesh.xs[column]) *
                                           (mesh.ys[row + 1] - mesh.ys[row]) * waters.parts().unit.prod());
    WaterPaths::Cell &cell = body.cells.emplace_back();
    for (size_t corner = 0; const Index node : mesh.pieces[k].nodes) {
      if (positions[node] < 0) {
        positions[node] = std::ssize(body.nodes);
        body.nodes.push_back(node);
      }
      cell[corner++] = positions[node];
    }
  }
  return bodies;
}

// Those with the most stations stay where they are. The many smallest share one level above all others.
void liftApart(const std::vector<Body> &bodies, const std::vector<bool> &isInFocus, double focusLength,
               Points &nodes) {
  struct Placed {
    Eigen::AlignedBox3d box;
    double length = 0;
  };
  Indices order = allIndices(std::ssize(bodies));
  std::ranges::stable_sort(order, std::greater(),
                           [&](Index k) { return std::pair(bodies[k].stations.size(), bodies[k].area); });
  std::vector<Placed> placed;
  double top = 0;
  for (const Index k : order) {
    if (nodes.row(bodies[k].nodes[0]).hasNaN()) continue;
    Placed own;
    Eigen::AlignedBox3d near;
    for (const Index node : bodies[k].nodes) {
      own.box.extend(nodes.row(node).transpose());
      if (isInFocus[node]) near.extend(nodes.row(node).transpose());
    }
    // Without stations, nothing must seem to be known of it.
    own.length = bodies[k].stations.empty() || near.isEmpty() ? focusLength : near.diagonal().norm();
    double lift = top + focusLength - own.box.min().z();
    if (std::ssize(placed) < kMostBodiesLifted) {
      std::vector<std::pair<double, double>> taken;
      for (const Placed &other : placed) {
        const double gap = std::max(own.length, other.length);
        if ((own.box.min() - other.box.max()).cwiseMax(other.box.min() - own.box.max()).head<2>().maxCoeff() <
            gap)
          taken.emplace_back(other.box.min().z() - gap - own.box.max().z(),
                             other.box.max().z() + gap - own.box.min().z());
      }
      std::ranges::sort(taken);
      lift = 0;
      for (const auto &[from, to] : taken)
        if (from < lift) lift = std::max(lift, to);
      own.box.translate(Eigen::Vector3d(0, 0, lift));
      top = std::max(top, own.box.max().z());
      placed.push_back(own);
    }
    for (const Index node : bodies[k].nodes) nodes(node, 2) += lift;
  }
}

// From a sample of the stations to the nearest others, by either measure. A node stands for each.
void addRatios(const WaterPaths &paths, const Points &unfolded, const Indices &nodes,
               std::vector<double> &ratios, const Feedback &feedback) {
  for (const Index k : sampleIndices(nodes.size() > 1 ? std::ssize(nodes) : 0, kStationsChecked)) {
    feedback.throwIfCancelled();
    const Vector through = paths.from(nodes[k])(nodes),
                 straight = (selectRows(unfolded, nodes).rowwise() - unfolded.row(nodes[k])).rowwise().norm();
    Indices others = allIndices(std::ssize(nodes));
    std::ranges::stable_sort(others, {}, [&](Index i) { return std::min(through[i], straight[i]); });
    for (Index i = 1; i < std::min(std::ssize(others), 1 + kNeighboursChecked); ++i)
      if (through[others[i]] > 0) ratios.push_back(straight[others[i]] / through[others[i]]);
  }
}

// In the bodies that have stations. Few cells fall into rivers, which then get the nearest places instead.
Matrix cellsInWater(const Waters &waters, const std::vector<Body> &bodies, const Matrix &stations) {
  constexpr Index kFewestCells = 100;
  const Eigen::Vector2d unit = waters.parts().unit;
  const Matrix all = cellPlaces(stations * unit.asDiagonal()) * unit.cwiseInverse().asDiagonal();
  const auto within = [&](double reach) {
    Matrix wet(all.rows(), 2);
    Index count = 0;
    for (const auto &place : all.rowwise()) {
      const std::optional<Waters::Landing> landing = waters.nearest(place, reach);
      const Index piece = landing ? waters.pieceAt(landing->xy) : -1;
      if (piece >= 0 && !bodies[waters.bodyOf(piece)].stations.empty()) wet.row(count++) = landing->xy;
    }
    return Matrix(wet.topRows(count));
  };
  const Matrix wet = within(0);
  return wet.rows() >= kFewestCells ? wet : within(waters.parts().reach);
}

}  // namespace

Focus Focus::around(const Matrix &xy) {
  const Eigen::Array2d low = xy.colwise().minCoeff(), high = xy.colwise().maxCoeff();
  const double margin = (high - low).matrix().norm() / 10;
  return {low - margin, high + margin};
}

WaterLayout layOutWaters(const Space &space, const std::vector<Polygon> &water, const Focus &focus,
                         const Matrix &stations, Unsampled unsampled, Feedback &feedback) {
  constexpr double kStep = 1e-3, kLeastReach = 0.01;
  const Space straight = space.straight();
  Waters::Parts parts;
  if (space.isGeographic()) {
    const Eigen::Array2d centre = (focus.low + focus.high) / 2;
    const double latitude = std::clamp(centre[1], -85.0, 85.0);
    const Points near = straight.embed(
        Matrix{{centre[0], latitude}, {centre[0] + kStep, latitude}, {centre[0], latitude + kStep}});
    parts.unit = (near.bottomRows(2).rowwise() - near.row(0)).rowwise().norm() / kStep;
    parts.turn = 360 / space.degreesPerUnit;
  }
  const double length = ((focus.high - focus.low) * parts.unit).matrix().norm();
  parts.tolerance = focus.lineWidth() * parts.unit.maxCoeff();
  parts.reach =
      std::max(kLeastReach * length, stations.rows() > 1 ? typicalSpacing(straight.embed(stations)) / 2 : 0);
  parts.mesh = meshOf(water, focus, parts.unit, stations.rows(), feedback);
  const Matrix xy = parts.mesh.nodePlaces();
  parts.nodes = straight.embed(xy);

  std::vector<bool> isInFocus(xy.rows());
  for (Index node = 0; node < xy.rows(); ++node) {
    const Eigen::Array2d place = xy.row(node);
    isInFocus[node] = (place >= focus.low && place <= focus.high).all();
  }
  const Waters flat(parts);
  Indices positions(xy.rows(), -1);
  std::vector<Body> bodies = gatherBodies(flat, isInFocus, positions);
  WaterLayout layout;
  for (const auto &station : stations.rowwise()) {
    const std::optional<Waters::Landing> landing = flat.nearest(station, parts.reach);
    const Index piece = landing ? flat.pieceAt(landing->xy) : -1;
    layout.bodies.push_back(piece < 0 ? -1 : flat.bodyOf(piece));
    if (piece >= 0)
      bodies[flat.bodyOf(piece)].stations.push_back(positions[parts.mesh.pieces[piece].nodes[0]]);
  }

  std::vector<double> ratios;
  double done = 0, area = 0;
  for (const Body &body : bodies) {
    area += body.area;
    if (!body.stations.empty()) continue;
    layout.unsampledShare += body.area;
    if (unsampled == Unsampled::Blank && stations.rows() > 0)
      parts.nodes(body.nodes, Eigen::all).setConstant(kNoData);
  }
  for (const Body &body : bodies) {
    if (parts.nodes.row(body.nodes[0]).hasNaN()) continue;
    const double share = static_cast<double>(body.nodes.size()) / static_cast<double>(xy.rows());
    Phase phase(feedback, done, done + share);
    const Points onMap = selectRows(parts.nodes, body.nodes);
    const WaterPaths paths(onMap, body.cells);
    Indices sampled = body.stations;
    std::ranges::sort(sampled);
    sampled.erase(std::unique(sampled.begin(), sampled.end()), sampled.end());
    const Points unfolded = unfold(onMap, paths, sampled, phase);
    parts.nodes(body.nodes, Eigen::all) = unfolded;
    addRatios(paths, unfolded, sampled, ratios, feedback);
    done += share;
  }
  if (area > 0) layout.unsampledShare /= area;
  layout.faithfulness = {quantile(ratios, 0.05), quantile(ratios, 0.95)};
  liftApart(bodies, isInFocus, length, parts.nodes);
  if (stations.rows() > 2) parts.cells = Waters(parts).embed(cellsInWater(flat, bodies, stations));
  layout.waters = std::make_shared<Waters>(std::move(parts));
  return layout;
}

}  // namespace curvekrige

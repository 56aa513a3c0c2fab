#include "processing/prediction/outputs/areanodes.h"

#include <qgsgeometry.h>

#include "curvekrige/space/waters.h"

namespace curvekrige {
namespace {

// The centre of a square may lie on land, or between the two sides of a fault. So its nearest point stands
// in.
void moveOntoPoints(const SamplePoints &points, const Vector &weights, AreaNodes &nodes) {
  const Matrix centres = nodes.xy;
  Vector nearest = Vector::Constant(centres.rows(), kInfinity);
  for (Index i = 0; i < weights.size(); ++i) {
    const Index node = points.squares[i];
    if (const double distance = (points.xy.row(i) - centres.row(node)).norm();
        weights[i] > 0 && distance < nearest[node]) {
      nearest[node] = distance;
      nodes.xy.row(node) = points.xy.row(i);
    }
  }
}

}  // namespace

SamplePoints sampleWater(const Geometry &shape, Index squares, const Waters &waters) {
  constexpr double kMostSquares = 40'000;
  const auto sample = [&](double count) {
    SamplePoints points = samplePolygon(shape.toQgis(), std::lround(std::min(count, kMostSquares)));
    for (Index i = 0; i < points.xy.rows(); ++i)
      if (waters.pieceAt(points.xy.row(i)) < 0) points.areas[i] = 0;
    return points;
  };
  const SamplePoints first = sample(static_cast<double>(squares));
  const double share = first.areas.sum() / shape.toQgis().area();
  return share > 0.5 ? first : sample(static_cast<double>(squares) / std::max(share, 1e-9));
}

AreaNodes nodesOf(const SamplePoints &points, const Vector &weights, const Vector &last, bool hasWaters,
                  const DriftSampler *drift, const Feedback &feedback) {
  const Matrix fixed = drift ? drift->fixedAt(points.xy, feedback) : Matrix(weights.size(), 0);
  AreaNodes nodes{Matrix::Zero(points.squareCount + 1, 2), Vector::Zero(points.squareCount + 1)};
  Matrix covariates = Matrix::Zero(nodes.xy.rows(), fixed.cols());
  Vector bottoms = nodes.weights;
  for (Index i = 0; i < weights.size(); ++i) {
    if (!(weights[i] > 0)) continue;
    // The last node gathers the weight of the points that cannot be predicted.
    const bool isKnown = fixed.row(i).allFinite() && (last.size() == 0 || !std::isnan(last[i]));
    const Index node = isKnown ? points.squares[i] : points.squareCount;
    nodes.weights[node] += weights[i];
    nodes.xy.row(node) +=
        weights[i] * (isKnown ? Eigen::RowVector2d(points.xy.row(i)) : Eigen::RowVector2d(kNoData, kNoData));
    covariates.row(node) += weights[i] * fixed.row(i);
    if (last.size() > 0) bottoms[node] += weights[i] * last[i];
  }
  nodes.xy.array().colwise() /= nodes.weights.array();
  if (hasWaters) moveOntoPoints(points, weights, nodes);
  if (last.size() > 0) nodes.last = bottoms.cwiseQuotient(nodes.weights);
  const Matrix placed =
      nodes.xy.array().isNaN().select(points.xy.row(0).replicate(nodes.xy.rows(), 1), nodes.xy);
  if (drift) nodes.covariates = drift->at(placed, {}, true, feedback);
  nodes.covariates.fixed = covariates.array().colwise() / nodes.weights.array();
  return nodes;
}

}  // namespace curvekrige

#include "curvekrige/space/unfolding.h"

#include <Eigen/SVD>
#include <Eigen/SparseCholesky>
#include <utility>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Round choices that keep the work to a second or two.
constexpr Index kFewestLandmarks = 8, kMostLandmarks = 600, kNodesALandmark = 40, kNodesATask = 256,
                kFirstDimensions = 6;
constexpr int kEarlySteps = 50, kMostLandmarkSteps = 200, kNodeSteps = 20;
constexpr Index kFewestReached = 2000, kPartReached = 2, kLandmarksAWholeMarch = 25;
constexpr float kOutOfReach = 1e15;
constexpr double kLeastStressGain = 1e-5;
constexpr double kStraightEnough = 1.01;  // a path over the straight line; marching errs by less

Matrix straightDistances(const Matrix &places) {
  Matrix squares = Matrix::Zero(places.rows(), places.rows());
  for (Index k = 0; k < places.rows(); ++k)
    for (const auto &axis : places.colwise()) squares.col(k).array() += (axis.array() - axis[k]).square();
  return squares.cwiseSqrt();
}

// Floyd and Warshall's shortest paths.
Matrix byWayOfOthers(Matrix distances) {
  for (Index via = 0; via < distances.cols(); ++via)
    for (Index k = 0; k < distances.cols(); ++k)
      distances.col(k) = distances.col(k).array().min(distances.col(via).array() + distances(via, k));
  return distances;
}

Matrix classicalScaling(const Matrix &distances, Index dimensions) {
  const Eigenpairs axes = symmetricEigenpairs(centred(centred(distances.cwiseAbs2()).transpose()) / -2);
  return axes.vectors.leftCols(dimensions) *
         axes.values.head(dimensions).cwiseMax(0).cwiseSqrt().asDiagonal();
}

Points withLeastStress(const Matrix &distances, const Feedback &feedback) {
  const Index count = distances.rows();
  const Matrix weights = (distances.array() > 0).select(distances.array().inverse(), 0);
  // The first landmark stays at the origin. Scaled to a unit diagonal, the rest is well conditioned.
  const Vector totals = weights.rowwise().sum(), scales = totals.tail(count - 1).cwiseSqrt().cwiseInverse();
  const Matrix laplacian = (Matrix(totals.asDiagonal()) - weights).bottomRightCorner(count - 1, count - 1),
               inverse = scales.asDiagonal() *
                         symmetricInverse(scales.asDiagonal() * laplacian * scales.asDiagonal()) *
                         scales.asDiagonal();
  Matrix places = classicalScaling(distances, kFirstDimensions);
  for (Index dimensions = kFirstDimensions; dimensions >= 3; --dimensions) {
    places = centred(places);
    places = product(places, symmetricEigenpairs(innerProducts(places, places)).vectors.leftCols(dimensions));
    double before = kInfinity;
    for (int step = 0; step < (dimensions > 3 ? kEarlySteps : kMostLandmarkSteps); ++step) {
      feedback.throwIfCancelled();
      Matrix pulls = straightDistances(places);
      const double stress = (weights.array() * (pulls - distances).array().square()).sum();
      if (stress > (1 - kLeastStressGain) * std::exchange(before, stress)) break;
      pulls = (pulls.array() > 0).select(pulls.array().inverse(), 0);
      const Matrix forces = pulls.colwise().sum().asDiagonal() * places - product(pulls, places);
      places.row(0).setZero();
      places.bottomRows(count - 1) = product(inverse, forces.bottomRows(count - 1));
    }
  }
  return places;
}

// Turned, mirrored if need be, and shifted.
Points alignedWith(const Points &places, const Points &map) {
  const Eigen::Matrix3d cross = innerProducts(centred(places), centred(map));
  const Eigen::JacobiSVD<Eigen::Matrix3d> parts(cross, Eigen::ComputeFullU | Eigen::ComputeFullV);
  const Eigen::Matrix3d turn = parts.matrixU() * parts.matrixV().transpose();
  return product(centred(places), turn).rowwise() + map.colwise().mean();
}

// The second stage: all nodes among the landmarks.
class NodePlacer {
public:
  NodePlacer(const Points &nodes, const WaterPaths &paths, const Eigen::MatrixXf &distances,
             const Points &landmarks, const Vector &spacings)
      : mNodes(nodes),
        mCells(paths.cells()),
        mDistances(distances),
        mLandmarks(landmarks.cast<float>()),
        mSpacings(spacings.cwiseAbs2().cast<float>()),
        mFloors(mSpacings.size()) {
    for (Index k = 0; k < mFloors.size(); ++k) {
      const auto own = distances.col(k).array();
      mFloors[k] =
          own.allFinite() ? 0 : 1 / (own.isFinite().select(own, 0).square().maxCoeff() + mSpacings[k]);
    }
  }

  // Each node starts with about the shift of the landmarks that are nearest through the water.
  Points run(const Points &shifts, Feedback &feedback) const {
    Vector totals = Vector::Zero(mNodes.rows()), shares = totals;
    Points places = Points::Zero(mNodes.rows(), 3);
    for (Index k = 0; k < mLandmarks.rows(); ++k) {
      const Eigen::ArrayXd weights = weightsOf(k, 0, mNodes.rows()).cast<double>();
      totals.array() += weights;
      shares.array() += weights.cube();
      for (Index axis = 0; axis < 3; ++axis) places.col(axis).array() += shifts(k, axis) * weights.cube();
    }
    places = mNodes + shares.cwiseInverse().asDiagonal() * places;

    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(totals.size() + 18 * mCells.size());
    for (Index i = 0; i < totals.size(); ++i) entries.emplace_back(i, i, totals[i]);
    forEachLink([&](Index a, Index b, double, double weight) {
      entries.emplace_back(a, a, weight);
      entries.emplace_back(b, b, weight);
      entries.emplace_back(std::max(a, b), std::min(a, b), -weight);
    });
    Eigen::SparseMatrix<double> system(totals.size(), totals.size());
    system.setFromTriplets(entries.begin(), entries.end());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> solver(system);
    for (int step = 0; step < kNodeSteps; ++step) {
      feedback.progress(static_cast<double>(step) / kNodeSteps);
      places = solver.solve(forcesAt(places, feedback));
    }
    return places;
  }

private:
  Eigen::ArrayXf weightsOf(Index landmark, Index first, Index count) const {
    return ((mDistances.col(landmark).segment(first, count).array().square() + mSpacings[landmark])
                .inverse() -
            mFloors[landmark])
        .max(0);
  }

  // A side belongs to two cells, and gets half its weight from each.
  template <typename Visit>
  void forEachLink(const Visit &visit) const {
    for (const WaterPaths::Cell &cell : mCells) {
      for (size_t a = 0; a < 4; ++a) {
        for (size_t b = 0; b < a; ++b) {
          const double length = (mNodes.row(cell[a]) - mNodes.row(cell[b])).norm();
          if (length > 0) visit(cell[a], cell[b], length, (a - b == 2 ? 1 : 0.5) / (length * length));
        }
      }
    }
  }

  Matrix forcesAt(const Points &places, const Feedback &feedback) const {
    Matrix forces(places.rows(), 3);
    Quiet quiet(feedback);
    parallelChunks(places.rows(), kNodesATask, quiet, [&](Index first, Index count) {
      const Eigen::ArrayX3f own = places.middleRows(first, count).cast<float>();
      Eigen::ArrayX3f sums = Eigen::ArrayX3f::Zero(count, 3), away(count, 3);
      for (Index k = 0; k < mLandmarks.rows(); ++k) {
        const auto distances = mDistances.col(k).segment(first, count).array();
        if (distances.minCoeff() > kOutOfReach) continue;
        for (Index axis = 0; axis < 3; ++axis) away.col(axis) = own.col(axis) - mLandmarks(k, axis);
        const Eigen::ArrayXf weights = weightsOf(k, first, count),
                             stretch =
                                 distances.min(kOutOfReach) / (away.col(0).square() + away.col(1).square() +
                                                               away.col(2).square() + 1e-12F * mSpacings[k])
                                                                  .sqrt();
        for (Index axis = 0; axis < 3; ++axis)
          sums.col(axis) += weights * (mLandmarks(k, axis) + stretch * away.col(axis));
      }
      forces.middleRows(first, count) = sums.cast<double>();
    });
    forEachLink([&](Index a, Index b, double length, double weight) {
      const Eigen::RowVector3d pull = weight * length * (places.row(a) - places.row(b)).normalized();
      forces.row(a) += pull;
      forces.row(b) -= pull;
    });
    return forces;
  }

  const Points &mNodes;
  const std::vector<WaterPaths::Cell> &mCells;
  const Eigen::MatrixXf &mDistances;  // nodes by landmarks
  Eigen::MatrixX3f mLandmarks;
  Eigen::VectorXf mSpacings;  // squared
  Eigen::VectorXf mFloors;
};

}  // namespace

Points unfold(const Points &nodes, const WaterPaths &paths, const Indices &stations, Feedback &feedback) {
  if (nodes.rows() < kFewestLandmarks) return nodes;
  const Index count = std::clamp(nodes.rows() / kNodesALandmark, kFewestLandmarks, kMostLandmarks);
  Indices first = sampleIndices(std::ssize(stations), count / 2);
  for (Index &station : first) station = stations[station];
  const Indices landmarks = paths.spreadNodes(count, first);
  Eigen::MatrixXf distances(nodes.rows(), landmarks.size());
  Phase marching(feedback, 0, 0.5), placing(feedback, 0.6, 1);
  parallelFor(distances.cols(), marching, [&](Index k) {
    const Index reached =
        k % kLandmarksAWholeMarch == 0 ? nodes.rows() : std::max(kFewestReached, nodes.rows() / kPartReached);
    distances.col(k) = paths.from(landmarks[k], reached).cast<float>();
  });

  // About their centre, so that single precision is enough.
  const Eigen::RowVector3d centre = nodes.colwise().mean();
  const Points local = nodes.rowwise() - centre, onMap = selectRows(local, landmarks);
  const Matrix oneWay = distances(landmarks, Eigen::all).cast<double>(),
               marched = oneWay.cwiseMin(oneWay.transpose());
  if ((marched.array().isInf() || marched.array() <= kStraightEnough * straightDistances(onMap).array())
          .all())
    return nodes;
  const Matrix among = marched.array().isInf().select(byWayOfOthers(marched), marched);
  const Points unfolded = alignedWith(withLeastStress(among, feedback), onMap);
  const Vector spacings = (among.array() > 0).select(among, kInfinity).rowwise().minCoeff();
  return NodePlacer(local, paths, distances, unfolded, spacings).run(unfolded - onMap, placing).rowwise() +
         centre;
}

}  // namespace curvekrige

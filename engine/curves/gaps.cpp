#include "curvekrige/curves/gaps.h"

#include <span>
#include <utility>

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/basis.h"
#include "curvekrige/curves/departures.h"
#include "curvekrige/solver/neighbourhood.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/space.h"
#include "curvekrige/variogram/fit.h"

namespace curvekrige {
namespace {

// Round choices, which bound the cost.
constexpr Index kFillNeighbours = 20;
constexpr int kRounds = 3, kSweepsPerRound = 3;
constexpr double kDamping = 0.8;  // neighbours with the same gap would otherwise overshoot each other

// Each station's level plus each time's, fitted to the observed values alone.
Matrix additiveFill(const Matrix &values) {
  const Matrix present = (!values.array().isNaN()).cast<double>();
  const Matrix known = values.array().isNaN().select(0, values);
  const Vector perStation = present.rowwise().sum(), perTime = present.colwise().sum();
  const Vector stationSums = known.rowwise().sum(), timeSums = known.colwise().sum();
  Vector levels = Vector::Zero(values.rows()), means;
  for (int sweep = 0; sweep < 20; ++sweep) {
    means = (timeSums - present.transpose() * levels).cwiseQuotient(perTime);
    levels = (stationSums - present * means).cwiseQuotient(perStation);
  }
  return values.array().isNaN().select(levels.replicate(1, values.cols()).rowwise() + means.transpose(),
                                       values);
}

struct NeighbourWeights {
  Indices stations;
  Vector weights;
};

// Ordinary kriging of the wanted stations from their neighbours. A station's level is its own, so the
// variogram is that of the curves less their levels.
std::vector<NeighbourWeights> neighbourWeights(const Points &stations, const Matrix &filled,
                                               const Indices &wanted, Feedback &feedback) {
  const double extent = diameter(stations);
  Variogram variogram{.nugget = 0.1, .structures = {{.scale = extent / 3}}};
  if (stations.rows() >= kFewestStationsToFit) {
    const Matrix anomalies = filled.colwise() - filled.rowwise().mean();
    const Matrix columns = selectColumns(anomalies, sampleIndices(filled.cols(), 100));
    const Variogram fitted = VariogramFitter(stations)
                                 .fit({columns, columns}, {.family = Family::Exponential}, feedback)
                                 .variogram;
    if (fitted.sill() > 0) variogram = fitted;
  }
  // The nugget is each station's own, even where two share a place.
  const double nugget = std::exchange(variogram.nugget, 0);
  const Covariance covariance(variogram, extent);
  const NeighbourIndex index(stations);
  const Indices labels = allIndices(stations.rows());
  std::vector<NeighbourWeights> all(stations.rows());
  parallelChunks(std::ssize(wanted), 256, feedback, [&](Index first, Index count) {
    std::vector<Neighbour> found;
    NeighbourhoodSystem system;
    for (const Index i : std::span(wanted).subspan(first, count)) {
      index.find(stations.row(i), {.count = kFillNeighbours, .labels = &labels, .skip = i}, found);
      for (const Neighbour &neighbour : found) all[i].stations.push_back(neighbour.index);
      const Points near = selectRows(stations, all[i].stations);
      system.factorise(near.rows(), 1, 1, [&](NeighbourhoodSystem::Blocks &blocks) {
        covariance.among(near, blocks.covariances);
        blocks.covariances.diagonal().array() += nugget;
        covariance.between(stations.middleRows(i, 1), near, blocks.targetCovariances);
        blocks.drift.setOnes();
        blocks.targetDrift.setOnes();
      });
      system.solve(0, covariance.variance());
      all[i].weights = system.weights();
    }
  });
  return all;
}

Matrix fillFromNeighbours(const Points &stations, const Matrix &values, Feedback &feedback) {
  Indices gappy, wanted;
  const Indices sample = sampleIndices(values.rows(), 1000);
  const Matrix observed = values.transpose();
  for (Index i = 0; i < values.rows(); ++i)
    if (observed.col(i).hasNaN()) gappy.push_back(i);
  if (gappy.empty()) return values;
  std::ranges::set_union(gappy, sample, std::back_inserter(wanted));
  const double floor = (values.array() < 0).any() ? -kInfinity : 0;

  Quiet quiet(feedback);
  Matrix curves = additiveFill(values).transpose();
  for (int round = 0; round < kRounds; ++round) {
    const auto near = neighbourWeights(stations, curves.transpose(), wanted, quiet);
    const auto fromNeighbours = [&](Index i) {
      Vector curve(curves.rows());
      combineColumns(curves, near[i].stations.data(), near[i].weights.data(), near[i].weights.size(),
                     curve.data());
      return curve;
    };
    Matrix sampled(sample.size(), curves.rows());
    for (Index k = 0; k < sampled.rows(); ++k)
      sampled.row(k) = curves.col(sample[k]) - fromNeighbours(sample[k]);
    const Departures departures(sampled, selectRows(values, sample));
    for (int sweep = 0; sweep < kSweepsPerRound; ++sweep) {
      Matrix next = curves;
      parallelChunks(std::ssize(gappy), 16, quiet, [&](Index first, Index count) {
        for (const Index i : std::span(gappy).subspan(first, count))
          next.col(i) += kDamping * (departures.complete(fromNeighbours(i), observed.col(i)).cwiseMax(floor) -
                                     curves.col(i));
      });
      curves = observed.array().isNaN().select(next, observed);
    }
    feedback.progress((round + 1.0) / kRounds);
  }
  return curves.cwiseMax(floor).transpose();
}

}  // namespace

Matrix fillGaps(const Points &stations, const Vector &times, const Matrix &values, Feedback &feedback) {
  requireCount(values.rows(), stations.rows(), "The values need a row per station");
  requireCount(values.cols(), times.size(), "The values need a column per time");
  const auto missing = values.array().isNaN();
  const Index gaps = missing.count();
  if (gaps == 0) return values;
  if (missing.rowwise().all().any()) throw InputError("A station has no values. Leave it out.");
  Indices present;
  for (Index t = 0; t < times.size(); ++t)
    if (!missing.col(t).all()) present.push_back(t);
  feedback.info(concat("Filling ", gaps, " missing values (", 100.0 * gaps / values.size(), "%) at ",
                       missing.rowwise().any().count(),
                       " stations from their neighbours and their own records."));
  if (std::ssize(present) < times.size())
    feedback.warn(concat("No station has a value at ", times.size() - std::ssize(present),
                         " of the times. Those slices are interpolated from the ones around them."));
  Matrix filled = selectColumns(values, present);
  filled = stations.rows() > 1 ? fillFromNeighbours(stations, filled, feedback) : filled;
  return interpolate(filled, selectRows(times, present), times);
}

Matrix bridgeGaps(const Matrix &values, const Vector &nodes, const Vector &times) {
  requireCount(values.cols(), nodes.size(), "The values need a column per node");
  Matrix result = Matrix::Constant(values.rows(), times.size(), kNoData);
  for (Index i = 0; i < values.rows(); ++i) {
    const Matrix row = values.row(i);
    Indices known;
    for (Index t = 0; t < row.size(); ++t)
      if (!std::isnan(row(t))) known.push_back(t);
    if (!known.empty())
      result.row(i) = interpolate(selectColumns(row, known), selectRows(nodes, known), times);
  }
  return result;
}

}  // namespace curvekrige

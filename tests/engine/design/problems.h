// Small design problems, and their solution by trying every network.
#pragma once

#include <numbers>
#include <random>

#include "curvekrige/core/statistics.h"
#include "curvekrige/design/design.h"
#include "curvekrige/kriging/kriging.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/fields.h"

namespace curvekrige::designs {

inline Places scatter(Index count, std::mt19937_64 &random, bool withDrift) {
  Places places{Points::Zero(count, 3)};
  for (double &value : places.points.leftCols(2).reshaped())
    value = static_cast<double>(random() % 100000) / 1e5;
  if (withDrift) places.drift = (3 * places.points.col(0)).array().sin();
  return places;
}

inline DesignProblem smallProblem(int seed, const std::string &models, bool withDrift = false) {
  std::mt19937_64 random(seed);
  DesignProblem problem{parseVariograms(models),       true,
                        scatter(6, random, withDrift), {},
                        scatter(9, random, withDrift), scatter(25, random, withDrift)};
  problem.weights = scatter(25, random, false).points.col(0);
  return problem;
}

// By the kriging that makes the maps, which shares no code with the design.
inline Vector variancesOf(const DesignProblem &problem, const Places &stations) {
  const auto network =
      std::make_shared<Network>(Network::Options{{stations.points}, stations.drift, problem.estimateMean});
  Vector total = Vector::Zero(problem.targets.size());
  for (const Variogram &variogram : problem.components) {
    const auto kriging = Kriging::create(network, Process::of(variogram, stations.errors));
    total += kriging
                 ->predict(network->locate(problem.targets.points, problem.targets.drift),
                           kriging->prepare(Matrix::Zero(stations.size(), 1)), true)
                 .variances;
  }
  return total;
}

// The truth lies `margin` above the threshold, give or take the root of `present`.
inline double chanceOfWrongSide(double margin, double present, double variance) {
  const auto below = [](double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; };
  if (variance >= present) {
    const double truth = below(margin / std::sqrt(present)),
                 map = below(margin / std::sqrt(variance - present));
    return truth * (1 - map) + (1 - truth) * map;
  }
  constexpr int kSteps = 60;  // over the places that the new map may move to
  static const std::vector<double> moves = [] {
    std::vector<double> all(kSteps);
    for (int k = 0; k < kSteps; ++k) all[k] = normalQuantile((k + 0.5) / kSteps);
    return all;
  }();
  double sum = 0;
  for (const double move : moves)
    sum += below(-std::abs(margin + move * std::sqrt(present - variance)) / std::sqrt(variance));
  return sum / kSteps;
}

inline double valueOf(const DesignProblem &problem, const Vector &variances, const Vector &present) {
  if (problem.criterion == Criterion::Worst)
    return variances.cwiseProduct(problem.weights).maxCoeff() / problem.weights.maxCoeff();
  if (problem.criterion == Criterion::Mean) return variances.dot(problem.weights) / problem.weights.sum();
  const Outlook &outlook = problem.outlook;
  double sum = 0;
  for (Index t = 0; t < variances.size(); ++t) {
    for (Index k = 0; k < outlook.shares.size(); ++k) {
      const double own = outlook.shares[k] * variances[t];
      sum += problem.weights[t] *
             (problem.criterion == Criterion::Threshold
                  ? chanceOfWrongSide(outlook.margins(t, k), present[t], variances[t])
                  : outlook.gains(t, k) * (outlook.isLogarithmic ? 1 - std::exp(-own) : own));
    }
  }
  return sum / problem.weights.sum() / static_cast<double>(outlook.shares.size());
}

inline double valueOf(const DesignProblem &problem, const Places &stations) {
  return valueOf(
      problem, variancesOf(problem, stations),
      problem.criterion == Criterion::Threshold ? variancesOf(problem, problem.stations) : Vector());
}

inline std::vector<Indices> subsets(Index total, Index size) {
  std::vector<Indices> all;
  for (unsigned bits = 0; bits < 1U << total; ++bits) {
    if (std::popcount(bits) != size) continue;
    all.push_back(allIndices(total));
    std::erase_if(all.back(), [&](Index i) { return (bits >> i & 1) == 0; });
  }
  return all;
}

inline bool keepsSpacing(const DesignProblem &problem, const Places &network) {
  for (Index a = problem.stations.size() - problem.remove; a < network.size(); ++a)
    for (Index b = 0; b < a; ++b)
      if ((network.points.row(a) - network.points.row(b)).norm() < problem.spacing) return false;
  return true;
}

inline double exhaustive(const DesignProblem &problem) {
  double best = kInfinity;
  for (const Indices &staying : subsets(problem.stations.size(), problem.stations.size() - problem.remove)) {
    if (!std::ranges::includes(staying, problem.kept)) continue;
    const Index most = problem.budget && problem.add == 0 ? problem.candidates.size() : problem.add;
    for (Index count = problem.budget ? 1 : most; count <= most; ++count) {
      for (const Indices &added : subsets(problem.candidates.size(), count)) {
        if (problem.budget && problem.costs(added).sum() > *problem.budget) continue;
        const Places network = problem.stations.rows(staying) + problem.candidates.rows(added);
        if (keepsSpacing(problem, network)) best = std::min(best, valueOf(problem, network));
      }
    }
  }
  return best;
}

inline Design design(const DesignProblem &problem) {
  Feedback feedback;
  return designNetwork(problem, feedback);
}

inline std::string refusal(const DesignProblem &problem) {
  return support::refusalOf([&] { design(problem); });
}

}  // namespace curvekrige::designs

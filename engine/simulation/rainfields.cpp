#include "curvekrige/simulation/rainfields.h"

#include "curvekrige/curves/spacing.h"

namespace curvekrige {
namespace {

// Round choices. Showers of this scale, in spacings, are nearly independent from one gauge to the next.
constexpr double kShowerScale = 0.3, kShowerKappa = 1.5, kLadderRatio = 3, kLeastShare = 1e-3;
constexpr Index kFittedDistances = 24;
constexpr int kSillSteps = 2000;

double alongItsAxis(Structure structure, double distance) {
  structure.ratio = 1;
  structure.covariateScales.clear();
  structure.slope = {};
  return Variogram{0, {structure}}.semivarianceAt(distance);
}

void addSmoothed(const Structure &rough, double spacing, double reach, Variogram &result) {
  std::vector<Structure> ladder;
  for (int rung = 0; rung == 0 || ladder.back().scale < reach; ++rung) {
    Structure &smooth = ladder.emplace_back(rough);
    smooth.family = Family::Matern;
    smooth.kappa = kShowerKappa;
    smooth.sill = 1;
    smooth.scale = kShowerScale * spacing * std::pow(kLadderRatio, rung);
    for (double &scale : smooth.covariateScales) scale *= smooth.scale / rough.scale;
  }
  const Eigen::ArrayXd distances =
      spacing *
      Eigen::ArrayXd::LinSpaced(kFittedDistances, 0, std::log(std::max(2.0, reach / spacing))).exp();
  const Matrix shares = Matrix::NullaryExpr(distances.size(), std::ssize(ladder), [&](Index i, Index k) {
    return alongItsAxis(ladder[k], distances[i]) / alongItsAxis(rough, distances[i]);
  });
  // Least squares of the relative differences, by multiplicative steps, which keep the sills positive.
  const Matrix products = shares.transpose().lazyProduct(shares);
  const Eigen::ArrayXd sums = shares.colwise().sum();
  Eigen::ArrayXd sills = sums.inverse();
  for (int step = 0; step < kSillSteps; ++step)
    sills *= sums / products.lazyProduct(sills.matrix()).eval().array();
  for (Index k = 0; k < sills.size(); ++k) {
    ladder[k].sill = sills[k];
    if (sills[k] * shares.col(k).maxCoeff() > kLeastShare) result.structures.push_back(ladder[k]);
  }
}

}  // namespace

Variogram withShowers(const Variogram &variogram, double spacing, double reach) {
  Variogram result{0, {{Family::Matern, variogram.nugget, kShowerScale * spacing, kShowerKappa}}};
  for (const Structure &structure : variogram.structures) {
    const bool isKept = std::isinf(structure.scale) || !(structure.sill > 0) ||
                        (structure.isSmooth() && structure.scale > kShowerScale * spacing);
    isKept ? result.structures.push_back(structure) : addSmoothed(structure, spacing, reach, result);
  }
  return result;
}

Matrix persistentScores(const Model &model, const Vector &slices, const ConstMatrixRef &independent) {
  const RainModel &rain = model.rain;
  const double step = usualStep(model.times);
  Matrix scores(independent.rows(), slices.size());
  Vector passing = Vector::Zero(independent.rows());
  for (Index t = 0; t < slices.size(); ++t) {
    const double decay = t > 0 ? std::pow(rain.persistence, std::abs(slices[t] - slices[t - 1]) / step) : 0;
    passing *= decay;
    passing += std::sqrt(1 - decay * decay) * independent.col(t + 1);
    scores.col(t) = std::sqrt(rain.lasting) * independent.col(0) + std::sqrt(1 - rain.lasting) * passing;
  }
  return scores;
}

}  // namespace curvekrige

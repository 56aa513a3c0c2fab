#include "curvekrige/robust/polish.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/gappy.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

constexpr double kHuber = 1.345, kBiweight = 4.685;  // both are 95% efficient for normal errors
constexpr int kPolishes = 3, kReweightings = 20;

// The values as the others predict them, and the variances of that. The least ridge still gives a huge
// variance to a covariate that only the outliers show.
std::pair<Vector, Vector> bestRidge(Matrix terms, const Vector &values, const Vector &weights) {
  constexpr std::array kRidges{1e-9, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0};
  const double total = weights.sum(), mean = weights.dot(values) / total;
  terms.rowwise() -= Vector(innerProducts(terms, weights) / total).transpose();
  const Eigenpairs axes = symmetricEigenpairs(innerProducts(weights.asDiagonal() * terms, terms));
  const Matrix scores = product(terms, axes.vectors), squares = scores.cwiseAbs2();
  const Vector sums = innerProducts(scores, Vector(weights.array() * (values.array() - mean)));
  std::pair<Vector, Vector> best{Vector::Constant(values.size(), mean), Vector::Zero(values.size())};
  double least = kInfinity;
  for (const double ridge : kRidges) {
    const Vector inverse = (axes.values.array().max(0) + ridge).inverse();
    const Eigen::ArrayXd variances = product(squares, inverse).array() + 1 / total,
                         kept = (1 - weights.array() * variances).max(1e-12),
                         errors = (values - product(scores, sums.cwiseProduct(inverse))).array() - mean;
    if (const double size = weights.dot((errors / kept).abs().matrix()); size < least) {
      least = size;
      best = {values.array() - errors / kept, variances / kept};
    }
  }
  return best;
}

}  // namespace

MedianPolish::MedianPolish(const Matrix &values)
    : levels(Vector::Zero(values.rows())), anomalies(rowsAsColumns(values, allIndices(values.rows()))) {
  // Without gaps, the first levels are off by one amount, which a single polish mends.
  const int polishes = tallyOf(values).count < values.size() ? kPolishes : 1;
  Vector effects = Vector::Zero(values.cols());
  for (int round = 0; round <= polishes; ++round) {
    forEachColumn(anomalies, [&](Index i) {
      anomalies.col(i) -= effects;
      const double change = medianOf(anomalies.col(i));
      if (std::isnan(change)) return;
      anomalies.col(i).array() -= change;
      levels[i] += change;
    });
    effects = rowMedians(anomalies, 1);
    effects = effects.array().isNaN().select(0, effects);
  }
  forEachColumn(anomalies, [&](Index i) { anomalies.col(i) -= effects; });
}

RobustRegression::RobustRegression(const Matrix &covariates, const Vector &values)
    : fitted(Vector::Constant(values.size(), medianOf(values))), leverages(Vector::Zero(values.size())) {
  if (covariates.cols() == 0) return;
  Matrix terms = centred(covariates);
  for (auto column : terms.colwise()) column.normalize();
  if (terms.cols() > terms.rows()) {  // as many axes as stations say the same
    const Eigenpairs axes = symmetricEigenpairs(outerProducts(terms, terms));
    terms = axes.vectors * axes.values.cwiseMax(0).cwiseSqrt().asDiagonal();
  }
  for (int round = 0; round < kReweightings; ++round) {
    const double deviation = robustDeviation(values - fitted);
    if (!(deviation > 0)) break;
    const Eigen::ArrayXd sizes = (values - fitted).array().abs() / deviation;
    std::tie(fitted, leverages) =
        bestRidge(terms, values,
                  2 * round < kReweightings ? Vector((kHuber / sizes).min(1))
                                            : Vector((1 - (sizes / kBiweight).square()).max(0).square()));
  }
}

}  // namespace curvekrige

#include "curvekrige/fitting/averaging.h"

#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"

namespace curvekrige {
namespace {

constexpr double kEntropy = 2;  // gives Akaike's weights to contenders with equal errors
// These two trade accuracy for the cost of a map. They are round choices.
constexpr double kLeastWeight = 0.08;
constexpr double kLeastGain = 0.002;  // in squared error, for which several kriging systems are worth solving
constexpr int kSteps = 2000;

// By multiplicative steps, each short enough for the curvature.
Vector minimisingWeights(const Matrix &gram, const Vector &handicaps) {
  const double damping = kEntropy + 2 * (gram.rowwise() - gram.colwise().mean()).cwiseAbs().maxCoeff();
  Vector weights = Vector::Constant(gram.rows(), 1 / static_cast<double>(gram.rows()));
  for (int step = 0; step < kSteps; ++step) {
    const Eigen::ArrayXd slope =
        (2 * gram.lazyProduct(weights) + handicaps).array() + kEntropy * weights.array().log();
    weights = weights.array() * ((slope.minCoeff() - slope) / damping).exp() + 1e-30;
    weights /= weights.sum();
  }
  return weights;
}

}  // namespace

Index bestContender(const std::vector<Contender> &contenders) {
  requireAtLeast(std::ssize(contenders), 1, "Averaging needs candidates");
  for (const Contender &one : contenders) {
    requireCount(one.errors->rows(), contenders[0].errors->rows(),
                 "Each candidate needs errors at the same stations");
    requireCount(one.errors->cols(), contenders[0].errors->cols(),
                 "Each candidate needs errors at the same times");
  }
  const auto score = [](const Contender &one) {
    return static_cast<double>(one.errors->rows()) * std::log(one.errors->squaredNorm()) + one.handicap;
  };
  return std::ranges::min_element(contenders, {}, score) - contenders.begin();
}

Vector averagingWeights(const std::vector<Contender> &contenders, Index budget) {
  const Index count = std::ssize(contenders), best = bestContender(contenders);
  const double least = contenders[best].errors->squaredNorm();
  if (!(least > 0)) return Vector::Unit(count, best);
  const auto stations = static_cast<double>(contenders[best].errors->rows());
  Matrix gram(count, count);
  Vector handicaps(count);
  for (Index a = 0; a < count; ++a) {
    handicaps[a] = contenders[a].handicap;
    for (Index b = 0; b <= a; ++b)
      gram(a, b) = gram(b, a) =
          stations * contenders[a].errors->cwiseProduct(*contenders[b].errors).sum() / least;
  }

  Indices kept = allIndices(count);
  Vector weights = Vector::Zero(count);
  while (true) {
    const Vector some = minimisingWeights(gram(kept, kept), handicaps(kept));
    Index cost = 0, weakest = 0;
    for (const Index k : kept) cost += contenders[k].cost;
    if (kept.size() > 1 && (some.minCoeff(&weakest) < kLeastWeight || cost > budget)) {
      kept.erase(kept.begin() + weakest);
      continue;
    }
    weights(kept) = some;
    break;
  }

  // Many stations measure the gain well. If it is slight, one system will do.
  const double squares = weights.dot(gram.lazyProduct(weights));
  for (Index k = 0; k < count && kLeastGain * stations > 0.5; ++k)
    if (contenders[k].cost == 1 && gram(k, k) < (1 + kLeastGain) * squares) return Vector::Unit(count, k);
  return weights;
}

}  // namespace curvekrige

#include "curvekrige/indices/persistence.h"

#include <numbers>

#include "curvekrige/core/parallel.h"
#include "curvekrige/curves/spacing.h"
#include "curvekrige/kernels/draws.h"
#include "curvekrige/simulation/stream.h"

namespace curvekrige {
namespace {

using Parts = std::vector<Persistence::Part>;

// Round choices. No kind of contrast outweighs the others by its number, since no model is that exact.
constexpr double kScaleRatio = 3, kMostSquares = 2000, kLeastVariance = 1e-7;
constexpr int kHarmonics = 3, kFittingSteps = 3000;

/// From the fastest to the slowest.
Parts candidateParts(const Vector &slices, const Vector &cycles) {
  const double step = usualStep(slices), span = slices.maxCoeff() - slices.minCoeff();
  Parts parts{{0}};
  for (int rung = 0; step * std::pow(kScaleRatio, rung) < span; ++rung)
    parts.push_back({step * std::pow(kScaleRatio, rung)});
  for (const double cycle : cycles)
    for (int k = 1; k <= kHarmonics && span > 1.5 * cycle && cycle / k > 2.5 * step; ++k)
      parts.push_back({kInfinity, 2 * std::numbers::pi * k / cycle});
  parts.push_back({kInfinity});
  return parts;
}

double decayOver(double lag, const Persistence::Part &part) {
  return lag == 0 ? 1 : part.scale > 0 ? std::exp(-lag / part.scale) : 0;
}

/// Contrasts of one kind: the sum of their squares, and what a unit of each part would make it.
class Contrasts {
public:
  Contrasts(const ErrorScores &errors, const Vector &slices, const Parts &parts)
      : mErrors(errors), mSlices(slices), mParts(parts), mCross(Vector::Zero(std::ssize(parts))) {}

  /// One for each station, over the slices from `first` on. Each is scaled so that noise gives it variance 1.
  void add(Index first, const Eigen::ArrayXXf &given) {
    const auto information = mErrors.information.middleCols(first, given.cols());
    const Eigen::ArrayXf sizes = (given.square() * information).rowwise().sum(),
                         units = (sizes > 1e-6F).select(sizes.rsqrt(), 0);
    const Eigen::ArrayXXf loads = (given * information).colwise() * units;
    count += static_cast<double>((units > 0).count());
    squares +=
        ((given * mErrors.scores.middleCols(first, given.cols())).rowwise().sum() * units).square().sum();
    for (Index k = 1; k < mCross.size(); ++k) mCross[k] += crossProducts(first, loads, mParts[k]);
  }

  /// Each part's term for t != s, of the mean contrast.
  Vector meanCross() const { return mCross / std::max(1.0, count); }

  double count = 0, squares = 0;

private:
  double crossProducts(Index first, const Eigen::ArrayXXf &loads, const Persistence::Part &part) {
    const auto times = mSlices.segment(first, loads.cols()).array();
    if (part.frequency > 0) {
      const Eigen::VectorXf cosines = (part.frequency * times).cos().cast<float>(),
                            sines = (part.frequency * times).sin().cast<float>();
      return (loads.matrix() * cosines).squaredNorm() + (loads.matrix() * sines).squaredNorm() -
             loads.square().sum();
    }
    mPast.setZero(loads.rows());
    double total = 0;
    for (Index t = 1; t < loads.cols(); ++t) {
      mPast = static_cast<float>(decayOver(times[t] - times[t - 1], part)) * (mPast + loads.col(t - 1));
      total += 2 * (mPast * loads.col(t)).sum();
    }
    return total;
  }

  const ErrorScores &mErrors;
  const Vector &mSlices;
  const Parts &mParts;
  Vector mCross;
  Eigen::ArrayXf mPast;
};

/// A pattern along the slices from `first` on, less each station's mean of it.
Eigen::ArrayXXf lessItsMean(const Eigen::ArrayXf &pattern, const ErrorScores &errors, Index first) {
  const auto information = errors.information.middleCols(first, pattern.size());
  const Eigen::ArrayXf means =
      (information.rowwise() * pattern.transpose()).rowwise().sum() / information.rowwise().sum().max(1e-20F);
  return pattern.transpose().replicate(means.size(), 1).colwise() - means;
}

void addRuns(Contrasts &contrasts, const ErrorScores &errors, Index length) {
  const Index slices = errors.scores.cols(), pairs = (slices + length - 1) / (2 * length),
              stride = std::max<Index>(1, pairs * errors.scores.rows() / 50'000);
  for (Index pair = 0; pair < pairs; pair += stride) {
    const Index first = 2 * length * pair;
    Eigen::ArrayXf pattern = Eigen::ArrayXf::Zero(std::min(2 * length, slices - first));
    pattern.head(length).setOnes();
    contrasts.add(first, lessItsMean(pattern, errors, first));
  }
}

}  // namespace

Persistence Persistence::fit(const ErrorScores &errors, const Vector &slices, const Vector &cycles,
                             Feedback &feedback) {
  Persistence unknown{{{0, 0, 0.5}, {kInfinity, 0, 0.5}}};
  if (errors.scores.size() == 0 || !(errors.scores != 0).any()) return unknown;
  Parts parts = candidateParts(slices, cycles);
  std::vector<std::function<void(Contrasts &)>> kinds;
  kinds.emplace_back(
      [&](Contrasts &all) { all.add(0, Eigen::ArrayXXf::Ones(errors.scores.rows(), slices.size())); });
  for (Index length = 1; length < slices.size(); length *= 2)
    kinds.emplace_back([&, length](Contrasts &all) { addRuns(all, errors, length); });
  for (const Part &part : parts) {
    if (part.frequency == 0) continue;
    kinds.emplace_back([&](Contrasts &all) {
      for (const double phase : {0.0, std::numbers::pi / 2})
        all.add(0, lessItsMean((part.frequency * slices.array() + phase).cos().cast<float>(), errors, 0));
    });
  }
  Matrix cross(std::ssize(parts), std::ssize(kinds));
  Eigen::ArrayXd squares(cross.cols()), weights(cross.cols());
  parallelFor(cross.cols(), feedback, [&](Index k) {
    Contrasts contrasts(errors, slices, parts);
    kinds[k](contrasts);
    cross.col(k) = contrasts.meanCross();
    squares[k] = contrasts.squares / std::max(1.0, contrasts.count);
    weights[k] = std::min(contrasts.count, kMostSquares);
  });

  Eigen::ArrayXd variances = Eigen::ArrayXd::Constant(cross.rows(), 1 / static_cast<double>(cross.rows()));
  for (int step = 0; step < kFittingSteps; ++step) {
    Matrix expected = cross;
    double slower = 1;
    for (Index k = 0; k < variances.size(); ++k) {
      const double share = variances[k] / variances.sum();
      slower -= share;
      expected.row(k) *= 1 + errors.curvature * (share + 2 * slower);
    }
    expected = (expected.array() + 1).max(kLeastVariance);
    const Eigen::ArrayXd fitted = expected.transpose().lazyProduct(variances.matrix());
    variances *= expected.lazyProduct((weights * squares / fitted.square()).matrix()).array() /
                 expected.lazyProduct((weights / fitted).matrix()).array();
    variances = variances.max(1e-30);
  }
  if (!variances.allFinite()) return unknown;
  for (Index k = 0; Part & part : parts) part.variance = variances[k++] / variances.sum();
  std::erase_if(parts, [](const Part &part) { return part.variance < kLeastVariance; });
  return {parts};
}

double Persistence::correlation(double lag) const {
  double total = 0;
  for (const Part &part : parts)
    total += part.variance * decayOver(lag, part) * std::cos(part.frequency * lag);
  return total;
}

Eigen::ArrayXXf drawErrors(const Persistence &persistence, const Vector &slices, Index count,
                           const ErrorShape *shape, std::uint64_t seed) {
  const Index half = count / 2;
  Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(half, slices.size());
  for (std::uint64_t key = 0; const Persistence::Part &part : persistence.parts) {
    RandomStream random = RandomStream(seed).branch(key++);
    const auto fresh = [&]() -> Vector { return Vector::NullaryExpr(half, [&] { return random.normal(); }); };
    // What lasts is the same in every period, so it is spread evenly over its distribution.
    const auto even = [&]() -> Vector {
      const Indices order = shuffledIndices(half, random());
      return Vector::NullaryExpr(half, [&](Index k) {
        return (random() >> 63 ? 1 : -1) *
               normalQuantile((static_cast<double>(order[k]) + 0.5) / static_cast<double>(count));
      });
    };
    const bool lasts = std::isinf(part.scale);
    Vector state = lasts ? even() : fresh();
    const Vector turned = even();
    for (Index t = 0; t < slices.size(); ++t) {
      if (const double decay = t > 0 ? decayOver(slices[t] - slices[t - 1], part) : 1; decay < 1)
        state = decay * state + std::sqrt(1 - decay * decay) * fresh();
      const double angle = part.frequency * slices[t];
      sums.col(t) += std::sqrt(part.variance * static_cast<double>(half)) *
                     (std::cos(angle) * state + std::sin(angle) * turned).normalized().array();
    }
  }
  Eigen::ArrayXXf table(kDrawsAtOnce * slices.size(), count / kDrawsAtOnce);
  for (Index t = 0; t < slices.size(); ++t) {
    for (Index draw = 0; draw < count; ++draw) {
      const double score = draw < half ? sums(draw, t) : -sums(draw - half, t);
      table(kDrawsAtOnce * t + draw % kDrawsAtOnce, draw / kDrawsAtOnce) =
          static_cast<float>(shape ? shape->atScore(score) : score);
    }
  }
  return table;
}

}  // namespace curvekrige

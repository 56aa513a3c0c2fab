#include "curvekrige/validation/refilling.h"

#include <unordered_map>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/filler.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kriging/kriging.h"

namespace curvekrige {
namespace {

constexpr Index kNeighbours = 20, kTimesAtOnce = 1024;
// Round choices, for v and v'. Their ratio is bounded, as a variogram may overrate a very near neighbour.
constexpr Index kNearest = 6;
constexpr double kLargestRatio = 10;

// Each fold in turn joins the group that its stations' neighbours are least in, and else the smallest.
std::vector<Indices> groupFolds(const StationLayout &layout, const Indices &labels, Index count) {
  std::vector<Indices> folds(std::ranges::max(labels) + 1);
  count = std::min(count, std::ssize(folds));
  std::vector<Indices> groups(count);
  for (Index i = 0; i < std::ssize(labels); ++i) folds[labels[i]].push_back(i);
  Indices groupOf(labels.size(), -1);
  for (const Indices &fold : folds) {
    Vector nearness(count);
    for (Index g = 0; g < count; ++g) nearness[g] = 1e-9 * static_cast<double>(groups[g].size());
    for (const Index i : fold) {
      for (Index rank = 0; rank < std::min(kNeighbours, std::ssize(layout.nearest[i])); ++rank)
        if (const Index group = groupOf[layout.nearest[i][rank]]; group >= 0)
          nearness[group] += std::pow(1 + rank, -2);
    }
    Index best = 0;
    nearness.minCoeff(&best);
    for (const Index i : fold) groups[groupOf[i] = best].push_back(i);
  }
  std::erase_if(groups, [](const Indices &group) { return group.empty(); });
  return groups;
}

}  // namespace

class Refiller {
public:
  Refiller(const GapFiller &filler, const Network &network, const Vector &errors, const Indices &labels,
           const Feedback &feedback)
      : mFolds{labels} {
    const Network::Options &options = network.options();
    mNetwork = std::make_shared<Network>(Network::Options{
        {network.stations()}, options.drift, options.estimateMean, options.neighbours, options.radius});
    const Variogram &anomalies = filler.covariance().variogram,
                    variogram = anomalies + Variogram{.nugget = 1e-6 * anomalies.sill()};
    mKriging = Kriging::create(mNetwork, Process::of(variogram, errors), feedback);
    if (!filler.pilot()) return;
    if (const Index count = std::ssize(labels); !mNetwork->isLocal() && 2 * count < filler.filled().cols())
      mWeights = heldOut(allIndices(count), Matrix::Identity(count, count), feedback);
    NeighbourKriging kriging(filler.layout(), filler.covariance());
    const Eigen::ArrayX<bool> isEmpty = filler.gaps().colwise().all();
    for (Index i = 0; i < std::ssize(labels); ++i)
      mNear.push_back(kriging.from(
          i, kNearest, [&](Index other) { return labels[other] != labels[i] && !isEmpty[other]; }));
  }

  Matrix corrections(const GapFiller &filler, Index groupCount, const Feedback &feedback) const {
    const Matrix &whole = filler.filled();
    const std::vector<Indices> groups = groupFolds(filler.layout(), mFolds[0], groupCount);
    Matrix result = Matrix::Zero(whole.rows(), whole.cols());
    Quiet quiet(feedback);
    parallelFor(std::ssize(groups), quiet, [&](Index g) {
      const Matrix kriged = heldOut(groups[g], filler.fillWithout(groups[g], feedback) - whole, feedback);
      result(groups[g], Eigen::all) = kriged.array().isNaN().select(0, kriged);
    });
    return result;
  }

  /// e, and then g e. Both are zero at gaps.
  std::pair<Matrix, Matrix> leaks(const GapFiller &filler, const Indices &stations, const Indices &times,
                                  const Feedback &feedback) const {
    Matrix errors = heldOut(stations, selectColumns(filler.filled(), times), feedback);
    const GapFiller::Mask gaps = filler.gaps()(times, Eigen::all);
    // A faulty station has no values, and no weight but for rounding.
    const Matrix ownGaps = transposed(gaps(Eigen::all, stations).cast<double>());
    for (Index j = 0; j < errors.cols(); ++j) {
      const double *own = filler.filled().col(times[j]).data();
      for (Index k = 0; k < errors.rows(); ++k) {
        const double error = errors(k, j) - own[stations[k]];
        errors(k, j) = std::isnan(error) ? 0 : (1 - ownGaps(k, j)) * error;
      }
    }
    Matrix leaked = transposed(gainsOf(filler, stations, gaps));
    leaked.array() *= errors.array();
    return {std::move(errors), std::move(leaked)};
  }

private:
  /// g, as times by `stations`. The `gaps` are those times by all stations.
  Matrix gainsOf(const GapFiller &filler, const Indices &stations, const GapFiller::Mask &gaps) const {
    constexpr Index kBits = 64 / kNearest;
    NeighbourKriging kriging(filler.layout(), filler.covariance());
    const Indices &labels = mFolds[0];
    Matrix gains = Matrix::Zero(gaps.rows(), std::ssize(stations));
    for (Index k = 0; k < gains.cols(); ++k) {
      const Index i = stations[k];
      const Indices &nearest = filler.layout().nearest[i];
      const Index listed = std::min((Index{1} << kBits) - 1, std::ssize(nearest));
      const double noise = filler.layout().errors[i] + 1e-300;
      Eigen::ArrayX<bool> lacksSome = Eigen::ArrayX<bool>::Zero(gaps.rows());
      for (const Index other : mNear[i].stations) lacksSome = lacksSome || gaps.col(other);
      // The same neighbours stand in again and again. The key holds their places among the nearest.
      std::unordered_map<std::uint64_t, double> known;
      for (Index t = 0; t < gaps.rows(); ++t) {
        if (!lacksSome[t] || gaps(t, i)) continue;
        const auto isUsable = [&](Index other) { return !gaps(t, other) && labels[other] != labels[i]; };
        std::uint64_t key = 0;
        for (Index n = 0, count = 0; n < listed && count < kNearest; ++n)
          if (isUsable(nearest[n])) key |= static_cast<std::uint64_t>(n + 1) << (kBits * count++);
        const auto [entry, isNew] = known.try_emplace(key);
        if (isNew) {
          const double ratio =
              (kriging.from(i, kNearest, isUsable).variance + noise) / (mNear[i].variance + noise);
          entry->second = std::clamp(ratio, 1.0, kLargestRatio) - 1;
        }
        gains(t, k) = entry->second;
      }
    }
    return gains;
  }

  Matrix heldOut(const Indices &stations, Matrix values, const Feedback &feedback) const {
    values = values.array().isNaN().select(0, values);
    if (mWeights.size() > 0) return product(selectRows(mWeights, stations), values);
    return mKriging
        ->predict(mNetwork->holdOut(stations, mFolds), mKriging->prepare(std::move(values)), false, feedback)
        .values;
  }

  Folds mFolds;
  std::shared_ptr<const Network> mNetwork;
  std::unique_ptr<Kriging> mKriging;
  Matrix mWeights;                      // held-out stations by all, where a long record repays finding them
  std::vector<NeighbourWeights> mNear;  // of a long record's stations, outside their folds
};

Refilling::Refilling(const GapFiller &filler, const Network &network, const Vector &errors,
                     const Indices &labels, const Feedback &feedback)
    : mFiller(filler), mRefiller(std::make_shared<Refiller>(filler, network, errors, labels, feedback)) {
  const GapFiller &pilot = *filler.pilot();
  const auto [naive, leaked] =
      mRefiller->leaks(pilot, allIndices(pilot.filled().rows()), allIndices(pilot.filled().cols()), feedback);
  const Matrix corrections = mRefiller->corrections(pilot, filler.budget().refills.fewest, feedback);
  const double wanted =
      (naive.array() != 0).select(naive + corrections, 0).squaredNorm() - naive.squaredNorm();
  const double square = leaked.squaredNorm(), cross = naive.cwiseProduct(leaked).sum();
  if (square > 0 && wanted > 0) mFactor = (std::sqrt(cross * cross + square * wanted) - cross) / square;
}

Matrix Refilling::at(const Indices &stations, const Indices &times, const Feedback &feedback) const {
  Matrix result = Matrix::Zero(std::ssize(stations), std::ssize(times));
  if (mFactor == 0) return result;
  Quiet quiet(feedback);
  parallelChunks(result.cols(), kTimesAtOnce, quiet, [&](Index first, Index count) {
    const Indices some(times.begin() + first, times.begin() + first + count);
    result.middleCols(first, count) = mFactor * mRefiller->leaks(mFiller, stations, some, feedback).second;
  });
  return result;
}

Matrix refillingCorrections(const GapFiller &filler, const Network &network, const Vector &errors,
                            const Indices &labels, const Feedback &feedback) {
  const Matrix &filled = filler.filled();
  if (filler.pilot())
    return Refilling(filler, network, errors, labels, feedback)
        .at(allIndices(filled.rows()), allIndices(filled.cols()), feedback);
  return Refiller(filler, network, errors, labels, feedback)
      .corrections(filler, filler.budget().refills.forItemsOf(filled.size()), feedback);
}

}  // namespace curvekrige

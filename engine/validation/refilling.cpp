#include "curvekrige/validation/refilling.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/filler.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kriging/kriging.h"

namespace curvekrige {
namespace {

constexpr Index kNeighbours = 20, kTimesAtOnce = 1024;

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
    for (Index i = 0; i < std::ssize(labels); ++i)
      mNear.push_back(kriging.from(i, kNeighbours, [&](Index other) { return labels[other] != labels[i]; }));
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
    const Matrix gaps = filler.gaps()(times, Eigen::all).cast<double>();
    Matrix shares = Matrix::Zero(gaps.rows(), std::ssize(stations));
    for (Index k = 0; k < shares.cols(); ++k) {
      const NeighbourWeights &near = mNear[stations[k]];
      const Vector squares = near.weights.cwiseAbs2();
      combineColumns(gaps, near.stations.data(), squares.data(), squares.size(), shares.col(k).data());
    }
    // A faulty station has no values, and no weight but for rounding.
    const Matrix ownGaps = transposed(selectColumns(gaps, stations));
    for (Index j = 0; j < errors.cols(); ++j) {
      const double *own = filler.filled().col(times[j]).data();
      for (Index k = 0; k < errors.rows(); ++k) {
        const double error = errors(k, j) - own[stations[k]];
        errors(k, j) = std::isnan(error) ? 0 : (1 - ownGaps(k, j)) * error;
      }
    }
    Matrix leaked = transposed(shares);
    leaked.array() *= errors.array();
    return {std::move(errors), std::move(leaked)};
  }

private:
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

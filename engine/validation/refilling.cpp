#include "curvekrige/validation/refilling.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/filler.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kriging/kriging.h"

namespace curvekrige {
namespace {

constexpr Index kNeighbours = 20, kTimesAtOnce = 512;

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

class Refiller {
public:
  Refiller(const GapFiller &filler, const Network &network, const Vector &errors, const Indices &labels,
           const Feedback &feedback)
      : mFolds{labels}, mFeedback(feedback) {
    const Network::Options &options = network.options();
    mNetwork = std::make_shared<Network>(Network::Options{
        {network.stations()}, options.drift, options.estimateMean, options.neighbours, options.radius});
    const Variogram &anomalies = filler.covariance().variogram,
                    variogram = anomalies + Variogram{.nugget = 1e-6 * anomalies.sill()};
    mKriging = Kriging::create(mNetwork, Process::of(variogram, errors), feedback);
  }

  Matrix corrections(const GapFiller &filler, Index groupCount) const {
    const Matrix &whole = filler.filled();
    const std::vector<Indices> groups = groupFolds(filler.layout(), mFolds[0], groupCount);
    Matrix result = Matrix::Zero(whole.rows(), whole.cols());
    Quiet quiet(mFeedback);
    parallelFor(std::ssize(groups), quiet, [&](Index g) {
      result(groups[g], Eigen::all) = heldOut(groups[g], filler.fillWithout(groups[g], mFeedback) - whole);
    });
    return result;
  }

  /// e, and then g e. Both are zero at gaps.
  std::pair<Matrix, Matrix> leaks(const GapFiller &filler, bool keepsErrors) const {
    const Matrix &values = filler.filled();
    const Index stations = values.rows(), times = values.cols();
    std::vector<NeighbourWeights> near(stations);
    NeighbourKriging kriging(filler.layout(), filler.covariance());
    for (Index i = 0; i < stations; ++i)
      near[i] = kriging.from(i, kNeighbours, [&](Index other) { return mFolds[0][other] != mFolds[0][i]; });
    Matrix errors(keepsErrors ? stations : 0, times), leaked(stations, times);
    Quiet quiet(mFeedback);
    parallelChunks(times, kTimesAtOnce, quiet, [&](Index first, Index count) {
      const Matrix gaps = filler.gaps().middleRows(first, count).cast<double>();
      const auto own = values.middleCols(first, count);
      // A faulty station has no values, and no weight but for rounding.
      Matrix found = heldOut(allIndices(stations), own, kNoData) - own;
      found = (found.array().isNaN() || gaps.transpose().array() > 0).select(0, found);
      if (keepsErrors) errors.middleCols(first, count) = found;
      Matrix shares = Matrix::Zero(count, stations);
      for (Index i = 0; i < stations; ++i) {
        const Vector squares = near[i].weights.cwiseAbs2();
        combineColumns(gaps, near[i].stations.data(), squares.data(), squares.size(), shares.col(i).data());
      }
      leaked.middleCols(first, count) = found.cwiseProduct(shares.transpose());
    });
    return {std::move(errors), std::move(leaked)};
  }

private:
  Matrix heldOut(const Indices &stations, const Matrix &values, double otherwise = 0) const {
    const Matrix kriged =
        mKriging
            ->predict(mNetwork->holdOut(stations, mFolds),
                      mKriging->prepare(values.array().isNaN().select(0, values)), false, mFeedback)
            .values;
    return kriged.array().isNaN().select(otherwise, kriged);
  }

  Folds mFolds;
  const Feedback &mFeedback;
  std::shared_ptr<const Network> mNetwork;
  std::unique_ptr<Kriging> mKriging;
};

}  // namespace

Matrix refillingCorrections(const GapFiller &filler, const Network &network, const Vector &errors,
                            const Indices &labels, const Feedback &feedback) {
  const GapFiller *pilot = filler.pilot();
  const SampleSize &refills = filler.budget().refills;
  if (!pilot)
    return Refiller(filler, network, errors, labels, feedback)
        .corrections(filler, refills.forItemsOf(filler.filled().size()));
  const Refiller refiller(filler, network, errors, labels, feedback);
  const auto [naive, leaked] = refiller.leaks(*pilot, true);
  const double wanted =
      (naive.array() != 0).select(naive + refiller.corrections(*pilot, refills.fewest), 0).squaredNorm() -
      naive.squaredNorm();
  const double square = leaked.squaredNorm(), cross = naive.cwiseProduct(leaked).sum();
  Matrix result = refiller.leaks(filler, false).second;
  result *= square > 0 && wanted > 0 ? (std::sqrt(cross * cross + square * wanted) - cross) / square : 0;
  return result;
}

}  // namespace curvekrige

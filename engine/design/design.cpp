#include "curvekrige/design/design.h"

#include <random>
#include <utility>

#include "curvekrige/core/statistics.h"
#include "curvekrige/design/arrangement.h"

namespace curvekrige {
namespace {

// Round choices that keep a search to seconds. The least gain is one that rounding cannot fake.
constexpr double kRestartBudget = 1.5e9, kReweightingBudget = 6e9;  // operations; 1e9 take under a second
constexpr int kMostRestarts = 300, kReweightings = 12;
constexpr double kLeastGain = 1 - 1e-8;

class DesignSearch {
public:
  DesignSearch(const Board &board, Feedback &feedback) : mBoard(board), mNetwork(board, feedback) {}

  void start(const Feedback &feedback) {
    if (!addGreedily()) {
      const Packing packing(mBoard, feedback);
      Indices open = allIndices(mBoard.closable);
      std::erase_if(open, [&](Index site) { return std::ranges::count(packing.closed, site) > 0; });
      open.insert(open.end(), packing.opened.begin(), packing.opened.end());
      std::ranges::sort(open);
      mNetwork.moveTo(open);
    }
    while (std::ssize(sites(false, false)) < mBoard.remove)
      mNetwork.apply(required(mNetwork.best(Criterion::Mean, sites(false, true), {-1}, kInfinity)));
    exchange(Criterion::Mean);
    settle();
  }

  // The largest variance gives exchanges little to go by, as few of them touch it. So weight is shifted to
  // the worst targets round by round, and the mean under those weights leads the way (Lawson's method).
  void chaseWorst(Feedback &feedback) {
    Vector weights = Vector::Ones(mBoard.targets.weights.size());
    const double spent = mNetwork.work();
    for (int round = 0; round < kReweightings && mNetwork.work() - spent < kReweightingBudget; ++round) {
      feedback.progress(static_cast<double>(round) / kReweightings);
      const Vector shares = mNetwork.variances().cwiseProduct(mBoard.targets.weights).cwiseMax(0);
      if (!(shares.maxCoeff() > 0)) break;
      weights = weights.cwiseProduct((shares / shares.maxCoeff()).cwiseAbs2()).cwiseMax(1e-9);
      weights /= weights.maxCoeff();
      mNetwork.reweight(weights.cwiseProduct(mBoard.targets.weights));
      exchange(Criterion::Mean);
      const Indices reached = mNetwork.openSites();
      settle();
      mNetwork.moveTo(reached);
    }
  }

  void restart(Feedback &feedback) {
    const double spent = mNetwork.work();
    for (int round = 0; round < kMostRestarts && mNetwork.work() - spent < kRestartBudget; ++round) {
      feedback.progress(std::max((mNetwork.work() - spent) / kRestartBudget, 1.0 * round / kMostRestarts));
      mNetwork.moveTo(mBest);
      for (int shaken = 0; shaken < 2 + round % 3; ++shaken) shake();
      if (mBoard.criterion == Criterion::Worst && round % 2 == 1) exchange(Criterion::Mean);
      settle();
    }
  }

  // Replays the best design from the stations as they stand, always with its best remaining step.
  Design rank() {
    mNetwork.moveTo(allIndices(mBoard.closable));
    mNetwork.reweight(mBoard.targets.weights);
    mNetwork.rebuild();
    Design design{.before = knownValue(), .network = mBoard.fixed + mBoard.sites.rows(mBest)};
    for (const bool isAddition : {true, false}) {
      Indices left = sites(isAddition, !isAddition), none{-1};
      std::erase_if(left, [&](Index site) { return std::ranges::binary_search(mBest, site) != isAddition; });
      while (!left.empty()) {
        const Move move = required(mNetwork.best(mBoard.criterion, isAddition ? none : left,
                                                 isAddition ? left : none, kInfinity, false));
        mNetwork.apply(move);
        std::erase(left, std::max(move.in, move.out));
        design.steps.push_back({isAddition, mBoard.origins[std::max(move.in, move.out)], knownValue()});
      }
    }
    return design;
  }

private:
  static Move required(const std::optional<Move> &move) {
    if (!move)
      throw InputError("The variances cannot be computed for this model. Add a nugget to VARIOGRAM.");
    return *move;
  }

  double knownValue() const {
    const bool isKnown = mNetwork.variances().maxCoeff() < varianceCeiling(mBoard.model);
    return isKnown ? std::max(0.0, mNetwork.value(mBoard.criterion)) : kNoData;
  }

  Indices sites(bool candidates, bool open) const {
    Indices found;
    for (Index site = 0; site < mBoard.sites.size(); ++site)
      if (mBoard.isCandidate(site) == candidates && mNetwork.isOpen(site) == open) found.push_back(site);
    return found;
  }

  bool addGreedily() {
    for (Index added = 0; added < mBoard.add; ++added) {
      const auto move = mNetwork.best(Criterion::Mean, {-1}, sites(true, false), kInfinity);
      if (!move) return false;
      mNetwork.apply(*move);
    }
    return true;
  }

  // Makes the best swap of like for like until none gains.
  void exchange(Criterion criterion) {
    for (double now = mNetwork.value(criterion);;) {
      std::optional<Move> move;
      for (const bool candidates : {true, false}) {
        const double bound = move ? move->value : kLeastGain * now;
        if (auto found = mNetwork.best(criterion, sites(candidates, true), sites(candidates, false), bound))
          move = found;
      }
      if (!move) return;
      mNetwork.apply(*move);
      const double before = std::exchange(now, mNetwork.value(criterion));
      if (!(now < before)) return mNetwork.apply({move->in, move->out});  // the gain was rounding
    }
  }

  void settle() {
    exchange(mBoard.criterion);
    if (!mBest.empty() && !(mNetwork.value(mBoard.criterion) < kLeastGain * mBestValue)) return;
    mBestValue = mNetwork.value(mBoard.criterion);
    mBest = mNetwork.openSites();
  }

  void shake() {
    const bool candidates = static_cast<Index>(mRandom() % (mBoard.add + mBoard.remove)) < mBoard.add;
    const Indices open = sites(candidates, true);
    if (open.empty()) return;
    const Index out = open[mRandom() % open.size()];
    Indices closed = sites(candidates, false);
    std::erase_if(closed, [&](Index in) { return !mNetwork.fits(in, out); });
    if (!closed.empty()) mNetwork.apply({out, closed[mRandom() % closed.size()]});
  }

  const Board &mBoard;
  Arrangement mNetwork;
  std::mt19937_64 mRandom{1};
  Indices mBest;
  double mBestValue = kInfinity;
};

}  // namespace

Design designNetwork(const DesignProblem &problem, Feedback &feedback) {
  const Board board(problem, feedback);
  DesignSearch search(board, feedback);
  feedback.progress(0.05);
  search.start(feedback);
  Phase chasing(feedback, 0.3, 0.6), restarting(feedback, 0.6, 0.9);
  if (board.criterion == Criterion::Worst) search.chaseWorst(chasing);
  search.restart(restarting);
  Design design = search.rank();
  if (std::isnan(design.steps.back().variance))
    throw InputError(
        "No such network can tell the drift: its terms do not vary apart among the stations and candidates. "
        "Drop a covariate or TREND, or give more candidates.");
  feedback.progress(1);
  return design;
}

}  // namespace curvekrige

#include "curvekrige/design/design.h"

#include <random>

#include "curvekrige/core/statistics.h"
#include "curvekrige/design/objective.h"
#include "curvekrige/design/purse.h"

namespace curvekrige {
namespace {

// Round choices that keep a search to seconds. The least gain is one that rounding cannot fake.
constexpr double kRestartBudget = 1.5e9, kReweightingBudget = 6e9;  // operations; 1e9 take under a second
constexpr int kMostRestarts = 300, kReweightings = 12;
constexpr double kLeastGain = 1 - 1e-8;

class DesignSearch {
public:
  DesignSearch(const DesignProblem &problem, const Board &board, Feedback &feedback)
      : mBoard(board), mNetwork(board, feedback), mObjective(problem, board, mNetwork, feedback) {
    if (problem.budget) mPurse.emplace(problem, board);
  }

  void start(const Feedback &feedback) {
    if (mPurse) {
      spend();
    } else if (!addGreedily()) {
      const Packing packing(mBoard, feedback);
      Indices open = allIndices(mBoard.closable);
      std::erase_if(open, [&](Index site) { return std::ranges::count(packing.closed, site) > 0; });
      open.insert(open.end(), packing.opened.begin(), packing.opened.end());
      std::ranges::sort(open);
      mNetwork.moveTo(open);
    }
    while (std::ssize(sites(false, false)) < mBoard.remove)
      mNetwork.apply(required(mObjective.best(leading(), sites(false, true), {-1}, kInfinity)));
    exchange(leading());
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
    mObjective.resetWeights();
    mNetwork.rebuild();
    const DesignStep now = mObjective.figures();
    Design design{now.variance, {}, mBoard.fixed + mBoard.sites.rows(mBest), now.deviation, now.wrongShare};
    for (const bool isAddition : {true, false}) {
      Indices left = sites(isAddition, !isAddition), none{-1};
      std::erase_if(left, [&](Index site) { return std::ranges::binary_search(mBest, site) != isAddition; });
      while (!left.empty()) {
        const Move move = required(mObjective.best(mBoard.criterion, isAddition ? none : left,
                                                   isAddition ? left : none, kInfinity, false));
        mNetwork.apply(move);
        std::erase(left, std::max(move.in, move.out));
        DesignStep &step = design.steps.emplace_back(mObjective.figures());
        step.isAddition = isAddition;
        step.index = mBoard.origins[std::max(move.in, move.out)];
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

  // That of the greedy steps, which the worst variance would give little to go by.
  Criterion leading() const {
    return mBoard.criterion == Criterion::Worst ? Criterion::Mean : mBoard.criterion;
  }

  Indices sites(bool candidates, bool open) const {
    Indices found;
    for (Index site = 0; site < mBoard.sites.size(); ++site)
      if (mBoard.isCandidate(site) == candidates && mNetwork.isOpen(site) == open) found.push_back(site);
    return found;
  }

  bool addGreedily() {
    for (Index added = 0; added < mBoard.add; ++added) {
      const auto move = mObjective.best(leading(), {-1}, sites(true, false), kInfinity);
      if (!move) return false;
      mNetwork.apply(*move);
    }
    return true;
  }

  // Adds the candidate that gains the most for its cost, while any is affordable.
  void spend() {
    while (mPurse && std::ssize(sites(true, true)) < mBoard.add) {
      const Indices offers = mPurse->affordable(sites(true, false), sites(true, true));
      const std::optional<Move> move = mObjective.bestBuy(leading(), offers, mPurse->costs());
      if (!move) return;
      mNetwork.apply(*move);
    }
  }

  // Makes the best swap of like for like until none gains. What a swap saves is spent.
  void exchange(Criterion criterion) {
    for (;;) {
      spend();
      const double now = mObjective.value(criterion);
      std::optional<Move> move;
      const auto offer = [&](const Indices &outs, const Indices &ins, Index offers) {
        if (auto found =
                mObjective.best(criterion, outs, ins, move ? move->value : kLeastGain * now, true, offers))
          move = found;
      };
      const Indices bought = sites(true, true), others = sites(true, false);
      if (!mPurse) offer(bought, others, 1);
      for (size_t k = 0; mPurse && k < bought.size(); ++k)
        offer({bought[k]}, mPurse->affordable(others, bought, bought[k]), std::ssize(bought));
      offer(sites(false, true), sites(false, false), 1);
      if (!move) return;
      mNetwork.apply(*move);
      if (!(mObjective.value(criterion) < now))
        return mNetwork.apply({move->in, move->out});  // it was rounding
    }
  }

  void settle() {
    exchange(mBoard.criterion);
    if (!mBest.empty() && !(mObjective.value(mBoard.criterion) < kLeastGain * mBestValue)) return;
    mBestValue = mObjective.value(mBoard.criterion);
    mBest = mNetwork.openSites();
  }

  void shake() {
    const bool candidates = static_cast<Index>(mRandom() % (mBoard.add + mBoard.remove)) < mBoard.add;
    const Indices open = sites(candidates, true);
    if (open.empty()) return;
    if (candidates && mPurse) return shakePurchases(open);
    const Index out = open[mRandom() % open.size()];
    Indices closed = sites(candidates, false);
    std::erase_if(closed, [&](Index in) { return !mNetwork.fits(in, out); });
    if (!closed.empty()) mNetwork.apply({out, closed[mRandom() % closed.size()]});
  }

  // Buys a candidate at random, and gives up others until it is affordable. So one dear site may take the
  // place of several cheap ones, or the reverse.
  void shakePurchases(Indices bought) {
    const Indices others = sites(true, false);
    if (others.empty()) return;
    const Index in = others[mRandom() % others.size()];
    Indices open = sites(false, true);
    if (std::ranges::any_of(open, [&](Index station) { return mBoard.clash(in, station); })) return;
    std::erase_if(bought, [&](Index site) { return mBoard.clash(in, site); });
    while (std::ssize(bought) >= mBoard.add || mPurse->affordable({in}, bought).empty())
      bought.erase(bought.begin() + static_cast<ptrdiff_t>(mRandom() % bought.size()));
    bought.push_back(in);
    std::ranges::sort(bought);
    open.insert(open.end(), bought.begin(), bought.end());
    mNetwork.moveTo(open);
  }

  const Board &mBoard;
  Arrangement mNetwork;
  DesignObjective mObjective;
  std::optional<Purse> mPurse;
  std::mt19937_64 mRandom{1};
  Indices mBest;
  double mBestValue = kInfinity;
};

}  // namespace

Design designNetwork(const DesignProblem &problem, Feedback &feedback) {
  const Board board(problem, feedback);
  DesignSearch search(problem, board, feedback);
  feedback.progress(0.05);
  search.start(feedback);
  Phase chasing(feedback, 0.3, 0.6), restarting(feedback, 0.6, 0.9);
  if (board.criterion == Criterion::Worst) search.chaseWorst(chasing);
  search.restart(restarting);
  Design design = search.rank();
  if (design.steps.empty() || std::isnan(design.steps.back().variance))
    throw InputError(
        "No such network can tell the drift: its terms do not vary apart among the stations and candidates. "
        "Drop a covariate or TREND, or give more candidates.");
  feedback.progress(1);
  return design;
}

}  // namespace curvekrige

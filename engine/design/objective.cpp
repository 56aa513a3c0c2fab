#include "curvekrige/design/objective.h"

#include "curvekrige/core/require.h"
#include "curvekrige/space/neighbours.h"

namespace curvekrige {
namespace {

// Round choices: the targets × moves that one step prices, and the operations that each of those takes.
constexpr Index kPricesAStep = 500'000, kFewestPriced = 8;
constexpr double kWorkAPrice = 15;
// Where no target is in doubt, the plain variance decides which moves are priced.
constexpr double kTieBreak = 1e-6;

// The board has left out or merged some of the problem's targets.
Indices rowsInOutlook(const DesignProblem &problem, const Board &board) {
  Indices rows;
  for (const Matrix *part : {&problem.outlook.gains, &problem.outlook.margins})
    requireCountOrNone(part->rows(), problem.targets.size(), "The outlook needs a row per target");
  const NeighbourIndex index(problem.targets.points);
  std::vector<Neighbour> found;
  for (const auto &target : board.targets.places.points.rowwise()) {
    index.find(target, {.count = 1}, found);
    rows.push_back(found.at(0).index);
  }
  return rows;
}

}  // namespace

DesignObjective::DesignObjective(const DesignProblem &problem, const Board &board, Arrangement &network,
                                 Feedback &feedback)
    : mBoard(board),
      mNetwork(network),
      mFeedback(feedback),
      mLosses(problem.outlook, rowsInOutlook(problem, board), network.variances()),
      mWeights(board.targets.weights) {
  if (!knowsValues(board.criterion)) return;
  if (!mLosses.knows(board.criterion))
    throw InputError("This criterion needs the values that the present stations predict at the targets.");
  mTable.emplace(mLosses, board.criterion, mFeedback);
  const Vector typical = mLosses.present().cwiseMax(mLosses.present().mean()),
               slopes = mLosses.at(board.criterion, typical).cwiseQuotient(typical);
  mWeights.array() *= slopes.array() + kTieBreak * slopes.maxCoeff() + 1e-300;
  resetWeights();
}

double DesignObjective::value(Criterion criterion) const {
  return knowsValues(criterion) ? mTable.value().total(mNetwork.variances(), mBoard.targets.weights)
                                : mNetwork.value(criterion);
}

Vector DesignObjective::gainsAfter(Index out) const {
  Vector gains = Vector::Zero(mBoard.sites.size());
  for (const Ledger &ledger : mNetwork.mLedgers) gains += ledger.gains(out < 0 ? -1 : mNetwork.mSlots[out]);
  return gains;
}

std::vector<Move> DesignObjective::priced(Index out, Indices ins, const Vector &merits, Index count) {
  mFeedback.throwIfCancelled();
  if (ins.size() > 1) std::ranges::stable_sort(ins, std::greater(), [&](Index in) { return merits[in]; });
  ins.resize(std::min(std::ssize(ins), std::max(count, kFewestPriced)));
  const Index slot = out < 0 ? -1 : mNetwork.mSlots[out];
  Vector closed = Vector::Zero(mWeights.size()), after;
  for (const Ledger &ledger : mNetwork.mLedgers) closed += ledger.variancesWithout(slot);
  std::vector<Move> moves;
  for (const Index in : ins) {
    after = closed;
    for (const Ledger &ledger : mNetwork.mLedgers)
      for (Index t = 0; in >= 0 && t < after.size(); ++t) after[t] -= ledger.gain(slot, in, t);
    moves.push_back({out, in, mTable.value().total(after, mBoard.targets.weights)});
  }
  mNetwork.mWork += kWorkAPrice * static_cast<double>(std::ssize(ins) * after.size() + 4 * merits.size());
  return moves;
}

std::optional<Move> DesignObjective::best(Criterion criterion, const Indices &outs, const Indices &ins,
                                          double bound, bool keepSpacing, Index parts) {
  if (!knowsValues(criterion)) return mNetwork.best(criterion, outs, ins, bound, keepSpacing);
  std::optional<Move> best;
  for (const Index out : outs) {
    Indices fitting = ins;
    std::erase_if(fitting, [&](Index in) { return in >= 0 && keepSpacing && !mNetwork.fits(in, out); });
    const Index count = kPricesAStep / (parts * std::ssize(outs) * mWeights.size());
    for (const Move &move : priced(out, fitting, fitting.size() > 1 ? gainsAfter(out) : Vector(), count))
      if (move.value < (best ? best->value : bound)) best = move;
  }
  return best;
}

std::optional<Move> DesignObjective::bestBuy(Criterion criterion, const Indices &ins, const Vector &costs) {
  Indices fitting = ins;
  std::erase_if(fitting, [&](Index in) { return !mNetwork.fits(in); });
  if (fitting.empty()) return std::nullopt;
  const Vector prices = costs.cwiseMax(1e-12 * costs.maxCoeff() + 1e-100),
               merits = gainsAfter(-1).cwiseQuotient(prices);
  if (!knowsValues(criterion))
    return Move{-1, std::ranges::max(fitting, {}, [&](Index in) { return merits[in]; })};
  const double now = value(criterion);
  return std::ranges::max(priced(-1, fitting, merits, kPricesAStep / mWeights.size()), {},
                          [&](const Move &move) { return (now - move.value) / prices[move.in]; });
}

DesignStep DesignObjective::figures() const {
  const Vector variances = mNetwork.variances(), &weights = mBoard.targets.weights;
  DesignStep step;
  if (!(variances.maxCoeff() < varianceCeiling(mBoard.model))) return step;
  const auto overTargets = [&](const Vector &values) {
    return std::max(0.0, mBoard.criterion == Criterion::Worst ? values.cwiseProduct(weights).maxCoeff()
                                                              : values.dot(weights));
  };
  step.variance = overTargets(variances);
  if (mLosses.knows(Criterion::Amount))
    step.deviation = std::sqrt(overTargets(mLosses.at(Criterion::Amount, variances)));
  if (mLosses.knows(Criterion::Threshold))
    step.wrongShare = mLosses.at(Criterion::Threshold, variances).dot(weights) / weights.sum();
  return step;
}

}  // namespace curvekrige

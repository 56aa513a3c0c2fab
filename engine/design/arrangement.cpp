#include "curvekrige/design/arrangement.h"

#include <numeric>
#include <utility>

#include "curvekrige/core/statistics.h"

namespace curvekrige {

Arrangement::Arrangement(const Board &board, Feedback &feedback)
    : mBoard(board),
      mFeedback(feedback),
      mWeights(board.targets.weights / board.targets.weights.sum()),
      mSlots(allIndices(board.closable)),
      mClashes(board.sites.size()) {
  mSlots.resize(board.sites.size(), -1);
  for (Index site = 0; site < board.closable; ++site) countClashes(site, 1);
  rebuild();
}

void Arrangement::rebuild() {
  const Indices open = openSites();
  const Index count = std::ssize(open), slotCount = mBoard.closable + mBoard.add + 1;
  for (Index slot = 0; slot < count; ++slot) mSlots[open[slot]] = slot;
  mVacant.resize(slotCount - count);
  std::iota(mVacant.rbegin(), mVacant.rend(), count);
  const Places stations = count == 0 ? mBoard.fixed : mBoard.fixed + mBoard.sites.rows(open);
  mLedgers.clear();
  for (Index k = 0; k < std::ssize(mBoard.model.components); ++k)
    mLedgers.emplace_back(ErrorField(mBoard.model, k, stations, mFeedback), mBoard.fixed.size(), count,
                          slotCount, mBoard.sites, mBoard.targets.places, mWeights, mFeedback);
  mUpdates = 0;
}

Indices Arrangement::openSites() const {
  Indices open = allIndices(mBoard.sites.size());
  std::erase_if(open, [&](Index site) { return !isOpen(site); });
  return open;
}

bool Arrangement::fits(Index in, Index out) const {
  return !isOpen(in) && (mClashes[in] == 0 || (mClashes[in] == 1 && out >= 0 && mBoard.clash(in, out)));
}

void Arrangement::countClashes(Index site, Index change) {
  for (Index other = 0; other < mBoard.sites.size(); ++other)
    if (mBoard.clash(site, other)) mClashes[other] += change;
}

Vector Arrangement::variances() const {
  Vector total = Vector::Zero(mWeights.size());
  for (const Ledger &ledger : mLedgers) total += ledger.variances();
  return total;
}

double Arrangement::value(Criterion criterion) const {
  return criterion == Criterion::Mean ? variances().dot(mWeights)
                                      : variances().cwiseProduct(mBoard.targets.weights).maxCoeff();
}

std::optional<Move> Arrangement::best(Criterion criterion, const Indices &outs, const Indices &ins,
                                      double bound, bool keepSpacing) {
  Move best{.value = bound};
  if (ins.empty()) return std::nullopt;
  const double now = value(criterion);
  for (const Index out : outs) {
    mFeedback.throwIfCancelled();
    const Index slot = out < 0 ? -1 : mSlots[out];
    mWork += 8 * (mBoard.sites.size() + mWeights.size()) * std::ssize(mLedgers);
    if (criterion == Criterion::Worst) {
      mWork += 100 * mWeights.size();
      improveWorst(out, ins, keepSpacing, best);
      continue;
    }
    double closed = now;
    Vector gains = Vector::Zero(ins[0] < 0 ? 0 : mBoard.sites.size());
    for (const Ledger &ledger : mLedgers) {
      closed += ledger.loss(slot);
      if (ins[0] >= 0) gains += ledger.gains(slot);
    }
    for (const Index in : ins) {
      const double after = in < 0 ? closed : closed - gains[in];
      if (after < best.value && (in < 0 || !keepSpacing || fits(in, out))) best = {out, in, after};
    }
  }
  return best.value < bound ? std::optional(best) : std::nullopt;
}

// Opening a site raises no variance. So with the targets in falling order, most sites fail at the first.
void Arrangement::improveWorst(Index out, const Indices &ins, bool keepSpacing, Move &best) const {
  const Index slot = out < 0 ? -1 : mSlots[out];
  const Vector &weights = mBoard.targets.weights;
  Vector closed = Vector::Zero(weights.size());
  for (const Ledger &ledger : mLedgers) closed += ledger.variancesWithout(slot).cwiseProduct(weights);
  Indices order = allIndices(weights.size());
  std::ranges::sort(order, std::greater(), [&](Index t) { return closed[t]; });
  for (const Index in : ins) {
    if (in >= 0 && keepSpacing && !fits(in, out)) continue;
    double worst = in < 0 ? closed[order[0]] : 0;
    for (const Index t : order) {
      if (closed[t] <= worst || worst >= best.value) break;
      double after = closed[t];
      for (const Ledger &ledger : mLedgers) after -= weights[t] * ledger.gain(slot, in, t);
      worst = std::max(worst, after);
    }
    if (worst < best.value) best = {out, in, worst};
  }
}

// Opening comes first, so that the drift stays known.
void Arrangement::apply(const Move &move) {
  for (const Index site : {move.in, move.out}) {
    if (site < 0) continue;
    if (site == move.in) {
      mSlots[site] = mVacant.back();
      mVacant.pop_back();
      for (Ledger &ledger : mLedgers) ledger.open(site, mSlots[site], mFeedback);
    } else {
      for (Ledger &ledger : mLedgers) ledger.close(mSlots[site], mFeedback);
      mVacant.push_back(std::exchange(mSlots[site], -1));
    }
    countClashes(site, site == move.in ? 1 : -1);
    const Index sites = mBoard.sites.size(), targets = mWeights.size(), held = mBoard.closable + mBoard.add;
    mWork += (sites * targets + held * (2 * sites + targets + held)) * std::ssize(mLedgers);
    ++mUpdates;
  }
  if (mUpdates > std::max<Index>(200, mBoard.fixed.size() + mBoard.closable)) rebuild();
}

void Arrangement::moveTo(const Indices &sites) {
  const Indices open = openSites();
  Indices ins, outs;
  std::ranges::set_difference(sites, open, std::back_inserter(ins));
  std::ranges::set_difference(open, sites, std::back_inserter(outs));
  const size_t count = std::max(ins.size(), outs.size());
  ins.resize(count, -1);
  outs.resize(count, -1);
  for (size_t k = 0; k < count; ++k) apply({outs[k], ins[k]});
}

void Arrangement::reweight(const Vector &weights) {
  mWeights = weights / weights.sum();
  for (Ledger &ledger : mLedgers) ledger.reweight(mWeights, mFeedback);
  mWork += mBoard.sites.size() * mWeights.size() * std::ssize(mLedgers);
}

}  // namespace curvekrige

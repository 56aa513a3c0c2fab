#include "curvekrige/core/statistics.h"
#include "curvekrige/design/board.h"

namespace curvekrige {

Packing::Packing(const Board &board, const Feedback &feedback) {
  Indices standing = allIndices(board.closable), free = allIndices(board.sites.size());
  free.erase(free.begin(), free.begin() + board.closable);
  Indices rivals(board.sites.size()), closures(board.sites.size());
  const auto tally = [&](Index site, Index change) {
    feedback.throwIfCancelled();
    Indices &counts = board.isCandidate(site) ? rivals : closures;
    for (const Index other : free) counts[other] += board.clash(site, other) ? change : 0;
  };
  for (Index site = 0; site < board.sites.size(); ++site) tally(site, 1);

  while (std::ssize(opened) < board.add && !free.empty()) {
    const Index next = std::ranges::min(free, {}, [&](Index c) { return std::pair(closures[c], rivals[c]); });
    if (std::ssize(closed) + closures[next] > board.remove) break;
    opened.push_back(next);
    Indices gone;
    const auto yields = [&](Index site) {
      if (site != next && !board.clash(site, next)) return false;
      gone.push_back(site);
      return true;
    };
    std::erase_if(standing, yields);
    closed.insert(closed.end(), gone.begin(), gone.end());
    std::erase_if(free, yields);
    for (const Index site : gone) tally(site, -1);
  }
  if (std::ssize(opened) < board.add)
    throw InputError(concat("At a MIN_SPACING of ", board.spacing, ", the tightest packing found holds ",
                            opened.size(), " new stations, and ADD asks for ", board.add,
                            ". Lower either, or give candidates over a larger area."));
}

}  // namespace curvekrige

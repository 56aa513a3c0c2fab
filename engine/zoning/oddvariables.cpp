#include "curvekrige/zoning/oddvariables.h"

#include <iomanip>
#include <optional>

namespace curvekrige {
namespace {

// The lowest or the highest, if it repeats and is further from the rest than half their range.
std::optional<float> likelyMark(const std::vector<float> &sorted) {
  constexpr Index kFewestRepeats = 5, kFewestOthers = 20;
  std::vector<float> distinct = sorted;
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  if (std::ssize(distinct) <= kFewestOthers) return std::nullopt;
  for (int end = 0; end < 2; ++end, std::ranges::reverse(distinct))
    if (2 * std::abs(distinct[1] - distinct[0]) > std::abs(distinct.back() - distinct[1]) &&
        std::ranges::count(sorted, distinct[0]) >= kFewestRepeats)
      return distinct[0];
  return std::nullopt;
}

}  // namespace

void warnOfOddVariables(const CellSource &source, const Eigen::MatrixXf &sample, Feedback &feedback) {
  for (Index band = 0; const CellSource::Variable &variable : source.variables) {
    bool varies = false;
    std::optional<float> mark;
    for (const Index end = band + variable.bands; band < end; ++band) {
      std::vector<float> known(sample.col(band).begin(), sample.col(band).end());
      std::erase_if(known, [](float value) { return std::isnan(value); });
      std::ranges::sort(known);
      varies = varies || (!known.empty() && known.front() < known.back());
      if (!mark) mark = likelyMark(known);
    }
    if (!varies)
      feedback.warn(
          concat("'", variable.name, "' is the same in all cells, so it has no effect on the zones."));
    if (mark)
      feedback.warn(concat(
          "Many cells of '", variable.name, "' hold exactly ", std::setprecision(7), *mark,
          ", far from all other values. If "
          "that marks missing data, declare it as the raster's no-data value, or it will make zones."));
  }
}

}  // namespace curvekrige

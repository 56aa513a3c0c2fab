#include "curvekrige/space/anchors.h"

#include <numbers>

namespace curvekrige {
namespace {

constexpr double kFade = 0.3;  // of a level: wider is smoother, and costs more anchors
constexpr double kRise = std::numbers::sqrt3 / 2;

void addSimplex(const Eigen::RowVector3d &at, int level, double share, std::vector<Anchor> &anchors) {
  const Eigen::Array3d position = std::ldexp(1.0, -level) *
                                  Eigen::Array3d(at[0] + at[1] / kRise / 2, at[1] / kRise, at[2]),
                       corner = position.floor(), rest = position - corner;
  std::array axes{0, 1, 2};
  std::ranges::sort(axes, std::greater(), [&](int axis) { return rest[axis]; });
  Anchor anchor{
      {level, static_cast<Index>(corner[0]), static_cast<Index>(corner[1]), static_cast<Index>(corner[2])}};
  double before = 1;
  for (size_t step = 0; step <= axes.size(); ++step) {
    const double next = step < axes.size() ? rest[axes[step]] : 0;
    anchor.share = share * (before - next);
    if (anchor.share > 0) anchors.push_back(anchor);
    if (step < axes.size()) ++anchor.key[1 + axes[step]];
    before = next;
  }
}

}  // namespace

Eigen::RowVector3d Anchor::place() const {
  const Eigen::RowVector3d node(key[1], key[2], key[3]);
  return std::ldexp(1.0, static_cast<int>(key[0])) *
         Eigen::RowVector3d(node[0] - node[1] / 2, kRise * node[1], node[2]);
}

void findAnchors(const Eigen::RowVector3d &at, double radius, std::vector<Anchor> &anchors) {
  const double scale = std::log2(radius / 2), level = std::floor(scale),
               share = std::min(1.0, (scale - level) / kFade);
  anchors.clear();
  addSimplex(at, static_cast<int>(level), share, anchors);
  if (share < 1) addSimplex(at, static_cast<int>(level) - 1, 1 - share, anchors);
}

}  // namespace curvekrige

// The held-out errors to which persistence.h is fitted.
#include "curvekrige/indices/persistence.h"
#include "curvekrige/laws/censored.h"

namespace curvekrige {
namespace {

constexpr double kLargestScore = 4, kFarBelow = -6;  // round choices

double latentOf(const Link &link, double value) {
  if (link.kind == Link::Kind::Identity) return value;
  return link.kind == Link::Kind::Square ? std::max<double>(link.cutoff, std::sqrt(std::max(value, 0.0)))
                                         : std::log(value + link.shift);
}

}  // namespace

ErrorScores ErrorScores::of(const LatentCurves &predicted, const Matrix &observed) {
  const Link &link = predicted.link;
  const double floor = latentOf(link, link.minimum);
  ErrorScores found{Eigen::ArrayXXf::Zero(observed.rows(), observed.cols()), found.scores};
  double bends = 0;
  for (Index k = 0; k < observed.size(); ++k) {
    const double centre = predicted.centres(k), deviation = predicted.deviations(k),
                 edge = (floor - centre) / deviation;
    if (!std::isfinite(centre + observed(k)) || !(deviation > 0)) continue;
    double score = (latentOf(link, observed(k)) - centre) / deviation, information = 1;
    if (edge > kFarBelow) {
      const double density = normalDensity(edge), below = normalAbove(-edge);
      information = 1 - below + edge * density + density * density / below;
      bends += density * (edge * density / below + edge * edge + 1);
      if (observed(k) <= link.minimum) score = -density / below;
    }
    found.scores(k) = static_cast<float>(std::clamp(score, -kLargestScore, kLargestScore));
    found.information(k) = static_cast<float>(information);
  }
  if (bends > 0) found.curvature = std::pow(bends / found.information.cast<double>().sum(), 2) / 2;
  return found;
}

ErrorScores ErrorScores::ofGroups(const Indices &groups) const {
  if (groups.empty()) return {};
  Eigen::ArrayXXf counts = Eigen::ArrayXXf::Zero(std::ranges::max(groups) + 1, scores.cols());
  ErrorScores means{counts, counts};
  for (Index i = 0; const Index group : groups) {
    means.scores.row(group) += scores.row(i);
    means.information.row(group) += information.row(i);
    counts.row(group) += (information.row(i++) > 0).cast<float>();
  }
  return {means.scores / counts.max(1), means.information / counts.max(1), curvature};
}

}  // namespace curvekrige

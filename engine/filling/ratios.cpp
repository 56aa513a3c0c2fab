#include "curvekrige/filling/ratios.h"

namespace curvekrige {

double meanWet(const Matrix &amounts) {
  const Index count = (amounts.array() > 0).count();
  return count > 0 ? (amounts.array() > 0).select(amounts, 0).sum() / static_cast<double>(count) : 1;
}

Vector stationRatios(const Matrix &amounts, const std::vector<Indices> &nearest) {
  constexpr Index kComparedStations = 12, kSteps = 500;  // round choices
  struct Pair {
    Index one, other;
    double sum;
  };
  const double usual = meanWet(amounts);
  std::vector<Pair> pairs;
  Eigen::ArrayXd own = Eigen::ArrayXd::Zero(amounts.cols()), ratios = own + 1;
  for (Index j = 0; j < amounts.cols(); ++j) {
    for (Index rank = 0; rank < std::min(kComparedStations, std::ssize(nearest[j])); ++rank) {
      const Index k = nearest[j][rank];
      const auto isGap = (amounts.col(j) + amounts.col(k)).array().isNaN();
      const double one = usual + isGap.select(0, amounts.col(j)).sum(),
                   other = usual + isGap.select(0, amounts.col(k)).sum();
      own[j] += one;
      own[k] += other;
      pairs.push_back({j, k, one + other});
    }
  }
  for (Index step = 0; step < kSteps && !pairs.empty(); ++step) {
    Eigen::ArrayXd implied = Eigen::ArrayXd::Zero(ratios.size());
    for (const auto &[one, other, sum] : pairs) {
      const double each = sum / (ratios[one] + ratios[other]);
      implied[one] += each;
      implied[other] += each;
    }
    ratios = own / implied;
  }
  return ratios / std::exp(ratios.log().mean());
}

}  // namespace curvekrige

#include "curvekrige/indices/comparison.h"

namespace curvekrige {
namespace {

constexpr float kYearsOfPrior = 5;  // a round choice

/// One season's values in the baseline, with 0 for those that are missing.
struct Years {
  IndexDraws values, known;
  std::vector<float> years;  // from the first
  Strip count, mean;

  Years(const IndexPlan &plan, const IndexDraws &byPeriod, Index season, double leastShare) {
    count = mean = Strip::Zero(kStripPlaces, byPeriod[0].cols());
    double first = 0;
    for (size_t k = 0; k < byPeriod.size(); ++k) {
      const IndexPeriod &period = plan.periods[k];
      if (period.season != season || !period.isInBaseline) continue;
      if (years.empty()) first = period.year;
      years.push_back(static_cast<float>(period.year - first));
      count += known.emplace_back(takeOutGaps(values.emplace_back(byPeriod[k])));
      mean += values.back();
    }
    const double fewest = plan.comparison == Comparison::Trend    ? 3
                          : plan.comparison == Comparison::Normal ? 1
                                                                  : 2;
    const auto least =
        static_cast<float>(std::max(fewest, std::ceil(leastShare * static_cast<double>(years.size()))));
    const Strip isEnough = (count - (least - 1)).max(0).min(1);
    mean = (mean * isEnough) / (count * isEnough);  // 0 / 0 is kNoData
  }
};

void addTrend(const Years &all, Index season, ComparedDraws &compared) {
  const Strip zeros = Strip::Zero(kStripPlaces, all.mean.cols());
  Strip middle = zeros, spread = zeros, slope = zeros, squares = zeros, products = zeros, before = zeros;
  for (size_t k = 0; k < all.years.size(); ++k) middle += all.years[k] * all.known[k];
  middle /= all.count;
  for (size_t k = 0; k < all.years.size(); ++k) {
    spread += all.known[k] * (all.years[k] - middle).square();
    slope += all.known[k] * (all.years[k] - middle) * (all.values[k] - all.mean);
  }
  slope = slope / spread + 0 * all.mean;
  for (size_t k = 0; k < all.years.size(); ++k) {
    Strip residuals = all.known[k] * (all.values[k] - all.mean - slope * (all.years[k] - middle));
    squares += residuals.square();
    products += residuals * before;
    before = std::move(residuals);
  }
  const Strip found = products / squares.max(1e-30F),
              correlation =
                  (found + (2 + 4 * found) / all.count).max(0) * all.count / (all.count + kYearsOfPrior),
              freedom = (all.count * (1 - correlation) / (1 + correlation) - 2).max(1) + 0 * slope;
  compared.scatter.col(season) = DrawMoments::of(squares / freedom / spread).mean;
  compared.freedom.col(season) = DrawMoments::of(freedom).mean;
  compared.draws.push_back(std::move(slope));
}

}  // namespace

ComparedDraws compareDraws(const IndexPlan &plan, IndexDraws byPeriod, double leastShare) {
  if (plan.comparison == Comparison::None) return {std::move(byPeriod)};
  ComparedDraws compared;
  if (plan.comparison == Comparison::Trend)
    compared.scatter = compared.freedom = Strip(kStripPlaces, plan.seasons);
  for (Index season = 0; season < plan.seasons; ++season) {
    const Years years(plan, byPeriod, season, leastShare);
    plan.comparison == Comparison::Trend ? addTrend(years, season, compared)
                                         : compared.draws.push_back(years.mean);
  }
  if (plan.isBySeason()) return compared;
  for (size_t k = 0; k < byPeriod.size(); ++k) {
    const Index season = plan.periods[k].season;
    if (season < 0)
      byPeriod[k].setConstant(static_cast<float>(kNoData));
    else if (const Strip &normal = compared.draws[season]; plan.comparison == Comparison::Difference)
      byPeriod[k] -= normal;
    else
      byPeriod[k] *= 100 / normal * (normal.max(0) / normal.max(0));  // kNoData unless the normal is above 0
  }
  return {std::move(byPeriod)};
}

DrawMoments DrawMoments::of(Strip draws) {
  const Strip known = takeOutGaps(draws);
  // From the first draw, so that equal ones have no variance at all.
  const StripColumn origin = draws.col(0);
  StripColumn count = StripColumn::Zero(), mean = count, squares = count;
  for (Index k = 0; k < draws.cols(); ++k) {
    count += known.col(k);
    mean += known.col(k) * (draws.col(k) - origin);
  }
  mean = origin + mean / count;
  for (Index k = 0; k < draws.cols(); ++k) squares += known.col(k) * (draws.col(k) - mean).square();
  return {count, mean, squares / count};
}

}  // namespace curvekrige

#include "curvekrige/indices/calculator.h"

#include <random>

#include "curvekrige/indices/summary.h"
#include "tests/engine/indices/plans.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

using Kind = IndexDefinition::Kind;
using Pooling = IndexDefinition::Pooling;

Vector naiveWindow(const Vector &curve, const IndexPlan &plan) {
  const Index window = plan.definition.window;
  return Vector::NullaryExpr(curve.size(), [&](Index t) {
    if (t + 1 < window) return kNoData;
    for (Index k = t - window + 2; k <= t; ++k)
      if (!plan.sliceFollows[k]) return kNoData;
    return curve.segment(t - window + 1, window).sum() /
           (plan.definition.sumsWindow ? 1 : static_cast<double>(window));
  });
}

/// Gaps are passed over, and end no spell.
double naiveIndex(const Vector &curve, const IndexPlan &plan, const IndexPeriod &period) {
  const IndexDefinition &index = plan.definition;
  const Vector steps = naiveWindow(curve, plan);
  double known = 0, sum = 0, lowest = kInfinity, highest = -kInfinity, count = 0, degrees = 0, run = 0,
         spell = 0, first = kNoData, last = kNoData;
  for (Index k = 0; k < period.weights.size(); ++k) {
    const double value = steps[period.first + k], weight = period.weights[k],
                 excess = index.isBelow ? index.limit - value : value - index.limit;
    if (!plan.stepFollows[period.first + k]) run = 0;
    if (std::isnan(value)) continue;
    known += weight;
    sum += weight * value;
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
    run = excess > 0 ? run + weight : 0;
    if (excess <= 0) continue;
    count += weight;
    degrees += weight * excess;
    spell = std::max(spell, run);
    last = period.positions[k];
    if (std::isnan(first)) first = last;
  }
  return known == 0 ? kNoData
                    : std::array{sum / known, sum, lowest, highest, count, degrees, spell, first, last}.at(
                          static_cast<size_t>(index.kind));
}

double naiveLink(const Link &link, double y) {
  const double value = link.kind == Link::Kind::Identity ? y
                       : link.kind == Link::Kind::Square ? (y > link.cutoff ? y * y : 0) + 0 * y
                                                         : std::exp(y) - link.shift;
  return std::clamp<double>(value, link.minimum, link.maximum);
}

Matrix indexOf(const Matrix &curves, const IndexPlan &plan, double leastShare = 1) {
  const IndexDraws draws = IndexCalculator(plan, 0).ofKnown(LatentCurves::of(curves), 0, leastShare);
  return Matrix::NullaryExpr(curves.rows(), std::ssize(draws),
                             [&](Index i, Index k) { return draws[k](i, 0); });
}

/// One place's values of a season, year by year, in equal draws.
IndexDraws yearsOf(const Vector &values) {
  IndexDraws draws;
  draws.reserve(values.size());
  for (const double value : values)
    draws.emplace_back(Strip::Constant(kStripPlaces, 4, static_cast<float>(value)));
  return draws;
}

IndexRange anyValue(Index outputs) {
  return {Vector::Constant(outputs, -kInfinity), Vector::Constant(outputs, kInfinity)};
}

}  // namespace

TEST(IndexCalculator, EqualsTheDefinitionsInEveryDrawWithGapsHolesWindowsAndLinks) {
  constexpr Index kPlaces = 11, kPeriods = 3, kLength = 17, kSlices = kPeriods * kLength;
  const std::array<Link, 4> links{Link{}, Link{.minimum = 0.2F, .maximum = 1.7F},
                                  Link{Link::Kind::Square, 0.3F}, Link{Link::Kind::Exponential, 0, 0.5F}};
  for (unsigned seed = 0; seed < 216; ++seed) {
    std::mt19937 random(seed);
    IndexPlan plan = evenPlan({static_cast<Kind>(seed % 9), seed / 9 % 2 == 1, 0.83,
                               std::array<Index, 3>{1, 2, 5}[random() % 3], random() % 2 == 1},
                              kPeriods, kLength);
    plan.stepFollows[23] = plan.sliceFollows[23] = static_cast<char>(random() % 2);
    plan.periods[2].weights = (uniform(kLength, 1, seed).array() + 0.5).matrix();
    LatentCurves curves{(normal(kPlaces, kSlices, seed).array() + 0.5).cast<float>(),
                        uniform(kPlaces, kSlices, seed + 1).cast<float>(), links[seed / 18 % 4]};
    for (int gap = 0; gap < 30; ++gap)
      curves.centres(static_cast<Index>(random() % curves.centres.size())) = static_cast<float>(kNoData);
    const Eigen::ArrayXXf errors = normal(kDrawsAtOnce * kSlices, 2, seed + 2).cast<float>();
    for (Index place = 0; place < kPlaces; ++place) {
      const Index row = place % kStripPlaces;
      const IndexDraws found = IndexCalculator(plan, 0).draw(curves, place - row, errors, 0);
      const Index draw = place % (2 * kDrawsAtOnce);
      const Vector curve = Vector::NullaryExpr(kSlices, [&](Index t) {
        return naiveLink(curves.link,
                         curves.centres(place, t) +
                             curves.deviations(place, t) *
                                 errors(kDrawsAtOnce * t + draw % kDrawsAtOnce, draw / kDrawsAtOnce));
      });
      for (Index k = 0; k < kPeriods; ++k) {
        const double wanted = naiveIndex(curve, plan, plan.periods[k]);
        ASSERT_THAT(static_cast<double>(found[k](row, draw)),
                    testing::NanSensitiveDoubleNear(wanted, 1e-4 * std::fmax(1, std::abs(wanted))))
            << "seed " << seed << ", place " << place << ", period " << k;
      }
    }
  }
}

TEST(IndexCalculator, AValueAtTheLimitIsOnNeitherSide) {
  const Matrix curve{{0.1, 0.3, 0.3, 0.3, 0.5, 0.7}};
  EXPECT_EQ(indexOf(curve, evenPlan({Kind::Count, false, 0.3}, 1, 6))(0), 2);
  EXPECT_EQ(indexOf(curve, evenPlan({Kind::Count, true, 0.3}, 1, 6))(0), 1);
  EXPECT_EQ(indexOf(curve, evenPlan({Kind::Count, false, 0.9, 3, true}, 1, 6))(0), 2);
}

TEST(IndexCalculator, PoolsHoursIntoDaysThatHaveEnoughOfThem) {
  const Matrix hours{{1, 2, 3, 6, 5, kNoData, 7, 9, kNoData, kNoData, 1, 1}};
  const auto daily = [&](Pooling pooling) {
    IndexPlan plan = evenPlan({.pooling = pooling}, 3, 1);
    plan.slices = Vector::LinSpaced(12, 0, 11);
    plan.sliceFollows.assign(12, 1);
    plan.pools = {{0, 4, 3}, {4, 4, 3}, {8, 4, 3}};
    return indexOf(hours, plan);
  };
  EXPECT_LT(distance(daily(Pooling::Mean), Matrix{{3, 7, kNoData}}), 1e-6);
  EXPECT_LT(distance(daily(Pooling::Sum), Matrix{{12, 21, kNoData}}), 1e-6);
  EXPECT_LT(distance(daily(Pooling::Minimum), Matrix{{1, 5, kNoData}}), 1e-6);
  EXPECT_LT(distance(daily(Pooling::Maximum), Matrix{{6, 9, kNoData}}), 1e-6);
}

TEST(IndexCalculator, APeriodThatLacksTooMuchHasNoValue) {
  const Matrix curve{{1, 1, 1, kNoData, 1, 1, 1, 1}};
  const IndexPlan plan = evenPlan({Kind::Sum}, 2, 4);
  EXPECT_EQ(distance(indexOf(curve, plan), Matrix{{kNoData, 4}}), 0);
  EXPECT_EQ(distance(indexOf(curve, plan, 0.75), Matrix{{3, 4}}), 0);
}

TEST(IndexComparison, GivesNormalsAnomaliesAndPercentagesOfTheBaselineAlone) {
  const auto compared = [](Comparison comparison, const Vector &years) -> Matrix {
    IndexPlan plan = evenPlan({}, 5, 1, comparison);
    plan.periods[3].isInBaseline = plan.periods[4].isInBaseline = false;
    plan.periods[4].season = -1;
    const IndexDraws draws = compareDraws(plan, yearsOf(years), 0.5).draws;
    return Matrix::NullaryExpr(1, std::ssize(draws), [&](Index, Index k) { return draws[k](0, 0); });
  };
  const Vector years{{2, 4, 6, 10, 1}};
  EXPECT_LT(distance(compared(Comparison::Normal, years), Matrix{{4}}), 1e-6);
  EXPECT_LT(distance(compared(Comparison::Difference, years), Matrix{{-2, 0, 2, 6, kNoData}}), 1e-6);
  EXPECT_LT(distance(compared(Comparison::Percent, years), Matrix{{50, 100, 150, 250, kNoData}}), 1e-4);
  EXPECT_TRUE(compared(Comparison::Percent, Vector{{0, 0, 0, 1, 1}}).array().isNaN().all());
  EXPECT_TRUE(std::isnan(compared(Comparison::Normal, Vector{{2, kNoData, kNoData, 1, 1}})(0)));
}

TEST(IndexComparison, ATrendsIntervalHoldsWhetherOrNotTheYearsPersist) {
  constexpr Index kYears = 30, kRecords = 600;
  const IndexPlan plan = evenPlan({}, kYears, 1, Comparison::Trend);
  const IndexRequest request{{0.05, 0.95}};
  for (const double correlation : {0.0, 0.5}) {
    Matrix noise = normal(kRecords, kYears, 5);
    for (Index t = 1; t < kYears; ++t)
      noise.col(t) = correlation * noise.col(t - 1) + std::sqrt(1 - correlation * correlation) * noise.col(t);
    IndexEstimate found = IndexEstimate::blank(kRecords, 1, request);
    for (Index i = 0; i < kRecords; ++i)
      summariseDraws(
          compareDraws(plan, yearsOf(noise.row(i).transpose() + Vector::LinSpaced(kYears, 7, 7 + 0.2 * 29)),
                       0.5),
          anyValue(1), 1, request, i, 1, found);
    EXPECT_NEAR(found.values.mean(), 0.2, 0.004);
    EXPECT_NEAR((found.quantiles[0].array() < 0.2 && found.quantiles[1].array() > 0.2).cast<double>().mean(),
                0.9, 0.04)
        << correlation;
  }
}

TEST(IndexComparison, TenYearsThatPersistByChanceDoNotHideAStrongTrend) {
  const Vector years{{1, 1, -1, -1, -1, 0, -1, 1, 0, 1}};
  const IndexRequest request{{0.05, 0.95}};
  IndexEstimate found = IndexEstimate::blank(1, 1, request);
  summariseDraws(compareDraws(evenPlan({}, 10, 1, Comparison::Trend),
                              yearsOf(years + Vector::LinSpaced(10, 0, 4.5)), 0.5),
                 anyValue(1), 1, request, 0, 1, found);
  EXPECT_GT(found.quantiles[0](0), 0);
}

TEST(IndexSummary, WidensAboutTheMedianWithinWhatTheIndexCanBe) {
  Strip draws = Eigen::RowVectorXf::LinSpaced(128, 127, 0).replicate<kStripPlaces, 1>();
  draws.row(1).head(65).setConstant(static_cast<float>(kNoData));
  const IndexRequest request{{0.25, 0.75}, 95.5};
  const auto summary = [&](double factor) {
    IndexEstimate found = IndexEstimate::blank(2, 1, request);
    summariseDraws({{draws}}, {Vector::Constant(1, 10), Vector::Constant(1, 365)}, factor, request, 0, 2,
                   found);
    return found;
  };
  const IndexEstimate plain = summary(1), wide = summary(2);
  EXPECT_THAT(
      (std::array{plain.values(0), plain.quantiles[0](0), plain.quantiles[1](0), plain.probabilities(0)}),
      testing::ElementsAre(63.5, 31.5, 95.5, 0.25));
  EXPECT_THAT((std::array{wide.values(0), wide.quantiles[0](0), wide.quantiles[1](0), wide.probabilities(0)}),
              testing::ElementsAre(63.5, 10, 127.5, 0.375));
  EXPECT_NEAR(wide.deviations(0), 2 * std::sqrt((128 * 128 - 1) / 12.0), 1e-3);
  EXPECT_TRUE(std::isnan(plain.values(1))) << "It exists in fewer than half of the draws";
}

}  // namespace curvekrige

// The quick ways through a long record, against the plain ones.
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/filling/filler.h"
#include "curvekrige/filling/fromobserved.h"
#include "curvekrige/filling/runs.h"
#include "curvekrige/kernels/linalg.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

TEST(ObservedRuns, SumAsTheMatrixOfOnesDoes) {
  Matrix observed = (uniform(300, 17, 1).array() < 0.4).select(kNoData, Matrix::Zero(300, 17));
  observed.col(2).setConstant(kNoData);
  observed.col(3).setZero();
  const Matrix ones = (!observed.array().isNaN()).cast<double>();
  const ObservedRuns runs(observed);
  const Vector byStation = normal(17, 1, 2), byTime = normal(300, 1, 3);
  EXPECT_LT(distance(runs.sumsByTime(byStation), product(ones, byStation)), 1e-11);
  EXPECT_LT(distance(runs.sumsByStation(byTime), innerProducts(ones, byTime)), 1e-11);
}

TEST(VarianceFromObserved, IsThatOfKrigingFromThoseWithAValue) {
  Points places = pointsOf(100 * uniform(60, 2, 1));
  places.row(1) = places.row(0);
  for (const double nugget : {0.1, 0.0}) {
    const StationLayout layout(places, nugget * uniform(60, 1, 2), {}, Feedback(), usualBudget());
    const AnomalyCovariance model{{nugget, {{.sill = 1, .scale = 40}}}, 0.3 * normal(60, 2, 3)};
    NeighbourKriging kriging(layout, model), plain(layout, model);
    const Matrix draws = uniform(60, 40, 4);
    for (Index station = 0; station < 60; ++station) {
      VarianceFromObserved quick(kriging, layout, station, 1000);
      for (Index t = 0; t < draws.cols(); ++t) {
        const auto isObserved = [&](Index other) { return draws(other, t) > static_cast<double>(t) / 45; };
        std::uint32_t seen = 0;
        for (int rank = 0; rank < 32; ++rank)
          seen |= static_cast<std::uint32_t>(isObserved(layout.nearest[station][rank])) << rank;
        ASSERT_NEAR(quick.at(seen, isObserved),
                    plain.from(station, VarianceFromObserved::kUsed, isObserved).variance, 1e-7);
      }
    }
  }
}

// Some stations lead others, so lags are learnt, and each station has more values than they are learnt from.
TEST(LongFilling, IsAsGoodAsUnderTheExactBudgetOnAnyThreads) {
  const Index stations = 12, times = 13'000;
  const Points places = pointsOf(100 * uniform(stations, 2, 1));
  const Matrix weather = normal(1, times + 3, 2);
  Matrix truth = 0.3 * normal(stations, times, 3);
  for (Index i = 0; i < stations; ++i) truth.row(i) += weather.middleCols(i % 3, times);
  const Matrix gappy = (uniform(stations, times, 4).array() < 0.2).select(kNoData, truth);
  const auto fill = [&](const Budget &budget, FillErrors &errors) {
    const GapFiller filler(places, Vector::LinSpaced(times, 1, times), gappy, {}, {}, {}, Feedback(), budget,
                           &errors);
    EXPECT_TRUE(filler.form().lags);
    return filler.filled();
  };
  Budget budget;
  budget.longRecordValues = 100'000;
  FillErrors usual, exact, alone;
  const Matrix filled = fill(budget, usual);
  EXPECT_LT((filled - truth).norm(), 1.01 * (fill(exactBudget(), exact) - truth).norm());
  // The same trials and rounds, but lags from all values.
  Budget lifted = budget;
  lifted.lagValues = Budget::kUnlimited;
  const Matrix fromAll = fill(lifted, exact);
  EXPECT_NEAR((usual.own + usual.shared).sum() / (filled - truth).squaredNorm(),
              (exact.own + exact.shared).sum() / (fromAll - truth).squaredNorm(), 0.02);
  const ThreadLimit one(1);
  EXPECT_TRUE(fill(budget, alone) == filled);
  EXPECT_TRUE(alone.own == usual.own && alone.shared == usual.shared);
}

}  // namespace curvekrige

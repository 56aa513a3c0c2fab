#include "curvekrige/indices/persistence.h"

#include <numbers>

#include "curvekrige/kernels/draws.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

constexpr Index kCurves = 150, kDays = 600;
constexpr double kCycle = 100, kAngle = 2 * std::numbers::pi / kCycle;

Vector allDays() { return Vector::LinSpaced(kDays, 0, kDays - 1); }

/// Of variance 1: noise, weather, a level and a cycle.
Matrix knownErrors() {
  Matrix weather = normal(kCurves, kDays, 1);
  for (Index t = 1; t < kDays; ++t) weather.col(t) = 0.8 * weather.col(t - 1) + 0.6 * weather.col(t);
  const Matrix own = normal(kCurves, 3, 2);
  const Eigen::RowVectorXd angles = kAngle * allDays();
  return (std::sqrt(0.3) * normal(kCurves, kDays, 3) + std::sqrt(0.4) * weather +
          std::sqrt(0.1) *
              (own.col(1) * angles.array().cos().matrix() + own.col(2) * angles.array().sin().matrix()))
             .colwise() +
         std::sqrt(0.2) * own.col(0);
}

double knownCorrelation(double lag) { return 0.4 * std::pow(0.8, lag) + 0.2 + 0.1 * std::cos(kAngle * lag); }

Persistence fitted(const Matrix &observed, const Link &link = {}) {
  const LatentCurves predicted{Eigen::ArrayXXf::Zero(kCurves, kDays), Eigen::ArrayXXf::Ones(kCurves, kDays),
                               link};
  Feedback feedback;
  return Persistence::fit(ErrorScores::of(predicted, observed), allDays(), Vector::Constant(1, kCycle),
                          feedback);
}

void expectKnown(const Persistence &found, double tolerance) {
  for (const double lag : {1, 3, 10, 50, 100, 400})
    EXPECT_NEAR(found.correlation(lag), knownCorrelation(lag), tolerance) << lag;
}

}  // namespace

TEST(Persistence, IsFoundFromErrorsWithOrWithoutGaps) {
  Matrix errors = knownErrors();
  expectKnown(fitted(errors), 0.05);
  errors = (uniform(kCurves, kDays, 4).array() < 0.3).select(kNoData, errors);
  errors.topLeftCorner(kCurves / 2, kDays / 2).setConstant(kNoData);
  expectKnown(fitted(errors), 0.05);
}

TEST(Persistence, IsFoundThoughMostDaysAreDry) {
  const Eigen::ArrayXXd errors = knownErrors();
  expectKnown(fitted((errors > 0.3).select(errors.square(), 0),
                     {.kind = Link::Kind::Square, .cutoff = 0.3F, .minimum = 0}),
              0.07);
}

TEST(Persistence, WithoutAnyErrorsHalfLasts) {
  EXPECT_EQ(fitted(Matrix::Constant(kCurves, kDays, kNoData)).correlation(5), 0.5);
}

TEST(Persistence, ItsDrawsHaveItsCorrelationAndNoMean) {
  constexpr Index kDraws = 512;
  const Persistence model{{{0, 0, 0.3}, {5, 0, 0.4}, {kInfinity, 0, 0.2}, {kInfinity, kAngle, 0.1}}};
  const Eigen::ArrayXXf table = drawErrors(model, allDays(), kDraws, nullptr, 7);
  const Eigen::ArrayXXd draws = Eigen::ArrayXXd::NullaryExpr(kDraws, kDays, [&](Index draw, Index t) {
    return table(kDrawsAtOnce * t + draw % kDrawsAtOnce, draw / kDrawsAtOnce);
  });
  EXPECT_LT(draws.colwise().mean().abs().maxCoeff(), 1e-6);
  for (const Index lag : {0, 1, 5, 50, 100})
    EXPECT_NEAR((draws.leftCols(kDays - lag) * draws.rightCols(kDays - lag)).mean(),
                model.correlation(static_cast<double>(lag)), 0.025)
        << lag;
  EXPECT_TRUE((drawErrors(model, allDays(), kDraws, nullptr, 7) == table).all());
  EXPECT_FALSE((drawErrors(model, allDays(), kDraws, nullptr, 8) == table).all());
}

}  // namespace curvekrige

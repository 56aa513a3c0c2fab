#include "curvekrige/core/linalg.h"
#include "curvekrige/curves/fpca.h"
#include "curvekrige/curves/gaps.h"
#include "curvekrige/curves/summary.h"
#include "curvekrige/kernels/product.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

Smoother smootherFor(const Vector &times, const Matrix &values, const SmoothingOptions &options) {
  Feedback silent;
  return chooseSmoother(times, values, values, options, silent);
}

}  // namespace

TEST(Basis, InnerProductsAreIntegrals) {
  const Vector nodes{{2, 3, 4.5, 5, 8, 9.5, 12}}, fine = Vector::LinSpaced(4001, 2, 12);
  for (const auto kind :
       {Basis::Kind::Linear, Basis::Kind::BSpline, Basis::Kind::Fourier, Basis::Kind::Legendre}) {
    const Basis basis({kind, nodes, 7, 4, 13});
    const Matrix coefficients = normal(3, 7, 1), values = basis.evaluate(coefficients, fine),
                 axes = basis.toOrthonormal(coefficients);
    EXPECT_LT(distance(outerProducts(axes, axes),
                       outerProducts(values * quadratureWeights(fine).asDiagonal(), values)),
              1e-3);
    EXPECT_LT(distance(basis.fromOrthonormal(axes), coefficients), 1e-9);
  }
}

TEST(Smoothing, EveryBasisFindsTheSignalInNoise) {
  const Vector times = Vector::LinSpaced(80, 1, 80);
  const Matrix truth = (times.transpose().array() * 6.2832 / 80).sin().replicate(6, 1),
               values = truth + 0.3 * normal(6, 80, 2);
  using enum BasisChoice;
  for (const BasisChoice choice : {Auto, BSpline, PSpline, Fourier, Legendre})
    EXPECT_LT(rms(smootherFor(times, values, {choice}).apply(values).at(times) - truth), 0.12)
        << static_cast<int>(choice);
  EXPECT_EQ(distance(smootherFor(times, values, {None}).apply(values).at(times), values), 0);
}

TEST(Smoothing, AHeavyPenaltyLeavesAStraightLine) {
  const Vector times = Vector::LinSpaced(30, 1, 30);
  for (const BasisChoice choice : {BasisChoice::BSpline, BasisChoice::PSpline})
    EXPECT_NEAR(smootherFor(times, normal(2, 30, 3), {choice, 10, 4, 1e8}).degrees, 2, 1e-3);
  EXPECT_THAT(refusalOf([&] {
                smootherFor(times, normal(2, 30, 3), {BasisChoice::BSpline, 40, 4, 0});
              }),
              testing::HasSubstr("NBASIS"));
}

TEST(Components, RecoverTwoPlantedShapes) {
  const Vector times = Vector::LinSpaced(50, 0, 1);
  Matrix shapes(2, 50);
  shapes << Eigen::RowVectorXd::Ones(50), std::sqrt(3.0) * (2 * times.transpose().array() - 1);
  Matrix scores = centred(normal(60, 2, 4)), none(0, 2);
  orthonormalise(scores, none);
  scores = scores * std::sqrt(59.0) * Eigen::Vector2d(3, 1).asDiagonal();
  const Curves curves{Basis::linear(times), product(scores, shapes).array() + 7};
  const Components components = principalComponents(curves, {5});
  EXPECT_LT(distance(components.eigenvalues, Eigen::Vector2d(9, 1)), 1e-8);
  EXPECT_LT(distance(components.scores.cwiseAbs(), scores.cwiseAbs()), 1e-7);
  EXPECT_EQ(principalComponents(curves, {.share = 0.85}).size(), 1);
}

TEST(Gaps, AStationThatOpenedLateKeepsItsOwnLevel) {
  const Sample data = simulate(50, 40, "0.01 Nug + 2 Mat(30, kappa=1.5)", 5).primary;
  Matrix truth = data.values.colwise() + 3 * Vector(normal(50, 1, 6)), gappy = truth;
  gappy.topLeftCorner(5, 20).setConstant(kNoData);
  gappy.col(30).setConstant(kNoData);
  Log log;
  const Matrix filled = fillGaps(pointsOf(data.xy), data.times, gappy, log);
  EXPECT_LT(rms((filled - truth).topLeftCorner(5, 20)), 0.6);
  EXPECT_EQ(distance(gappy.array().isNaN().select(kNoData, filled), gappy), 0);
  EXPECT_LT(distance(filled.col(30), (filled.col(29) + filled.col(31)) / 2), 1e-12);
  EXPECT_THAT(log.warnings, testing::HasSubstr("No station has a value at 1"));
}

TEST(Gaps, AreFilledForTwinsAndForALoneStation) {
  Feedback silent;
  const Vector times{{1, 2, 3, 4}};
  EXPECT_EQ(fillGaps(pointsOf(Matrix{{0, 0}}), times, Matrix{{1, kNoData, 3, 4}}, silent)(1), 2);
  for (const Index count : {2, 8}) {
    Matrix values = times.transpose().replicate(count, 1);
    values(0, 2) = kNoData;
    EXPECT_NEAR(fillGaps(pointsOf(Matrix::Ones(count, 2)), times, values, silent)(0, 2), 3, 1e-6);
  }
}

TEST(Gaps, AreBridgedRowByRow) {
  const Matrix values{{kNoData, 2, kNoData, 8}, {kNoData, kNoData, kNoData, kNoData}};
  const Matrix bridged = bridgeGaps(values, Vector{{0, 1, 2, 4}}, Vector{{0, 2, 3}});
  EXPECT_LT(distance(bridged.topRows(1), Matrix{{2, 4, 6}}), 1e-12);
  EXPECT_TRUE(bridged.row(1).array().isNaN().all());
}

TEST(Summary, GivesTheExtremesTheirTimesAndTheTimeAbove) {
  EXPECT_EQ(distance(summariseCurves(Matrix{{1, 5, 4, -2}}, Vector{{10, 20, 30, 40}}, 3),
                     Matrix{{2, -2, 5, 40, 20, 20}}),
            0);
}

}  // namespace curvekrige

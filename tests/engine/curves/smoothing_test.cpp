#include "curvekrige/curves/smoothing.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

Smoother smootherFor(const Vector &times, const Matrix &values, const SmoothingOptions &options) {
  Feedback silent;
  return chooseSmoother(times, values, values, options, silent);
}

}  // namespace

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

// Dense samples reward a fine basis, which the sparse ones cannot hold down.
TEST(Smoothing, AChosenBasisDoesNotSwingBetweenUnevenSamples) {
  Vector times(130);
  times << Vector::LinSpaced(120, 1, 120), Vector::LinSpaced(10, 190, 820);
  const Matrix values =
      0.05 * support::normal(20, 130, 1) + (times / 3).array().sin().matrix().transpose().replicate(20, 1);
  Feedback silent;
  const Curves curves = chooseSmoother(times, values, values, {}, silent).apply(values);
  EXPECT_LT(curves.at(Vector::LinSpaced(800, 1, 820)).cwiseAbs().maxCoeff(), 4);
}

}  // namespace curvekrige

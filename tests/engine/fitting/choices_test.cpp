// The automatic choices on the kinds of data that once misled them.
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/fitting/update.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/grosserrors.h"
#include "curvekrige/simulation/simulator.h"
#include "curvekrige/support/areamean.h"
#include "curvekrige/support/periods.h"
#include "tests/engine/support/terrain.h"

namespace curvekrige {

using namespace support;
using testing::HasSubstr;
using testing::Not;

namespace {

class Choices : public testing::Test {
protected:
  /// The first `stations` of a world of 150 more are fitted, and the others are unseen.
  void makeWorld(Index stations, const std::function<double(double)> &valueOf,
                 const char *variogram = "0.1 Nug + 0.9 Exp(30)") {
    Observations world = simulate(stations + 150, 12, variogram, 4);
    world.primary.values = centred(world.primary.values).unaryExpr(valueOf);
    mData = partOf(world, 0, stations);
    mUnseen = partOf(world, stations, 150).primary;
  }
  Distribution predict(FitOptions options = {}) {
    options.choosesTransform = true;
    mLog = {};
    mFit = fitModel(mData, options, mLog);
    return Predictor(mFit.model, mUnseen.times).distribution(mUnseen.xy, {}, {.deviation = true});
  }
  Scores claimed() {
    return crossValidate(mFit, {{.scheme = FoldOptions::Scheme::Auto, .dropCovariables = true}}, mLog).pooled;
  }
  double coverageOf(const Distribution &predicted) const {
    const auto truth = mUnseen.values.array();
    return (predicted.lower(0.9).array() <= truth && truth <= predicted.upper(0.9).array())
        .cast<double>()
        .mean();
  }
  // Twelve wells over five orders of magnitude, of which the outer ones are clean.
  void makePlume() {
    makeWorld(
        12, [](double value) { return std::exp(0.4 * value); }, "1 Nug");
    for (Sample *sample : {&mData.primary, &mUnseen}) {
      const Eigen::ArrayXd away = (sample->xy.rowwise() - mData.primary.xy.row(0)).rowwise().norm();
      sample->values = (Vector(4e4 * (-away / 4).exp()).asDiagonal() * sample->values).cwiseMax(0.5);
    }
  }
  Transform::Kind scale() const { return mFit.model->transform.kind; }

  Observations mData;
  Sample mUnseen;
  Fit mFit;
  Log mLog;
};

bool neverFalls(const Matrix &curves) {
  return (curves.rightCols(curves.cols() - 1) - curves.leftCols(curves.cols() - 1)).minCoeff() >= 0;
}

}  // namespace

TEST_F(Choices, SymmetricValuesKeepTheirScaleAndSkewedOnesTheirTotals) {
  makeWorld(80, [](double value) { return 10 + 2 * value; });
  predict();
  EXPECT_EQ(scale(), Transform::Kind::None);
  EXPECT_FALSE(mFit.model->hasFoundMinimum || mFit.model->hasFoundMaximum);
  makeWorld(80, [](double value) { return 20 * std::exp(value); });
  const Distribution predicted = predict();
  EXPECT_EQ(scale(), Transform::Kind::Log);
  EXPECT_THAT(mLog.infos, testing::AllOf(HasSubstr("TRANSFORM=log"), Not(HasSubstr("is the median"))));
  EXPECT_EQ(mFit.model->estimate, Estimate::Mean);
  EXPECT_NEAR(predicted.values().sum() / mUnseen.values.sum(), 1, 0.06);
  EXPECT_NEAR(coverageOf(predicted), 0.9, 0.03);
}

TEST_F(Choices, TheRankingMarksTheOneCandidateThatLeads) {
  makeWorld(40, [](double value) { return value; });
  predict();
  ASSERT_EQ(std::ranges::count(mFit.ranking, true, &RankedCandidate::leads), 1);
  const RankedCandidate lead = std::ranges::max(mFit.ranking, {}, &RankedCandidate::leads);
  EXPECT_GT(lead.weight, 0);
  EXPECT_THAT(mLog.infos, HasSubstr(lead.description + ". Held-out RMSE"));
}

TEST_F(Choices, WhatIsStatedInTheDatasUnitsKeepsThem) {
  makeWorld(40, [](double value) { return 20 * std::exp(value); });
  for (const FitOptions &options :
       {FitOptions{.given = {variogramOf("100 Exp(30)")}}, FitOptions{.variogram = {.nugget = 50}},
        FitOptions{.distribution = DistributionKind::Normal}}) {
    predict(options);
    EXPECT_EQ(scale(), Transform::Kind::None);
  }
  EXPECT_EQ(fit(mData).model->transform.kind, Transform::Kind::None);
}

TEST_F(Choices, APlumeGetsMediansAndTailsWithinReachEverywhere) {
  makePlume();
  const Distribution predicted = predict();
  const double reach = 3.001 * mData.primary.values.maxCoeff();
  EXPECT_THAT(mLog.infos, HasSubstr("median"));
  EXPECT_THAT(mLog.warnings, Not(HasSubstr("grossly")));
  EXPECT_LT(rms((predicted.values().array() / mUnseen.values.array()).log()), 2);
  EXPECT_EQ(predicted.lower(0.9).minCoeff(), 0.5);
  EXPECT_LT(predicted.quantile(0.9999).maxCoeff(), reach);
  EXPECT_EQ(predicted.probabilityAbove(reach).maxCoeff(), 0);
  EXPECT_LT(Simulator(mFit.model, mUnseen.times, {50}, mLog).simulate(mUnseen.xy).maxCoeff(), reach);
  Periods periods(*mFit.model, Vector::Constant(12, 1.0 / 12), true);
  periods.calibrate(HeldOutErrors::of(mFit.model, mData.primary.values, mUnseen.times, {}, mLog));
  for (const Distribution &mean :
       {periods.ofPlaces(predicted, true),
        areaMean(Predictor(mFit.model, mUnseen.times), {mUnseen.xy, Vector::Ones(150)}).distribution}) {
    EXPECT_LT(mean.sd().maxCoeff(), reach);
    EXPECT_GE((mean.upper(0.9) - mean.values()).minCoeff(), 0);
    EXPECT_LE((mean.lower(0.9) - mean.values()).maxCoeff(), 0);
  }
}

TEST_F(Choices, TheMomentsUnderACeilingAreThoseOfItsQuantiles) {
  Model model;
  model.transform.kind = Transform::Kind::Log;
  model.calibration.highest = 3;
  const Distribution held(model, Matrix::Constant(1, 1, 1), Matrix::Constant(1, 1, 2.5));
  const Vector values = Vector::LinSpaced(4000, 0.5 / 4000, 1 - 0.5 / 4000).unaryExpr([&](double level) {
    return held.quantile(level).value();
  });
  EXPECT_NEAR(held.mean().value(), values.mean(), 0.01);
  EXPECT_NEAR(held.sd().value(), rms(centred(values)), 0.01);
}

TEST_F(Choices, APlumeWithZerosForNonDetectsIsNoRain) {
  makePlume();
  mData.primary.values = (mData.primary.values.array() > 0.5).select(mData.primary.values, 0);
  predict();
  EXPECT_TRUE(mFit.model->rain.isEmpty());
  EXPECT_EQ(scale(), Transform::Kind::Log);
}

TEST_F(Choices, ACleanWellsFirstDetectionStaysAndIsPointedOut) {
  makePlume();
  Index clean = 0;
  mData.primary.values.rowwise().sum().minCoeff(&clean);
  mData.primary.values(clean, 11) = 9000;
  predict();
  EXPECT_TRUE(mFit.model->errors.faultyValues.empty());
  EXPECT_NEAR(Predictor(mFit.model, Vector{{12.0}}).predict(mData.primary.xy.row(clean)).values.value(), 9000,
              1);
  EXPECT_THAT(mLog.warnings, HasSubstr("kept: 9000"));
}

TEST_F(Choices, SmoothingNeverErasesAFirstDetectionUnasked) {
  makeWorld(40, [](double value) { return value; });
  const Vector levels = 2 * mData.primary.values.col(0);
  mData.primary.values = ((0.3 * normal(40, 12, 5)).colwise() + levels).array().exp();
  predict();
  ASSERT_NE(mFit.smoother.choice, BasisChoice::None);
  Index clean = 0;
  levels.minCoeff(&clean);
  const double detection = mData.primary.values(clean, 11) *= 100;
  predict();
  EXPECT_NEAR(Predictor(mFit.model, Vector{{12.0}}).predict(mData.primary.xy.row(clean)).values.value(),
              detection, 1e-6 * detection);
}

TEST_F(Choices, AWeakPlumesSourceStaysWhereAsManyScatteredStationsInAWrongUnitGo) {
  makeWorld(
      60, [](double value) { return 2 * std::exp(0.3 * value); }, "1 Nug");
  Matrix &values = mData.primary.values;
  const Matrix background = values;
  const Vector away = (mData.primary.xy.rowwise() - Eigen::RowVector2d(50, 50)).rowwise().norm();
  Indices outwards = allIndices(60);
  std::ranges::sort(outwards, {}, [&](Index i) { return away[i]; });
  const std::array factors{200, 30, 20, 4};
  for (size_t k = 0; k < factors.size(); ++k) values.row(outwards[k]) *= factors[k];
  predict();
  EXPECT_THAT(mLog.warnings, Not(HasSubstr("no weight")));
  values = background;
  for (size_t k = 0; k < 3; ++k) values.row(outwards[25 * k]) *= factors[k];
  predict();
  for (size_t k = 0; k < 3; ++k) EXPECT_TRUE(mFit.model->errors.isFaulty(outwards[25 * k])) << k;
}

TEST_F(Choices, DeadGaugesAmongEverWetOnesAreNoCleanWells) {
  makeWorld(40, [](double value) { return 80 * std::exp(0.4 * value); });
  for (const Index dead : {3, 17, 31}) mData.primary.values.row(dead).setZero();
  predict();
  for (const Index dead : {3, 17, 31}) EXPECT_TRUE(mFit.model->errors.isFaulty(dead)) << dead << mLog.infos;
}

TEST_F(Choices, PercentagesKeepBothBoundsAndLoseAnImpossibleReading) {
  makeWorld(60, [](double value) { return std::round(std::clamp(40 + 45 * value, 0.0, 100.0)); });
  mData.primary.values(4, 5) = 255;
  const Distribution predicted = predict();
  EXPECT_THAT(mLog.warnings, HasSubstr("count as gaps: 255"));
  EXPECT_TRUE(predicted.lower(0.9).minCoeff() >= 0 && predicted.upper(0.9).maxCoeff() <= 100);
  EXPECT_LT(predicted.sd().maxCoeff(), 50);
}

TEST_F(Choices, SaturatedReadingsGoEvenFromAShortRecord) {
  makeWorld(
      100, [](double value) { return 15 * std::exp(0.6 * value); }, "0.6 Nug + 0.4 Exp(30)");
  for (Sample *sample : {&mData.primary, &mUnseen})
    *sample = {"", sample->xy, sample->times.head(3), sample->values.leftCols(3)};
  mData.primary.values(5, 0) = mData.primary.values(50, 2) = 3331;
  predict();
  EXPECT_THAT(mFit.model->errors.faultyValues,
              testing::ElementsAre(testing::FieldsAre(5, 0), testing::FieldsAre(50, 2)));
}

TEST_F(Choices, ASuspectThatTheModelFindsPlausibleIsTakenBack) {
  // The neighbours' median knows nothing of a covariate that varies in time, as the model does.
  makeWorld(60, [](double value) { return 0.1 * value; });
  Vector heights = Vector::LinSpaced(60, 0, 1);
  heights[7] = 12;
  mData.covariates.varying = {heights * Eigen::RowVectorXd::LinSpaced(12, -1, 1)};
  mData.varyingNames = {"radar"};
  mData.primary.values += 5 * mData.covariates.varying[0];
  ASSERT_THAT(findGrossErrors(pointsOf(mData.primary.xy), mData.primary.values, Matrix(60, 0), {},
                              traitsOf(mData.primary.values), mLog)
                  .stations,
              testing::ElementsAre(7));
  EXPECT_FALSE(fitModel(mData, {}, mLog).model->errors.isFaulty(7));
  EXPECT_THAT(mLog.warnings, Not(HasSubstr("grossly")));
}

TEST_F(Choices, RisingCurvesArePredictedRisingWithinTheirBounds) {
  makeWorld(30, [](double value) { return value; });
  for (Sample *sample : {&mData.primary, &mUnseen}) {
    const Matrix centres = sample->values.col(0).replicate(1, 12),
                 widths = (0.7 * sample->values.col(1)).array().exp().replicate(1, 12);
    const Eigen::ArrayXXd sizes = Eigen::RowVectorXd::LinSpaced(12, -5, 5).replicate(centres.rows(), 1);
    sample->values = (1000 / (1 + (3 * (centres.array() - sizes) / widths.array()).exp())).round() / 10;
  }
  const Distribution predicted = predict();
  EXPECT_TRUE(mFit.model->rain.isEmpty());
  for (const Matrix &curves : {predicted.values(), predicted.lower(0.9), predicted.upper(0.9),
                               Simulator(mFit.model, mUnseen.times, {1}, mLog).simulate(mUnseen.xy)}) {
    EXPECT_TRUE(neverFalls(curves));
    EXPECT_TRUE(curves.minCoeff() >= 0 && curves.maxCoeff() <= 100);
  }
  EXPECT_LT(distance(Predictor(mFit.model, Vector{{9.0}})
                         .distribution(mUnseen.xy, {}, {.deviation = true})
                         .quantile(0.5),
                     predicted.quantile(0.5).col(8)),
            1e-9);
  EXPECT_FALSE(neverFalls(predict({.distribution = DistributionKind::Normal}).values()));
  mData.primary.values = mData.primary.values.rowwise().reverse().eval();
  EXPECT_TRUE(neverFalls(-predict().values()));
}

TEST_F(Choices, FoundBoundsGiveWayToNewObservationsAndStatedOnesDoNot) {
  makeWorld(40, [](double value) { return std::clamp(50 + 30 * value, 20.0, 90.0); });
  predict({.transform = {.maximum = 95}});
  EXPECT_EQ(mFit.model->transform.minimum, 20);
  const Transform next = optionsForUpdate(*mFit.model, mUnseen.times).transform;
  EXPECT_EQ(next.minimum, -kInfinity);
  EXPECT_EQ(next.maximum, 95);
}

TEST_F(Choices, NewObservationsOfCappedRainFindItsTopAgain) {
  makeWorld(40, [](double value) { return std::clamp(50 * value, 0.0, 60.0); });
  predict({.distribution = DistributionKind::Rain});
  predict(optionsForUpdate(*mFit.model, mUnseen.times));
  EXPECT_EQ(mFit.model->transform.maximum, 60);
}

TEST_F(Choices, TwinsChangeNeitherTheMapNorWhatIsClaimedOfIt) {
  for (const bool isRain : {false, true}) {
    makeWorld(
        50, [=](double value) { return isRain ? 5 * std::pow(std::max(value + 0.2, 0.0), 2) : value; },
        "0.3 Nug + 0.7 Exp(30)");
    const double alone = rms(predict().values() - mUnseen.values);
    Sample &stations = mData.primary;
    stations.xy = stacked(stations.xy, stations.xy.array() + 0.01);
    stations.values =
        stacked(stations.values, stations.values.array() * (1 + 0.02 * normal(50, 12, 8).array()));
    mData.covariates = {};
    const Distribution predicted = predict();
    const double error = rms(predicted.values() - mUnseen.values);
    EXPECT_NEAR(error / alone, 1, 0.03) << isRain;
    EXPECT_NEAR(claimed().rmse / error, 1, 0.15) << isRain;
    EXPECT_NEAR(coverageOf(predicted), claimed().coverage, 0.04) << isRain;
  }
}

TEST_F(Choices, ManyCovariatesOfNoiseEarnNoGain) {
  for (unsigned seed = 1; seed <= 4; ++seed) {
    mData = simulate(60, 1, "1 Nug", seed);
    const double plain = fit(mData).rmse;
    mData.covariates.fixed = normal(60, 45, seed + 50);
    for (Index k = 0; k < 45; ++k) mData.fixedNames.push_back(concat("c", k));
    EXPECT_NEAR(fitModel(mData, {}, mLog).rmse / plain, 1.08, 0.12) << seed;
    EXPECT_THAT(mLog.warnings, Not(HasSubstr("grossly")));
  }
}

TEST_F(Choices, ACovariableWithoutSpatialStructureIsUsedWhereItIsMeasured) {
  makeWorld(
      25, [](double value) { return value; }, "1 Nug");
  mData.covariables = {
      {"coarse", stacked(mData.primary.xy, mUnseen.xy.topRows(20)), mUnseen.times,
       2 * stacked(mData.primary.values, mUnseen.values.topRows(20)) + 0.4 * normal(45, 12, 9)}};
  const Distribution predicted = predict();
  EXPECT_LT(rms((predicted.values() - mUnseen.values).topRows(20)), 0.4) << mLog.infos << mLog.warnings;
  EXPECT_NEAR(claimed().rmse, 1, 0.15);
  EXPECT_NEAR(coverageOf(predicted), 0.9, 0.05);
}

}  // namespace curvekrige

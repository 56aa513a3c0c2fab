// Shrunk slopes: their covariance against the formulas, their variances, and fits with many covariates.
#include "curvekrige/core/statistics.h"
#include "curvekrige/diagnostics/effects.h"
#include "curvekrige/diagnostics/gains.h"
#include "curvekrige/drift/missing.h"
#include "curvekrige/drift/slopevariances.h"
#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/prediction/predictor.h"
#include "curvekrige/screening/screening.h"
#include "curvekrige/simulation/fields.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/terrain.h"

namespace curvekrige {

using namespace support;
using testing::HasSubstr;

namespace {

constexpr const char *kShrunkModel =
    "0.2 Nug + 1 Exp(30) + 0.7 Exp(inf, slope=z1, centre=0.5, unit=0.3) + 2 Gau(inf, slope=z3, centre=1, "
    "unit=2)";
constexpr Index kUnseenPlaces = 200;

/// Covariates in eight correlated sets, whose slopes together have the deviation `size`.
Observations landUse(Index places, Index covariates, double size, unsigned seed) {
  Observations data = persistent(places, 6, seed);
  const Matrix shared = normal(places, 8, seed + 1);
  Matrix &values = data.covariates.fixed = normal(places, covariates, seed + 2);
  for (Index k = 0; k < covariates; ++k) {
    values.col(k) += shared.col(k % 8);
    data.fixedNames.push_back(concat("c", k + 1));
  }
  const Vector effect = product(values, normal(covariates, 1, seed + 3));
  data.primary.values += size / rms(effect) * effect * Vector::LinSpaced(6, 0.7, 1.3).transpose();
  return data;
}

struct UnseenErrors {
  double rmse = 0, coverage = 0, claimed = 0;
  std::string warnings;
};

UnseenErrors atUnseenPlaces(const Observations &stations, const Observations &all,
                            const FitOptions &options = {}) {
  const Observations unseen = partOf(all, all.primary.xy.rows() - kUnseenPlaces, kUnseenPlaces);
  Log log;
  const Fit fitted = fitModel(stations, options, log);
  const Prediction found =
      Predictor(fitted.model, all.primary.times)
          .predict(unseen.primary.xy, stations.fixedNames.empty() ? Covariates() : unseen.covariates,
                   {.interval = true});
  const auto truth = unseen.primary.values.array();
  return {rms(found.values - unseen.primary.values),
          (truth >= found.lower.array() && truth <= found.upper.array()).cast<double>().mean(), fitted.rmse,
          log.warnings};
}

Observations withoutAnyCovariate(const Observations &data) { return {data.space, data.primary}; }

}  // namespace

TEST(ShrunkSlopes, TheirCovarianceFollowsTheFormula) {
  const Variogram variogram = variogramOf(kShrunkModel);
  const Matrix xy = 100 * uniform(25, 2, 1), covariates = normal(25, 3, 2);
  const Matrix expected = naiveCovariances(variogram, xy, covariates);
  const Covariance covariance(variogram, 150);
  EXPECT_LT(distance(covariance.between(pointsOf(xy), covariates, pointsOf(xy), covariates), expected),
            1e-10);
  EXPECT_LT(distance(covariance.variances(covariates), expected.diagonal()), 1e-10);
  EXPECT_THAT(describe({variogram}, 150), HasSubstr("2.7 in 2 shrunk slopes"));
}

TEST(ShrunkSlopes, SimulatedFieldsHaveTheirCovariance) {
  const Variogram variogram = variogramOf(kShrunkModel);
  const Matrix xy = 100 * uniform(8, 2, 1), covariates = uniform(8, 3, 2);
  Feedback silent;
  const Matrix fields = RandomFields(variogram, {.count = 8000}, silent).at(pointsOf(xy), covariates, silent);
  EXPECT_LT(distance(outerProducts(fields, fields) / 8000, naiveCovariances(variogram, xy, covariates)), 0.2);
}

TEST(ShrunkSlopes, WithAPureNuggetTheyAreRidgeRegression) {
  Observations data = simulate(12, 2, "1 Nug", 3);
  const Matrix covariates = data.covariates.fixed = normal(12, 20, 4), there = normal(3, 20, 5);
  Variogram given{.nugget = 1};
  for (Index k = 0; k < 20; ++k) {
    data.fixedNames.push_back(concat("c", k));
    given.structures.push_back({.sill = 0.25, .scale = kInfinity, .slope = {k}});
  }
  const Fit fitted = fit(data, {.method = Method::Trace, .smoothing = {BasisChoice::None}, .given = {given}});
  const Matrix terms = centred(covariates),
               slopes = product(symmetricInverse(innerProducts(terms, terms) + 4 * Matrix::Identity(20, 20)),
                                innerProducts(terms, data.primary.values));
  const Matrix expected = product(there.rowwise() - covariates.colwise().mean(), slopes).rowwise() +
                          data.primary.values.colwise().mean();
  EXPECT_LT(
      distance(Predictor(fitted.model, data.primary.times).predict(uniform(3, 2, 6), {there}, {}).values,
               expected),
      1e-8);
  EXPECT_LT(distance(driftEffects(fitted).at(7).estimate, slopes.row(7).transpose()), 1e-8);
}

TEST(SlopeVariances, OneSlopeHasItsClosedForm) {
  for (unsigned seed = 0; seed < 5; ++seed) {
    const Matrix feature = normal(50, 1, seed).normalized(), slice = 5 * feature + normal(50, 1, 10 + seed);
    const double along = std::pow(feature.col(0).dot(slice.col(0)), 2),
                 noise = (slice.squaredNorm() - along) / 49;
    const SlopeVariances found = fitSlopeVariances(feature, slice, 50, {0}, Feedback());
    EXPECT_NEAR(found.variances[0] / (along / noise - 1), 1, 0.01);
    EXPECT_NEAR(found.degrees[0], 1 - noise / along, 0.01);
  }
}

TEST(SlopeVariances, AGroupIsRecoveredAndOneOfNoiseIsLeftOut) {
  const Matrix features = normal(40, 70, 1);
  const Matrix slices = product(features.leftCols(60), 0.2 * normal(60, 300, 2)) + normal(40, 300, 3);
  Indices groups(70, 0);
  std::fill(groups.begin() + 60, groups.end(), 1);
  const SlopeVariances found = fitSlopeVariances(features, slices, 40, groups, Feedback());
  EXPECT_NEAR(found.variances.head(60).mean(), 0.04, 0.01);
  EXPECT_EQ(found.variances.tail(10).norm(), 0);
}

TEST(ManyCovariates, MoreThanTheStationsHelpHonestlyWithGapsNeighbourhoodsAndLeastSquares) {
  const Observations all = landUse(60 + kUnseenPlaces, 70, 4, 1), stations = partOf(all, 0, 60);
  const double plain = atUnseenPlaces(withoutAnyCovariate(stations), all).rmse;
  Observations gappy = stations;
  gappy.primary.values = (uniform(60, 6, 9).array() < 0.2).select(kNoData, gappy.primary.values);
  for (const UnseenErrors &found : {atUnseenPlaces(stations, all), atUnseenPlaces(gappy, all),
                                    atUnseenPlaces(stations, all, {.neighbours = 16}),
                                    atUnseenPlaces(stations, all, {.variogram = {.fit = FitMethod::Wls}})}) {
    EXPECT_LT(found.rmse, 0.75 * plain);
    EXPECT_NEAR(found.coverage, 0.9, 0.08);
    EXPECT_NEAR(found.claimed / found.rmse, 1, 0.3);
    EXPECT_THAT(found.warnings, testing::Not(HasSubstr("contradict")));
  }
}

TEST(ManyCovariates, NoiseCostsUnderOnePerCent) {
  double with = 0, without = 0;
  for (unsigned seed = 0; seed < 10; ++seed) {
    const Observations all = landUse(70 + kUnseenPlaces, seed % 2 == 0 ? 5 : 40, 0, 10 * seed),
                       stations = partOf(all, 0, 70);
    with += atUnseenPlaces(stations, all).rmse;
    without += atUnseenPlaces(withoutAnyCovariate(stations), all).rmse;
  }
  EXPECT_LT(with, 1.01 * without);
}

TEST(ManyCovariates, AStrongOneIsFreeAndRanksFirstAndOneLineNamesTheRest) {
  Observations data = landUse(80, 30, 0, 2);
  data.primary.values.colwise() += 3 * data.covariates.fixed.col(11);
  data.covariates.fixed.col(3).setConstant(2);
  data.covariates.fixed.col(4).setZero();
  Log log;
  const Fit fitted = fitModel(data, {}, log);
  ASSERT_EQ(fitted.model->drift.size(), 1);
  EXPECT_EQ(fitted.model->drift[0].name, "c12");
  EXPECT_THAT(log.warnings, HasSubstr(R"("c4", "c5" are the same at every station)"));
  EXPECT_EQ(std::ranges::count(log.warnings, '\n'), 1);
  const Vector gains = covariateGains(fitted, {{{0}}, {{11}}}, Feedback());
  EXPECT_NEAR(gains[0], 0, 0.01);
  EXPECT_GT(gains[1], 1);
}

TEST(ManyCovariates, NoiseThatIsDroppedLeavesTheReportedErrorAsItWas) {
  Observations data = persistent(40, 6, 3);
  const double plain = fit(withoutAnyCovariate(data)).rmse;
  data.covariates.fixed = normal(40, 30, 8);
  data.fixedNames.assign(30, "noise");
  EXPECT_NEAR(fit(data).rmse, plain, 1e-9);
}

TEST(ManyCovariates, AnEffectIsReportedThoughTheDistanceHasTakenItOver) {
  Observations data = landUse(50, 2, 0, 3);
  data.primary.values.colwise() += 2 * data.covariates.fixed.col(0);
  const Fit fitted = fit(
      data, {.given = parseVariograms("5 Nug + 9000 Mat(900, kappa=1.5, z1=40) + 1e-4 Exp(inf, slope=z1)")});
  EXPECT_NEAR(driftEffects(fitted).back().estimate.mean(), 2, 0.7);
}

TEST(ManyCovariates, AMissingValueFollowsFromTheCorrelatedOnes) {
  const Matrix whole = normal(50, 1, 1).replicate(1, 12) + 0.1 * normal(50, 12, 2);
  Matrix gappy = whole;
  gappy.diagonal().setConstant(kNoData);
  gappy.row(20).head(6).setConstant(kNoData);
  const Matrix filled = withMissingFilled(gappy);
  EXPECT_LT(distance(filled.topRows(12), whole.topRows(12)), 0.4);
  EXPECT_EQ(filled.array().isNaN().count(), 6);
}

TEST(ManyCovariates, ScreeningFindsTheWrongUnitAndNoSoundStation) {
  for (const Index covariates : {14, 90}) {
    Observations data = landUse(60, covariates, 0, 4);
    data.covariates.fixed = (0.7 * data.covariates.fixed).array().exp();
    data.primary.values.colwise() += Vector(data.covariates.fixed.leftCols(3).rowwise().sum());
    EXPECT_THAT(fit(data).model->errors.soundStations(60), testing::SizeIs(60));
    data.primary.values.row(7).array() += 273;
    const Fit fitted = fit(data);
    EXPECT_TRUE(fitted.model->errors.isFaulty(7));
    EXPECT_THAT(fitted.model->errors.soundStations(60), testing::SizeIs(59));
  }
}

TEST(ManyCovariates, OutliersTakesMoreThanItsNeighbours) {
  Observations data = landUse(80, 40, 4, 7);
  data.primary.values.row(5).array() += 40;
  Log log;
  const Screening found = screenCurves(
      {pointsOf(data.primary.xy), data.primary.times, data.primary.values, data.covariates.fixed}, {}, log);
  EXPECT_EQ(log.warnings, "");
  for (Index i = 0; i < 80; ++i) EXPECT_EQ(found.verdicts[i].neighbours > 1, i == 5) << i;
}

TEST(ManyCovariates, TheFittedVariogramGivenBackRepeatsTheFit) {
  const Observations data = landUse(50, 60, 4, 5);
  FitOptions options{.method = Method::Trace, .smoothing = {BasisChoice::None}, .robust = false};
  const Fit first = fit(data, options);
  options.given = parseVariograms(toText(first.variograms));
  const auto predicted = [&](const Fit &fitted) {
    return Predictor(fitted.model, data.primary.times)
        .predict(100 * uniform(5, 2, 1), {normal(5, 60, 2)}, {})
        .values;
  };
  EXPECT_LT(distance(predicted(first), predicted(fit(data, options))), 1e-6);
  options.given = parseVariograms("1 Exp(30)");
  EXPECT_THAT(refusalOf([&] { fit(data, options); }), HasSubstr("leave VARIOGRAM unset"));
}

TEST(ManyCovariates, DerivedOnesDoNotDisplaceTheCovariateThatTheyComeFrom) {
  Observations data = landUse(80, 7, 0, 8);
  Matrix &covariates = data.covariates.fixed;
  covariates.rightCols(6) = covariates.col(0).replicate(1, 6) + 0.1 * covariates.rightCols(6);
  data.primary.values.colwise() += Vector(2 * covariates.rightCols(6).rowwise().mean());
  data.derivedGroups.assign(6, 0);
  EXPECT_EQ(fit(data).model->drift.size(), 1);
}

TEST(ManyCovariates, ADerivedOneIsNeverFreeAndGoesWithoutAWarning) {
  Observations data = landUse(60, 3, 0, 6);
  data.primary.values.colwise() += 5 * data.covariates.fixed.col(1);
  data.derivedGroups = {0, 1};
  Log log;
  const Fit fitted = fitModel(data, {}, log);
  EXPECT_TRUE(fitted.model->drift.empty());
  EXPECT_TRUE(fitted.model->reads(1));
  EXPECT_THAT(log.warnings, testing::Not(HasSubstr("c3")));
  EXPECT_EQ(fit(data, {.given = parseVariograms("1 Exp(30)")}).model->drift.size(), 1);
}

}  // namespace curvekrige

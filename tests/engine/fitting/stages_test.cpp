// The stages of fit.h, each on its own, and the held-out predictor that they share.
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/baseline.h"
#include "curvekrige/fitting/calibrate.h"
#include "curvekrige/fitting/contest.h"
#include "curvekrige/fitting/driftfit.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/support/periods.h"
#include "tests/engine/support/terrain.h"

namespace curvekrige {

using namespace support;

namespace {

// Hills with a gap, a spike and a station in the wrong unit.
class Stages : public testing::Test {
protected:
  Stages() {
    Matrix &values = mData.primary.values;
    values.row(3).segment(4, 6).setConstant(kNoData);
    values(7, 2) = 500;
    values.row(11).array() += 300;
  }

  Observations mData = inTerrain(50, 16, "0.1 Nug + 1 Exp(30)", 1);
  FitOptions mOptions{.method = Method::Trace, .smoothDrift = true};
  ValidationOptions mLikeCells{{FoldOptions::Scheme::Auto}};
  Log mLog;
};

}  // namespace

TEST_F(Stages, EachDoesItsOwnPartAndTogetherTheyAreTheFit) {
  FitTask task = setUpFit(mData, mOptions, mLog);
  const ValueKind kind = task.kind;
  EXPECT_TRUE(kind.traits.hasNegatives);

  const ScreenedRecord screened = screenData(task, mLog);
  EXPECT_TRUE(screened.errors.isFaulty(11));
  EXPECT_EQ(screened.values.array().isNaN().count(), 6 + 1 + 16);

  const FilledData filled = fillData(task, screened, mLog);
  const Matrix &complete = filled.primary.values;
  EXPECT_LT(complete.cwiseAbs().maxCoeff(), 20);
  EXPECT_EQ(rms(complete - screened.values), 0);
  EXPECT_EQ((filled.primary.errors.own->array() > 0).topRows(11).count(), 6 + 1);

  const auto problem = std::make_shared<const Problem>(fitDrift(std::move(task), filled, mLog));
  EXPECT_LT(rms(problem->residuals), rms(centred(complete)) / 2);
  EXPECT_EQ(problem->validationStations().size(), 49);

  const Selection selection = selectModel(*problem, mLog);
  EXPECT_EQ(selection.model.calibration.scale.size(), 0);

  const Fit staged = calibrateModel(problem, selection, kind, mLog), whole = fit(mData, mOptions);
  EXPECT_EQ(staged.rmse, whole.rmse);
  EXPECT_EQ(distance(staged.model->calibration.scale, whole.model->calibration.scale), 0);
}

TEST_F(Stages, TheReleasedNamesGiveTheSameFit) {
  const Fit whole = fit(mData, mOptions);
  const Problem problem(mData, mOptions, mLog);
  EXPECT_EQ(distance(problem.residuals, whole.problem->residuals), 0);
  EXPECT_EQ(problem.judges, whole.problem->validationStations());
  EXPECT_EQ(distance(problem.refit(problem.leaveOneOut[0], mLog).gaps, problem.refits.gaps), 0);
  EXPECT_EQ(std::ranges::min(holdContest(problem, mLog), {}, &Entry::rmse).rmse, whole.ranking[0].rmse);
  const double stretch = std::sqrt(whole.model->calibration.allowance);
  EXPECT_EQ(stretch * judge(problem, *whole.lead, mLog).rmse, whole.rmse);

  Latent latent = krigeJudges(problem, whole.model, mLog);
  const Matrix predicted = predictJudges(problem, whole.model, mLog).values;
  EXPECT_GT(distance(latent.values, predicted), 0);
  problem.refits.apply(problem.judges, latent);
  EXPECT_EQ(distance(latent.values, predicted), 0);
  Entry entry;
  scoreJudges(problem, predicted, entry);
  EXPECT_EQ(stretch * entry.rmse, whole.rmse);
}

TEST_F(Stages, SelectionCrossValidationAndPeriodsSeeTheSameHeldOutErrors) {
  mOptions.smoothDrift = false;  // a model alone cannot refit splines
  const Fit fitted = fit(mData, mOptions);
  const Validation validation = crossValidate(fitted, mLikeCells, mLog);
  EXPECT_NEAR(validation.pooled.rmse, fitted.rmse, 1e-12);
  const HeldOutErrors ofPeriods =
      HeldOutErrors::of(fitted.model, mData.primary.values, fitted.model->times, {}, mLog);
  const Indices &sound = fitted.problem->validationStations();
  EXPECT_LT(distance(std::sqrt(fitted.model->calibration.allowance) * selectRows(ofPeriods.errors, sound),
                     selectRows(validation.errors, sound)),
            1e-9);
}

TEST(HeldOut, ALongRecordIsScoredWithoutTheCovariablesIfThatIsAsked) {
  Observations data = simulate(30, 40, "0.1 Nug + 1 Exp(30)", 1);
  data.covariables = {data.primary};
  data.covariables[0].values += 0.05 * normal(30, 40, 2);
  Budget budget = usualBudget();
  budget.longRecordTimes = budget.longRecordValues = 1;
  Fit fitted = fit(data, {.method = Method::Trace, .budget = &budget});
  ASSERT_TRUE(fitted.judged);
  Feedback silent;
  const ValidationOptions without{.folds = {.dropCovariables = true}};
  const double rmse = crossValidate(fitted, without, silent).pooled.rmse;
  EXPECT_GT(rmse, 5 * crossValidate(fitted, {}, silent).pooled.rmse);
  fitted.judged = nullptr;
  EXPECT_EQ(crossValidate(fitted, without, silent).pooled.rmse, rmse);
}

TEST_F(Stages, PlainKrigingIsScoredOnTheValuesThatTheFitTrusted) {
  const Fit fitted = fit(mData, mOptions);
  const Validation own = crossValidate(fitted, mLikeCells, mLog);
  const Scores plain = scoresOfPlainKriging(fitted, mOptions, mLikeCells, own, mLog).value();
  EXPECT_EQ(plain.count, own.pooled.count);
  Indices sound = allIndices(50);
  std::erase(sound, 11);
  mData.primary.values(7, 2) = kNoData;
  EXPECT_NEAR(plain.rmse, fit({mData.space, mData.primary.rows(sound)}, {.method = Method::Trace}).rmse,
              1e-9);
  EXPECT_GT(plain.rmse, 2 * own.pooled.rmse);
}

TEST_F(Stages, UnusedCovariatesArePassedOverWithoutAWarning) {
  mData.covariates.fixed.col(1).setZero();
  mData.covariates.varying = {Matrix::Zero(50, 16)};
  mData.varyingNames = {"radar"};
  const Fit warned = fitModel(mData, mOptions, mLog);
  EXPECT_THAT(mLog.warnings,
              testing::AllOf(testing::HasSubstr("\"noise\""), testing::HasSubstr("\"radar\"")));
  mData.unusedFixed = {1};
  mData.unusedVarying = {0};
  mLog = {};
  EXPECT_EQ(fitModel(mData, mOptions, mLog).rmse, warned.rmse);
  EXPECT_THAT(mLog.warnings, testing::Not(testing::HasSubstr("drift term")));
}

TEST_F(Stages, OptionsWithoutABudgetAreRefused) {
  mOptions.budget = nullptr;
  EXPECT_THAT(refusalOf([&] { fit(mData, mOptions); }), testing::HasSubstr("no budget"));
}

}  // namespace curvekrige

#include "curvekrige/validation/heldoutscore.h"

#include <numbers>

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/forwardselection.h"
#include "curvekrige/kernels/linalg.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

class Score : public testing::Test {
protected:
  HeldOutScore scoreOf(const Matrix &observed, const std::optional<Transform> &scale = Transform()) const {
    return {observed, allIndices(200), {}, scale, usualBudget()};
  }
  Matrix mSignal = normal(200, 10, 1), mValues = 0.8 * mSignal + 0.6 * normal(200, 10, 2),
         mOnes = Matrix::Ones(200, 10);
};

}  // namespace

TEST_F(Score, IsTheCrpsOfTheCalibratedPrediction) {
  for (const double deviation : {0.6, 60.0})
    EXPECT_NEAR(scoreOf(mValues).of(0.8 * mSignal, deviation * mOnes, {}).score,
                0.6 * std::numbers::inv_sqrtpi, 0.02);
}

TEST_F(Score, AFewWildValuesCannotSwingIt) {
  // The poorer prediction happens to have one of them right, which would win it any squared or absolute
  // error.
  Matrix lucky = 0 * mSignal;
  lucky(3, 3) = mValues(3, 3) = mValues(9, 1) = 1e7;
  const HeldOutScore score = scoreOf(mValues);
  EXPECT_LT(score.of(0.8 * mSignal, mOnes, {}).score, 0.7 * score.of(lucky, mOnes, {}).score);
}

TEST_F(Score, FindsTheScaleOnWhichErrorsAreNormal) {
  const Matrix skewed = (1.5 * mValues).array().exp(), centres = 1.2 * mSignal;
  const HeldOutScore score = scoreOf(skewed, std::nullopt);
  const Scorecard plain = score.of(centres.array().exp(), mOnes, {}),
                  logged = score.of(centres, mOnes, {Transform::Kind::Log});
  EXPECT_EQ(score.firstAsGoodAsBest({&plain, &logged}), 1);
}

TEST_F(Score, KeepsTheSimplerOfTwoThatTheFoldsCannotTellApart) {
  const HeldOutScore score = scoreOf(mValues);
  const Scorecard best = score.of(0.8 * mSignal, mOnes, {}), near = score.of(0.75 * mSignal, mOnes, {}),
                  poor = score.of(0.4 * mSignal, mOnes, {});
  EXPECT_EQ(score.firstAsGoodAsBest({&poor, &near, &best}), 1);
}

TEST(ForwardSelection, HoldsOutAsLeastSquaresWithoutTheStationDoes) {
  const Matrix terms = normal(30, 4, 1),
               values = terms.col(2) * Eigen::RowVector2d(3, -2) + 0.5 * normal(30, 2, 2);
  const Matrix precision = Matrix::Identity(30, 30).array() - 1.0 / 30;
  const ForwardSelection selection(precision, terms, values, allIndices(30));
  EXPECT_THAT(selection.order(1), testing::ElementsAre(2));
  const Matrix errors = selection.heldOutErrors(allIndices(30), 1)[1];
  for (Index i = 0; i < 30; ++i) {
    Indices rest = allIndices(30);
    std::erase(rest, i);
    const Matrix x = selectRows(terms.col(2), rest), y = selectRows(values, rest);
    const Matrix slopes = centred(x).transpose().lazyProduct(y) / centred(x).squaredNorm();
    EXPECT_LT(distance(errors.row(i), values.row(i) - y.colwise().mean() - (terms(i, 2) - x.mean()) * slopes),
              1e-10);
  }
}

}  // namespace curvekrige

// Variograms that read covariates, in every place that takes a variogram.
#include <Eigen/LU>
#include <numeric>

#include "curvekrige/design/errorfield.h"
#include "curvekrige/prediction/predictor.h"
#include "curvekrige/simulation/fields.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/refusal.h"
#include "tests/engine/support/terrain.h"

namespace curvekrige {

using namespace support;

namespace {

class WithCovariates : public testing::Test {
protected:
  Variogram mModel = variogramOf(kTerrainModel);
  Observations mAll = inTerrain(27, 3, kTerrainModel, 1), mData = partOf(mAll, 0, 22),
               mTargets = partOf(mAll, 22, 5);
  Matrix mExpected = naiveCovariances(mModel, mAll.primary.xy, mAll.covariates.fixed);
  Points mPlaces = pointsOf(mAll.primary.xy);
};

}  // namespace

TEST_F(WithCovariates, CovariancesFollowTheFormulas) {
  const Covariance covariance(mModel, 150);
  const Matrix &covariates = mAll.covariates.fixed;
  EXPECT_LT(distance(covariance.between(mPlaces, covariates, mPlaces, covariates), mExpected), 1e-6);
  EXPECT_LT(distance(covariance.variances(covariates), mExpected.diagonal()), 1e-12);
  expectRefusal("z2", [&] { covariance.between(mPlaces, mPlaces); });
}

TEST_F(WithCovariates, KrigingAndDesignEqualTheNaiveSolver) {
  const Matrix terms = sideBySide(Vector::Ones(27), mAll.covariates.fixed / 1000);
  Matrix system = Matrix::Zero(25, 25), sides(25, 5);
  system << mExpected.topLeftCorner(22, 22), terms.topRows(22), terms.topRows(22).transpose(),
      Matrix::Zero(3, 3);
  sides << mExpected.topRightCorner(22, 5), terms.bottomRows(5).transpose();
  const Matrix weights = system.partialPivLu().solve(sides);
  const Vector variances =
      mExpected.diagonal().tail(5) - weights.cwiseProduct(sides).colwise().sum().transpose();
  for (const double radius : {kInfinity, 500.0}) {
    const Fit fitted =
        fit(mData,
            {.method = Method::Trace, .smoothing = {BasisChoice::None}, .given = {mModel}, .radius = radius});
    const Prediction found = Predictor(fitted.model, mData.primary.times)
                                 .predict(mTargets.primary.xy, mTargets.covariates, {true});
    EXPECT_LT(distance(found.values, weights.topRows(22).transpose() * mData.primary.values), 1e-5);
    EXPECT_LT(distance(found.traceVariance, variances), 1e-5);
  }
  const Places all{mPlaces,
                   centred(mAll.covariates.fixed) * Eigen::Vector2d(0.001, 0.2).asDiagonal(),
                   {},
                   mAll.covariates.fixed};
  Indices first(22);
  std::iota(first.begin(), first.end(), 0);
  EXPECT_LT(distance(NetworkVariance({{mModel}, true, 150}, all.rows(first)).at(all).tail(5), variances),
            1e-4);
}

TEST_F(WithCovariates, SimulatedFieldsHaveThoseCovariances) {
  Feedback silent;
  for (const char *text : {kTerrainModel, "3 Gau(60, z1=400, z2=4)"}) {
    const Matrix expected = naiveCovariances(variogramOf(text), mAll.primary.xy, mAll.covariates.fixed);
    const Matrix fields = RandomFields(variogramOf(text), {.count = 12800, .reach = 150}, silent)
                              .at(mPlaces, mAll.covariates.fixed, silent);
    EXPECT_LT(distance(outerProducts(fields, fields) / 12800, expected), 0.17) << text;
  }
}

TEST_F(WithCovariates, TheNotationReadsBackAndRefusesWhatCannotBe) {
  EXPECT_EQ(toText(mModel), kTerrainModel);
  expectRefusal("only Exp, Mat and Gau", [] { parseVariograms("1 Sph(2, z1=3)"); });
  expectRefusal("infinite scale", [] { parseVariograms("1 Exp(inf)"); });
  expectRefusal("above 0", [] { parseVariograms("1 Exp(2, z1=0)"); });
  expectRefusal("z1, z2", [] { parseVariograms("1 Exp(2, z0=1)"); });
  expectRefusal("need slope=", [] { parseVariograms("1 Exp(2, centre=1)"); });
  expectRefusal("z3", [&] { fit(mData, {.given = {variogramOf("1 Exp(2, z3=1)")}}); });
}

TEST(Describe, CallsARangeBeyondTheStationsLinear) {
  EXPECT_EQ(describe(parseVariograms("2 Nug + 1000 Exp(1e6, z1=5e6)"), 1000, {"height"}),
            "2 Nug + linear(0.9995 over 1000, height=5000)");
  EXPECT_EQ(describe(parseVariograms("3 Exp(500)"), 1000), "3 Exp(500)");
}

}  // namespace curvekrige

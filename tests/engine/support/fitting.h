// Sixty stations to fit, and places to predict at.
#pragma once

#include "curvekrige/prediction/predictor.h"
#include "tests/engine/support/fields.h"

namespace curvekrige::support {

class Fitting : public testing::Test {
protected:
  Prediction predict(const FitOptions &options = {}, const Covariates &covariates = {}) {
    mLog = {};
    mFit = fitModel(mData, options, mLog);
    return Predictor(mFit.model, mData.primary.times).predict(mTargets, covariates, {true, true, true});
  }

  Observations mData = simulate(60, 12, "0.1 Nug + 2 Exp(30)", 1);
  Matrix &mValues = mData.primary.values;
  Matrix mTargets = 100 * uniform(20, 2, 2);
  Log mLog;
  Fit mFit;
};

}  // namespace curvekrige::support

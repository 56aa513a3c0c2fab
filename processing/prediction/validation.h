// The parameters and the outputs of cross-validation.
#pragma once

#include "curvekrige/validation/crossvalidation.h"
#include "processing/input/sites.h"
#include "processing/output/table.h"
#include "processing/parameters/declaration.h"

namespace curvekrige {

/// CV, FOLDS and SEED.
void declareFolds(Declaration &declaration);
/// REFIT.
void declareRefit(Declaration &declaration);
/// OUTPUT_CV, and the results CV_RMSE, CV_MAE, CV_BIAS, CV_COVERAGE and CV_CRPS.
void declareValidationOutputs(Declaration &declaration);

/// Those parameters, with CONFIDENCE and CV_COVARIABLES.
ValidationOptions readValidationOptions(const Run &run);
/// "leave-one-out cross-validation", and so on.
QString describeScheme(const ValidationOptions &options);

/// Construct it before fitting. `sites` must outlive it.
class ValidationOutputs {
public:
  ValidationOutputs(Run &run, const Sites &sites);

  /// Whether an output or a parameter asks for cross-validation.
  bool isWanted() const;
  /// Logs the pooled scores, sets the results and writes OUTPUT_CV.
  void write(const Validation &validation);

private:
  Run &mRun;
  const Sites &mSites;
  TableWriter mTable;
};

}  // namespace curvekrige

// The parameters and the results of cross-validation.
#pragma once

#include "curvekrige/fitting/crossvalidation.h"
#include "processing/parameters/common.h"

namespace curvekrige {

inline constexpr Flag kRefit(
    "REFIT", QT_TR_NOOP("Refit in each fold"),
    QT_TR_NOOP("Repeats gap filling, the choice of model and its fit without each fold. That is "
               "stricter, and takes a whole fit per fold."));
inline constexpr Choice<FoldOptions::Scheme> kCv(
    "CV", QT_TR_NOOP("Cross-validation"),
    QT_TR_NOOP(
        "Auto holds stations out as a map's cells lack them, so close ones leave together. With a given "
        "VARIOGRAM it is loo, which holds out one at a time. "
        "Kfold takes random folds. Blocks are compact, and show how the map does far from any station."),
    {{"auto", FoldOptions::Scheme::Auto},
     {"loo", FoldOptions::Scheme::LeaveOneOut},
     {"kfold", FoldOptions::Scheme::KFold},
     {"blocks", FoldOptions::Scheme::Blocks}});
inline constexpr Integer kFolds("FOLDS", QT_TR_NOOP("Number of folds or blocks"),
                                QT_TR_NOOP("For kfold and blocks."), 10, {.atLeast = 2});
inline constexpr TableOutput kOutputCv(
    "OUTPUT_CV", QT_TR_NOOP("Cross-validation"),
    QT_TR_NOOP("Each station's errors when it is held out. Bias is predicted less observed, and z is near 1 "
               "where the standard errors are honest."),
    Shape::Point);
inline constexpr Result<double> kCvRmseResult("CV_RMSE",
                                              QT_TR_NOOP("Cross-validated root mean square error"));
inline constexpr Result<double> kCvMaeResult("CV_MAE", QT_TR_NOOP("Cross-validated mean absolute error"));
inline constexpr Result<double> kCvBiasResult("CV_BIAS", QT_TR_NOOP("Cross-validated bias"));
inline constexpr Result<double> kCvCoverageResult(
    "CV_COVERAGE", QT_TR_NOOP("Share of held-out values inside their interval"));
inline constexpr Result<double> kCvCrpsResult(
    "CV_CRPS", QT_TR_NOOP("Cross-validated continuous ranked probability score"));

/// CV, FOLDS and SEED.
void declareFolds(Declaration &declaration);
/// OUTPUT_CV and the results.
void declareValidationOutputs(Declaration &declaration);
/// The folds and CONFIDENCE, with REFIT where it is declared.
ValidationOptions readValidation(const Arguments &arguments);
void setValidationResults(Results &results, const Scores &scores);

}  // namespace curvekrige

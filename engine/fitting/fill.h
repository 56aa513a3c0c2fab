// The second stage of a fit: gaps are filled, and each filled value gets its error.
#pragma once

#include "curvekrige/fitting/covariables.h"
#include "curvekrige/fitting/screen.h"

namespace curvekrige {

class GapFiller;

/// One variable without gaps.
struct CompleteRecord {
  Points stations;
  Transform transform;
  Matrix values;  ///< Transformed. A faulty station's row, which has no weight, is its neighbours' prediction
  ObservationErrors errors;
  std::shared_ptr<const GapFiller> filler;  ///< Null if nothing was filled
};

struct FilledData {
  CompleteRecord primary;
  bool allEqual = false;                          ///< The curves do not differ
  std::vector<Covariable> covariables;            ///< Those that can help, screened and filled
  std::vector<UsefulCovariate> usefulCovariates;  ///< As the screened record had them
  std::vector<Variogram> given;  ///< The options' variograms, without those of the other covariables
};

/// Logs how much was filled, and warns of times that few stations saw.
FilledData fillData(const FitTask &task, ScreenedRecord screened, Feedback &feedback);

/// The same for one variable alone.
CompleteRecord fillRecord(const Sample &sample, ScreenedRecord screened, const Budget &budget,
                          Feedback &feedback);

/// Null if the sound stations have no gaps.
std::shared_ptr<const GapFiller> fillerFor(ScreenedRecord record, const Vector &times, const Budget &budget,
                                           const Feedback &feedback);

}  // namespace curvekrige

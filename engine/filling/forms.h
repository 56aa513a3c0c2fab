// The forms of the model in spacetime.h, and the choice among them on withheld values.
//
// Each form is tried on top of the best so far, and is taken if it lowers the continuous ranked probability
// score of the withheld values, which rewards both a small error and an honest interval.
#pragma once

#include "curvekrige/filling/calibration.h"
#include "curvekrige/filling/filling.h"
#include "curvekrige/filling/support.h"

namespace curvekrige {

struct FillForm {
  bool cycles = true;  ///< Those that the record shows
  bool roots = false, lags = false, heavyTails = false;
  bool ratios = false;  ///< Stations differ by factors (ratios.h), as a mountain's rain does from a plain's
};

/// A record to be filled. Its stations all have values, and nearby ones are next to each other.
struct GappyRecord {
  Points stations;
  Vector times;
  Matrix values;  ///< Times by stations, with kNoData at gaps
  Vector errors;  ///< The variances of the stations' measurements
  Matrix covariates;
  ValueBounds bounds;
};

struct ChosenFilling {
  FillForm form;
  FillCalibration calibration;
  Filling filling;  ///< On the calibration's scale
  ThinTrial thin;
};

ChosenFilling fillInBestForm(GappyRecord record, const Budget &budget, Feedback &feedback);

/// What the form adds to the plain one, such as "cycles and heavy tails". Empty for nothing.
std::string describe(const FillForm &form);

}  // namespace curvekrige

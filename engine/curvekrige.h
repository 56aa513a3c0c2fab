// The engine's supported interface. Start from fitModel() in fitting/fit.h, and Predictor in
// prediction/predictor.h.
//
// The other installed headers stay source-compatible, but are the parts of these, and gain nothing new.
#pragma once

#include "curvekrige/classification/classification.h"
#include "curvekrige/cluster/cluster.h"
#include "curvekrige/core/budget.h"
#include "curvekrige/core/error.h"
#include "curvekrige/core/feedback.h"
#include "curvekrige/core/monotony.h"
#include "curvekrige/core/types.h"
#include "curvekrige/design/design.h"
#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/fitting/fit.h"
#include "curvekrige/fitting/options.h"
#include "curvekrige/model/model.h"
#include "curvekrige/prediction/distribution.h"
#include "curvekrige/prediction/predictor.h"
#include "curvekrige/screening/screening.h"
#include "curvekrige/simulation/simulator.h"
#include "curvekrige/space/space.h"
#include "curvekrige/validation/folds.h"
#include "curvekrige/validation/scores.h"
#include "curvekrige/variogram/notation.h"
#include "curvekrige/variogram/variogram.h"

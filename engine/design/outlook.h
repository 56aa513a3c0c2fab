// What a fitted model says of a design: the values at its targets, and the map once stations have closed.
#pragma once

#include "curvekrige/design/design.h"
#include "curvekrige/prediction/predictor.h"

namespace curvekrige {

/// The targets are at `xy`, and `present` is their trace variance under the problem's stations. The gains and
/// margins make the present standard errors and chances equal to the predictor's own. Without a `threshold`
/// there are no margins. Throws InputError for one that the values cannot reach.
Outlook outlookOf(const Predictor &predictor, const Matrix &xy, const Covariates &covariates,
                  const Vector &present, std::optional<double> threshold, Feedback &feedback);

/// For variances that are in the data's units already, and integrated over the `span` of the curves.
Outlook plainOutlook(Index targets, double span);

/// The same model, in which these stations have no weight.
std::shared_ptr<const Model> withoutStations(const Model &model, const Indices &stations);

}  // namespace curvekrige

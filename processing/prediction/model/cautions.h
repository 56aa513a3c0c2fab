// What a model did not trust, and the slices that it can only guess.
#pragma once

#include "processing/prediction/model/layermodel.h"
#include "processing/report/page.h"

namespace curvekrige {

/// For each station: "station" if it has no weight, the times of its faulty values, or nothing.
QStringList faultsByStation(const LayerModel &fitted);

/// Warns of slices that lie in a hole between the `observed` times, where no station has a value near.
void logHoles(const ObservationErrors &errors, const Slices &observed, const Vector &slices,
              Feedback &feedback);
void logHoles(const LayerModel &fitted, const Vector &slices, Feedback &feedback);
/// Repeats for a saved model what its fit warned of: faulty stations, and unsupported times among the slices.
void logSavedCautions(const LayerModel &fitted, const Slices &slices, Feedback &feedback);

/// `causes`, and the reasons for which this model can leave a place without data. Each ends a sentence.
QStringList causesOfNoData(const Model &model, bool hasBottom, QStringList causes = {});

/// The stations and values without weight, by name, beside what the neighbours say. Adds nothing if there are
/// none.
void addFaults(Page &page, const LayerModel &fitted, const Matrix &heldOutErrors);

}  // namespace curvekrige

// What a network design is asked.
#pragma once

#include "curvekrige/design/design.h"
#include "processing/output/files/destination.h"
#include "processing/prediction/observations/modelinputs.h"

namespace curvekrige {

struct DesignOptions : ModelInputs {
  std::optional<LayerInput> candidates;

  Index add = 0, remove = 0;
  double spacing = 0;
  Criterion criterion = Criterion::Mean;
  std::optional<double> threshold, budget;
  QString costField;  ///< Of the candidates
  QStringList keep;   ///< Ids of stations that must stay
  QString keepField;
  QString weightField;  ///< Of the targets
  std::optional<RasterSampler> weights;
  std::optional<Index> candidateCount, targetCount;  ///< To spread over the area

  Destination table, varianceBefore, varianceAfter, report;

  bool adds() const { return add > 0 || budget; }
  bool needsGrid() const {
    return varianceBefore.isWanted() || varianceAfter.isWanted() || report.isWanted();
  }
};

}  // namespace curvekrige

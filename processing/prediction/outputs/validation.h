// The outputs of cross-validation.
#pragma once

#include "curvekrige/fitting/crossvalidation.h"
#include "processing/input/data/sites.h"
#include "processing/output/tables/table.h"
#include "processing/prediction/model/layermodel.h"

namespace curvekrige {

/// "leave-one-out cross-validation", and so on.
QString describeScheme(const ValidationOptions &options);

/// Construct it before fitting. `sites` must outlive it.
class ValidationOutputs {
public:
  ValidationOutputs(const Destination &table, const Sites &sites, Feedback &feedback);

  /// Logs the pooled scores, and writes each station's. `times` are those of the validation's columns.
  void write(const LayerModel &fitted, const Validation &validation, const ValidationOptions &options,
             const Indices &times, Feedback &feedback);
  void writeTable(const LayerModel &fitted, const std::vector<Scores> &stations, const Feedback &feedback);

private:
  const Sites &mSites;
  TableWriter mTable;
};

}  // namespace curvekrige

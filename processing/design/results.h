// What a design gives the user: its table, its maps and its report.
#pragma once

#include "processing/design/brief.h"
#include "processing/output/rasters.h"
#include "processing/output/table.h"

namespace curvekrige {

/// Construct it before the search, so that a format that will not do is refused at once.
class DesignResults {
public:
  static bool needGrid(const Run &run);

  DesignResults(Run &run, const Brief &brief);
  void write(const Design &design, Feedback &progress);

private:
  void writeTable(const Design &design);
  void writeReport(const Design &design, const std::vector<NetworkVariance> &variances);
  /// The layer that a step's index counts in.
  const Sites &sitesOf(const DesignStep &step) const {
    return step.isAddition ? mBrief.candidates : mBrief.network.sites;
  }
  QString summary(const Design &design) const;

  Run &mRun;
  const Brief &mBrief;
  TableWriter mTable;
  std::optional<RasterWriter> mRasters;
};

}  // namespace curvekrige

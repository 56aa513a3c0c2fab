// What a design gives the user: its table, its maps and its report.
#pragma once

#include "processing/common/log.h"
#include "processing/design/values.h"
#include "processing/output/rasters/rasters.h"
#include "processing/output/tables/table.h"

namespace curvekrige {

/// Construct it before the search, so that a format that will not do is refused at once.
class DesignResults {
public:
  /// All three must outlive it.
  DesignResults(const DesignOptions &options, const DesignDomain &domain, Log &feedback);
  void write(const Design &design, const NetworkValues &values, const QString &variogram,
             Transform::Kind scale, Feedback &progress);
  /// Of all its additions, under a budget.
  double costOf(const Design &design) const;

private:
  void writeTable(const Design &design);
  void writeReport(const Design &design, const NetworkValues &values, const QString &variogram,
                   Transform::Kind scale, const std::vector<NetworkVariance> &variances);
  /// The layer that a step's index counts in.
  const Sites &sitesOf(const DesignStep &step) const {
    return step.isAddition ? mDomain.candidates : mDomain.network.sites;
  }
  /// Under a budget.
  double costOf(const DesignStep &step) const {
    return step.isAddition ? mDomain.problem.costs[step.index] : 0;
  }
  QString summary(const Design &design, const QString &unit) const;

  const DesignOptions &mOptions;
  Log &mFeedback;
  const DesignDomain &mDomain;
  TableWriter mTable;
  std::optional<RasterWriter> mRasters;
};

}  // namespace curvekrige

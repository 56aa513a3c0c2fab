// Writes the stations with their own attributes and what an algorithm found of each.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/output/tables/table.h"

namespace curvekrige {

/// Stations that were merged at one place get a row each. A layer with no attributes gets `id`.
class StationTable {
public:
  /// `sites` must outlive this.
  StationTable(const Destination &destination, const Sites &sites, const QList<Field> &ours,
               const Style &style, Feedback &feedback);

  /// Writes every site with the values of our fields, and finishes the table.
  void write(const std::function<Attributes(Index)> &valuesOf);

private:
  const Sites &mSites;
  TableWriter mTable;
};

}  // namespace curvekrige

// Writes curves at sites as a table, in one of three layouts.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/output/styles/areastyle.h"
#include "processing/output/tables/table.h"

namespace curvekrige {

struct CurveTableSpec {
  Slices slices;
  QStringList series = {"value"};  ///< Numbers that vary along the curve. The first is the curve itself
  QStringList siteColumns;         ///< Numbers that a site has once: trace_variance
  CurveLayout layout = CurveLayout::Long;
  /// The sites' polygons, where they are areas. They must outlive the writer. Formats without geometry leave
  /// them out.
  const std::vector<Geometry> *shapes = nullptr;
  Style style = Style::values();  ///< Of areas
  QString unit;                   ///< For their legend
  double confidence = 0;          ///< Of their bounds
};

/// Whether a curve layer lists these times as numbers. Dates, and numbers with a unit, are listed as text.
bool hasPlainTimes(const TimeAxis &axis);

/// Gives the sites the attributes `variable` and `unit`, where those are known, from which a reader takes
/// them again. A field of that name that differs between the sites is left alone.
void recordVariable(CurveLayer &layer);

/// | Layout | A row per      | Columns after `id`                                                       |
/// | long   | site and slice | `time`, the series, the site columns                                     |
/// | wide   | site           | site columns, a column per slice, then `sd_<slice>` and so on            |
/// | array  | site           | site columns, `times`, `values`, the other series as lists               |
/// The long layout of areas and periods ends in `slice`, the slice's name. Periods then have `complete`, the
/// share of each that the record covers. In the wide layout only the incomplete ones have such a column.
/// The wide and array layouts are curve layers, and keep the sites' other attributes. See TableWriter for the
/// rest.
class CurveTableWriter {
public:
  /// `sites` must outlive the writer. Sites whose `xy` has no columns give a table without geometry.
  CurveTableWriter(const Destination &destination, const Sites &sites, CurveTableSpec spec,
                   Feedback &feedback);

  bool isWanted() const { return mTable.isWanted(); }
  /// Adds the sites from `first` on. Each series is sites by slices; `siteColumns` is sites by columns.
  void add(Index first, const std::vector<ConstMatrixRef> &series, const Matrix &siteColumns = {});
  /// Adds every site and finishes. `valuesOf(first, count)` gives the only series for a run of sites.
  void addAll(Feedback &progress, const std::function<Matrix(Index, Index)> &valuesOf);
  /// The same for several series.
  void addAllSeries(Feedback &progress, const std::function<std::vector<Matrix>(Index, Index)> &seriesOf);
  /// `map` is as for areaStyle().
  void finish(const ValueRange &map = {});

private:
  void addRow(Index site, Attributes row);

  Feedback &mFeedback;
  const Sites &mSites;
  CurveTableSpec mSpec;
  QList<int> mKept;  ///< The sites' attributes that are written
  bool mHasShapes;
  ValueRange mRange;
  TableWriter mTable;
};

}  // namespace curvekrige

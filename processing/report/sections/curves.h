// Report figures of the curves themselves, and of their principal components.
#pragma once

#include "curvekrige/curves/fpca.h"
#include "curvekrige/curves/smoothing.h"
#include "processing/input/data/sites.h"
#include "processing/report/page.h"

namespace curvekrige {

/// An empty plot over the slices' times.
Plot curvePlot(const Slices &slices, const QString &valueLabel);
/// The mean of each column's values that are not gaps.
Vector meanOfColumns(const Matrix &values);
/// A sentence on the layer's stations and times.
QString describeLayer(const CurveLayer &layer);

void addObservedCurves(Page &page, const CurveLayer &layer);
void addFittedCurves(Page &page, const CurveLayer &layer, const Curves &curves, const Smoother &smoother,
                     const QString &valueLabel);
/// The stations, coloured by their mean value.
void addStationMap(Page &page, const CurveLayer &layer);
void addComponents(Page &page, const Slices &slices, const Components &components);

struct CurveWords {
  Slices slices;
  QString label;
  double confidence = 0.9;
  QString heading, caption;  ///< Of the table's column of ids; and of a figure, with %1 for the id
};
/// A figure for each curve, or one table if there is one slice. A curve is four rows: its values, their
/// standard errors, and the lower and upper bounds.
void addCurvesWithIntervals(Page &page, const CurveWords &words, const QStringList &ids,
                            const std::vector<std::vector<Matrix>> &curves);

}  // namespace curvekrige

#include "curvekrige/filling/gaps.h"

#include "curvekrige/core/require.h"
#include "curvekrige/curves/basis.h"
#include "curvekrige/filling/filler.h"
#include "curvekrige/filling/intervals.h"
#include "curvekrige/filling/messages.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

bool hasGaps(const Points &stations, const Vector &times, const Matrix &values) {
  requireCount(values.rows(), stations.rows(), "The values need a row per station");
  requireCount(values.cols(), times.size(), "The values need a column per time");
  requireValuesAtEachStation(values);
  return values.hasNaN();
}

}  // namespace

Matrix fillGaps(const Points &stations, const Vector &times, const Matrix &values, Feedback &feedback) {
  if (!hasGaps(stations, times, values)) return values;
  const GapFiller filler(stations, times, values, {}, {}, boundsOf(values), feedback, usualBudget());
  logFilling(ValueCounts(values), times, {}, {}, describe(filler.form()), feedback);
  return filler.filled();
}

RecordWithIntervals fillGapsWithIntervals(const Points &stations, const Vector &times, const Matrix &values,
                                          const std::vector<std::string> &labels, Feedback &feedback) {
  if (!hasGaps(stations, times, values))
    return {{values, Matrix::Zero(values.rows(), values.cols())},
            {FillScale(values, values.size() > 0 ? boundsOf(values) : ValueBounds(), false), {}}};
  requireCountOrNone(std::ssize(labels), times.size(), "The labels need an entry per time");
  FillErrors errors;
  const GapFiller filler(stations, times, values, {}, {}, boundsOf(values), feedback, usualBudget(), &errors);
  logFilling(ValueCounts(values), times, labels, errors.unsupported, describe(filler.form()), feedback);
  return {{filler.filled(), (errors.own + errors.shared).cwiseSqrt()}, filler.intervals()};
}

FilledRecord fillGapsWithErrors(const Points &stations, const Vector &times, const Matrix &values,
                                const std::vector<std::string> &labels, Feedback &feedback) {
  RecordWithIntervals record = fillGapsWithIntervals(stations, times, values, labels, feedback);
  return {std::move(record.values), std::move(record.sd)};
}

Matrix bridgeGaps(const Matrix &values, const Vector &nodes, const Vector &times) {
  requireCount(values.cols(), nodes.size(), "The values need a column per node");
  Matrix result = Matrix::Constant(values.rows(), times.size(), kNoData);
  for (Index i = 0; i < values.rows(); ++i) {
    const Matrix row = values.row(i);
    Indices known;
    for (Index t = 0; t < row.size(); ++t)
      if (!std::isnan(row(t))) known.push_back(t);
    if (!known.empty())
      result.row(i) = interpolate(selectColumns(row, known), selectRows(nodes, known), times);
  }
  return result;
}

}  // namespace curvekrige
